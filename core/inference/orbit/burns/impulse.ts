// When in a gap an object burned, and how hard. One impulse changes the period, the eccentricity and the
// plane in step with where on the orbit it comes, and shifts the longitude by how long ago, which dates it.
// Several burns do not, and are then reported as one, anywhere in the gap, with the least Δv that they need.
import { Matrix, solve } from 'ml-matrix';
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import { Departure, DEPARTURE_WIDTH } from '../../../astro/departure';
import { elementRatesInto } from '../../../astro/gauss';
import { Ellipse } from '../../../astro/kepler';
import type { Instant } from '../../../astro/time';
import { dailyKicksInto, noKicks, walkedDays } from '../../../astro/unmodelled';
import { wrapSigned } from '../../../astro/vector';
import { backSolve, cholesky, DIM, dotRows, forwardSolve, newMatrix, newVector } from '../../matrix';
import { estimateOf, searchTotals } from '../../numeric';
import type { Random } from '../../random';
import type { Burn } from '../../types';
import type { Expansion } from '../fitting/expansion';
import { addKicks, shear } from '../fitting/kalman';
import { BURN_KINDS, kicksOf, speedMS } from './kinds';
import type { GaussianOrbit } from './stories';

/** Times are tried this far apart, or further in a long gap. */
const [STEP_S, MOST_STEPS] = [900, 1000];
/** The prior chance that a gap with a burn has more than one. */
const SEVERAL = 0.3;
const DRAWS = 400;

interface Gap {
  from: Instant;
  to: Instant;
  dailyMS: number;
}

/** The log likelihood of a jump j of the elements at the gap's end is pull·j − jᵀ information j / 2. */
interface JumpLikelihood {
  pull: Float64Array;
  information: Float64Array;
}

/** One account of the jump: the sum of some columns, each times a standard normal number. */
interface Account {
  lnWeight: number;
  /** The posterior of those numbers: the Cholesky factor L of its information, and Lᵀ times its mean. */
  factor: Float64Array;
  whitened: Float64Array;
  columns: Float64Array[];
  /** Δv in m/s, given the numbers. */
  speedOf: (numbers: Float64Array) => number;
  from: Instant;
  to: Instant;
}

function jumpLikelihood(mean: Float64Array, covariance: Float64Array, later: Expansion): JumpLikelihood {
  // In units of the orbit's own errors, so that the solution is well scaled.
  const sds = Array.from({ length: DIM }, (_, i) => Math.sqrt(covariance[i * DIM + i]));
  const square = (cell: (i: number, j: number) => number): Matrix =>
    new Matrix(sds.map((_, i) => sds.map((__, j) => cell(i, j))));
  const information = square(
    (i, j) => later.information[Math.max(i, j) * DIM + Math.min(i, j)] * sds[i] * sds[j],
  );
  const apart = sds.map((sd, i) => (i === 3 ? wrapSigned(mean[i] - later.x[i]) : mean[i] - later.x[i]) / sd);
  const pull = Matrix.columnVector(sds.map((sd, i) => later.pull[i] * sd)).sub(
    information.mmul(Matrix.columnVector(apart)),
  );
  const blur = Matrix.eye(DIM).add(
    information.mmul(square((i, j) => covariance[i * DIM + j] / (sds[i] * sds[j]))),
  );
  return {
    pull: Float64Array.from(solve(blur, pull).to1DArray(), (value, i) => value / sds[i]),
    information: Float64Array.from(
      solve(blur, information).to1DArray(),
      (value, at) => value / (sds[Math.floor(at / DIM)] * sds[at % DIM]),
    ),
  };
}

function weigh(
  columns: Float64Array[],
  { pull, information }: JumpLikelihood,
  lnPrior: number,
): Omit<Account, 'speedOf' | 'from' | 'to'> {
  const [factor, whitened, weighted] = [newMatrix(), newVector(), newVector()];
  columns.forEach((column, a) => {
    for (let i = 0; i < DIM; i++) weighted[i] = dotRows(information, i * DIM, column, 0);
    for (let b = 0; b <= a; b++)
      factor[a * DIM + b] = (a === b ? 1 : 0) + dotRows(weighted, 0, columns[b], 0);
    whitened[a] = dotRows(pull, 0, column, 0);
  });
  const lnDeterminant = cholesky(factor, columns.length);
  const lnWeight = lnPrior + 0.5 * forwardSolve(factor, whitened, columns.length) - lnDeterminant;
  return { lnWeight: Number.isNaN(lnWeight) ? -Infinity : lnWeight, factor, whitened, columns };
}

/** The posterior mean of an account's numbers, or a draw of them. */
function numbersOf({ factor, whitened, columns }: Account, random?: Random): Float64Array {
  const numbers = whitened.map((value, i) => value + (random && i < columns.length ? random.normal() : 0));
  backSolve(factor, numbers, columns.length);
  return numbers;
}

function jumpOf(columns: Float64Array[], numbers: Float64Array): Float64Array {
  return newVector().map((_, i) => columns.reduce((total, column, a) => total + numbers[a] * column[i], 0));
}

