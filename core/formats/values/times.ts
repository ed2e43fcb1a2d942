// The many spellings of a date and time. Nothing here guesses: what a text leaves open stays open.
import {
  instantFromCalendar,
  type CalendarTime,
  type Instant,
  type LeapSeconds,
  type TimeScale,
} from '../../astro/time';
import { Fault, quote } from '../errors';
import { isMissing, readNumber, withAsciiMinus } from './numbers';

export interface WrittenTime extends CalendarTime {
  /** The scale that the text itself names. Z and a zone offset name UTC. */
  scale?: TimeScale | undefined;
  offsetMinutes?: number | undefined;
  /** The text has the day and the month as bare numbers. The first of them was taken for the day. */
  orderOpen?: boolean;
  lacksSeconds?: boolean;
}

type WrittenDate = Pick<WrittenTime, 'year' | 'month' | 'day' | 'orderOpen'>;

const ISO = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d(?:\.\d+)?)(Z?)$/;
const COMPACT = /^(\d{4})-?(\d\d)-?(\d\d)[T_ -]?(\d\d)[:-]?(\d\d)[:-]?(\d\d(?:[.,]\d+)?)(?=$|[^\d:])/;
const DATE_AND_CLOCK =
  /^(.+?)(?:T|_|,? +(?:AT +)?|:)(\d{1,2}):(\d\d)(?::(\d\d?(?:[.,]\d+)?))? ?([AP]M)? ?([A-Z+-].*)?$/;
const MONTHS = 'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER'.split(
  ' ',
);

/** Nothing was in orbit before 1957, so that is where two-digit years turn. */
export const fullYear = (year: number): number => (year >= 100 ? year : year + (year < 57 ? 2000 : 1900));

