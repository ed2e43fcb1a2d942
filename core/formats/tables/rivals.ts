// Two columns that could fill one role. Where they tell the same story either will do; where not, we ask.
import { Draft } from '../draft';
import { Fault, quote, unlessFault } from '../errors';
import { findSite } from '../site-lookup';
import { firstOf } from '../text';
import { COLUMN_ROLES, OPTION_CHOICES, type ColumnRole, type ReadOptions } from '../types';
import { DEGREES_PER, readAngleDeg, type AngleUnit } from '../values/angles';
import { decimalsOf, isMissing, toNumber } from '../values/numbers';
import { isCatalogueNumber, TIME_ROLES, type FoundColumn, type Layout } from './columns';
import { secondsPerUnit } from './exposures';
import type { Row, Table } from './table';
import { timeReader } from './time-column';

/** One way to read a column: a number for each row, and NaN where there is none. */
type Values = number[];

interface Sample {
  layout: Layout;
  table: Table & { rows: Row[] };
  draft: Draft;
}

const SAMPLE_ROWS = 500;
/** A time that lost its fraction of a second is still the same time. */
const SAME_TIME_S = 1.001;
/** The times of one exposure differ by less than the smallest step between zones. */
const SAME_ZONE_S = 800;
const SAME_ANGLE_DEG = 2 / 3600;

const cellsOf = ({ index }: FoundColumn, { table }: Sample): string[] =>
  table.rows.map(({ cells }) => cells[index] ?? '');

/** In each scale that the column may be in. The one that `isUsed` counts only as it will be read. */
function timesOf(column: FoundColumn, isUsed: boolean, { layout, table, draft }: Sample): Values[] {
  const others = { dateOrder: draft.options.dateOrder };
  const readWith = (options: ReadOptions): Values[] => {
    const date = layout.date === column ? undefined : layout.date;
    const read = unlessFault(() => timeReader({ ...column }, date, table, new Draft(options, draft.context)));
    return read ? [table.rows.map(({ cells }) => unlessFault(() => read(cells)) ?? NaN)] : [];
  };
  if (column.scale) return readWith(others);
  const chosen = readWith(draft.options);
  if (isUsed && chosen.length > 0) return chosen;
  return chosen.concat(
    OPTION_CHOICES.timeScale.flatMap((scale) => readWith({ ...others, timeScale: scale })),
  );
}

/** In each unit that the column may be in. */
function anglesOf(column: FoundColumn, units: AngleUnit[], sample: Sample): Values[] {
  const stated = column.unit && column.unit in DEGREES_PER ? [column.unit as AngleUnit] : units;
  return stated.map((unit) =>
    cellsOf(column, sample).map((text) => unlessFault(() => readAngleDeg(text, 'angle', unit, unit)) ?? NaN),
  );
}

function roundingDeg(column: FoundColumn, sample: Sample): number {
  const cells = cellsOf(column, sample).filter((text) => !isMissing(text));
  const step = 10 ** -Math.max(...cells.map(decimalsOf));
  if (cells.some((text) => Number.isNaN(toNumber(text)))) return (15 * step) / 3600;
  return step * (column.unit === 'hours' || column.unit === 'rad' ? DEGREES_PER[column.unit] : 1);
}

/** The first row on which they differ, unless some way of reading the two makes them agree. */
function firstDifference(
  ours: Values[],
  theirs: Values[],
  differ: (a: number, b: number) => boolean,
): number {
  const rows = ours.flatMap((a) => theirs.map((b) => a.findIndex((value, at) => differ(value, b[at]))));
  return rows.length === 0 || rows.includes(-1) ? -1 : rows[0];
}

/** Names agree if they group the rows alike. One that is new on every row numbers the rows, and groups nothing. */
function firstRegrouped(ours: string[], theirs: string[]): number {
  if (new Set(theirs).size === theirs.length) return -1;
  const [forth, back] = [new Map<string, string>(), new Map<string, string>()];
  return ours.findIndex((a, at) => {
    const b = theirs[at];
    if (isMissing(a) || isMissing(b)) return false;
    const differs = (forth.get(a) ?? b) !== b || (back.get(b) ?? a) !== a;
    forth.set(a, b);
    back.set(b, a);
    return differs;
  });
}

function timeDifference(used: FoundColumn, rival: FoundColumn, toleranceS: number, sample: Sample): number {
  // An epoch, a night's date or a track's start is shared by rows of different times.
  const distinct = (column: FoundColumn): number => new Set(cellsOf(column, sample)).size;
  if (2 * distinct(rival) <= distinct(used)) return -1;
  return firstDifference(
    timesOf(used, true, sample),
    timesOf(rival, false, sample),
    (a, b) => Math.abs(a - b) > toleranceS,
  );
}

