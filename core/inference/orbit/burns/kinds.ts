// What the burns in one gap between tracks may do to an orbit. Their times and directions are unknown, so
// each kind is a Gaussian change of the elements.
import { DAY_S, DEG, EARTH_RATE_RAD_S } from '../../../astro/constants';
import { semiMajorAxisKm } from '../../../astro/kepler';
import { noKicks, type Kicks } from '../../../astro/unmodelled';

export interface BurnKind {
  share: number;
  /** Standard deviations of Δv along the motion and out of the plane. */
  alongMS: number;
  acrossMS: number;
  /** How far from its longitude a satellite that burns so may be, weeks later; 0 if it is leaving. */
  boxDeg: number;
  /** Whether it also undoes the drift of the plane. */
  holdsPlane: boolean;
}

/**
 * East-west and north-south station-keeping, the same in a wide box, a year's tilt undone at once,
 * and the start or end of a relocation.
 */
export const BURN_KINDS: BurnKind[] = [
  { share: 0.5, alongMS: 0.08, acrossMS: 0.02, boxDeg: 0.06, holdsPlane: false },
  { share: 0.28, alongMS: 0.08, acrossMS: 2, boxDeg: 0.06, holdsPlane: true },
  { share: 0.16, alongMS: 0.4, acrossMS: 0.3, boxDeg: 0.35, holdsPlane: false },
  { share: 0.02, alongMS: 0.4, acrossMS: 20, boxDeg: 0.35, holdsPlane: false },
  { share: 0.04, alongMS: 3, acrossMS: 1, boxDeg: 0, holdsPlane: false },
];

export const speedMS = (x: Float64Array): number => 1000 * x[0] * EARTH_RATE_RAD_S * semiMajorAxisKm(x[0]);

/** Of the orbit x, by Gauss's equations for a round orbit. A third as much goes up or down as along. */
export function kicksOf({ alongMS, acrossMS }: BurnKind, x: Float64Array): Kicks {
  const [along, across] = [alongMS / speedMS(x), acrossMS / speedMS(x)];
  const kicks = noKicks();
  kicks.nu = 3 * x[0] * along;
  kicks.e = 1.5 * along;
  kicks.lambda = 0.7 * along;
  kicks.plane = 0.35 * (1 + x[4] * x[4] + x[5] * x[5]) * across;
  return kicks;
}

/** A satellite is on station if it drifts by less than about 0.2° a day. */
const ON_STATION = 5e-4;
/** Over this time, where a satellite is on station comes to say as much as how it was moving. */
const HOLDING_S = 4 * DAY_S;

/** How much of the free flight over a gap is undone by keeping station, from 0 to 1. */
export function heldShare({ boxDeg }: BurnKind, x: Float64Array, gapS: number): number {
  return boxDeg > 0 && Math.abs(x[0] - 1) < ON_STATION ? gapS ** 2 / (gapS ** 2 + HOLDING_S ** 2) : 0;
}

/** The standard deviation of each element about where it was, for a satellite that is held on station. */
export function holdingSds({ boxDeg }: BurnKind, gapS: number): number[] {
  const e = Math.min(4e-4, Math.hypot(1e-4, (2e-5 * gapS) / DAY_S));
  return [1e-4, e, e, boxDeg * DEG, 3e-4, 3e-4];
}
