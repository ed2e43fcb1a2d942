// Settles the units of a table's positions and errors, asking where the table leaves them open.
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { firstOf } from '../text';
import {
  checkedLatitude,
  checkedLongitude,
  DEGREES_PER,
  readAngleDeg,
  type AngleUnit,
} from '../values/angles';
import { decimalsOf, isMissing, readNumber, toNumber } from '../values/numbers';
import type { FoundColumn } from './columns';
import type { Table } from './table';
import { checkAssumedUnit } from './unit-remarks';

export type CellReader = (cells: readonly string[]) => number;

/** No telescope measures a moving object to better than 10 mas, and errors of 30″ and more are rare. */
const UNITLESS_DEGREES_BELOW = 0.01;
const UNITLESS_ARCSEC = [0.05, 60];
const ERROR_UNIT_REMARK =
  /\b(?:sigma|err|uncertaint|rms|accurac).{0,40}\b(?:mas|milli-?arc\w+|arc-?min\w*|pix\w*|px)\b/i;
const ERROR_WORDS = '(?<!tim(?:e|ing).)(?:sigmas?|errors?|uncertaint(?:y|ies)|rms)(?!.(?:of )?tim)';
/** The most that any format can state: IOD's largest error. */
const LARGEST_ERROR_ARCSEC = 90 * 3600;

const sample = (column: FoundColumn, table: Table): string[] =>
  firstOf(table.rows, 500).map(({ cells }) => cells[column.index] ?? '');

export function statedUnit(column: FoundColumn, option?: 'angleUnit' | 'sigmaUnit'): AngleUnit | undefined {
  const { unit, unknown } = column;
  if (unit === 'd') return 'deg';
  if (unit === undefined ? unknown === undefined : unit in DEGREES_PER) return unit as AngleUnit | undefined;
  throw new Fault(
    `The unit of column ${quote(column.name)} is not known.`,
    option ? 'Say which it is.' : 'Give it in deg, rad, arcmin or arcsec.',
    { option },
  );
}

/** An angle without a unit is taken as degrees, which it hardly is beside one in radians. */
export function checkRadians(columns: readonly FoundColumn[]): void {
  const inRadians = columns.find(({ unit }) => unit === 'rad');
  const bare = columns.find(({ unit }) => unit === undefined);
  if (!inRadians || !bare) return;
  throw new Fault(
    `Column ${quote(inRadians.name)} is in radians, and ${quote(bare.name)} has no unit.`,
    'Put the unit in its name, or say that all are in radians.',
    { option: 'angleUnit' },
  );
}

export function angleReader(column: FoundColumn, axis: 'ra' | 'dec', table: Table, draft: Draft): CellReader {
  const chosen = draft.options.angleUnit;
  const stated = chosen === 'hours' && axis === 'dec' ? 'deg' : (chosen ?? statedUnit(column, 'angleUnit'));
  const unit = stated ?? 'deg';
  const decimals = sample(column, table).filter((text) => !Number.isNaN(toNumber(text)));
  // Sexagesimal right ascension is in hours, unless its header says degrees.
  const sexagesimalUnit = axis === 'ra' && stated !== 'deg' ? 'hours' : 'deg';
  const what = axis === 'ra' ? 'right ascension' : 'declination';
  column.unit = decimals.length > 0 ? unit : sexagesimalUnit;
  if (axis === 'ra' && !chosen && column.unit === 'deg')
    draft.unprovenDegrees = { place: `column ${quote(column.name)}`, stated: stated === 'deg' };
  if (decimals.length > 0 && axis === 'ra')
    draft.writtenTo('angleArcsec', (3600 * DEGREES_PER[unit]) / 10 ** Math.max(...decimals.map(decimalsOf)));
  const checked = axis === 'ra' ? checkedLongitude : checkedLatitude;
  return (cells) => checked(readAngleDeg(cells[column.index], what, unit, sexagesimalUnit));
}

function inferredErrorUnit(column: FoundColumn, table: Table, draft: Draft): AngleUnit {
  const remark = [`error: ${table.columns[column.index].description ?? ''}`, ...table.comments].find((text) =>
    ERROR_UNIT_REMARK.test(text),
  );
  if (remark) {
    throw new Fault(
      `Column ${quote(column.name)} has no unit, and the table speaks of one (${quote(remark)}).`,
      'Say which it is.',
      { option: 'sigmaUnit' },
    );
  }
  const values = sample(column, table)
    .map(toNumber)
    .filter((value) => value > 0);
  const typical = values.sort((a, b) => a - b).at(values.length >> 1) ?? 1;
  const inRadians =
    draft.options.angleUnit === 'rad' || draft.understood.columns.some(({ unit }) => unit === 'rad');
  const plainDegrees = typical < UNITLESS_DEGREES_BELOW && typical * 3600 >= UNITLESS_ARCSEC[0] && !inRadians;
  if (!plainDegrees && (typical < UNITLESS_ARCSEC[0] || typical > UNITLESS_ARCSEC[1])) {
    throw new Fault(
      `Column ${quote(column.name)} has no unit, and errors such as ${typical} do not show it.`,
      'Say which it is.',
      {
        option: 'sigmaUnit',
      },
    );
  }
  const unit = plainDegrees ? 'deg' : 'arcsec';
  checkAssumedUnit({ index: column.index, subject: ERROR_WORDS, assumed: unit, option: 'sigmaUnit' }, table);
  const typicalArcsec = (typical * 3600 * DEGREES_PER[unit]).toPrecision(2);
  draft.notes.add(
    `Column ${quote(column.name)} has no unit; it is taken as ${plainDegrees ? 'degrees' : 'arcseconds'}, which makes a typical error ${typicalArcsec}″.`,
  );
  return unit;
}

export function checkedErrorArcsec(arcsec: number): number {
  if (arcsec > 0 && arcsec <= LARGEST_ERROR_ARCSEC) return arcsec;
  throw new Fault(`An error (sigma) of ${arcsec}″ is out of range.`, 'It must be above 0″ and at most 90°.');
}

/** In arcseconds; NaN for an empty cell. */
export function errorReader(column: FoundColumn, table: Table, draft: Draft): CellReader {
  const unit =
    draft.options.sigmaUnit ?? statedUnit(column, 'sigmaUnit') ?? inferredErrorUnit(column, table, draft);
  const arcsecPer = unit === 'arcsec' ? 1 : 3600 * DEGREES_PER[unit];
  column.unit = unit;
  return (cells) => {
    const text = cells[column.index];
    return isMissing(text) ? NaN : checkedErrorArcsec(readNumber(text, 'error (sigma)') * arcsecPer);
  };
}
