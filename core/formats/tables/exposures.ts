// From a table's time columns to the moments that its positions belong to.
import { DAY_S } from '../../astro/constants';
import type { Instant } from '../../astro/time';
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { readNumber } from '../values/numbers';
import type { FoundColumn, Layout } from './columns';
import { exposureEdgeRemark } from './declarations';
import type { Table } from './table';
import { timeReader } from './time-column';
import { checkAssumedUnit } from './unit-remarks';

export type ExposureReader = (cells: readonly string[]) => { start: Instant; end: Instant };

const LONGEST_EXPOSURE_S = 3600;
const SHARE_BEFORE = { start: 0, middle: 0.5, end: 1 };

/** What a row stands for. A streak that is given by its centre is timed like a point, and needs its length. */
export type RowKind = 'point' | 'centre' | 'ends' | 'pointing';

function checkedLength(seconds: number, kind: RowKind): number {
  if (kind === 'pointing' && seconds < 0)
    throw new Fault('The visit ends before it starts.', 'Correct its times.');
  if (
    kind === 'pointing' ||
    (seconds <= LONGEST_EXPOSURE_S && (kind === 'point' ? seconds >= 0 : seconds > 0))
  )
    return seconds;
  throw new Fault(
    `An exposure of ${seconds} s is out of range.`,
    `It must lie between 0 and ${LONGEST_EXPOSURE_S} s.`,
  );
}

/** Of a column of durations, which are in seconds unless it says otherwise. */
export function secondsPerUnit({ name, unit = 's', unknown }: FoundColumn): number {
  const seconds = ({ s: 1, ms: 0.001, min: 60, hours: 3600, d: DAY_S } as Record<string, number | undefined>)[
    unit
  ];
  if (seconds && unknown === undefined) return seconds;
  throw new Fault(`The unit of column ${quote(name)} is not known.`, 'Give it in s, ms or min.');
}

/** As `secondsPerUnit`, once the table's words have been checked. `subject` matches those for the quantity. */
export function checkedSecondsPerUnit(column: FoundColumn, subject: string, table: Table): number {
  if (!column.unit) checkAssumedUnit({ index: column.index, subject, assumed: 's' }, table);
  return secondsPerUnit(column);
}

/** A streak's ends belong to the start and the end of what is returned, and a point to its middle. */
export function exposureReader(layout: Layout, kind: RowKind, table: Table, draft: Draft): ExposureReader {
  const { options } = draft;
  const { start, middle, end, exposure, date } = layout;
  const ofStreaks = kind !== 'point';
  const plain = layout.time ?? date;
  if (start && end && (ofStreaks || !(middle ?? layout.time))) {
    const [readStart, readEnd] = [start, end].map((column) => timeReader(column, date, table, draft));
    draft.fact('Times stand for', 'the start and the end of the exposure');
    return (cells) => {
      const span = { start: readStart(cells), end: readEnd(cells) };
      checkedLength(span.end - span.start, kind);
      return span;
    };
  }
  const timed = exposure !== undefined || options.exposureS !== undefined;
  const column = middle ?? (timed || ofStreaks ? (start ?? end) : layout.time) ?? start ?? end ?? plain;
  if (!column) throw new Error('A table without times was not refused.');
  let tag = options.timeTag ?? (['middle', 'start', 'end'] as const).find((role) => layout[role] === column);
  const remark = tag ? undefined : exposureEdgeRemark(column, table);
  if (remark) {
    throw new Fault(
      `The table speaks of an exposure's start or end (${quote(remark)}), and column ${quote(column.name)} names neither.`,
      'Say which moment the times stand for.',
      { option: 'timeTag' },
    );
  }
  // The `time` of our own tracks CSV is that of the measurement, whatever other columns there are.
  if ((kind === 'point' || kind === 'centre') && (!timed || column.name.toLowerCase() === 'time')) {
    if (timed && !tag)
      draft.notes.add(`Column ${quote(column.name)} is taken as the middle of each exposure.`);
    tag ??= 'middle';
  }
  if (!tag) {
    throw new Fault(
      `Column ${quote(column.name)} could be the start or the middle of each exposure.`,
      'Say which.',
      {
        option: 'timeTag',
      },
    );
  }
  const needsLength = ofStreaks || tag !== 'middle';
  if (needsLength && !timed) {
    throw new Fault(
      `Column ${quote(column.name)} is the ${tag} of each exposure, and no column gives the exposure's length.`,
      'Give the length, or add a column exposure_s.',
      { option: 'exposureS' },
    );
  }
  const unit = exposure?.unit ?? 's';
  const secondsPer =
    needsLength && exposure ? checkedSecondsPerUnit(exposure, 'exposures?|exptime', table) : 1;
  const readTime = timeReader(column, column === date ? undefined : date, table, draft);
  const unitSuffix = new RegExp(` ?${unit}$`);
  const before = SHARE_BEFORE[tag];
  draft.fact('Times stand for', timed ? `the ${tag} of the exposure` : 'the measurement');
  return (cells) => {
    const time = readTime(cells);
    if (!needsLength) return { start: time, end: time };
    const stated = exposure
      ? readNumber(cells[exposure.index].replace(unitSuffix, ''), 'exposure') * secondsPer
      : options.exposureS;
    const lengthS = checkedLength(stated ?? NaN, kind);
    return { start: time - before * lengthS, end: time + (1 - before) * lengthS };
  };
}
