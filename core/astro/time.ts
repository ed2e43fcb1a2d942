// Instants and time scales. `Date` serves only as a day counter here: it has no second 60.
import { DAY_S } from './constants';

/** Seconds of Terrestrial Time since J2000.0. A double resolves 0.1 µs, or 2 µas of GEO motion. */
export type Instant = number;

export type TimeScale = 'UTC' | 'TAI' | 'TT' | 'GPS';

export interface CalendarTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
}

/** TAI − UTC from each UTC modified Julian date on, ascending. */
export type LeapSeconds = readonly { mjd: number; taiMinusUtcS: number }[];

/** IERS Bulletin C: 10 s from 1972 and one more at each of these dates, the last being 2017-01-01. */
export const BUILT_IN_LEAP_SECONDS: LeapSeconds = [
  41317, 41499, 41683, 42048, 42413, 42778, 43144, 43509, 43874, 44239, 44786, 45151, 45516, 46247, 47161,
  47892, 48257, 48804, 49169, 49534, 50083, 50630, 51179, 53736, 54832, 56109, 57204, 57754,
].map((mjd, index) => ({ mjd, taiMinusUtcS: 10 + index }));

const TT_MINUS_TAI_S = 32.184;
const TAI_MINUS_GPS_S = 19;
const J2000_MJD = 51544.5;
const UNIX_MJD = 40587;
const DAY_MS = DAY_S * 1000;

function ttMinusScaleS(day: number, scale: TimeScale, leaps: LeapSeconds): number {
  if (scale === 'TT') return 0;
  if (scale === 'TAI') return TT_MINUS_TAI_S;
  if (scale === 'GPS') return TT_MINUS_TAI_S + TAI_MINUS_GPS_S;
  let index = leaps.length - 1;
  while (index > 0 && leaps[index].mjd > day) index--;
  return TT_MINUS_TAI_S + leaps[index].taiMinusUtcS;
}

function midnight(day: number, scale: TimeScale, leaps: LeapSeconds): Instant {
  return (day - J2000_MJD) * DAY_S + ttMinusScaleS(day, scale, leaps);
}

function dayLengthS(day: number, scale: TimeScale, leaps: LeapSeconds): number {
  return DAY_S + Math.round(ttMinusScaleS(day + 1, scale, leaps) - ttMinusScaleS(day, scale, leaps));
}

function dayOf(time: Instant, scale: TimeScale, leaps: LeapSeconds): number {
  const day = Math.floor(time / DAY_S + J2000_MJD);
  return time < midnight(day, scale, leaps) ? day - 1 : day;
}

/** Throws a RangeError for a date or time that does not exist, such as second 60 without a leap second. */
export function instantFromCalendar(
  calendar: CalendarTime,
  scale: TimeScale = 'UTC',
  leaps: LeapSeconds = BUILT_IN_LEAP_SECONDS,
): Instant {
  const { year, month, day, hour, minute, second } = calendar;
  const date = new Date(Date.UTC(year, month - 1, day));
  if (date.getUTCFullYear() !== year || date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) {
    throw new RangeError(`there is no day ${day} in month ${month} of ${year}`);
  }
  const mjd = date.getTime() / DAY_MS + UNIX_MJD;
  const minuteS = hour === 23 && minute === 59 ? 60 + dayLengthS(mjd, scale, leaps) - DAY_S : 60;
  if (!(hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < minuteS)) {
    throw new RangeError(`there is no time ${hour}:${minute}:${second} ${scale} on that day`);
  }
  return midnight(mjd, scale, leaps) + (hour * 3600 + minute * 60 + second);
}

/**
 * The date is `day + fraction`, split anywhere, so that a caller can keep more digits than one double
 * holds. As in SOFA, the fraction of a UTC day with a leap second is of its 86,401 seconds.
 */
export function instantFromMjd(
  day: number,
  fraction = 0,
  scale: TimeScale = 'UTC',
  leaps: LeapSeconds = BUILT_IN_LEAP_SECONDS,
): Instant {
  const rest = day - Math.floor(day) + fraction;
  const whole = Math.floor(day) + Math.floor(rest);
  return midnight(whole, scale, leaps) + (rest - Math.floor(rest)) * dayLengthS(whole, scale, leaps);
}

/** The whole modified Julian date, and the seconds since its midnight. */
export function toDayAndSeconds(
  time: Instant,
  scale: TimeScale = 'UTC',
  leaps: LeapSeconds = BUILT_IN_LEAP_SECONDS,
): { day: number; seconds: number } {
  const day = dayOf(time, scale, leaps);
  return { day, seconds: time - midnight(day, scale, leaps) };
}

export function toMjd(
  time: Instant,
  scale: TimeScale = 'UTC',
  leaps: LeapSeconds = BUILT_IN_LEAP_SECONDS,
): number {
  const { day, seconds } = toDayAndSeconds(time, scale, leaps);
  return day + seconds / dayLengthS(day, scale, leaps);
}

/** Seconds are rounded to `decimals` places, carrying into the minute, hour and day. */
export function toCalendar(
  time: Instant,
  scale: TimeScale = 'UTC',
  decimals = 6,
  leaps: LeapSeconds = BUILT_IN_LEAP_SECONDS,
): CalendarTime {
  const ticksPerS = 10 ** decimals;
  const split = toDayAndSeconds(time, scale, leaps);
  const rounded = Math.round(split.seconds * ticksPerS);
  const carries = rounded >= dayLengthS(split.day, scale, leaps) * ticksPerS;
  const ticks = carries ? 0 : rounded;
  const date = new Date((split.day + (carries ? 1 : 0) - UNIX_MJD) * DAY_MS);
  const minutes = Math.min(1439, Math.floor(ticks / (60 * ticksPerS)));
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: Math.floor(minutes / 60),
    minute: minutes % 60,
    second: (ticks - minutes * 60 * ticksPerS) / ticksPerS,
  };
}

/** ISO 8601, ending in Z when the scale is UTC. */
export function formatIso(time: Instant, decimals = 3, scale: TimeScale = 'UTC'): string {
  const { year, month, day, hour, minute, second } = toCalendar(time, scale, decimals);
  const two = (value: number): string => String(value).padStart(2, '0');
  const seconds = second.toFixed(decimals).padStart(decimals ? decimals + 3 : 2, '0');
  return `${year}-${two(month)}-${two(day)}T${two(hour)}:${two(minute)}:${seconds}${scale === 'UTC' ? 'Z' : ''}`;
}

/** Reads what `formatIso` writes; the seconds, or the whole time of day, may be left out. */
export function parseIso(text: string, scale: TimeScale = 'UTC'): Instant {
  const match = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?Z?)?$/.exec(text.trim());
  if (!match) throw new RangeError(`"${text}" is not a time such as 2025-09-01T06:01:00Z`);
  const [year, month, day, hour, minute, second] = match.slice(1).map((part) => Number(part ?? 0));
  return instantFromCalendar({ year, month, day, hour, minute, second }, scale);
}
