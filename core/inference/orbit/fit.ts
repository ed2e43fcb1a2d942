// Gauss-Newton fits in equinoctial elements, with a Gaussian prior as the regulariser. Working from
// initial values needs no Lambert solver, which is singular at gaps of 12 and 24 hours.
import { backSolve, cholesky, copyVector, DIM, forwardSolve, newMatrix, newVector } from '../matrix';
import { LN_TWO_PI } from '../numeric';
import type { Prior } from '../prior/prior';
import { Expansion, type Likelihood } from './likelihood';

/** Independent Gaussians on some of the parameters; the others have precision 0. */
export interface Regulariser {
  mean: Float64Array;
  precision: Float64Array;
  /** The log of the Gaussians' density at the mean. */
  lnPeak: number;
}

export interface Gaussian {
  mean: number;
  sd: number;
}

export function regulariser(prior: Prior, shapeIndex: number, areaToMass: Gaussian): Regulariser {
  const { nu, nuSd, eSd, pinned } = prior.shapes[shapeIndex];
  const planeSd = pinned?.sd ?? Infinity;
  const sds = [nuSd, eSd, eSd, Infinity, planeSd, planeSd, areaToMass.sd];
  return {
    mean: Float64Array.of(nu, 0, 0, 0, prior.equatorP, prior.equatorQ, areaToMass.mean),
    precision: Float64Array.from(sds, (sd) => 1 / (sd * sd)),
    lnPeak: sds.reduce((total, sd) => (sd < Infinity ? total - Math.log(sd) - LN_TWO_PI / 2 : total), 0),
  };
}

/** `failed` is a breakdown of the method, and says nothing about whether an orbit fits. */
export type Outcome = 'converged' | 'no-fit' | 'failed';

const MOST_ITERATIONS = 40;
/** A step is shortened so that it changes no element by more than this. */
const LONGEST_STEP = 0.2;

const next = newVector();

/** The maximum of an expansion times a regulariser. */
export class Fit {
  readonly expansion = new Expansion();
  readonly x = newVector();
  /** From the point of expansion to x. */
  readonly step = newVector();
  /** The Cholesky factor of the posterior's information, and the log of its determinant. */
  readonly factor = newMatrix();
  lnDeterminant = 0.5;
  /** Of the data and the regulariser together, at x, and how much the step lowered it. */
  chi2 = 0.5;
  gain = 0.5;

  /** One linear step from the stored expansion. */
  solve({ mean, precision }: Regulariser): boolean {
    const { expansion, factor, step } = this;
    factor.set(expansion.information);
    let chi2 = expansion.chi2;
    for (let i = 0; i < DIM; i++) {
      const offset = mean[i] - expansion.x[i];
      factor[i * DIM + i] += precision[i];
      step[i] = expansion.pull[i] + precision[i] * offset;
      chi2 += precision[i] * offset * offset;
    }
    this.lnDeterminant = cholesky(factor, DIM);
    if (Number.isNaN(this.lnDeterminant)) return false;
    this.gain = forwardSolve(factor, step, DIM);
    this.chi2 = Math.max(0, chi2 - this.gain);
    backSolve(factor, step, DIM);
    for (let i = 0; i < DIM; i++) this.x[i] = expansion.x[i] + step[i];
    return true;
  }

  /** Whether the last step was too short for the orbit's curvature to matter. */
  isSettled(likelihood: Likelihood): boolean {
    return this.gain < 0.03 || likelihood.size(this.step) ** 2 * likelihood.sharpness < 0.3;
  }

  /** Laplace's integral of the likelihood times the regulariser, over all seven parameters. */
  lnIntegral(likelihood: Likelihood, prior: Regulariser): number {
    return likelihood.lnPeak + prior.lnPeak - 0.5 * this.chi2 + 0.5 * DIM * LN_TWO_PI - this.lnDeterminant;
  }

  /** Fits from `start`, giving up as soon as χ² will plainly stay above `limit`. */
  converge(likelihood: Likelihood, prior: Regulariser, start: Float64Array, limit: number): Outcome {
    copyVector(start, next);
    // Two tracks absorb the forces almost wholly, so most false pairs are refused without integrating.
    if (likelihood.tracks.length > 2 && likelihood.isStale(next) && !likelihood.integrate(next))
      return 'no-fit';
    for (let pass = 0; ; pass++) {
      const rough = likelihood.perturbed && !likelihood.integrated;
      const outcome = this.iterate(likelihood, prior, rough ? limit + likelihood.reachRad : limit);
      if (outcome !== 'converged' || !likelihood.isStale(this.x) || pass === 5) return outcome;
      copyVector(this.x, next);
      if (!likelihood.integrate(next)) return 'no-fit';
    }
  }

  // Full steps are taken even where χ² rises: in a narrow, curved valley a step along the floor leaves
  // it, and the next comes back. Steps are damped only once they start to swing to and fro.
  private iterate(likelihood: Likelihood, prior: Regulariser, limit: number): Outcome {
    let expected = Infinity;
    let damping = 1;
    let lastSize = Infinity;
    let blocked = 0;
    if (likelihood.evaluate(next, this.expansion) === Infinity) return 'no-fit';
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (!this.solve(prior)) return iteration > 0 && expected > limit ? 'no-fit' : 'failed';
      if (this.isSettled(likelihood)) return this.chi2 < limit ? 'converged' : 'no-fit';
      const size = likelihood.size(this.step);
      if (this.chi2 > limit && this.chi2 > 0.7 * expected && (size < 0.1 || iteration > 2)) return 'no-fit';
      if (iteration > 3 && size > 0.7 * lastSize) damping = Math.max(0.15, 0.6 * damping);
      else if (size < 0.3 * lastSize) damping = Math.min(1, 2 * damping);
      expected = this.chi2;
      lastSize = size;
      const { step, expansion } = this;
      const longest = Math.max(Math.abs(step[0] / expansion.x[0]), Math.abs(step[1]), Math.abs(step[2]));
      let share = Math.min(damping, LONGEST_STEP / longest);
      for (;;) {
        for (let i = 0; i < DIM; i++) next[i] = this.x[i] - (1 - share) * step[i];
        if (next[1] ** 2 + next[2] ** 2 < 0.93 && likelihood.evaluate(next, expansion) < Infinity) break;
        // A fit that keeps running into e = 1 wants an orbit that is not bound.
        if (++blocked > 5) return 'no-fit';
        share /= 3;
      }
    }
    // Still swinging, but along a flat floor: the last expansion is as good as any other there.
    if (this.gain < 2 && this.chi2 < limit) return 'converged';
    return expected > limit ? 'no-fit' : 'failed';
  }
}