function severalBurns(x: Float64Array, { from, to }: Gap, likelihood: JumpLikelihood): Account[] {
  return BURN_KINDS.map((kind) => {
    const lump = newMatrix();
    addKicks(lump, kicksOf(kind, x), 1, EARTH_RATE_RAD_S * (to - from));
    cholesky(lump, 6);
    const columns = Array.from({ length: 6 }, (_, a) =>
      newVector().map((__, i) => (i < a ? 0 : lump[i * DIM + a])),
    );
    const speedOf = (numbers: Float64Array): number => {
      const [nu, h, k, , p, q] = jumpOf(columns, numbers);
      const along = Math.max(Math.abs(nu) / (3 * x[0]), Math.hypot(h, k) / 2);
      return speedMS(x) * Math.hypot(along, (2 * Math.hypot(p, q)) / (1 + x[4] * x[4] + x[5] * x[5]));
    };
    return { ...weigh(columns, likelihood, Math.log(SEVERAL * kind.share)), speedOf, from, to };
  });
}

/** What 1 m/s outwards, along the motion and out of the plane does to the elements `sweptRad` later. */
function responses(ellipse: Ellipse, sweptRad: number): Float64Array[] {
  const { x, y, rKm, fx, fy, fz, gx, gy, gz, wx, wy, wz } = ellipse;
  const inPlane = (f: number, g: number): number[] => [f * fx + g * gx, f * fy + g * gy, f * fz + g * gz];
  return [inPlane(x / rKm, y / rKm), inPlane(-y / rKm, x / rKm), [wx, wy, wz]].map((axis) => {
    const column = newVector();
    elementRatesInto(
      ellipse,
      Float64Array.from(axis, (part) => part / 1000),
      0,
      column,
      0,
    );
    column[3] += column[0] * sweptRad;
    return column;
  });
}

/** `before` is the orbit at the gap's start, and `later` the likelihood of the tracks after it, at its end. */
export function measureImpulse(
  before: GaussianOrbit,
  later: Expansion,
  gap: Gap,
  random: Random,
): Omit<Burn, 'probability'> {
  const { x } = before;
  const gapS = gap.to - gap.from;
  const departure = new Departure();
  departure.reset(x, x[6], gap.from);
  const change = new Float64Array(DEPARTURE_WIDTH);
  const flownFor = (afterS: number): Float64Array => {
    departure.at(afterS, change);
    return x.map(
      (value, i) => value + (i < 6 ? change[i] : 0) + (i === 3 ? x[0] * EARTH_RATE_RAD_S * afterS : 0),
    );
  };
  const [mean, covariance, daily] = [flownFor(gapS), before.covariance.slice(), noKicks()];
  dailyKicksInto(x, daily);
  shear(covariance, EARTH_RATE_RAD_S * gapS);
  addKicks(covariance, daily, gap.dailyMS ** 2 * walkedDays(x[0], gapS), EARTH_RATE_RAD_S * gapS);

  // The true time lies between those that are tried, which blurs the jump in proportion to its size.
  const steps = Math.min(MOST_STEPS, Math.ceil(gapS / STEP_S));
  const stepRad = (EARTH_RATE_RAD_S * gapS) / steps;
  const rough = severalBurns(x, gap, jumpLikelihood(mean, covariance, later)).reduce((a, b) =>
    b.lnWeight > a.lnWeight ? b : a,
  );
  const [nu, h, k, , p, q] = jumpOf(rough.columns, numbersOf(rough));
  [0.1 * nu, Math.hypot(h, k), Math.hypot(h, k), nu, Math.hypot(p, q), Math.hypot(p, q)].forEach(
    (size, i) => (covariance[i * DIM + i] += (size * stepRad * x[0]) ** 2 / 4),
  );
  const likelihood = jumpLikelihood(mean, covariance, later);

  const accounts = severalBurns(x, gap, likelihood);
  const ellipse = new Ellipse();
  for (let step = 0; step < steps; step++) {
    const there = flownFor(((step + 0.5) * gapS) / steps);
    if (!ellipse.set(there)) continue;
    ellipse.solve(there[3]);
    const each = responses(ellipse, (steps - step - 0.5) * stepRad);
    const [from, to] = [step, step + 1].map((edge) => gap.from + (edge * gapS) / steps);
    for (const { share, alongMS, acrossMS } of BURN_KINDS) {
      const sds = [alongMS / 3, alongMS, acrossMS];
      const columns = each.map((column, a) => column.map((value) => value * sds[a]));
      const speedOf = (numbers: Float64Array): number => Math.hypot(...sds.map((sd, a) => sd * numbers[a]));
      accounts.push({
        ...weigh(columns, likelihood, Math.log(((1 - SEVERAL) * share) / steps)),
        speedOf,
        from,
        to,
      });
    }
  }

  const lnBest = accounts.reduce((best, { lnWeight }) => Math.max(best, lnWeight), -Infinity);
  let total = 0;
  const totals = accounts.map(({ lnWeight }) => (total += Math.exp(lnWeight - lnBest)));
  const drawn = Array.from(
    { length: DRAWS },
    (_, i) => accounts[searchTotals(totals, ((i + 0.5) * total) / DRAWS)],
  );
  const { low, high } = estimateOf(
    Float64Array.from(drawn, ({ from, to }) => from + random.uniform() * (to - from)),
  );
  const deltaVMS = estimateOf(
    Float64Array.from(drawn, (account) => account.speedOf(numbersOf(account, random))),
  );
  return { from: low, to: high, deltaVMS };
}
