// Times that are written as numbers: days or seconds since some origin.
import { DAY_S } from '../../astro/constants';
import { instantFromMjd, type Instant, type LeapSeconds, type TimeScale } from '../../astro/time';
import { Fault, quote } from '../errors';
import type { FoundColumn } from './columns';
import type { Table } from './table';
import { GPS_MJD, JD_MINUS_MJD, UNIX_MJD, wordedOrigin } from './time-origins';

export interface TimeCount {
  name: string;
  originMjd: number;
  unitS: number;
  /** The scale that the count is defined in, whatever else is said of its column. */
  scale?: TimeScale;
  /** The scale where nothing states one. */
  usualScale?: TimeScale;
  /** The scale that is named with the origin, in capitals. */
  wordedScale?: string | undefined;
  /** Nothing but the size of the numbers says that this is the count. */
  assumed?: boolean;
}

const YEAR_S = 365.25 * DAY_S;
/** 1957 to 2100. */
const MJD_RANGE = [35_839, 88_434];
/** Below this (the year 2000), a bare count of days is more likely a spreadsheet's date than an MJD. */
export const FIRST_BARE_MJD = 51_544;

const MJD: TimeCount = { name: 'MJD', originMjd: 0, unitS: DAY_S };
const JD: TimeCount = { name: 'JD', originMjd: -JD_MINUS_MJD, unitS: DAY_S };
const UNIX: TimeCount = { name: 'Unix seconds', originMjd: UNIX_MJD, unitS: 1, usualScale: 'UTC' };
const GPS: TimeCount = { name: 'GPS seconds', originMjd: GPS_MJD, unitS: 1, scale: 'GPS' };

/** The numeric formats of astropy.time. */
const FORMATS = new Map<string, TimeCount>([
  ['mjd', MJD],
  ['jd', JD],
  ['gps', GPS],
  ['unix', { ...UNIX, scale: 'UTC' }],
  ['unix_tai', { ...UNIX, name: 'TAI seconds since 1970', scale: 'TAI' }],
  ['tai_seconds', { name: 'TAI seconds since 1958', originMjd: 36_204, unitS: 1, scale: 'TAI' }],
  ['cxcsec', { name: 'TT seconds since 1998', originMjd: 50_814, unitS: 1, scale: 'TT' }],
  ['jyear', { name: 'Julian years', originMjd: 51_544.5 - 2000 * 365.25, unitS: YEAR_S }],
]);
const UNITS_S = new Map(
  Object.entries({
    ns: 1e-9,
    us: 1e-6,
    ms: 0.001,
    s: 1,
    min: 60,
    h: 3600,
    d: DAY_S,
    day: DAY_S,
    a: YEAR_S,
    yr: YEAR_S,
  }),
);
const FRACTIONS: [string, number][] = [
  ['seconds', 1],
  ['milliseconds', 1e-3],
  ['microseconds', 1e-6],
  ['nanoseconds', 1e-9],
];

/** Calendar times such as 20250901060100 fall between these counts, and twelve digits could lack their seconds. */
function fractionOf(value: number): [name: string, unitS: number] | undefined {
  return FRACTIONS.find(([, unitS]) => value * unitS >= (unitS === 1 ? 1e8 : 1e9) && value * unitS < 4e9);
}

export const isCount = (value: number): boolean => value < 1e13 || fractionOf(value) !== undefined;

function fromOrigin(originMjd: number, unit: string | undefined, name: string): TimeCount {
  const unitS = UNITS_S.get(unit ?? '');
  if (unitS) return { name: `${unit} since MJD ${originMjd}`, originMjd, unitS };
  throw new Fault(
    `Column ${quote(name)} counts from MJD ${originMjd}, in ${unit ? `the unknown unit ${quote(unit)}` : 'no stated unit'}.`,
    'Give it the unit d or s, or write the times as dates.',
  );
}

/** From the table's metadata, or from its words. */
function declaredCount(column: FoundColumn, typical: number, table: Table): TimeCount | undefined {
  const { timeFormat, timeOriginMjd, unit } = table.columns[column.index];
  if (timeOriginMjd !== undefined) return fromOrigin(timeOriginMjd, unit ?? 'd', column.name);
  if (timeFormat !== undefined) {
    const count = FORMATS.get(timeFormat);
    if (count) return count;
    throw new Fault(
      `Column ${quote(column.name)} has times in the format ${quote(timeFormat)}, which is unsupported.`,
      `Write them as isot, or as one of ${[...FORMATS.keys()].join(', ')}.`,
    );
  }
  if (column.count === 'mjd' || column.count === 'unix' || (typical > 2.4e6 && typical < 2.5e6))
    return undefined;
  const worded = wordedOrigin(column, table);
  if (!worded) return undefined;
  const count = fromOrigin(worded.originMjd, worded.unit, column.name);
  return { ...count, wordedScale: worded.scale, ...(worded.originMjd === UNIX_MJD && { usualScale: 'UTC' }) };
}

/** `typical` is one of the column's numbers, and `scale` what its header or the analyst says. */
export function countOf(
  column: FoundColumn,
  typical: number,
  scale: string | undefined,
  table: Table,
): TimeCount {
  const declared = declaredCount(column, typical, table);
  if (declared) return declared;
  if (typical > 2.4e6 && typical < 2.5e6) return JD;
  if (column.count === 'mjd' || column.count === 'jd') return column.count === 'mjd' ? MJD : JD;
  const [fraction, unitS] = fractionOf(typical) ?? [];
  if (unitS && scale === 'GPS' && !column.count) return { ...GPS, name: `GPS ${fraction}`, unitS };
  if (unitS && (column.count ?? column.scale !== 'TAI'))
    return { ...UNIX, name: `Unix ${fraction}`, unitS, assumed: !column.count };
  if (column.count) return UNIX;
  if (typical >= FIRST_BARE_MJD && typical < MJD_RANGE[1] && (column.unit ?? 'd') === 'd') return MJD;
  throw new Fault(
    `Column ${quote(column.name)} holds numbers such as ${typical}, which are not plainly JD, MJD, Unix or GPS time.`,
    "Put MJD in its name if they are; if they are a spreadsheet's dates, format them as dates with seconds.",
  );
}

/** Undefined for a value that is no time between 1957 and 2100. */
export function countedInstant(
  value: number,
  { originMjd, unitS }: TimeCount,
  clock: { scale: TimeScale; offsetMinutes: number; leaps: LeapSeconds | undefined },
): Instant | undefined {
  const { scale, offsetMinutes, leaps } = clock;
  const mjd = originMjd + value * (unitS / DAY_S);
  if (!(mjd >= MJD_RANGE[0] && mjd <= MJD_RANGE[1])) return undefined;
  if (unitS >= DAY_S) return instantFromMjd(mjd, -offsetMinutes / 1440, scale, leaps);
  // A Unix day has 86,400 seconds even when it ends in a leap second.
  const day = Math.floor(mjd);
  const time = instantFromMjd(day, 0, scale, leaps) + (value * unitS - (day - originMjd) * DAY_S);
  if (originMjd === UNIX_MJD) return time;
  if (Math.abs(instantFromMjd(originMjd, 0, scale, leaps) + value * unitS - time) < 0.5)
    return time - 60 * offsetMinutes;
  throw new Fault(
    `The time is a count of UTC seconds since MJD ${originMjd}, which may or may not include the leap seconds since.`,
    'Write the times as dates or as MJD.',
  );
}
