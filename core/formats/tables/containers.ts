// From a file's bytes to its table, or to its text where it may be something else. The readers with large
// libraries load only when they are needed.
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { checkFileSize, decodeText, firstOf, linesOf, preformatted, startsWith } from '../text';
import { readDelimited } from './delimited';
import { ECSV_MARK, readEcsv } from './ecsv';
import { HEADER_SEARCH_ROWS, type Column, type HeaderScore, type Table } from './table';
import { isTimePart, joinTimeParts } from './time-parts';

/** What a reader wants of a table. */
export interface Wanted {
  score: HeaderScore;
  /** Whether the cells of a column may be needed. By default all are. */
  column?(column: Column): boolean;
}

const ZIP = [0x50, 0x4b, 3, 4];
const PARQUET = [0x50, 0x41, 0x52, 0x31];
const FITS = Array.from('SIMPLE  =', (letter) => letter.charCodeAt(0));

function chooseSheet(tables: Table[], { score }: Wanted, draft: Draft): Table {
  const { sheet } = draft.options;
  if (tables.length === 0) throw new Fault('The file holds no table.', 'Check that it is the right file.');
  const scores = tables.map(({ columns }) =>
    Math.max(score(columns.map(({ name }) => name)), score(columns.map(({ name, alias }) => alias ?? name))),
  );
  const fitting = tables.filter((table, at) =>
    sheet === undefined ? scores[at] >= Math.max(...scores) : table.facts.Sheet === sheet,
  );
  if (fitting.length !== 1) {
    const names = tables.map((table) => quote(table.facts.Sheet)).join(', ');
    throw new Fault(`The file has the sheets ${names}.`, 'Say which one to read.', { option: 'sheet' });
  }
  if (tables.length > 1)
    draft.notes.add(`Of ${tables.length} sheets, only ${quote(fitting[0].facts.Sheet)} is read.`);
  return joinTimeParts(fitting[0]);
}

/** A web page that shows plain text gives that text. */
export function textOf(bytes: Uint8Array, draft: Draft): string {
  const { text, encoding, guessed } = decodeText(bytes, draft.options.encoding);
  draft.fact('Encoding', guessed ? `${encoding} (assumed)` : encoding);
  if (guessed)
    draft.notes.add(
      `The file is not ${encoding === 'utf-8' ? 'all UTF-8, and its other bytes are read as \uFFFD' : 'UTF-8, and is read as Windows-1252'}: if names look wrong, name its encoding (--encoding).`,
    );
  const isPage = /^\s*</.test(text) && !xmlRoot(text);
  return (isPage ? preformatted(text) : undefined) ?? text;
}

/** The kind of XML that a text is, among those that are read. */
export const xmlRoot = (text: string): string | undefined =>
  /^\s*</.test(text) ? /<(?:\w+:)?(tdm|ades|VOTABLE|omm)[\s>]/.exec(text.slice(0, 100_000))?.[1] : undefined;

export function tableOfText(text: string, { score }: Wanted): Table {
  const isEcsv = firstOf(linesOf(text), HEADER_SEARCH_ROWS).some((line) => ECSV_MARK.test(line.text));
  return joinTimeParts(isEcsv ? readEcsv(text) : readDelimited(text, score));
}

/** The table of a workbook, Parquet, FITS or VOTable file, and the text of any other. */
export async function openFile(bytes: Uint8Array, wanted: Wanted, draft: Draft): Promise<Table | string> {
  checkFileSize(bytes.length);
  if (startsWith(bytes, ZIP))
    return chooseSheet((await import('./xlsx')).readXlsx(bytes, wanted.score), wanted, draft);
  if (startsWith(bytes, FITS))
    return chooseSheet((await import('./fits')).readFitsTables(bytes), wanted, draft);
  if (startsWith(bytes, PARQUET)) {
    const isWanted = (column: Column): boolean =>
      isTimePart(column.name) || (wanted.column?.(column) ?? true);
    return joinTimeParts(await (await import('./parquet')).readParquet(bytes, isWanted));
  }
  const text = textOf(bytes, draft);
  if (xmlRoot(text) !== 'VOTABLE') return text;
  return chooseSheet((await import('./votable')).readVoTables(text.trimStart()), wanted, draft);
}