function difference(role: ColumnRole, pair: [FoundColumn, FoundColumn], sample: Sample): number {
  const both = <T>(read: (column: FoundColumn) => T): [T, T] => [read(pair[0]), read(pair[1])];
  const relatively = (a: number, b: number): boolean => Math.abs(a - b) > 0.1 * Math.max(a, b);
  const cells = both((column) => cellsOf(column, sample));
  if (TIME_ROLES.includes(role)) return timeDifference(...pair, SAME_TIME_S, sample);
  // Many objects share a name such as SL-12 R/B, and their catalogue numbers tell them apart.
  if (role === 'label' && isCatalogueNumber(pair[0]) && !isCatalogueNumber(pair[1])) return -1;
  if (role === 'track' || role === 'label') return firstRegrouped(...cells);
  if (role === 'site') {
    const [ours, theirs] = cells.map((codes) =>
      codes.map((code) => findSite(code, sample.draft.context.sites)),
    );
    return ours.findIndex((a, at) => {
      const b = theirs[at];
      return a && b && Math.hypot(a.latDeg - b.latDeg, a.lonDeg - b.lonDeg) > 0.01;
    });
  }
  if (role === 'exposure' || role === 'sigmaTime') {
    const seconds = (column: FoundColumn): Values[] => [
      cellsOf(column, sample).map(
        (text) => toNumber(text) * (unlessFault(() => secondsPerUnit(column)) ?? NaN),
      ),
    ];
    return firstDifference(...both(seconds), relatively);
  }
  if (role.startsWith('sigma') || role === 'length')
    return firstDifference(
      ...both((column) => anglesOf(column, ['arcsec', 'deg', 'mas', 'rad'], sample)),
      relatively,
    );
  if (!/^(?:ra|dec|positionAngle)/.test(role)) return -1;
  const toleranceDeg = SAME_ANGLE_DEG + Math.max(...both((column) => roundingDeg(column, sample)));
  return firstDifference(
    ...both((column) => anglesOf(column, ['deg', 'hours', 'rad'], sample)),
    (a, b) => Math.abs(((a - b + 540) % 360) - 180) > toleranceDeg,
  );
}

/**
 * Magnitudes are let be: two of them are two bands, and neither steers a link. `remedy` is for a table
 * whose columns cannot be chosen.
 */
export function checkRivals(layout: Layout, table: Table, draft: Draft, remedy?: string): void {
  const sample: Sample = { layout, table: { ...table, rows: firstOf(table.rows, SAMPLE_ROWS) }, draft };
  const ask = (at: number, [used, rival]: FoundColumn[], picks: ReadOptions['columns'][]): void => {
    if (at < 0) return;
    const { line, cells } = sample.table.rows[at];
    throw new Fault(
      `Columns ${quote(used.name)} and ${quote(rival.name)} could serve the same purpose, and disagree: line ${line} has ${quote(cells[used.index])} and ${quote(cells[rival.index])}.`,
      remedy ?? 'Say which to use.',
      remedy
        ? {}
        : {
            option: 'columns',
            answers: [used, rival].map(({ name }, which) => ({ name, columns: picks[which] })),
          },
    );
  };
  for (const role of COLUMN_ROLES) {
    const used = layout[role];
    if (!used) continue;
    for (const rival of used.rivals ?? [])
      ask(
        difference(role, [used, rival], sample),
        [used, rival],
        [{ [role]: used.name }, { [role]: rival.name }],
      );
  }
  // Columns of different roles, such as DATE-OBS and a local time, must at least keep one clock.
  const chosen = draft.options.columns ?? {};
  const clocks = TIME_ROLES.flatMap((role) => {
    const column = layout[role];
    return column ? { role, column } : [];
  });
  const plain = clocks.find(({ role }) => role === 'time');
  if (!plain || TIME_ROLES.some((role) => chosen[role])) return;
  for (const { role, column } of clocks.filter((each) => each !== plain)) {
    const at = timeDifference(plain.column, column, SAME_ZONE_S + longestExposureS(sample), sample);
    ask(at, [plain.column, column], [{ [role]: '' }, { time: '' }]);
  }
}

function longestExposureS(sample: Sample): number {
  const { exposure } = sample.layout;
  const unitS = exposure && unlessFault(() => secondsPerUnit(exposure));
  return exposure && unitS
    ? Math.max(0, ...cellsOf(exposure, sample).map((text) => toNumber(text) * unitS || 0))
    : 0;
}
