// Tells a file's format by its content. The readers with large libraries load only when they are needed.
import type { Draft } from './draft';
import { Fault, quote } from './errors';
import { isAdesHeader, readAdesPsv, readAdesXml } from './observations/ades';
import { B3_LINE, readB3 } from './observations/b3';
import { IOD_LINE, readIod } from './observations/iod';
import { MPC_LINE, readMpc80 } from './observations/mpc80';
import { readTdmKvn, readTdmXml } from './observations/tdm';
import { headerScore } from './tables/columns';
import { readDelimited } from './tables/delimited';
import { readEcsv } from './tables/ecsv';
import { readMeasurements } from './tables/measurements';
import { HEADER_SEARCH_ROWS, type Table } from './tables/table';
import { checkFileSize, decodeText, firstOf, linesOf, startsWith } from './text';
import { OPTION_FLAGS } from './types';

/** The field's formats fix these matters themselves. */
const TABLE_OPTIONS = [
  'timeScale',
  'utcOffsetHours',
  'timeTag',
  'exposureS',
  'dateOrder',
  'angleUnit',
  'sigmaUnit',
] as const;

function chooseSheet(tables: Table[], draft: Draft): Table {
  const { sheet, columns } = draft.options;
  const scores = tables.map((table) =>
    headerScore(columns)(table.columns.map(({ name, alias }) => alias ?? name)),
  );
  const fitting = tables.filter((table, at) =>
    sheet === undefined ? scores[at] >= Math.max(...scores) : table.facts.Sheet === sheet,
  );
  if (fitting.length === 1) return fitting[0];
  if (tables.length === 0) throw new Fault('The file holds no table.', 'Check that it is the right file.');
  const names = tables.map((table) => quote(table.facts.Sheet)).join(', ');
  throw new Fault(`The file has the sheets ${names}.`, 'Say which one to read.', { option: 'sheet' });
}

function readSheets(tables: Table[], draft: Draft): void {
  const table = chooseSheet(tables, draft);
  if (tables.length > 1)
    draft.notes.add(`Of ${tables.length} sheets, only ${quote(table.facts.Sheet)} is read.`);
  readMeasurements(table, draft);
}

async function readXml(text: string, draft: Draft): Promise<void> {
  const root = /<(?:\w+:)?(tdm|ades|VOTABLE)[\s>]/.exec(text.slice(0, 100_000))?.[1];
  if (root === 'tdm') await readTdmXml(text, draft);
  else if (root === 'ades') await readAdesXml(text, draft);
  else if (root === 'VOTABLE') readSheets((await import('./tables/votable')).readVoTables(text), draft);
  else
    throw new Fault(
      'The file is XML or HTML, but no TDM, ADES or VOTable.',
      'Check that it is the right file.',
    );
}

function readPlainText(text: string, draft: Draft): void {
  const head = firstOf(linesOf(text), HEADER_SEARCH_ROWS).map((line) => line.text);
  const has = (pattern: RegExp): boolean => head.some((line) => pattern.test(line));
  if (head[0].startsWith('# %ECSV')) readMeasurements(readEcsv(text), draft);
  else if (has(/^\s*CCSDS_TDM_VERS\b/i)) readTdmKvn(text, draft);
  else if (head.some(isAdesHeader)) readAdesPsv(text, draft);
  else if (head.some((line) => IOD_LINE.test(line.replaceAll('\u00A0', ' ')))) readIod(text, draft);
  else if (has(MPC_LINE)) readMpc80(text, draft);
  else if (has(B3_LINE)) readB3(text, draft);
  else if (has(/^\s*CCSDS_O[EMP]M_VERS|^1 .{5}[A-Z ] .{8} \d{5}\.\d{8}/)) {
    throw new Fault(
      'The file holds orbits, not observations.',
      'To name objects from TLE or OMM, load it as known objects (--known FILE).',
    );
  } else readMeasurements(readDelimited(text, headerScore(draft.options.columns)), draft);
}

async function readText(bytes: Uint8Array, draft: Draft): Promise<void> {
  const { text, encoding, guessed } = decodeText(bytes, draft.options.encoding);
  draft.fact('Encoding', guessed ? `${encoding} (assumed)` : encoding);
  if (guessed)
    draft.notes.add(
      'The file is not UTF-8, and is read as Windows-1252: if names look wrong, name its encoding (--encoding).',
    );
  if (/^\s*</.test(text)) await readXml(text.trimStart(), draft);
  else readPlainText(text, draft);
}

export async function readByContent(bytes: Uint8Array, draft: Draft): Promise<void> {
  const { options } = draft;
  checkFileSize(bytes.length);
  if (startsWith(bytes, [0x50, 0x4b, 3, 4])) {
    readSheets((await import('./tables/xlsx')).readXlsx(bytes, headerScore(options.columns)), draft);
  } else if (startsWith(bytes, [0x50, 0x41, 0x52, 0x31])) {
    readMeasurements(await (await import('./tables/parquet')).readParquet(bytes, options.columns), draft);
  } else await readText(bytes, draft);

  const { columns, format } = draft.understood;
  if (columns.length > 0) return;
  const unused = [...TABLE_OPTIONS, ...(/TDM|B3/.test(format) ? [] : (['frame'] as const))].filter(
    (name) => options[name] !== undefined,
  );
  for (const name of unused)
    draft.notes.add(
      `${OPTION_FLAGS[name].split(' ')[0]} is not used, since ${format} settles the matter itself.`,
    );
}
