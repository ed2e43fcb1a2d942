// What a table says of its times and angles outside their own headers: in other columns, descriptions
// and comments. Passing over "TAI" or "TEME" there would misplace every point by minutes of arc.
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { speaksOfFrame } from '../remarks';
import { firstOf } from '../text';
import { isMissing } from '../values/numbers';
import { recognise, squash, type FoundColumn, type Layout } from './columns';
import type { Table } from './table';
import { UNIT_COLUMN } from './unit-remarks';

const SCALE_COLUMN = /^(?:time(?:scale|sys|system|standard|format)|scale)$/;
const SCALE = /^(?:UTC?|UT1|GMT|TAI|TT|TDB|TCB|TCG|GPS|LOCAL)$/;
const ZONE_COLUMN = /^(?:timezone|tz|utcoffset)(?:h|hours|)$/;
const NO_OFFSET = /^(?:Z|UTC?|GMT|[+-]?[0:.]+)$/;
const FRAME_COLUMN = /^(?:(?:ref|reference|coord|coordinate|)(?:frame|sys|system)|rade(?:c|)sys|equinox)$/;
const SAMPLE_ROWS = 500;
/** Rubin's Visit and exposure tables, whose schema puts their times in TAI. */
const RUBIN_TIME = /^(?:expmidpt|obsstart)mjd$/;
const EXPOSURE_EDGE =
  /\b(?:(?:start|beginning|end) of (?:the |each |an )?(?:exposure|integration)|exposure (?:start|end)|shutter[ -](?:open|clos)\w*)\b/i;

/** Whether a column may say something about the others. */
export const isDeclaration = (name: string): boolean =>
  [SCALE_COLUMN, ZONE_COLUMN, FRAME_COLUMN, UNIT_COLUMN].some((names) => names.test(squash(name)));

export const hasRubinTimes = (table: Table): boolean =>
  table.columns.some(({ name }) => RUBIN_TIME.test(squash(name)));

/** Words of the table that tie a column of times to the start or the end of an exposure. */
export const exposureEdgeRemark = ({ index }: FoundColumn, table: Table): string | undefined =>
  [table.columns[index].description ?? '', ...table.comments].find((text) => EXPOSURE_EDGE.test(text));

function checkNamedScale({ name, index, scale }: FoundColumn, table: Table): void {
  const named = recognise(table.columns[index])?.namedScale;
  if (!named || named === scale || table.columns[index].timeFormat?.match(/^(?:gps|unix)/)) return;
  throw new Fault(
    `Column ${quote(name)} is named for ${named}, and declared as ${scale}.`,
    'Say which is right.',
    { option: 'timeScale' },
  );
}

/** The different values, in capitals, of each column with such a name. */
function valuesOf(names: RegExp, table: Table): { name: string; values: string[] }[] {
  return table.columns.flatMap(({ name }, index) => {
    if (!names.test(squash(name))) return [];
    const values = new Set<string>();
    for (const { cells } of table.rows) values.add((cells[index] ?? '').toUpperCase());
    return { name, values: [...values].filter((value) => !isMissing(value)) };
  });
}

/** Gives the columns of times the scale that another column states, or what is said of it in passing. */
export function takeDeclaredScale(layout: Layout, table: Table, draft: Draft): void {
  const { date, time, start, middle, end } = layout;
  const all = [date, time, start, middle, end].flatMap((column) =>
    column ? [column, ...(column.rivals ?? [])] : [],
  );
  if (!draft.options.timeScale) for (const column of all) checkNamedScale(column, table);
  const bare = all.filter((column) => !column.scale);
  if (bare.length === 0) return;
  const scales = valuesOf(SCALE_COLUMN, table).find(({ values }) => values.some((each) => SCALE.test(each)));
  if (scales && scales.values.length > 1) {
    throw new Fault(
      `Column ${quote(scales.name)} mixes time scales: ${quote(scales.values.slice(0, 5).join(', '))}.`,
      'Give the rows of each scale a file of their own.',
    );
  }
  // A zone may be that of the site and not of its clock, so it is asked about and never applied.
  const zone = valuesOf(ZONE_COLUMN, table).find(({ values }) =>
    values.some((each) => !NO_OFFSET.test(each)),
  );
  const stated = scales?.values[0] ?? table.timeScale;
  const ofRubin = !stated && !draft.options.timeScale && hasRubinTimes(table);
  if (ofRubin)
    draft.notes.add("The times are taken as TAI, as in Rubin's tables, whose column names these are.");
  const scale = date?.scale ? undefined : ofRubin ? 'TAI' : stated;
  for (const column of bare) {
    if (scale) column.scale = scale;
    column.remarks = [
      table.columns[column.index].description ?? '',
      squash(column.name) === 'expmidpt' ? `in Rubin's tables, ${column.name} is TAI` : '',
      zone ? `local time: ${zone.name} = ${zone.values[0]}` : '',
    ];
  }
}

/** The frame of the angles. Any sign of one other than J2000 is asked about, unless the header settles it. */
export function declaredFrame(
  ra: FoundColumn,
  table: Table,
  draft: Draft,
): NonNullable<FoundColumn['frame']> {
  const stated = draft.options.frame ?? ra.frame;
  if (stated) return stated;
  const { otherFrame, description = '' } = table.columns[ra.index];
  const inColumns = valuesOf(FRAME_COLUMN, table).flatMap(({ name, values }) => {
    // A column named `frame` usually numbers the images.
    const other = values.find((value) =>
      squash(name) === 'equinox'
        ? !/^J? ?2000(?:[.,]0*)?$/.test(value)
        : speaksOfFrame(value) || /^(?:MOD|APPARENT)$/.test(value),
    );
    return other ? `${name} = ${other}` : [];
  });
  const mention =
    otherFrame ??
    inColumns.at(0) ??
    (/apparent/i.test(ra.name) ? ra.name : [description, ...table.comments].find(speaksOfFrame));
  if (mention === undefined) return 'j2000';
  throw new Fault(
    `The table speaks of a frame other than J2000 (${quote(mention)}).`,
    'Say which frame the angles are in; if it is none of these, convert them to J2000.',
    { option: 'frame' },
  );
}

/** A start or an end that points at different times share is that of their track, not of an exposure. */
export function dropTrackSpans(layout: Layout, table: Table): void {
  const { time } = layout;
  if (!time) return;
  const rows = firstOf(table.rows, SAMPLE_ROWS);
  const distinct = ({ index }: FoundColumn): number => new Set(rows.map(({ cells }) => cells[index])).size;
  for (const role of ['start', 'middle', 'end'] as const) {
    const column = layout[role];
    if (column && distinct(column) < distinct(time)) layout[role] = undefined;
  }
}
