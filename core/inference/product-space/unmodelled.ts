// The unmodelled acceleration in the paper's likelihood: a kick in each gap between tracks, which all that
// lies beyond the gap shares, and which is integrated out like any other shared error.
import { EARTH_RATE_RAD_S } from '../../astro/constants';
import type { Instant } from '../../astro/time';
import { dailyKicksInto, noKicks, walkedDays } from '../../astro/unmodelled';
import { LEVELS_M_S } from '../prior/motions';
import type { Prior } from '../prior/prior';

/** A kick that moves the residuals by less than this many standard errors is left out. */
const UNNOTICED = 0.1;
/** Derivatives are taken with this share of a kick. */
const NUDGE = 0.01;

/** The median size among the objects that the prior has at this orbit. */
export function typicalSizeMS(prior: Prior, orbit: Float64Array): number {
  const weights = prior.shapes.map((_, shape) => prior.intensity(shape, orbit));
  const { levels } = prior.motionOf(weights.indexOf(Math.max(...weights)));
  let below = 0;
  return LEVELS_M_S[levels.findIndex((share) => (below += share) >= 0.5)];
}

export interface Flight {
  /** Osculating at `epoch`. */
  orbit: Float64Array;
  epoch: Instant;
  dailyMS: number;
  /** The time of each track, and that of each residual. */
  trackTimes: readonly Instant[];
  residualTimes: readonly Instant[];
  residualsOf(orbit: Float64Array): Float64Array;
}

/** What one standard deviation of each kick does to the residuals. */
export function kickColumns({
  orbit,
  epoch,
  dailyMS,
  trackTimes,
  residualTimes,
  residualsOf,
}: Flight): number[][] {
  const kicks = noKicks();
  dailyKicksInto(orbit, kicks);
  const own = [kicks.nu, kicks.e, kicks.e, kicks.lambda, kicks.plane, kicks.plane];
  const directions = [...own.map((sd, i) => own.map((_, j) => (i === j ? sd : 0))), [...kicks.drag, 0, 0, 0]];
  const here = residualsOf(orbit);
  const times = trackTimes.toSorted((a, b) => a - b);
  return times.slice(1).flatMap((to, gap) => {
    const middle = (times[gap] + to) / 2;
    const size = NUDGE * dailyMS * Math.sqrt(walkedDays(orbit[0], to - times[gap]));
    return directions
      .map((direction) => {
        const kicked = orbit.map((value, i) => value + size * (direction[i] ?? 0));
        kicked[3] -= size * direction[0] * EARTH_RATE_RAD_S * (middle - epoch);
        const isBeyond = (i: number): boolean => (residualTimes[i] - middle) * (middle - epoch) > 0;
        return Array.from(residualsOf(kicked), (value, i) => (isBeyond(i) ? (value - here[i]) / NUDGE : 0));
      })
      .filter((column) => Math.hypot(...column) > UNNOTICED);
  });
}
