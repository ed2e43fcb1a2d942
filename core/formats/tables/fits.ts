// FITS tables, binary and ASCII, with the keywords of their times and frame (FITS Standard 4.0, sections 7 to 9).
import { DAY_S } from '../../astro/constants';
import { toMjd, parseIso } from '../../astro/time';
import { Fault, quote } from '../errors';
import { MAX_ROWS, tooManyRows } from '../limits';
import { metaLines, withAstropyMetadata } from './ecsv';
import { damagedFits, fitsNumber, fitsUnits, numberOf, type FitsUnit } from './fits-units';
import type { Column, Row, Table } from './table';
import { JD_MINUS_MJD } from './time-origins';
import { mjdText } from './time-parts';

interface Field {
  column: Column;
  /** The cell of the row that starts at this byte. */
  read(row: number): string;
}

/** By the letter of TFORM: the bytes of one value, and how a number reads. */
const TYPES: Record<string, [number, ((view: DataView, at: number) => number | bigint)?] | undefined> = {
  A: [1],
  L: [1],
  X: [1 / 8],
  B: [1, (view, at) => view.getUint8(at)],
  I: [2, (view, at) => view.getInt16(at)],
  J: [4, (view, at) => view.getInt32(at)],
  K: [8, (view, at) => view.getBigInt64(at)],
  E: [4, (view, at) => view.getFloat32(at)],
  D: [8, (view, at) => view.getFloat64(at)],
  C: [8],
  M: [16],
  P: [8],
  Q: [16],
};
const SCALE = /^(?:UTC|GMT|UT1|TAI|IAT|TT|TDT|ET|TDB|TCB|TCG|GPS|LOCAL)\b/;
const OLD_SCALES: Record<string, string | undefined> = { IAT: 'TAI', TDT: 'TT', ET: 'TT' };
const TEXT = new TextDecoder('latin1');

