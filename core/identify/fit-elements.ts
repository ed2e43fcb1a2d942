// Fits SGP4 mean elements to one of our orbits, by damped least squares on positions.
import { DAY_S, TWO_PI } from '../astro/constants';
import {
  fromKeplerian,
  fromState,
  fromVector,
  meanMotionRadS,
  toKeplerian,
  toVector,
} from '../astro/elements';
import { temeToGcrs } from '../astro/frames';
import type { Trajectory } from '../astro/propagate';
import type { Vector3 } from '../astro/records';
import type { Instant } from '../astro/time';
import { rotate, subtract, transpose } from '../astro/vector';
import type { ElementSet } from '../formats/elements/element-set';
import { readTleLines, writeTleLines } from '../formats/elements/tle';
import type { FittedElements } from '../formats/writers/orbit-messages';
import { backSolve, cholesky, DIM, forwardSolve, newMatrix, newVector } from '../inference/matrix';
import { sum } from '../inference/numeric';
import { rotateState, temePropagator } from './sgp4';

type Target = { time: Instant; positionKm: Vector3 }[];
export type Naming = Pick<ElementSet, 'knownId' | 'name' | 'designator'>;

const FITTED_POINTS = 120;
/** The stated error is the largest at this spacing, which resolves even a perigee passage. */
const CHECK_STEP_S = 60;
/** For what lies between the checked times, and for programs that round TEME or the epoch otherwise. */
const MARGIN = { share: 0.01, km: 0.02 };
const NUDGE = 1e-7;
/**
 * SGP4 adds the pull of the Sun and Moon to the inclination and the node as such, which tears the plane
 * of an equatorial orbit into several valleys. Such orbits are fitted from all round the pole.
 */
const NEAR_EQUATOR_DEG = 0.2;
const POLE_STARTS = [0.002, 0.03].flatMap((iDeg) =>
  [0, 45, 90, 135, 180, 225, 270, 315].map((nodeDeg) => ({ iDeg, nodeDeg })),
);

function missesKm(set: ElementSet, target: Target): number[] {
  const propagate = temePropagator(set);
  return target.flatMap(({ time, positionKm }) =>
    subtract(propagate(time)?.positionKm ?? [NaN, NaN, NaN], positionKm),
  );
}

const squared = (values: readonly number[]): number => sum(values.map((value) => value * value));

/** Levenberg-Marquardt in equinoctial elements, which have no singularity at e = i = 0. */
function descend(start: Float64Array, misses: (x: Float64Array) => number[]): Float64Array {
  let [x, here, damping] = [start, misses(start), 1e-6];
  for (let step = 0; step < 30 && damping < 1e3; step++) {
    const slopes = Array.from(x, (_, i) =>
      misses(x.with(i, x[i] + NUDGE)).map((miss, at) => (miss - here[at]) / NUDGE),
    );
    const product = (a: number[], b: number[]): number =>
      a.reduce((total, value, at) => total + value * b[at], 0);
    const before = squared(here);
    for (; damping < 1e3; damping *= 10) {
      const [normal, move] = [newMatrix(), newVector()];
      slopes.forEach((row, i) => {
        move[i] = -product(row, here);
        for (let j = 0; j <= i; j++)
          normal[i * DIM + j] = product(row, slopes[j]) * (i === j ? 1 + damping : 1);
      });
      if (Number.isNaN(cholesky(normal, 6))) continue;
      forwardSolve(normal, move, 6);
      backSolve(normal, move, 6);
      const next = x.map((value, i) => value + move[i]);
      const there = misses(next);
      if (!(squared(there) < before)) continue;
      [x, here, damping] = [next, there, damping / 10];
      break;
    }
    if (!(squared(here) < 0.9999 * before)) break;
  }
  return x;
}

/**
 * The elements come back rounded as a TLE rounds them, and the error is that of the rounded ones.
 * Null where SGP4 cannot follow the orbit at all, as when its perigee is in the ground.
 */
export function fitElementSet(
  path: Trajectory,
  naming: Naming,
  span: { epoch: Instant; days: number },
): FittedElements | null {
  const { epoch, days } = span;
  const targetOf = (count: number): Target =>
    Array.from({ length: count + 1 }, (_, at) => {
      const time = epoch + (days * DAY_S * at) / count;
      return { time, positionKm: rotate(transpose(temeToGcrs(time)), path(time).positionKm) };
    });
  const setOf = (x: Float64Array): ElementSet => {
    const { aKm, ...angles } = toKeplerian(fromVector(x));
    return {
      ...naming,
      ...angles,
      epoch,
      revolutionsPerDay: (meanMotionRadS(aKm) * DAY_S) / TWO_PI,
      bstar: 0,
    };
  };
  const osculating = fromState(rotateState(transpose(temeToGcrs(epoch)), path(epoch)));
  if (!osculating) return null;
  const target = targetOf(FITTED_POINTS - 1);
  const starts = [osculating];
  if (toKeplerian(osculating).iDeg < NEAR_EQUATOR_DEG) {
    for (const pole of POLE_STARTS) {
      const { p, q } = fromKeplerian({ ...toKeplerian(osculating), ...pole });
      starts.push({ ...osculating, p, q });
    }
  }
  const fits = starts
    .map((start) => setOf(descend(toVector(start), (x) => missesKm(setOf(x), target))))
    .filter((set) => Number.isFinite(squared(missesKm(set, target))))
    .map((set): ElementSet => ({ ...readTleLines('', ...writeTleLines(set)), ...naming }))
    .map((set) => ({ set, cost: squared(missesKm(set, target)) }));
  const set = fits.sort((a, b) => a.cost - b.cost).at(0)?.set;
  if (!set) return null;
  const misses = missesKm(set, targetOf(Math.ceil((days * DAY_S) / CHECK_STEP_S)));
  let worstKm = 0;
  for (let at = 0; at < misses.length; at += 3)
    worstKm = Math.max(worstKm, Math.hypot(misses[at], misses[at + 1], misses[at + 2]));
  if (!Number.isFinite(worstKm)) return null;
  return {
    set,
    spanDays: days,
    rmsKm: Math.sqrt((3 * squared(misses)) / misses.length),
    worstKm: worstKm * (1 + MARGIN.share) + MARGIN.km,
  };
}