export function dateOfYearDay(year: number, dayOfYear: number): Pick<CalendarTime, 'year' | 'month' | 'day'> {
  const date = new Date(Date.UTC(year, 0, dayOfYear));
  if (date.getUTCFullYear() !== year)
    throw new Fault(`There is no day ${dayOfYear} in ${year}.`, 'Correct the date.');
  return { year, month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

function readDate(text: string): WrittenDate | undefined {
  const parts = text
    .replace(/^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? +/, '')
    .replace(/(\d)(?:ST|ND|RD|TH)\b/, '$1')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .split(/[-/.:, 年月日]+/)
    .filter(Boolean);
  const yearFirst = /^\d{4}$/.test(parts[0] ?? '');
  if (parts.length === 2 && yearFirst && /^\d{3}$/.test(parts[1])) return dateOfYearDay(+parts[0], +parts[1]);
  if (parts.length !== 3) return undefined;
  const monthOf = (part: string): number =>
    part.length < 3 ? 0 : MONTHS.findIndex((name) => name.startsWith(part)) + 1;
  const named = parts.findIndex((part) => monthOf(part) > 0);
  const [a, b, c] = parts.map((part, index) => {
    if (index === named) return monthOf(part);
    return /^\d{1,4}$/.test(part) ? Number(part) : NaN;
  });
  if (Number.isNaN(a + b + c) || named === 2) return undefined;
  if (yearFirst) return { year: a, month: b, day: c };
  // 25-09-01 could start or end with its year; with slashes, dots or a month's name the year is last.
  if (named < 0 && parts[2].length < 4 && text.includes('-')) return undefined;
  if (named === 0) return { year: fullYear(c), month: a, day: b };
  return { year: fullYear(c), month: b, day: a, orderOpen: named < 0 };
}

/** Such as "Z", "TAI", "-04:00" or "UTC+2". Abbreviations like CST are not unique, and are not read. */
export function readZone(text: string): Pick<WrittenTime, 'scale' | 'offsetMinutes'> | undefined {
  if (text === 'TAI' || text === 'TT' || text === 'GPS') return { scale: text };
  if (/^(?:Z|UTC?|GMT)$/.test(text)) return { scale: 'UTC' };
  const match = /^(?:UTC?|GMT)? ?([+-])(\d\d?)(?::?([0-5]\d))?$/.exec(text) as (string | undefined)[] | null;
  if (!match || Number(match[2]) > 14) return undefined;
  const minutes = Number(match[2]) * 60 + Number(match[3] ?? 0);
  return { scale: 'UTC', offsetMinutes: match[1] === '-' ? -minutes : minutes };
}

export function readWrittenTime(text: string): WrittenTime {
  const iso = ISO.exec(text);
  if (iso) {
    const scale = iso[7] ? 'UTC' : undefined;
    return {
      year: +iso[1],
      month: +iso[2],
      day: +iso[3],
      hour: +iso[4],
      minute: +iso[5],
      second: +iso[6],
      scale,
    };
  }
  const tidy = withAsciiMinus(text.normalize('NFKC')).toUpperCase().replace(COMPACT, '$1-$2-$3T$4:$5:$6');
  const match = tidy.length < 80 ? (DATE_AND_CLOCK.exec(tidy) as (string | undefined)[] | null) : null;
  const date = match && readDate(match[1] ?? '');
  if (!date || (match[5] && Number(match[2]) > 12)) {
    throw new Fault(
      text ? `The time ${quote(text)} is not a date with a time of day.` : 'The time is missing.',
      'Write it as 2025-09-01T06:01:00.000Z.',
    );
  }
  const [, , hour, minute, second, half, zoneText] = match;
  const zone = zoneText ? readZone(zoneText) : {};
  if (!zone) {
    throw new Fault(
      `The time ${quote(text)} has an unknown time zone.`,
      'Write the zone as Z or as an offset, like -04:00.',
    );
  }
  return {
    ...date,
    ...zone,
    hour: half ? (Number(hour) % 12) + (half === 'PM' ? 12 : 0) : Number(hour),
    minute: Number(minute),
    second: Number(second?.replace(',', '.') ?? 0),
    lacksSeconds: second === undefined,
  };
}

function withoutOffset(time: WrittenTime, offsetMinutes: number): CalendarTime {
  // Shifting would turn a day that does not exist into one that does.
  instantFromCalendar({ ...time, second: 0 }, 'TT');
  const utc = new Date(Date.UTC(time.year, time.month - 1, time.day, time.hour, time.minute - offsetMinutes));
  return {
    year: utc.getUTCFullYear(),
    month: utc.getUTCMonth() + 1,
    day: utc.getUTCDate(),
    hour: utc.getUTCHours(),
    minute: utc.getUTCMinutes(),
    second: time.second,
  };
}

export function toInstant(time: WrittenTime, scale: TimeScale, leaps?: LeapSeconds): Instant {
  if (time.year < 1957 || time.year > 2100) {
    throw new Fault(`The year ${time.year} is out of range.`, 'It must lie between 1957 and 2100.');
  }
  try {
    return instantFromCalendar(
      time.offsetMinutes ? withoutOffset(time, time.offsetMinutes) : time,
      scale,
      leaps,
    );
  } catch (error) {
    if (error instanceof RangeError)
      throw new Fault(`The time does not exist: ${error.message}.`, 'Correct it.');
    throw error;
  }
}

/** A time of a format that fixes the scale and puts the year first. */
export function readStandardTime(text: string, scale: TimeScale, leaps?: LeapSeconds): Instant {
  const time = readWrittenTime(text);
  if (time.orderOpen || time.lacksSeconds) {
    throw new Fault(
      `The time ${quote(text)} is not in the form that this format needs.`,
      'Write it as 2025-09-01T06:01:00.000.',
    );
  }
  return toInstant(time, scale, leaps);
}

const LARGEST_TIME_ERROR_S = 3600;

/** NaN where none is stated. */
export function readTimeErrorS(text: string, secondsPerUnit = 1): number {
  if (isMissing(text)) return NaN;
  const seconds = readNumber(text, 'error of time') * secondsPerUnit;
  if (seconds >= 0 && seconds <= LARGEST_TIME_ERROR_S) return seconds;
  throw new Fault(
    `An error of time of ${seconds} s is out of range.`,
    `It must lie between 0 and ${LARGEST_TIME_ERROR_S} s.`,
  );
}
