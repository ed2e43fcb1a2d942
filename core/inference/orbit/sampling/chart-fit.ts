// Gauss-Newton in a track's range coordinates: over the five that the data fix, or over all seven.
import { backSolve, cholesky, DIM, forwardSolve, newMatrix, newVector } from '../../matrix';
import type { Regulariser } from '../fitting/fit';
import { Expansion } from '../fitting/expansion';
import type { Likelihood } from '../fitting/likelihood';
import { LN_RANGE, RANGE_RATE, type RangeChart } from './range-chart';

/** The coordinates before log range and range rate. */
export const FAST = 5;

/** A Gaussian that holds a fit near one place in log range and range rate. */
export interface Tether {
  lnRange: number;
  rangeRate: number;
  lnRangeSd: number;
  rangeRateSd: number;
}

const expansion = new Expansion();
const derivatives = newMatrix();
const [row, step] = [newVector(), newVector()];

export class ChartFit {
  /** The Cholesky factor of the information, the log of its determinant, and χ² with the Gaussians. */
  readonly factor = newMatrix();
  lnDeterminant = 0.5;
  chi2 = 0.5;
  readonly x = newVector();
  /** Whether the forces are integrated again as the fit moves. */
  tracksForces = false;
  /** The `Likelihood.work` at which a covering with beads stops. */
  mostWork = Infinity;

  constructor(
    readonly likelihood: Likelihood,
    readonly chart: RangeChart,
  ) {}

  /** Moves y to the maximum: with a tether over all its coordinates, without one over the fast ones. */
  settle(y: Float64Array, prior: Regulariser, tether: Tether | null): boolean {
    const size = tether ? DIM : FAST;
    const { likelihood, x } = this;
    let share = 1;
    for (let iteration = 0; iteration < 12; iteration++) {
      const usable =
        this.chart.toElements(y, x) &&
        (!(this.tracksForces && likelihood.isStale(x)) || likelihood.integrate(x)) &&
        likelihood.evaluate(x, expansion) < Infinity &&
        this.chart.derivativesInto(y, x, size, derivatives);
      if (!usable) {
        if (iteration === 0) return false;
        share /= 2;
        for (let i = 0; i < size; i++) y[i] -= share * step[i];
        continue;
      }
      this.assemble(prior, size);
      if (tether) this.tie(y, tether);
      this.lnDeterminant = cholesky(this.factor, size);
      if (Number.isNaN(this.lnDeterminant)) return false;
      const gain = forwardSolve(this.factor, step, size);
      this.chi2 -= gain;
      backSolve(this.factor, step, size);
      for (let i = 0; i < size; i++) y[i] += step[i];
      share = 1;
      // The size of the step in radians; its square, times the sharpness, is the error left in it.
      const slow = tether ? Math.abs(step[LN_RANGE]) + Math.abs(step[RANGE_RATE]) / 3 : 0;
      const moved =
        slow + Math.abs(step[0]) + Math.abs(step[1]) + 14000 * (Math.abs(step[2]) + Math.abs(step[3]));
      const leverage = Math.max(likelihood.reachRad, 0.002);
      const settled = gain < 0.1 || 3 * moved * moved * leverage * likelihood.sharpness < 0.2;
      if (settled && !(this.tracksForces && this.chart.toElements(y, x) && likelihood.isStale(x)))
        return true;
    }
    return false;
  }

  private assemble({ mean, precision }: Regulariser, size: number): void {
    const { information, pull } = expansion;
    this.chi2 = expansion.chi2;
    for (let i = 0; i < DIM; i++) {
      const offset = mean[i] - this.x[i];
      information[i * DIM + i] += precision[i];
      pull[i] += precision[i] * offset;
      this.chi2 += precision[i] * offset * offset;
      for (let j = 0; j < i; j++) information[j * DIM + i] = information[i * DIM + j];
    }
    for (let a = 0; a < size; a++) {
      step[a] = 0;
      for (let i = 0; i < DIM; i++) {
        let value = 0;
        for (let j = 0; j < DIM; j++) value += information[i * DIM + j] * derivatives[a * DIM + j];
        row[i] = value;
        step[a] += pull[i] * derivatives[a * DIM + i];
      }
      for (let b = 0; b <= a; b++) {
        let value = 0;
        for (let i = 0; i < DIM; i++) value += row[i] * derivatives[b * DIM + i];
        this.factor[a * DIM + b] = value;
      }
    }
  }

  private tie(y: Float64Array, tether: Tether): void {
    for (let i = LN_RANGE; i <= RANGE_RATE; i++) {
      const offset = (i === LN_RANGE ? tether.lnRange : tether.rangeRate) - y[i];
      const precision = 1 / (i === LN_RANGE ? tether.lnRangeSd : tether.rangeRateSd) ** 2;
      this.factor[i * DIM + i] += precision;
      step[i] += precision * offset;
      this.chi2 += precision * offset * offset;
    }
  }
}
