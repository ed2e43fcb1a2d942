// How much better an element set explains some tracks than an uncatalogued object would.
//
// The true orbit is the element set's plus a small error with seven Gaussian parts: along the track, its
// drift, three turns of the orbit, and two of eccentricity. The angles are linear in these, so the
// evidence is exact. An uncatalogued object is the same model with errors as wide as the population.
import { ARCSEC, DAY_S, MU_KM3_S2 } from '../astro/constants';
import { lineOfSightKm, type Observer } from '../astro/observe';
import type { State, Vector3 } from '../astro/records';
import type { Instant } from '../astro/time';
import { add, cross, dot, norm, scale, unit } from '../astro/vector';
import type { ElementSet } from '../formats/elements/element-set';
import { cholesky, DIM, forwardSolve, newMatrix, newVector } from '../inference/matrix';
import { lnSum } from '../inference/numeric';
import { strangersNear, TAILS, type Expectation } from './expectations';

/** One measurement, with all its vectors in TEME. */
export interface Look {
  time: Instant;
  observer: Observer;
  towards: Vector3;
  /** East and north at `towards`, with the measurement's error along each. */
  axes: { along: Vector3; sigmaRad: number }[];
}

/** One linear constraint on the error: a residual, its derivatives in rad/km, and its variance. */
interface Constraint {
  /** The residual, then the seven derivatives. */
  values: number[];
  variance: number;
}

/** What the seven parts leave out, for each track: SGP4's own error and the observer's biases. */
const UNMODELLED_KM = 0.5;
const UNMODELLED_KM_DAY = 0.5;

/** How the position moves for 1 km of each part of the error. */
function displacements(
  { positionKm: r, velocityKmS: v }: State,
  set: ElementSet,
  days: number,
  inPlane: Vector3[],
): Vector3[] {
  const meanMotionRadS = (set.revolutionsPerDay * 2 * Math.PI) / DAY_S;
  const aKm = Math.cbrt(MU_KM3_S2 / meanMotionRadS ** 2);
  const along = scale(v, 1 / (meanMotionRadS * aKm));
  const [radial, ahead] = [unit(r), unit(cross(cross(r, v), r))];
  // Hill's equations: a drift comes with a lower orbit, and an eccentricity swings twice as far along as up.
  const drift = add(scale(along, days), r, -2 / (3 * meanMotionRadS * DAY_S * aKm));
  const swings = inPlane.map((axis) => add(scale(radial, -dot(radial, axis)), ahead, -2 * dot(ahead, axis)));
  const turns = [...inPlane, cross(inPlane[0], inPlane[1])].map((axis) => scale(cross(axis, r), 1 / aKm));
  return [along, drift, ...turns, ...swings];
}

/** A track's mean residual and its rate, on each axis. Null where SGP4 fails. */
function constraintsOf(
  looks: readonly Look[],
  known: Expectation,
  middle: Instant,
  inPlane: Vector3[],
): Constraint[] | null {
  const meanTime = looks.reduce((sum, { time }) => sum + time / looks.length, 0);
  const spreadS2 = looks.reduce((sum, { time }) => sum + (time - meanTime) ** 2, 0);
  const constraints = Array.from({ length: spreadS2 > 0 ? 4 : 2 }, () => ({
    values: new Array<number>(DIM + 1).fill(0),
    variance: 0,
  }));
  const unmodelledKm = UNMODELLED_KM + (UNMODELLED_KM_DAY * Math.abs(meanTime - middle)) / DAY_S;
  for (const look of looks) {
    const state = known.propagate(look.time);
    if (!state) return null;
    const sight = lineOfSightKm(state, look.observer);
    const rangeKm = norm(sight);
    if (dot(sight, look.towards) <= 0) return null;
    const moves = displacements(state, known.set, (look.time - middle) / DAY_S, inPlane);
    constraints.forEach((constraint, index) => {
      const { along, sigmaRad } = look.axes[index % 2];
      const isRate = index >= 2;
      const weight = isRate ? (look.time - meanTime) / spreadS2 : 1 / looks.length;
      const floorRad =
        (unmodelledKm / rangeKm + ARCSEC) * (isRate ? (2 * norm(state.velocityKmS)) / rangeKm : 1);
      constraint.values[0] -= (weight * dot(sight, along)) / rangeKm;
      moves.forEach((move, part) => (constraint.values[part + 1] += (weight * dot(move, along)) / rangeKm));
      constraint.variance += (weight * sigmaRad) ** 2 + floorRad ** 2 / looks.length;
    });
  }
  return constraints;
}

/** The log of the marginal likelihood under these prior widths, less terms that do not depend on them. */
function lnMarginal(constraints: readonly Constraint[], widthsKm: readonly number[]): number {
  const [information, pull] = [newMatrix(), newVector()];
  for (let i = 0; i < DIM; i++) {
    information[i * DIM + i] = 1;
    for (const { values, variance } of constraints) {
      const slope = (values[i + 1] * widthsKm[i]) / variance;
      pull[i] += slope * values[0];
      for (let j = 0; j <= i; j++) information[i * DIM + j] += slope * values[j + 1] * widthsKm[j];
    }
  }
  const lnRootDeterminant = cholesky(information, DIM);
  return 0.5 * forwardSolve(information, pull, DIM) - lnRootDeterminant;
}

export interface Match {
  /** For this element set having moved as expected, against an uncatalogued object. */
  lnOdds: number;
  /** Root mean square over the tracks of the angle between the measured and the predicted place. */
  offsetArcsec: number;
  ageDays: number;
}

/** `tracks` are in time order. Null where the set cannot be followed to all of them. */
export function matchOf(tracks: readonly Look[][], known: Expectation): Match | null {
  const middle = (tracks[0][0].time + tracks[tracks.length - 1][0].time) / 2;
  const start = known.propagate(tracks[0][0].time);
  if (!start) return null;
  const inPlane = [
    unit(start.positionKm),
    unit(cross(cross(start.positionKm, start.velocityKmS), start.positionKm)),
  ];
  const constraints: Constraint[] = [];
  let offsetRad2 = 0;
  for (const looks of tracks) {
    const own = constraintsOf(looks, known, middle, inPlane);
    if (!own) return null;
    constraints.push(...own);
    offsetRad2 += (own[0].values[0] ** 2 + own[1].values[0] ** 2) / tracks.length;
  }
  const ageDays = Math.abs(middle - known.set.epoch) / DAY_S;
  const lnKnown = TAILS.map(
    ({ share, times }) =>
      Math.log(share) +
      lnMarginal(
        constraints,
        known.widthsKm.map((km) => km * times),
      ),
  ).reduce(lnSum);
  const lnOther = strangersNear(known.set)
    .map((kind) => Math.log(kind.count) + lnMarginal(constraints, kind.widthsKm))
    .reduce(lnSum);
  const lnOdds = Math.log(known.share) + lnKnown - lnOther;
  return Number.isNaN(lnOdds) ? null : { lnOdds, offsetArcsec: Math.sqrt(offsetRad2) / ARCSEC, ageDays };
}
