// The angles of a format that prescribes degrees, and whose writers do not always obey.
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { unitOf, withoutUnit } from '../kvn';
import { DEGREES_PER } from '../values/angles';
import { decimalsOf, readNumber } from '../values/numbers';

/** In degrees, from the unit that the analyst chose or that follows the number in brackets. */
export function readAngleAsChosen(text: string, axis: 'ra' | 'dec', draft: Draft): number {
  const angleUnit = draft.overruledUnit;
  const stated = unitOf(text)?.replace(/^(deg|rad)(?:rees?|ians?)$/, '$1');
  const chosen = angleUnit === 'hours' && axis === 'dec' ? 'deg' : angleUnit;
  const unit = chosen ?? stated ?? 'deg';
  if (unit !== 'deg' && unit !== 'rad' && unit !== chosen)
    throw new Fault(`The unit of the angle ${quote(text)} is not known.`, 'Say which it is.', {
      option: 'angleUnit',
    });
  const degreesPer = DEGREES_PER[chosen ?? (unit === 'rad' ? 'rad' : 'deg')];
  const digits = withoutUnit(text);
  const value = readNumber(digits, axis === 'ra' ? 'right ascension or azimuth' : 'declination or elevation');
  if (!chosen && unit === 'deg') draft.unprovenDegrees ??= { place: 'the file', stated: true };
  if (axis === 'ra') draft.writtenTo('angleArcsec', (3600 * degreesPer) / 10 ** decimalsOf(digits));
  return value * degreesPer;
}