/** TT(TAI) is TT. */
function scaleOf(text: string | undefined): string | undefined {
  const name = text?.toUpperCase().replace(/\(.*/, '');
  return name ? (OLD_SCALES[name] ?? name) : undefined;
}

function referenceMjd(unit: FitsUnit): number | undefined {
  const whole = (key: string): number | undefined => {
    const days = numberOf(unit, `${key}I`);
    return days === undefined ? numberOf(unit, key) : days + (numberOf(unit, `${key}F`) ?? 0);
  };
  const [mjd, jd, date] = [whole('MJDREF'), whole('JDREF'), unit.keywords.get('DATEREF')];
  if (mjd !== undefined || jd !== undefined) return mjd ?? (jd ?? 0) - JD_MINUS_MJD;
  try {
    return date ? toMjd(parseIso(date, 'TT'), 'TT') : undefined;
  } catch {
    throw new Fault(`DATEREF ${quote(date ?? '')} is not a date.`, 'Correct it.');
  }
}

/** The header's origin and unit hold for the column named TIME, and for those that TCTYP marks as times. */
function timeKeywords(unit: FitsUnit, n: number, name: string): Partial<Column> {
  const word = (key: string): string | undefined => unit.keywords.get(key) || undefined;
  const type = word(`TCTYP${n}`)?.toUpperCase() ?? '';
  const place = word(`TRPOS${n}`) ?? word('TREFPOS') ?? word('TIMEREF') ?? '';
  const timePlace = /^(?:BAR|HEL|SOLAR)/i.test(place) ? place : undefined;
  if (!SCALE.test(type) && type !== 'TIME' && name.toUpperCase() !== 'TIME') return { timePlace };
  const timeScale = SCALE.test(type) ? scaleOf(type) : undefined;
  const reference = referenceMjd(unit);
  const offset = numberOf(unit, 'TIMEOFFS') ?? numberOf(unit, 'TIMEZERO') ?? 0;
  if (reference === undefined && !offset) return { timePlace, timeScale };
  const headerUnit = word('TIMEUNIT') ?? 's';
  const rescaled =
    [`TCRVL${n}`, `TCRPX${n}`].find((key) => numberOf(unit, key)) ??
    ((numberOf(unit, `TCDLT${n}`) ?? 1) !== 1 && `TCDLT${n}`);
  if (rescaled || reference === undefined || (offset && !/^[sd]$/.test(headerUnit))) {
    throw new Fault(
      `The keyword ${rescaled || (word('TIMEOFFS') ? 'TIMEOFFS' : 'TIMEZERO')} changes the times in a way that is unsupported.`,
      'Apply it to the column, and remove it.',
    );
  }
  return {
    timePlace,
    timeScale,
    timeOriginMjd: reference + offset / (headerUnit === 's' ? DAY_S : 1),
    unit: word(`TCUNI${n}`) ?? word(`TUNIT${n}`) ?? headerUnit,
  };
}

function fieldsOf(unit: FitsUnit, width: number): Field[] {
  const { keywords, data } = unit;
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const ascii = keywords.get('XTENSION') === 'TABLE';
  let next = 0;
  return Array.from({ length: Math.min(numberOf(unit, 'TFIELDS') ?? 0, 999) }, (_, index): Field => {
    const n = index + 1;
    const form = /^(\d*)([A-Z])(\d*)/.exec(keywords.get(`TFORM${n}`) ?? '') ?? ['', '', '', ''];
    const repeat = Number(form[1] || 1);
    const [size, readValue] = (ascii ? [Number(form[3])] : TYPES[form[2]]) ?? [NaN];
    const start = ascii ? (numberOf(unit, `TBCOL${n}`) ?? NaN) - 1 : next;
    const end = (next = start + Math.ceil(repeat * size));
    if (!(start >= 0 && end <= width)) throw damagedFits();

    const name = keywords.get(`TTYPE${n}`) ?? `col${n}`;
    const column: Column = {
      name,
      unit: keywords.get(`TUNIT${n}`),
      description: keywords.get(`TCOMM${n}`),
      singlePrecision: !ascii && form[2] === 'E',
      ...timeKeywords(unit, n, name),
    };
    const [factor, zero] = [numberOf(unit, `TSCAL${n}`) ?? 1, numberOf(unit, `TZERO${n}`) ?? 0];
    const blank = keywords.get(`TNULL${n}`);
    const scaled = (value: number | bigint): string => {
      if (String(value) === blank) return '';
      // Identifiers of 64 bits do not fit in a double.
      const exact = typeof value === 'bigint' && factor === 1 && Number.isInteger(zero);
      return String(exact ? value + BigInt(zero) : Number(value) * factor + zero);
    };
    const textAt = (row: number): string =>
      TEXT.decode(data.subarray(row + start, row + end))
        .split('\0')[0]
        .trim();
    if (form[2] === 'A') return { column, read: textAt };
    if (ascii) {
      const isPlain = (text: string): boolean => !text || (factor === 1 && zero === 0);
      const read = (text: string): string =>
        isPlain(text) ? text.replace(/d/i, 'e') : scaled(fitsNumber(text));
      return { column, read: (row) => (textAt(row) === blank ? '' : read(textAt(row))) };
    }
    const { timeOriginMjd: origin } = column;
    if (form[2] === 'D' && repeat === 2 && origin !== undefined) {
      // A time in two parts, as Astropy writes it.
      const inDays = column.unit === 'd';
      const sum = (row: number): number =>
        view.getFloat64(row + start) + (inDays ? origin : 0) + view.getFloat64(row + start + 8);
      return { column: inDays ? { ...column, timeOriginMjd: 0 } : column, read: (row) => mjdText(sum(row)) };
    }
    return { column, read: (row) => (readValue && repeat === 1 ? scaled(readValue(view, row + start)) : '') };
  });
}

/** With an equinox and no system, the standard means FK4 before 1984 and FK5 since. */
function otherFrameOf(unit: FitsUnit): string | undefined {
  const system = unit.keywords.get('RADESYS') ?? unit.keywords.get('RADECSYS') ?? '';
  const equinox = unit.keywords.get('EQUINOX') ?? '2000';
  const j2000 =
    system === 'ICRS' || (/^(?:FK5|)$/.test(system) && fitsNumber(equinox.replace('J', '')) === 2000);
  return j2000 ? undefined : `${system} ${unit.keywords.get('EQUINOX') ?? ''}`.trim();
}

/** The keywords that may bear on a column of times under any name, as a table's comments would put them. */
function timeRemarks(unit: FitsUnit): string[] {
  const [reference, position] = [referenceMjd(unit), numberOf(unit, 'TIMEPIXR') ?? 0.5];
  const timeUnit = unit.keywords.get('TIMEUNIT');
  return [
    reference && reference > 0 ? `MJDREF = ${reference}` : '',
    timeUnit ? `TIMEUNIT = ${timeUnit}` : '',
    position === 0.5
      ? ''
      : `TIMEPIXR = ${position}, towards the ${position < 0.5 ? 'start' : 'end'} of the exposure`,
  ];
}

function tableOf(unit: FitsUnit, name: string): Table {
  const [width = 0, count = 0] = [numberOf(unit, 'NAXIS1'), numberOf(unit, 'NAXIS2')];
  if (count > MAX_ROWS) throw tooManyRows();
  if (width * count > unit.data.length) throw damagedFits();
  const fields = fieldsOf(unit, width);
  const [before, yaml = '', after = ''] = unit.comments
    .join('\n')
    .split(/--(?:BEGIN|END)-ASTROPY-SERIALIZED-COLUMNS--\n?/);
  // Astropy continues a long line of its YAML with a backslash.
  const whole = yaml.replaceAll('\\\n', '');
  const otherFrame = otherFrameOf(unit);
  return {
    format: 'FITS table',
    columns: withAstropyMetadata(
      fields.map(({ column }) => ({ ...column, otherFrame })),
      whole,
    ),
    comments: [...`${before}${after}`.split('\n'), ...metaLines(whole), ...timeRemarks(unit)].filter(Boolean),
    facts: { Sheet: name },
    timeScale: scaleOf(unit.keywords.get('TIMESYS')),
    rows: {
      *[Symbol.iterator](): Generator<Row> {
        for (let at = 0; at < count; at++)
          yield { line: at + 1, cells: fields.map((field) => field.read(at * width)) };
      },
    },
  };
}

/** One table for each extension that is one. What the primary header says of time and frame holds for them all. */
export function readFitsTables(bytes: Uint8Array): Table[] {
  const [primary, ...extensions] = fitsUnits(bytes);
  const inherited = [...primary.keywords].filter(([key]) =>
    /^(?:TIME|TREFPOS|M?JDREF|DATEREF|RADEC?SYS|EQUINOX)/.test(key),
  );
  const tables = extensions
    .filter(
      ({ keywords }) =>
        /^(?:BIN)?TABLE$/.test(keywords.get('XTENSION') ?? '') && keywords.get('ZIMAGE') !== 'T',
    )
    .map((unit, at) =>
      tableOf(
        { ...unit, keywords: new Map([...inherited, ...unit.keywords]) },
        unit.keywords.get('EXTNAME') || `Table ${at + 1}`,
      ),
    );
  if (tables.length > 0) return tables;
  throw new Fault(
    'The FITS file holds no table.',
    'Measure the images first, and give the table of positions.',
  );
}
