// What every kind of table is reduced to: named columns, and rows of text. Cells are never typed by
// their looks, since 00123 and 24001E5 are identifiers.
import { Fault } from '../errors';
import { isProse, type Line } from '../text';

export interface Column {
  name: string;
  /** From the table's own metadata, as are the next two. */
  unit?: string | undefined;
  /** A name that its declared meaning implies, for use where its own name is not recognised. */
  alias?: string | undefined;
  timeScale?: string | undefined;
  /** Astropy's name for the way that times are written, such as `gps`. */
  timeFormat?: string | undefined;
  /** The modified Julian date from which its times are counted, in its unit. */
  timeOriginMjd?: number | undefined;
  /** The scale where nothing states one, which is announced. */
  usualTimeScale?: string | undefined;
  /** The place that its times are reduced to, where that is not the telescope. */
  timePlace?: string | undefined;
  /** Declared as a span of time, which has no origin. */
  isDuration?: boolean | undefined;
  description?: string | undefined;
  /** A declared frame that is not J2000, in the table's own words. */
  otherFrame?: string | undefined;
  /** Stored as 32-bit numbers. They print with many digits, so their text does not show how coarse they are. */
  singlePrecision?: boolean | undefined;
}

export interface Row {
  /** The line of a text file, or the row of a sheet or a binary table. */
  line: number;
  cells: string[];
}

export interface Table {
  format: string;
  columns: Column[];
  comments: string[];
  facts: Record<string, string>;
  /** The scale of the times whose columns state none. */
  timeScale?: string | undefined;
  /** Its closing words and its rules. Whole only once the rows have been gone through. */
  prose?: Line[];
  /** Can be gone through more than once. */
  rows: Iterable<Row>;
}

/** How much a row looks like the header that is wanted: the number of its cells that are recognised. */
export type HeaderScore = (cells: readonly string[]) => number;

/** Title rows and comments may fill this many rows before the header. */
export const HEADER_SEARCH_ROWS = 200;

const UNIT_CELL =
  /^[[(]?(?:|-+|deg(?:rees?)?|°|rad(?:ians?)?|h|hours?|hms|dms|arcsec|arcmin|mas|s|ms|d|k?m|ft|mag|utc|tai|tt|gps)[\])]?$/i;

/** A spreadsheet's last row of sums. */
const SUM_ROW = /^(?:grand |sub)?totals?:?$/i;

/** The closing words among the last lines of a table, which may bear on all its rows. */
export const footerOf = (lines: readonly string[]): string[] =>
  lines
    .slice(lines.findLastIndex((text) => !isProse(text)) + 1)
    .filter((text) => /\p{L} +\p{L}|[:=]/u.test(text));

/** A table from rows of which the first is the header. A row of units may follow it. */
export function tableFromRows(
  rows: Iterable<Row>,
  about: Pick<Table, 'format' | 'comments' | 'facts'>,
): Table {
  const [header, second] = rows as Iterable<Row | undefined>;
  if (!header) throw new Fault('The table is empty.', 'Check that it was written completely.');
  const names = header.cells.slice(0, header.cells.findLastIndex(Boolean) + 1);
  const units = second?.cells.every((cell) => UNIT_CELL.test(cell)) ? second : undefined;
  const lastHeaderLine = (units ?? header).line;
  const repeatsHeader = (row: Row): boolean => names.every((name, index) => row.cells[index] === name);
  const prose: Line[] = [];
  const wordsOf = ({ cells }: Row): string | undefined => {
    if (cells[0].length < 12 && SUM_ROW.test(cells[0])) return cells.filter(Boolean).join(' ');
    if (names.length < 3 || (cells[1] && /\d/.test(cells[1] + cells[2]))) return undefined;
    const text = cells.filter(Boolean).join(' ');
    const alone = cells.length < names.length || !cells.slice(1).some(Boolean);
    return alone && /\s|^\W/.test(text) && isProse(text) ? text : undefined;
  };
  return {
    ...about,
    prose,
    columns: names.map((name, index) => ({ name, unit: units?.cells[index]?.replace(/[-[\]()]/g, '') })),
    rows: {
      *[Symbol.iterator](): Generator<Row> {
        // Words are a footer only if no row follows them.
        const held: (Row & Line)[] = [];
        prose.length = 0;
        for (const row of rows) {
          if (row.line <= lastHeaderLine || repeatsHeader(row)) continue;
          const text = wordsOf(row);
          if (text === undefined) {
            if (held.length > 0) yield* held.splice(0);
            yield row;
          } else if (/[\p{L}\p{N}]/u.test(text)) held.push({ ...row, text });
          else prose.push({ line: row.line, text });
        }
        for (const each of held) prose.push(each);
      },
    },
  };
}

/** A row that does not match its header has its values under the wrong names, or was cut short. */
export function checkWidth(row: Row, columns: number): void {
  const { cells } = row;
  if (cells.length === columns || (cells.length > columns && !cells.slice(columns).some(Boolean))) return;
  throw new Fault(
    `The row has ${cells.length} cells, and the header has ${columns}.`,
    cells.length < columns
      ? 'Check that the row is complete and has the same separator as the header.'
      : 'Put quotes round cells that hold the separator, such as numbers with a decimal comma.',
  );
}
