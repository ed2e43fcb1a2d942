// Streaks that are given by their centre, their length and their position angle east of north.
import { DEG } from '../../astro/constants';
import { add, direction, scale, skyAxes, toRaDec } from '../../astro/vector';
import type { Draft, Point, Streak } from '../draft';
import { Fault, quote } from '../errors';
import { DEGREES_PER, readAngleDeg } from '../values/angles';
import { isMissing } from '../values/numbers';
import { statedUnit } from './angle-columns';
import type { FoundColumn, Layout } from './columns';
import type { Table } from './table';
import { checkAssumedUnit } from './unit-remarks';

const LONGEST_TRAIL_DEG = 30;
const OTHER_CONVENTION =
  /\b(?:from|to) (?:the )?(?:(?:image|detector|positive) )?(?:\+?[xy]\b|RA axis|horizontal|vertical)|\bfrom (?:the )?(?:east|west)\b|\bnorth of (?:east|west)|\bwest of north|\bnorth (?:through|to(?:wards?)?) west/i;

function checkConvention({ index, name }: FoundColumn, table: Table): void {
  const remark = [
    table.columns[index].description ?? '',
    ...table.comments.filter((text) => text.includes(name) || /angle|\bpa\b/i.test(text)),
  ].find((text) => OTHER_CONVENTION.test(text));
  if (!remark) return;
  throw new Fault(
    `Column ${quote(name)} is not measured east of north (${quote(remark)}).`,
    'Convert it and remove the remark, or leave the column unused to read the centres as points.',
    { option: 'columns', answers: [{ name: 'the centres', columns: { positionAngle: '' } }] },
  );
}

/** Undefined for a row that gives no length, which is then a point. */
export type TrailReader = (
  cells: readonly string[],
  centre: Point,
  span: { start: number; end: number },
) => Streak | undefined;

/** Undefined, and the two columns go unused, where the table's rows are better read as points. */
export function trailReader(layout: Layout, table: Table, draft: Draft): TrailReader | undefined {
  const { length, positionAngle, exposure, start, end } = layout;
  const timed = exposure ?? draft.options.exposureS ?? (start && end);
  // Named points make tracks as they are, so the length of the exposures is not asked for.
  if (!length || !positionAngle || !layout.ra || (!timed && (layout.track ?? layout.label))) {
    if (length && positionAngle && layout.ra)
      draft.notes.add(
        `Column ${quote(length.name)} is not used, since the exposures have no length (--exposure).`,
      );
    delete layout.length;
    delete layout.positionAngle;
    return undefined;
  }
  checkConvention(positionAngle, table);
  if (!length.unit) checkAssumedUnit({ index: length.index, subject: 'lengths?', assumed: 'arcsec' }, table);
  if (!positionAngle.unit)
    checkAssumedUnit({ index: positionAngle.index, subject: 'angles?|pa', assumed: 'deg' }, table);
  if (!length.unit && !length.unknown)
    draft.notes.add(`Column ${quote(length.name)} has no unit; it is taken as arcseconds.`);
  const lengthUnit = (length.unit = statedUnit(length) ?? 'arcsec');
  const angleUnit = (positionAngle.unit = statedUnit(positionAngle) ?? 'deg');
  draft.notes.add(
    `Column ${quote(positionAngle.name)} is taken as ${angleUnit === 'rad' ? 'radians' : 'degrees'} east of north, and each end of a streak gets the error of its centre.`,
  );
  return (cells, centre, span) => {
    if (isMissing(cells[length.index])) return undefined;
    const lengthDeg = readAngleDeg(cells[length.index], 'length of the streak', lengthUnit);
    if (lengthDeg === 0) return undefined;
    if (!(lengthDeg > 0 && lengthDeg <= LONGEST_TRAIL_DEG)) {
      throw new Fault(
        `A streak's length of ${lengthDeg / DEGREES_PER[lengthUnit]} ${lengthUnit} is out of range.`,
        `It must lie between 0° and ${LONGEST_TRAIL_DEG}°.`,
      );
    }
    const angleRad = readAngleDeg(cells[positionAngle.index], 'position angle', angleUnit) * DEG;
    const middle = direction(centre.raDeg, centre.decDeg);
    const { east, north } = skyAxes(middle);
    const along = add(scale(north, Math.cos(angleRad)), east, Math.sin(angleRad));
    const reach = Math.tan((lengthDeg * DEG) / 2);
    return [
      { ...centre, ...toRaDec(add(middle, along, -reach)), time: span.start },
      { ...centre, ...toRaDec(add(middle, along, reach)), time: span.end },
    ];
  };
}
