// Settles how one column of times is to be read, asking where the table leaves it open.
import type { Instant, TimeScale } from '../../astro/time';
import type { Draft } from '../draft';
import { Fault, quote, unlessFault } from '../errors';
import { speaksOfClock, speaksOfZone } from '../remarks';
import { firstOf } from '../text';
import { checkTimeStep } from '../tracks/slips';
import { decimalsOf, toNumber } from '../values/numbers';
import { readWrittenTime, readZone, toInstant, type WrittenTime } from '../values/times';
import type { FoundColumn } from './columns';
import type { Table } from './table';
import { countedInstant, countOf, FIRST_BARE_MJD, isCount } from './time-counts';

export type TimeReader = (cells: readonly string[]) => Instant;
type Zone = Pick<WrittenTime, 'scale' | 'offsetMinutes'>;
type CellText = (cells: readonly string[]) => string;

const SAMPLE_ROWS = 500;

const tryWrittenTime = (text: string): WrittenTime | undefined => unlessFault(() => readWrittenTime(text));

/** The scale and zone from the analyst or the header. Undefined where neither gives one. */
function statedZone(column: FoundColumn, table: Table, draft: Draft): Zone | undefined {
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
    const mention = [...(column.remarks ?? []), ...table.comments].find(speaksOfClock);
    if (!mention) return undefined;
    throw new Fault(
      `The table speaks of a time scale (${quote(mention)}), and the header names none.`,
      'Say which the times are in.',
      {
        option: speaksOfZone(mention) || /local/i.test(mention) ? 'utcOffsetHours' : 'timeScale',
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
  const chosen = draft.options.timeScale?.toUpperCase();
  const count = countOf(column, typical, chosen ?? column.scale, table);
  const { usualTimeScale } = table.columns[column.index];
  // Words such as "seconds since 2000-01-01" are no name of a zone.
  const unknown = / (?:since|past|after) /i.test(column.unknown ?? '') ? undefined : column.unknown;
  const said = { ...column, scale: column.scale ?? count.wordedScale, unknown };
  const stated: Zone | undefined = count.scale ? { scale: count.scale } : statedZone(said, table, draft);
  const zone = stated ?? readZone(count.usualScale ?? usualTimeScale ?? '');
  if (!zone?.scale) {
    const stem = count.name === 'JD' ? 'jd' : count.name === 'MJD' ? 'mjd' : 'time';
    throw new Fault(
      `Column ${quote(column.name)} does not say its time scale, and TAI differs from UTC by 37 s, or 9′ on the sky.`,
      `Say which it is, or name the column ${stem}_utc or ${stem}_tai.`,
      { option: 'timeScale' },
    );
  }
  const { scale, offsetMinutes = 0 } = zone;
  draft.fact('Times', count.name);
  draft.fact('Time scale', scale);
  if (count.scale && chosen && chosen !== scale)
    draft.notes.add(`Column ${quote(column.name)} declares ${count.name}, so --time-scale is not used.`);
  if (!stated && usualTimeScale)
    draft.notes.add(`Column ${quote(column.name)} names no time scale, and is taken as ${scale}.`);
  if (!stated && count.assumed)
    draft.notes.add(
      `Column ${quote(column.name)} is taken as ${count.name}; for GPS seconds, say so (--time-scale gps).`,
    );
  // Whole seconds are how exposures are timed, and no sign of rounding.
  if (count.unitS > 1) checkTimeStep(count.unitS / 10 ** Math.max(...samples.map(decimalsOf)), draft);
  const clock = { scale, offsetMinutes, leaps: draft.context.leapSeconds };
  return (text) => {
    const time = countedInstant(toNumber(text), count, clock);
    if (time !== undefined) return time;
    throw new Fault(`As ${count.name}, ${quote(text)} is not a time between 1957 and 2100.`, 'Correct it.');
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
  const { timePlace, singlePrecision } = table.columns[column.index];
  if (singlePrecision) {
    throw new Fault(
      `Column ${quote(column.name)} holds 32-bit numbers, which round an MJD to more than five minutes.`,
      'Write the times again from their source, as text or 64-bit numbers.',
    );
  }
  if (timePlace)
    throw new Fault(
      `Column ${quote(column.name)} has times at the ${timePlace}.`,
      'Give the times at the telescope.',
    );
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
  const counts = split ? [] : samples.filter((text) => isCount(toNumber(text)));
  if (date && !column.count && counts.length > 0) checkNotTimeOfDay(column, date, table);
  if (!date && samples.length > 0 && samples.every((text) => /^\d\d:\d\d[.,]\d$/.test(text))) {
    throw new Fault(
      `The times in column ${quote(column.name)}, such as ${quote(samples[0])}, have lost their date and hour.`,
      'A spreadsheet saves them so: format the column as yyyy-mm-dd hh:mm:ss.000 and export it again.',
    );
  }
  const read =
    counts.length > 0 && counts.length >= samples.length / 2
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
