// Where an element set's object may be, how far from there, and what else may be in the same place.
import { DAY_S, EARTH_RATE_RAD_S, GEO_RADIUS_KM, TWO_PI } from '../astro/constants';
import type { Instant } from '../astro/time';
import type { ElementSet } from '../formats/elements/element-set';
import type { TemePropagator } from './sgp4';

/** Standard deviations of the error's seven parts: along the track, its drift, three turns, two swings. */
export type WidthsKm = number[];

/** One way in which the object may have moved since its epoch. */
export interface Expectation {
  set: ElementSet;
  propagate: TemePropagator;
  /** The chance that it moved in this way. */
  share: number;
  widthsKm: WidthsKm;
}

function widths(km: { along: number; driftADay: number; turn: number; swing: number }): WidthsKm {
  return [km.along, km.driftADay, km.turn, km.turn, km.turn, km.swing, km.swing];
}

/** Burns and bad fits give the errors long tails: shares of the sets, and their multiples of the widths. */
export const TAILS = [
  { share: 0.9, times: 1 },
  { share: 0.08, times: 4 },
  { share: 0.02, times: 16 },
];

/** Low orbits are outside what is linked, and are most of a full catalogue. */
export const isHigh = ({ revolutionsPerDay }: ElementSet): boolean => revolutionsPerDay < 8;

/** It drifts by under 0.07° a day, as a satellite that holds its longitude does. */
const isOnStation = ({ revolutionsPerDay, e }: ElementSet): boolean =>
  Math.abs(revolutionsPerDay - 1.00272) < 0.0002 && e < 0.01;
const isEquatorial = ({ iDeg }: ElementSet): boolean => iDeg < 0.2;

const SIDEREAL_DAY_S = TWO_PI / EARTH_RATE_RAD_S;
/** The mean wait for a station-keeping burn. */
const BURN_WAIT_DAYS = 7;
/** Of the sets on station, those of satellites that still hold it. Inclined ones are often dead. */
const ACTIVE_SHARE = { equatorial: 0.95, inclined: 0.5 };
/** Between two moments in a box of ±0.05°. */
const BOX_KM = { along: 15, driftADay: 8, turn: 25, swing: 12 };
/** The Sun and Moon turn a plane that is not held by about 0.85° a year. */
const PLANE_DRIFT_KM_DAY = 1.7;

/**
 * Left alone, an object follows SGP4, with errors typical of published elements of high orbits. Those of
 * eccentric orbits are several times larger, since drag and SGP4's own faults gather at the perigee.
 * A satellite that keeps its station leaves SGP4's path within weeks, and is where it was at its epoch.
 */
export function expectationsAt(time: Instant, set: ElementSet, propagate: TemePropagator): Expectation[] {
  const ageDays = Math.abs(time - set.epoch) / DAY_S;
  const worse = 1 + 5 * set.e;
  const across = (1.5 + 0.1 * ageDays) * worse;
  const along = (5 + 2 * ageDays) * worse;
  const widthsKm = widths({ along, driftADay: 2 * worse ** 2, turn: across, swing: across });
  if (!isOnStation(set)) return [{ set, propagate, share: 1, widthsKm }];

  const active = isEquatorial(set) ? ACTIVE_SHARE.equatorial : ACTIVE_SHARE.inclined;
  const held = active * (1 - Math.exp(-ageDays / BURN_WAIT_DAYS));
  const sinceS = SIDEREAL_DAY_S * Math.round((time - set.epoch) / SIDEREAL_DAY_S);
  const turn = BOX_KM.turn + (isEquatorial(set) ? 0 : PLANE_DRIFT_KM_DAY * ageDays);
  return [
    { set, propagate, share: 1 - held, widthsKm },
    { set, propagate: (at) => propagate(at - sinceS), share: held, widthsKm: widths({ ...BOX_KM, turn }) },
  ];
}

/** A Gaussian of this width is as dense at its middle as an even spread round the belt. */
const EVEN_ALONG_KM = Math.sqrt(TWO_PI) * GEO_RADIUS_KM;
/** Of 20,000 fragments spread as near GEO, about this many have nearly the plane and shape of any one orbit. */
const FRAGMENTS = {
  count: 22,
  widthsKm: widths({ along: EVEN_ALONG_KM, driftADay: 1000, turn: 1000, swing: 1000 }),
};
/** About one station-kept satellite in twenty is not listed, and all keep to nearly the same orbit. */
const UNLISTED_SATELLITES = {
  count: 26,
  widthsKm: widths({ along: EVEN_ALONG_KM, driftADay: 15, turn: 40, swing: 15 }),
};

/** The uncatalogued objects that could pass for this one. They are as likely far along its orbit as near. */
export function strangersNear(set: ElementSet): { count: number; widthsKm: WidthsKm }[] {
  const inTheBelt = isEquatorial(set) && Math.abs(set.revolutionsPerDay - 1.0027) < 0.001;
  return inTheBelt ? [FRAGMENTS, UNLISTED_SATELLITES] : [FRAGMENTS];
}
