// Settles how one column of times is to be read, asking where the table leaves it open.
import { DAY_S } from '../../astro/constants';
import { instantFromMjd, type Instant, type TimeScale } from '../../astro/time';
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { firstOf } from '../text';
import { decimalsOf, toNumber } from '../values/numbers';
import { readWrittenTime, readZone, toInstant, type WrittenTime } from '../values/times';
import type { FoundColumn } from './columns';
import type { Table } from './table';

export type TimeReader = (cells: readonly string[]) => Instant;
type CellText = (cells: readonly string[]) => string;

const JD_MINUS_MJD = 2_400_000.5;
const UNIX_MJD = 40_587;
/** 1957 to 2100. */
const MJD_RANGE = [35_839, 88_434];
/** Below this (the year 2000), a bare count of days is more likely a spreadsheet's date than an MJD. */
const FIRST_BARE_MJD = 51_544;
const SAMPLE_ROWS = 500;

function tryWrittenTime(text: string): WrittenTime | undefined {
  try {
    return readWrittenTime(text);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** The scale and zone from the analyst or the header. Undefined where neither gives one. */
function statedZone(
  column: FoundColumn,
  table: Table,
  draft: Draft,
): Pick<WrittenTime, 'scale' | 'offsetMinutes'> | undefined {
  const { timeScale, utcOffsetHours } = draft.options;
  if (timeScale !== undefined || utcOffsetHours !== undefined) {
    const scale = (timeScale ?? 'utc').toUpperCase() as TimeScale;
    if (column.scale && column.scale !== scale) {
      draft.notes.add(
        `Column ${quote(column.name)} says ${column.scale}, and is read as ${scale} as you chose.`,
      );
    }
    return { scale, offsetMinutes: (utcOffsetHours ?? 0) * 60 };
  }
  const named = column.scale ?? column.unknown;
  if (named === undefined) {
    const mention = [...(column.remarks ?? []), ...table.comments].find((text) =>
      /\b(?:TAI|TDB|TT|GPS time|local time)\b|\b(?:UTC|GMT) ?[+-]\d/i.test(text),
    );
    if (!mention) return undefined;
    throw new Fault(
      `The table speaks of a time scale (${quote(mention)}), and the header names none.`,
      'Say which the times are in.',
      {
        option: /local|[+-]\d/i.test(mention) ? 'utcOffsetHours' : 'timeScale',
      },
    );
  }
  // TDB keeps within 2 ms of TT, in which a geosynchronous object moves 0.03″.
  const zone = readZone(named === 'TDB' ? 'TT' : named);
  if (zone) return zone;
  throw new Fault(
    `Column ${quote(column.name)} is in ${quote(named)}, whose offset from UTC is not known.`,
    'Give the offset.',
    {
      option: 'utcOffsetHours',
    },
  );
}

function countReader(
  column: FoundColumn,
  samples: string[],
  table: Table,
  draft: Draft,
): (text: string) => Instant {
  const typical = samples.map(toNumber).sort((a, b) => a - b)[samples.length >> 1];
  // Twelve digits could be a calendar time without its seconds, such as 202509010601.
  const inMilliseconds = typical >= 1e12 && typical < 4e12;
  const perSecond = inMilliseconds ? 1000 : 1;
  let count = column.count;
  if (typical > 2.4e6 && typical < 2.5e6) count = 'jd';
  else if (
    (inMilliseconds || (typical > 1e8 && typical < 4e9)) &&
    column.scale !== 'GPS' &&
    column.scale !== 'TAI'
  )
    count ??= 'unix';
  else if (typical >= FIRST_BARE_MJD && typical < MJD_RANGE[1]) count ??= 'mjd';
  if (!count) {
    throw new Fault(
      `Column ${quote(column.name)} holds numbers such as ${typical}, which are not plainly JD, MJD or Unix time.`,
      "Put MJD in its name if they are; if they are a spreadsheet's dates, format them as dates with seconds.",
    );
  }
  const zone = statedZone(column, table, draft) ?? (count === 'unix' ? { scale: 'UTC' } : undefined);
  if (!zone?.scale) {
    throw new Fault(
      `Column ${quote(column.name)} does not say its time scale, and TAI differs from UTC by 37 s, or 9′ on the sky.`,
      `Say which it is, or name the column ${count}_utc or ${count}_tai.`,
      { option: 'timeScale' },
    );
  }
  const { scale, offsetMinutes = 0 } = zone;
  draft.fact(
    'Times',
    count === 'unix' ? `Unix ${inMilliseconds ? 'milliseconds' : 'seconds'}` : count.toUpperCase(),
  );
  draft.fact('Time scale', scale);
  const stepS = (count === 'unix' ? 1 : DAY_S) / 10 ** Math.max(...samples.map(decimalsOf));
  if (count !== 'unix' && stepS > 0.5) {
    const coarse = `The times are given only to ${stepS.toPrecision(2)} s, and one second is 15″ on the sky.`;
    if (stepS > 5)
      throw new Fault(coarse, 'Write them with seven decimals or more; a spreadsheet may have rounded them.');
    draft.notes.add(coarse);
  }
  return (text) => {
    const value = toNumber(text) / perSecond;
    const mjd = { mjd: value, jd: value - JD_MINUS_MJD, unix: value / DAY_S + UNIX_MJD }[count];
    if (!(mjd >= MJD_RANGE[0] && mjd <= MJD_RANGE[1])) {
      throw new Fault(
        `The time ${quote(text)} is not a ${count.toUpperCase()} between 1957 and 2100.`,
        'Correct it.',
      );
    }
    const { leapSeconds } = draft.context;
    if (count !== 'unix') return instantFromMjd(mjd, -offsetMinutes / 1440, scale, leapSeconds);
    // A Unix day has 86,400 seconds even when it ends in a leap second.
    return (
      instantFromMjd(Math.floor(mjd), 0, scale, leapSeconds) + (value - (Math.floor(mjd) - UNIX_MJD) * DAY_S)
    );
  };
}

/** Whether the month comes first, from the analyst, the header, or a number above 12 in any row. */
function isMonthFirst(column: FoundColumn, textOf: CellText, table: Table, draft: Draft): boolean {
  if (draft.options.dateOrder) return draft.options.dateOrder === 'mdy';
  if (/mm.dd.yy|dd.mm.yy/i.test(column.name)) return /mm.dd.yy/i.test(column.name);
  let doubtful: string | undefined;
  for (const { cells } of table.rows) {
    const time = tryWrittenTime(textOf(cells));
    if (!time?.orderOpen) continue;
    if (time.day > 12 || time.month > 12) return time.month > 12;
    if (time.day !== time.month) doubtful ??= textOf(cells);
  }
  if (doubtful === undefined) return false;
  throw new Fault(`The date in ${quote(doubtful)} could have its day or its month first.`, 'Say which.', {
    option: 'dateOrder',
  });
}

function calendarReader(
  column: FoundColumn,
  textOf: CellText,
  table: Table,
  draft: Draft,
): (text: string) => Instant {
  const samples = firstOf(table.rows, SAMPLE_ROWS).flatMap(
    ({ cells }) => tryWrittenTime(textOf(cells)) ?? [],
  );
  if (samples.length > 0 && samples.every((time) => time.lacksSeconds)) {
    throw new Fault(
      `The times in column ${quote(column.name)} have no seconds, and one second is 15″ on the sky.`,
      'A spreadsheet may have dropped them: export the times again as yyyy-mm-dd hh:mm:ss.000.',
    );
  }
  const allZoned = samples.every((time) => time.scale);
  const chosen = draft.options.timeScale !== undefined;
  const zone =
    allZoned && !chosen && !readZone(column.scale ?? '') ? undefined : statedZone(column, table, draft);
  const orderOpen = samples.some((time) => time.orderOpen);
  const monthFirst = orderOpen
    ? isMonthFirst(column, textOf, table, draft)
    : draft.options.dateOrder === 'mdy';
  draft.fact('Times', orderOpen ? `calendar, ${monthFirst ? 'month' : 'day'} first` : 'calendar');
  draft.fact('Time scale', zone?.scale ?? samples[0]?.scale ?? 'UTC (assumed)');
  if (zone?.offsetMinutes)
    draft.fact('Clock ahead of UTC by', `${zone.offsetMinutes / 60} h, where a time has no zone`);
  if (!zone && !allZoned) draft.notes.add('Times without a zone are taken as UTC.');
  return (text) => {
    let time = readWrittenTime(text);
    if (time.orderOpen && !orderOpen && !draft.options.dateOrder) {
      throw new Fault(`The date in ${quote(text)} could have its day or its month first.`, 'Say which.', {
        option: 'dateOrder',
      });
    }
    if (time.orderOpen && monthFirst) time = { ...time, day: time.month, month: time.day };
    if (time.scale && zone && time.scale !== zone.scale && !chosen) {
      throw new Fault(
        `The time ${quote(text)} is marked ${time.scale}, and its column ${zone.scale}.`,
        'Say which is right.',
        {
          option: 'timeScale',
        },
      );
    }
    if (!time.scale) time.offsetMinutes = zone?.offsetMinutes;
    return toInstant(
      time,
      (chosen ? zone?.scale : time.scale) ?? zone?.scale ?? 'UTC',
      draft.context.leapSeconds,
    );
  };
}

/** Seconds of the day can look like an MJD. A true one falls in the year that the date column gives. */
function checkNotTimeOfDay(column: FoundColumn, date: FoundColumn, table: Table): void {
  const [{ cells }] = firstOf(table.rows, 1);
  const value = toNumber(cells[column.index] ?? '');
  const year = tryWrittenTime(`${cells[date.index]} 00:00:00`)?.year;
  const yearIfMjd = 2000 + (value - FIRST_BARE_MJD) / 365.25;
  if (year === undefined || !(value < 240_000) || Math.abs(yearIfMjd - year - 0.5) < 0.51) return;
  throw new Fault(
    `Column ${quote(column.name)} holds numbers such as ${value}, which could be hours, seconds or a fraction of the day.`,
    'Write the time of day as 06:01:00.000.',
  );
}

/** `date` is the column that holds the day, for a table whose times are only times of day. */
export function timeReader(
  column: FoundColumn,
  date: FoundColumn | undefined,
  table: Table,
  draft: Draft,
): TimeReader {
  const samples = firstOf(table.rows, SAMPLE_ROWS).map(({ cells }) => cells[column.index] ?? '');
  const isClock = (text: string): boolean =>
    /^\d\d?:\d\d/.test(text) || (!column.count && /^[0-2]\d[0-5]\d[0-6]\d(?:[.,]\d+)?$/.test(text));
  const split = date !== undefined && samples.filter(isClock).length > samples.length / 2;
  // A sheet gives a date alone as its midnight, and some tables repeat the time of day in the date.
  const dayOf = (date: string, clock: string): string => {
    const [, day, repeated] = /^(.*?)(?:[T ](\d\d:\d\d:\d\d)(?:\.\d*)?)?$/s.exec(date) ?? [];
    return repeated === '00:00:00' || clock.startsWith(repeated) ? day : date;
  };
  const textOf: CellText = split
    ? (cells): string => {
        const clock = (cells[column.index] ?? '').replace(/^(\d\d)(\d\d)(\d\d)/, '$1:$2:$3');
        return `${dayOf(cells[date.index] ?? '', clock)} ${clock}`;
      }
    : (cells): string => cells[column.index] ?? '';
  const whole: FoundColumn = split ? { ...date, ...column, name: `${date.name} ${column.name}` } : column;
  // Larger numbers are times such as 20250901060100.
  const counts = split ? [] : samples.filter((text) => toNumber(text) < 1e13);
  if (date && !column.count && counts.length > 0) checkNotTimeOfDay(column, date, table);
  if (!date && samples.length > 0 && samples.every((text) => /^\d\d:\d\d[.,]\d$/.test(text))) {
    throw new Fault(
      `The times in column ${quote(column.name)}, such as ${quote(samples[0])}, have lost their date and hour.`,
      'A spreadsheet saves them so: format the column as yyyy-mm-dd hh:mm:ss.000 and export it again.',
    );
  }
  const read =
    counts.length > samples.length / 2
      ? countReader(whole, counts, table, draft)
      : calendarReader(whole, textOf, table, draft);
  let lastText: string | undefined;
  let lastTime = 0;
  return (cells) => {
    const text = textOf(cells);
    if (text !== lastText) [lastTime, lastText] = [read(text), text];
    return lastTime;
  };
}
