// Least squares for a group's orbit. Fits only shape proposals: no probability is taken from them.
import { EARTH_RATE_RAD_S } from '../../astro/constants';
import { ORBIT_WIDTH, sumOfSquares, type Likelihood, type OrbitVector } from './likelihood';
import type { Guide } from './prior';
import { solveLower, solveTransposed, triangularFactor, type Triangular } from './triangular';

const N = ORBIT_WIDTH;

/** A Gaussian pull on each element, and perhaps a wall that keeps the fit within the prior. */
type Pull = Pick<Guide, 'mean' | 'sharpness'> & Partial<Pick<Guide, 'beyond'>>;

export interface Fit {
  orbit: OrbitVector;
  /** Of the observations alone, and with the pull. */
  chiSquared: number;
  cost: number;
  /** L Lᵀ is the inverse of the orbit's covariance. */
  precision: Triangular;
}

const MOST_ITERATIONS = 60;
/** A fit ends when a full step promises to lower chi-squared by less than this. */
const SETTLED = 0.02;
const DIFFERENCE_STEP = 2e-6;
/** Corrections that bring a step along a curved ridge back onto it. */
const CORRECTIONS = 3;

/** Levenberg-Marquardt from `start`. Null if `start` is no ellipse. */
export function fitOrbit(likelihood: Likelihood, start: OrbitVector, pull: Pull): Fit | null {
  const problem = new LeastSquares(likelihood, pull);
  let orbit = start;
  let residuals = problem.residualsOf(orbit);
  let damping = 0;
  let earlierCost = Infinity;
  for (let iteration = 0; residuals; iteration++) {
    const cost = sumOfSquares(residuals);
    const precision = problem.linearise(orbit) ? problem.factor(0) : null;
    if (!precision) return null;
    const fit = { orbit, cost, chiSquared: sumOfSquares(residuals, problem.measured), precision };
    const promised = sumOfSquares(solveLower(precision, problem.gradient(residuals)));
    if (promised < SETTLED || promised < 1e-4 * cost || iteration === MOST_ITERATIONS) return fit;
    if (iteration % 6 === 0) {
      // A fit that crawls while still far out is in the wrong valley.
      if (cost > 0.8 * earlierCost && cost > 100 * problem.measured) return fit;
      earlierCost = cost;
    }

    for (let attempt = 0; ; attempt++) {
      const factor = damping > 0 ? problem.factor(damping) : precision;
      const trial = factor && problem.step(orbit, residuals, factor);
      if (trial && sumOfSquares(trial.residuals) < cost) {
        ({ orbit, residuals } = trial);
        damping = damping > 3 ? damping / 4 : 0;
        break;
      }
      if (attempt === 10) return fit;
      // Damping d confines a step to about √cost / d, so this is where it starts to act.
      damping = damping > 0 ? 4 * damping : Math.max(3, Math.sqrt(promised));
    }
  }
  return null;
}

class LeastSquares {
  readonly measured: number;
  /** The derivatives of all residuals by each element. */
  private readonly columns: Float64Array[];
  private readonly work: Float64Array[];
  private readonly behind: Float64Array;

  constructor(
    private readonly likelihood: Likelihood,
    private readonly pull: Pull,
  ) {
    this.measured = 2 * likelihood.sightings.length;
    // The rows: the measurements, the pull, the wall, the damping.
    const length = this.measured + 2 * N + 1;
    const buffer = new Float64Array((2 * N + 1) * length);
    const vectors = Array.from({ length: 2 * N + 1 }, (_, i) =>
      buffer.subarray(i * length, (i + 1) * length),
    );
    this.columns = vectors.slice(0, N);
    this.work = vectors.slice(N, 2 * N);
    this.behind = vectors[2 * N];
  }

  residualsOf(orbit: OrbitVector): Float64Array | null {
    const residuals = new Float64Array(this.measured + N + 1);
    if (!this.likelihood.residualsInto(orbit, residuals)) return null;
    const { mean, sharpness } = this.pull;
    for (let j = 0; j < N; j++) residuals[this.measured + j] = (orbit[j] - mean[j]) * sharpness[j];
    residuals[this.measured + N] = this.pull.beyond?.(orbit) ?? 0;
    return residuals;
  }

  linearise(orbit: OrbitVector): boolean {
    const { likelihood, behind } = this;
    const probe = orbit.slice();
    for (let j = 0; j < N; j++) {
      const column = this.columns[j];
      column[this.measured + j] = this.pull.sharpness[j];
      if (j === 6 && !likelihood.perturbed) continue;
      const step =
        j === 6
          ? 1e-2
          : j === 0
            ? DIFFERENCE_STEP / Math.max(1, EARTH_RATE_RAD_S * likelihood.spanS)
            : DIFFERENCE_STEP;
      probe[j] = orbit[j] + step;
      if (!likelihood.residualsInto(probe, column)) return false;
      const wallAhead = this.pull.beyond?.(probe) ?? 0;
      probe[j] = orbit[j] - step;
      column[this.measured + N] = (wallAhead - (this.pull.beyond?.(probe) ?? 0)) / (2 * step);
      if (!likelihood.residualsInto(probe, behind)) return false;
      probe[j] = orbit[j];
      for (let i = 0; i < this.measured; i++) column[i] = (column[i] - behind[i]) / (2 * step);
    }
    return true;
  }

  factor(damping: number): Triangular | null {
    this.work.forEach((row, j) => {
      row.set(this.columns[j]);
      // The logarithm of the area-to-mass ratio moves on a scale some ten times that of the others.
      row[this.measured + N + 1 + j] = j === 6 ? damping / 10 : damping;
    });
    return triangularFactor(this.work);
  }

  gradient(residuals: Float64Array): Float64Array {
    const gradient = new Float64Array(N);
    for (let j = 0; j < N; j++) {
      const column = this.columns[j];
      for (let i = 0; i < residuals.length; i++) gradient[j] += column[i] * residuals[i];
    }
    return gradient;
  }

  /** A Gauss-Newton step, corrected towards the residuals that the linear model promised. */
  step(
    start: OrbitVector,
    startResiduals: Float64Array,
    factor: Triangular,
  ): { orbit: OrbitVector; residuals: Float64Array } | null {
    const change = solveTransposed(factor, solveLower(factor, this.gradient(startResiduals)));
    const promised = startResiduals.slice();
    this.columns.forEach((column, j) => {
      for (let i = 0; i < promised.length; i++) promised[i] -= column[i] * change[j];
    });
    let orbit = start.map((value, j) => value - change[j]);
    let best: { orbit: OrbitVector; residuals: Float64Array; cost: number } | null = null;
    for (let pass = 0; pass <= CORRECTIONS; pass++) {
      const residuals = this.residualsOf(orbit);
      if (!residuals) break;
      const cost = sumOfSquares(residuals);
      if (best && cost >= best.cost) break;
      best = { orbit, residuals, cost };
      const error = residuals.map((value, i) => value - promised[i]);
      if (sumOfSquares(error) < SETTLED) break;
      const correction = solveTransposed(factor, solveLower(factor, this.gradient(error)));
      orbit = orbit.map((value, j) => value - correction[j]);
    }
    return best;
  }
}
