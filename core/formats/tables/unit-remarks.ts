// What a table says of a column's unit outside its header: in a description, a comment or a column of units.
import { Fault, quote } from '../errors';
import { firstOf } from '../text';
import type { ReadOption } from '../types';
import type { Table } from './table';

const UNITS = Object.entries({
  mas: 'mas|milli-?arc ?sec(?:ond)?s?',
  arcsec: 'arc[ -]?sec(?:ond)?s?|seconds of arc',
  arcmin: 'arc[ -]?min(?:ute)?s?|minutes of arc',
  deg: 'deg(?:ree)?s?',
  rad: 'rad(?:ian)?s?',
  pixels: 'pix(?:el)?s?|px',
  microseconds: 'microsec(?:ond)?s?|usec',
  ms: 'ms|msec|millisec(?:ond)?s?',
  s: 's|sec(?:ond)?s?',
  min: 'min(?:ute)?s?',
  days: 'days',
  km: 'km|kilomet(?:re|er)s',
  m: 'm|met(?:re|er)s',
  ft: 'ft|feet',
});
const KINDS = [
  ['mas', 'arcsec', 'arcmin', 'deg', 'rad', 'pixels'],
  ['microseconds', 'ms', 's', 'min', 'days'],
  ['km', 'm', 'ft'],
];
const ANY_UNIT = `(?:${UNITS.map(([, words]) => `(${words})`).join('|')})(?![\\w/])`;
/** "in ms", "[ms]" or ": ms". A unit after a number belongs to that number. */
const AS_UNIT = `(?:\\bin |\\bunits?\\W+(?:of |is |are )?|[[(:=] ?)${ANY_UNIT}`;

export const UNIT_COLUMN = /units?$/i;

function unitIn(pattern: string, text: string): string | undefined {
  const groups = new RegExp(pattern, 'i').exec(text)?.slice(1) ?? [];
  return UNITS[groups.findIndex(Boolean)]?.[0];
}

/** `subject` matches the words for the quantity, which count beside the column's own name. */
function remarkedUnits(index: number, subject: string, table: Table): { unit: string; words: string }[] {
  const { name, description = '' } = table.columns[index];
  const ownName = name.replace(/[^\p{L}\p{N}]/gu, '.');
  const inUnitColumns = table.columns.flatMap((column, at) =>
    UNIT_COLUMN.test(column.name)
      ? [...new Set(firstOf(table.rows, 500).map(({ cells }) => `${column.name} = ${cells[at]}`))]
      : [],
  );
  const about = `(?<![a-z])(?:${ownName}|${subject})(?![a-z]|.(?:start|mid|end))[^,;.\\d]{0,40}?${AS_UNIT}`;
  return [description, ...inUnitColumns, ...table.comments].flatMap((words, at) => {
    const unit = at === 0 ? (unitIn(`^${ANY_UNIT}$`, words) ?? unitIn(AS_UNIT, words)) : unitIn(about, words);
    return unit ? { unit, words } : [];
  });
}

/** For a column whose header has no unit: refuses if the table speaks of another than the one `assumed`. */
export function checkAssumedUnit(
  {
    index,
    subject,
    assumed,
    option,
  }: { index: number; subject: string; assumed: string; option?: ReadOption },
  table: Table,
): void {
  // "Focal length in m" says nothing of a streak's length.
  const others = KINDS.find((units) => units.includes(assumed))?.filter((unit) => unit !== assumed);
  const remark = remarkedUnits(index, subject, table).find(({ unit }) => others?.includes(unit));
  if (!remark) return;
  const { name } = table.columns[index];
  throw new Fault(
    `Column ${quote(name)} has no unit, and the table speaks of one (${quote(remark.words)}).`,
    option
      ? 'Say which it is.'
      : `Put the unit in its name, as in ${name}_${remark.unit}, or else convert it to ${assumed}.`,
    { option },
  );
}
