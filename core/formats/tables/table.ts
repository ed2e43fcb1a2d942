// What every kind of table is reduced to: named columns, and rows of text. Cells are never typed by
// their looks, since 00123 and 24001E5 are identifiers.
import { Fault } from '../errors';

export interface Column {
  name: string;
  /** From the table's own metadata, as are the next two. */
  unit?: string | undefined;
  /** A name that its declared meaning implies, for use where its own name is not recognised. */
  alias?: string | undefined;
  timeScale?: string | undefined;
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
  /** Can be gone through more than once. */
  rows: Iterable<Row>;
}

/** How much a row looks like the header that is wanted: the number of its cells that are recognised. */
export type HeaderScore = (cells: readonly string[]) => number;

/** Title rows and comments may fill this many rows before the header. */
export const HEADER_SEARCH_ROWS = 200;

const UNIT_CELL =
  /^[[(]?(?:|-+|deg(?:rees?)?|°|rad(?:ians?)?|h|hours?|hms|dms|arcsec|arcmin|mas|s|ms|d|k?m|mag|utc|tai|tt|gps)[\])]?$/i;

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
  return {
    ...about,
    columns: names.map((name, index) => ({ name, unit: units?.cells[index]?.replace(/[-[\]()]/g, '') })),
    rows: {
      *[Symbol.iterator](): Generator<Row> {
        for (const row of rows) if (row.line > lastHeaderLine && !repeatsHeader(row)) yield row;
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
