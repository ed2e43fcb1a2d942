// Times that are kept in two columns for their precision: Astropy's jd1 and jd2, and days with nanoseconds.
import { toNumber } from '../values/numbers';
import type { Column, Row, Table } from './table';
import { JD_MINUS_MJD } from './time-origins';

const PAIRS = [
  { first: /^(.*?)[._]?jd1$/i, second: 'jd2', originMjd: -JD_MINUS_MJD, secondPerDay: 1 },
  // A day with its nanoseconds is a calendar time in all but spelling, and is read as UTC like one.
  {
    first: /^(.*?)[._]?days$/i,
    second: 'nanos',
    originMjd: 0,
    secondPerDay: 86_400e9,
    usualTimeScale: 'UTC',
  },
];

export const isTimePart = (name: string): boolean => /(?:^|[._])(?:jd[12]|days|nanos)$/i.test(name);

/** With all its decimals, so that a round value is not taken for a rounded one. */
export const mjdText = (mjd: number): string => (Number.isNaN(mjd) ? '' : mjd.toFixed(11));

/** Puts one column of MJD in the place of each such pair. */
export function joinTimeParts(table: Table): Table {
  const { columns, rows } = table;
  for (const { first, second, originMjd, secondPerDay, usualTimeScale } of PAIRS) {
    for (const [at, column] of columns.entries()) {
      const stem = first.exec(column.name)?.[1];
      const partner = column.name.replace(/(?:jd1|days)$/i, second).toLowerCase();
      const other = stem === undefined ? -1 : columns.findIndex(({ name }) => name.toLowerCase() === partner);
      if (other < 0) continue;
      const joined: Column = {
        name: stem || 'time',
        alias: stem?.split('.').at(-1),
        ...(column.isDuration ? { unit: 'd' } : { timeFormat: 'mjd' }),
        timeScale: column.timeScale,
        singlePrecision: columns[other].singlePrecision,
        usualTimeScale,
      };
      const origin = column.isDuration ? 0 : originMjd;
      const merged = <T>(items: T[], item: T): T[] => items.with(at, item).toSpliced(other, 1);
      return joinTimeParts({
        ...table,
        columns: merged(columns, joined),
        rows: {
          *[Symbol.iterator](): Generator<Row> {
            for (const { line, cells } of rows) {
              const mjd = toNumber(cells[at] ?? '') + origin + toNumber(cells[other] ?? '') / secondPerDay;
              yield { line, cells: cells.length > Math.max(at, other) ? merged(cells, mjdText(mjd)) : [] };
            }
          },
        },
      });
    }
  }
  return table;
}
