import { DEG } from '../../astro/constants';
import { Fault, quote } from '../errors';
import { isMissing, toNumber, withAsciiMinus } from './numbers';

export type AngleUnit = 'deg' | 'hours' | 'rad' | 'arcmin' | 'arcsec' | 'mas';

export const DEGREES_PER: Record<AngleUnit, number> = {
  deg: 1,
  hours: 15,
  rad: 1 / DEG,
  arcmin: 1 / 60,
  arcsec: 1 / 3600,
  mas: 1 / 3_600_000,
};

const SEXAGESIMAL =
  /^([+-]?) ?(\d{1,3})(?: ?([hd°º:]) ?| +)(\d{1,2}(?:\.\d*)?)(?:(?: ?[m'′’:] ?| +)(\d{1,2}(?:\.\d*)?) ?(?:s|"|″|”|'')?| ?[m'′’])?$/i;

/** The sign is taken from the text, since −00° is a negative zero. */
function sexagesimal(text: string, what: string): { value: number; mark: string } | undefined {
  const match = SEXAGESIMAL.exec(withAsciiMinus(text).replace(',', '.').replace(/\s/g, ' '));
  if (!match) return undefined;
  const [, sign, whole, mark = '', minutes, seconds] = match as (string | undefined)[];
  // Exactly 60 seconds is what careless rounding writes, and its meaning is plain.
  if (Number(minutes) >= 60 || Number(seconds ?? 0) > 60 || (seconds && minutes?.includes('.'))) {
    throw new Fault(`The ${what} ${quote(text)} has minutes or seconds out of range.`, 'Correct it.');
  }
  const size = Number(whole) + Number(minutes) / 60 + Number(seconds ?? 0) / 3600;
  return { value: sign === '-' ? -size : size, mark: mark.toLowerCase() };
}

/** `sexagesimalUnit` is the unit of the first of three fields that no letter marks. */
export function readAngleDeg(
  text: string,
  what: string,
  unit: AngleUnit,
  sexagesimalUnit: AngleUnit = 'deg',
): number {
  const plain = toNumber(text);
  if (!Number.isNaN(plain)) return plain * DEGREES_PER[unit];
  const marked = toNumber(text.replace(/ ?(?:°|deg)$/, ''));
  if (!Number.isNaN(marked)) return marked;
  const parts = sexagesimal(text, what);
  if (parts?.mark === 'h') return parts.value * 15;
  if (parts) return parts.value * (/[d°º]/.test(parts.mark) ? 1 : DEGREES_PER[sexagesimalUnit]);
  if (isMissing(text)) throw new Fault(`The ${what} is missing.`, 'Fill it in.');
  throw new Fault(`The ${what} ${quote(text)} is not an angle.`, 'Write it as 12.3456 or as 12 20 44.2.');
}

/** Right ascension or azimuth, into [0, 360). Values from −180° are accepted, as in CCSDS 503.0. */
export function checkedLongitude(deg: number, what = 'right ascension'): number {
  if (deg >= 0 && deg < 360) return deg;
  if (deg >= -180 && deg <= 360) return (deg + 360) % 360;
  throw new Fault(
    `The ${what} ${deg}° is out of range.`,
    'It must lie between -180° and 360°: check its unit.',
  );
}

export function checkedLatitude(deg: number, what = 'declination'): number {
  if (Math.abs(deg) <= 90) return deg;
  throw new Fault(
    `The ${what} ${deg}° is out of range.`,
    'It must lie between -90° and 90°: check its unit, and the order of the two angles.',
  );
}
