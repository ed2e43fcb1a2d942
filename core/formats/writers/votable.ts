// Tables as IVOA VOTable 1.4, in TABLEDATA form.
import type { Cell } from '../csv-writer';

/** By the end of a column's name, in the VOUnit syntax. */
const UNITS: [RegExp, string][] = [
  [/_km_s$/, 'km.s**-1'],
  [/_m2_kg$/, 'm**2.kg**-1'],
  [/_deg_day$/, 'deg.d**-1'],
  [/_km$/, 'km'],
  [/_deg$/, 'deg'],
  [/_arcsec$/, 'arcsec'],
  [/_days$/, 'd'],
  [/_s$/, 's'],
  [/^mag(?:nitude)?$/, 'mag'],
];
const UCDS = new Map([
  ['ra_deg', 'pos.eq.ra;meta.main'],
  ['dec_deg', 'pos.eq.dec;meta.main'],
  ['time', 'time.epoch'],
]);

/** XML 1.0 has no way to write most control characters, so each is shown as its picture, or by its number. */
export const escaped = (text: string): string =>
  text
    .replace(/[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, (letter) => {
      const code = letter.charCodeAt(0);
      return code < 32 ? String.fromCharCode(0x2400 + code) : `U+${code.toString(16).toUpperCase()}`;
    })
    .replace(/[&<>"\r]/g, (letter) => `&#${letter.charCodeAt(0)};`);

const isEmpty = (cell: Cell): boolean =>
  cell === null || cell === undefined || (typeof cell === 'number' && !Number.isFinite(cell));

/** Text is numeric only under a name with a unit, so identifiers such as 00123 stay text. */
function field(name: string, cells: readonly Cell[]): string {
  const unit = UNITS.find(([suffix]) => suffix.test(name))?.[1];
  const all = (holds: (cell: Cell) => boolean): boolean => cells.length > 0 && cells.every(holds);
  let type = `datatype="${cells.some((cell) => /[^\t\n -~]/.test(String(cell))) ? 'unicodeChar' : 'char'}" arraysize="*"`;
  if (unit) type = `datatype="double" unit="${unit}"`;
  else if (all((cell) => typeof cell === 'number')) type = 'datatype="double"';
  else if (all((cell) => typeof cell === 'boolean')) type = 'datatype="boolean"';
  const ucd = UCDS.get(name);
  return `<FIELD name="${escaped(name)}" ${type}${ucd ? ` ucd="${ucd}"` : ''}${ucd?.startsWith('pos') ? ' ref="sky"' : ''}/>`;
}

export function writeVoTable(
  name: string,
  header: readonly string[],
  rows: Iterable<readonly Cell[]>,
): string {
  const all = [...rows];
  const cell = (value: Cell): string => (isEmpty(value) ? '<TD/>' : `<TD>${escaped(String(value))}</TD>`);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">',
    '<RESOURCE>',
    '<COOSYS ID="sky" system="ICRS"/>',
    `<TABLE name="${escaped(name)}">`,
    ...header.map((column, at) =>
      field(
        column,
        all.map((row) => row[at]).filter((value) => !isEmpty(value)),
      ),
    ),
    '<DATA><TABLEDATA>',
    ...all.map((row) => `<TR>${header.map((_, at) => cell(row[at])).join('')}</TR>`),
    '</TABLEDATA></DATA>',
    '</TABLE>',
    '</RESOURCE>',
    '</VOTABLE>\n',
  ].join('\n');
}
