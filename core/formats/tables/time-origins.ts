// The origin of a count of time, where a table gives it in words: "JD - 2400000", "MJDREF = 60000" or
// "seconds since 2000-01-01".
import { DAY_S } from '../../astro/constants';
import { Fault, quote } from '../errors';
import type { FoundColumn } from './columns';
import type { Table } from './table';

export const JD_MINUS_MJD = 2_400_000.5;
export const UNIX_MJD = 40_587;
export const GPS_MJD = 44_244;

export interface WordedOrigin {
  originMjd: number;
  unit: string | undefined;
  /** Named with the origin, or implied by it. */
  scale?: string | undefined;
}

const SINCE =
  /\b(ms|(?:milli|micro|nano)seconds|s|secs?|seconds|minutes|hours|days)\]? (?:elapsed )?(?:since|past|after) (?:the )?(.*)/i;
const DATE = /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?)?(?! ?[+-]\d|[\d:])/;
const SHORT_UNITS: [RegExp, string][] = [
  [/^(?:ms|milli)/, 'ms'],
  [/^micro/, 'us'],
  [/^nano/, 'ns'],
  [/^min/, 'min'],
];

function originNamed(text: string): Pick<WordedOrigin, 'originMjd' | 'scale'> | undefined {
  const scale = /(?<![a-z])(?:UTC|TAI|TT|TDB|GPS)\b/i.exec(text)?.[0].toUpperCase();
  const date = DATE.exec(text) as (string | undefined)[] | null;
  if (date) {
    const [year, month, day, hour, minute, second] = date.slice(1).map((part) => Number(part ?? 0));
    const originMjd = UNIX_MJD + (Date.UTC(year, month - 1, day, hour, minute) / 1000 + second) / DAY_S;
    return { originMjd, scale: scale ?? (/\dZ/.test(text) ? 'UTC' : undefined) };
  }
  if (/^J2000\b/i.test(text)) return { originMjd: 51_544.5, scale };
  if (/^GPS epoch/i.test(text)) return { originMjd: GPS_MJD, scale };
  const isUnix =
    /^(?:(?:unix|posix) epoch|epoch\W*(?:$|1970|UTC)|(?:1 )?(?:Jan\w*\.? )?(?:1(?:st)?,? )?1970)/i;
  return isUnix.test(text) ? { originMjd: UNIX_MJD, scale } : undefined;
}

/** An origin that is not understood is refused where it is plainly this column's. */
function countedSince(column: FoundColumn, table: Table): WordedOrigin | undefined {
  const { unit = '', description = '' } = table.columns[column.index];
  const own = [column.name, unit, description];
  const namesOther = (text: string): boolean =>
    table.columns.some(({ name }, at) => at !== column.index && text.startsWith(`${name}:`));
  for (const text of [...own, ...table.comments.filter((each) => !namesOther(each))]) {
    const [, word, rest] = SINCE.exec(text) ?? [];
    if (!word) continue;
    const origin = originNamed(rest);
    const spelled = word.toLowerCase();
    if (origin)
      return { ...origin, unit: SHORT_UNITS.find(([long]) => long.test(spelled))?.[1] ?? spelled[0] };
    if (own.includes(text) || /^times?\b/i.test(text))
      throw new Fault(
        `Column ${quote(column.name)} counts from an origin that is not understood (${quote(text)}).`,
        'Write it as "seconds since 2000-01-01T00:00:00 TAI", or write the times as dates.',
      );
  }
  return undefined;
}

export function wordedOrigin(column: FoundColumn, table: Table): WordedOrigin | undefined {
  const words = [column.name, table.columns[column.index].description ?? '', ...table.comments].join('\n');
  const offset = /\bJD ?[-−] ?(2\d{6}(?:\.\d+)?)/i.exec(words)?.[1];
  if (offset) return { originMjd: Number(offset) - JD_MINUS_MJD, unit: 'd' };
  const reference = /\b(M?)JDREF(I?)\W+(\d+(?:\.\d+)?)/i.exec(words);
  if (!reference || /gps/i.test(column.name)) return countedSince(column, table);
  const fraction = reference[2] ? Number(/\bM?JDREFF\W+(\d[\d.]*(?:e-\d+)?)/i.exec(words)?.[1] ?? 0) : 0;
  return {
    originMjd: Number(reference[3]) - (reference[1] ? 0 : JD_MINUS_MJD) + fraction,
    unit: column.unit ?? /\bTIMEUNIT\W+(\w+)/i.exec(words)?.[1],
  };
}
