import type { Instant } from '../../astro/time';
import { Fault } from '../errors';

/** SGP4 mean elements, in TEME. */
export interface ElementSet {
  /** The catalogue number in decimal, without leading zeros: Alpha-5 T0365 is 270365. */
  knownId: string;
  name: string;
  /** The international designator, such as 2012-008A; empty where there is none. */
  designator: string;
  epoch: Instant;
  revolutionsPerDay: number;
  e: number;
  iDeg: number;
  nodeDeg: number;
  perigeeDeg: number;
  meanAnomalyDeg: number;
  /** The drag term, per Earth radius. */
  bstar: number;
}

/** Alpha-5 counts ten-thousands from A = 10, leaving out I and O. */
const TEN_THOUSANDS = '0123456789ABCDEFGHJKLMNPQRSTUVWXYZ';

/** Undefined unless the text is a number or an Alpha-5 number. */
export function catalogueNumber(text: string): string | undefined {
  if (/^\d{1,9}$/.test(text)) return String(Number(text));
  const lead = /^[A-Z]\d{4}$/.test(text) ? TEN_THOUSANDS.indexOf(text[0]) : -1;
  return lead < 0 ? undefined : `${lead}${text.slice(1)}`;
}

/** The five characters of a TLE. Undefined for a number above 339,999. */
export function toAlpha5(knownId: string): string | undefined {
  const lead = TEN_THOUSANDS.at(Math.floor(Number(knownId) / 10_000));
  return lead && lead + knownId.padStart(4, '0').slice(-4);
}

export function checkedElements(set: ElementSet): ElementSet {
  const { revolutionsPerDay, e, iDeg } = set;
  if (revolutionsPerDay > 0 && revolutionsPerDay < 20 && e >= 0 && e < 1 && iDeg >= 0 && iDeg <= 180)
    return set;
  throw new Fault(
    `No Earth orbit has ${revolutionsPerDay} revolutions a day, eccentricity ${e} and inclination ${iDeg}°.`,
    'Correct or remove these elements.',
  );
}
