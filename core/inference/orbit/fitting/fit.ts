// Gauss-Newton fits in equinoctial elements, with a Gaussian prior as the regulariser. Working from
// initial values needs no Lambert solver, which is singular at gaps of 12 and 24 hours.
import { backSolve, cholesky, copyVector, DIM, forwardSolve, newMatrix, newVector } from '../../matrix';
import { LN_TWO_PI } from '../../numeric';
import { highestEccentricity, type Prior } from '../../prior/prior';
import { Expansion } from './expansion';
import { STRAIGHT_SIGMAS, type Likelihood } from './likelihood';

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

/** Moves its plane from the equator to where the forces have taken that since the first track. */
export function centredOnPlane(gaussians: Regulariser, prior: Prior, likelihood: Likelihood): Regulariser {
  gaussians.mean[4] = prior.equatorP + likelihood.sinceFirst(4);
  gaussians.mean[5] = prior.equatorQ + likelihood.sinceFirst(5);
  return gaussians;
}

/** What Gauss-Newton needs of a likelihood. */
export interface Objective {
  /** χ² at x, with `expansion` filled; Infinity where x is no orbit. */
  evaluate(x: Float64Array, expansion: Expansion): number;
  /** About how far a step moves the orbit, in radians, and 1/σ of the most precise measurement. */
  size(step: Float64Array): number;
  sharpness: number;
}

/** `failed` is a breakdown of the method, and says nothing about whether an orbit fits. */
export type Outcome = 'converged' | 'no-fit' | 'failed';

const MOST_ITERATIONS = 30;
const LONGEST_STEP = 0.2;

/** A linear forecast of χ² this many times the limit is trusted once the first steps are made. */
const HOPELESS = 30;

const [next, last] = [newVector(), newVector()];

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
  solve({ mean, precision }: Regulariser, damping = 0): boolean {
    const { expansion, factor, step } = this;
    factor.set(expansion.information);
    let chi2 = expansion.chi2;
    for (let i = 0; i < DIM; i++) {
      const offset = mean[i] - expansion.x[i];
      factor[i * DIM + i] += precision[i] + (i < 3 ? damping : 0);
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
  isSettled(likelihood: Objective): boolean {
    return this.gain < 0.1 || likelihood.size(this.step) ** 2 * likelihood.sharpness < STRAIGHT_SIGMAS;
  }

  /** Laplace's integral of the likelihood times the regulariser, over all seven parameters. */
  lnIntegral(prior: Regulariser): number {
    return (
      this.expansion.lnPeak + prior.lnPeak - 0.5 * this.chi2 + 0.5 * DIM * LN_TWO_PI - this.lnDeterminant
    );
  }

  /** Fits from `start`, giving up as soon as χ² will plainly stay above `limit`. */
  converge(likelihood: Likelihood, prior: Regulariser, start: Float64Array, limit: number): Outcome {
    copyVector(start, next);
    likelihood.priorSd = 1 / Math.sqrt(prior.precision[1]);
    // Most false pairs are refused without integrating.
    if (likelihood.isStale(next) && !likelihood.absorbsForces(next) && !likelihood.integrate(next))
      return 'no-fit';
    for (let pass = 0; ; pass++) {
      const rough = likelihood.perturbed && !likelihood.integrated;
      const outcome = this.iterate(likelihood, prior, next, rough ? limit + 10 : limit);
      if (outcome !== 'converged' || !likelihood.isStale(this.x) || pass === 5) return outcome;
      copyVector(this.x, next);
      if (!likelihood.integrate(next)) return 'no-fit';
    }
  }

  // Steps are taken even where χ² rises: in a narrow, curved valley a step along the floor leaves it,
  // and the next comes back. So only their length along the floor is limited, and more so once they swing.
  iterate(likelihood: Objective, prior: Regulariser, start: Float64Array, limit: number): Outcome {
    copyVector(start, next);
    const { step, expansion } = this;
    let expected = Infinity;
    let radius = LONGEST_STEP;
    let blocked = 0;
    last.fill(0);
    if (likelihood.evaluate(next, expansion) === Infinity) return 'no-fit';
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (!this.solve(prior)) return iteration > 0 && expected > limit ? 'no-fit' : 'failed';
      if (this.isSettled(likelihood)) return this.chi2 < limit ? 'converged' : 'no-fit';
      const falling = this.chi2 < 0.7 * expected;
      if (this.chi2 > limit && !falling && (iteration > 2 || likelihood.size(step) < 0.1)) return 'no-fit';
      if (this.chi2 > HOPELESS * limit && (iteration > 1 || likelihood.size(step) < 0.02)) return 'no-fit';
      expected = this.chi2;
      const turn = step[0] * last[0] + step[1] * last[1] + step[2] * last[2];
      if (turn < -0.5 * shapeLength(last) ** 2) radius = Math.max(0.5 * shapeLength(last), 1e-6);
      else if (turn > 0) radius = Math.min(LONGEST_STEP, 1.3 * radius);
      for (;;) {
        this.restrain(prior, radius);
        copyVector(this.x, next);
        if (next[1] ** 2 + next[2] ** 2 < 0.9 && next[0] > 0.05) break;
        // A fit that keeps running into e = 1 wants an orbit that is not bound.
        if (++blocked > 6) return 'no-fit';
        radius = shapeLength(step) / 3;
      }
      copyVector(step, last);
      if (likelihood.evaluate(next, expansion) === Infinity) return 'no-fit';
    }
    // Still creeping, but along a flat floor: the last expansion is as good as any other there.
    if (this.solve(prior) && this.gain < 2 && this.chi2 < limit) return 'converged';
    const possible = Math.hypot(next[1], next[2]) < highestEccentricity(next[0]);
    return expected > limit || !possible ? 'no-fit' : 'failed';
  }

  /** Levenberg's damping, raised until the step changes the orbit's size and shape by at most `radius`. */
  private restrain(prior: Regulariser, radius: number): void {
    const { step } = this;
    for (let damping = 1 / radius, tries = 0; shapeLength(step) > radius && tries < 5; tries++) {
      this.solve(prior, damping);
      damping *= 8 * Math.max(1, shapeLength(step) / radius);
    }
    const share = Math.min(1, radius / shapeLength(step));
    for (let i = 0; share < 1 && i < DIM; i++) this.x[i] = this.expansion.x[i] + (step[i] *= share);
  }
}

const shapeLength = (step: Float64Array): number =>
  Math.sqrt(0.25 * step[0] ** 2 + step[1] ** 2 + step[2] ** 2);
