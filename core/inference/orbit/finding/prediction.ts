// A Gaussian over a position on the sky and its rate, against which tracks are tested.
import { cholesky, forwardSolve, newMatrix, newVector } from '../../matrix';
import { LN_TWO_PI } from '../../numeric';
import type { Attributable } from '../track/prepare';

/** A sighting is a direction and its rate; a patch keeps those of its tracks in one array. */
export const SIGHTING = 6;
/** Beyond this many deviations on any one axis, a sighting is plainly outside. */
const OUTSIDE = 5.5;

const sighting = new Float64Array(SIGHTING);

/** Its four coordinates are the offsets along and across the motion, then their rates. */
export class Prediction {
  /** The unit vectors along and across. */
  readonly axes = new Float64Array(6);
  readonly mean = newVector();
  /** The covariance, which `seal` replaces by its Cholesky factor. */
  readonly factor = newMatrix();
  /** The offsets of the sighting whose χ² was last taken, whitened by that factor. */
  readonly offset = newVector();
  private alongLimit = 0.5;
  private acrossLimit = 0.5;
  /** The rate across the motion that an offset across it leads one to expect, and the limit about that. */
  private acrossSlope = 0.5;
  private acrossRateLimit = 0.5;
  private lnPeak = 0.5;

  /** Makes it ready for tests, with exp(`lnShare`) as its integral. False if the covariance is singular. */
  seal(lnShare: number): boolean {
    const { factor } = this;
    this.alongLimit = OUTSIDE * Math.sqrt(factor[0]);
    this.acrossLimit = OUTSIDE * Math.sqrt(factor[8]);
    this.acrossSlope = factor[22] / factor[8];
    this.acrossRateLimit = OUTSIDE * Math.sqrt(factor[24] - this.acrossSlope * factor[22]);
    this.lnPeak = lnShare - cholesky(factor, 4) - 2 * LN_TWO_PI;
    return !Number.isNaN(this.lnPeak);
  }

  /** The place in `sightings`, from `from` on, of the next that is not plainly outside the prediction; or −1. */
  nextNear(sightings: Float64Array, from: number): number {
    const { axes, acrossLimit, acrossSlope, acrossRateLimit } = this;
    const x = axes[3];
    const y = axes[4];
    const z = axes[5];
    const centre = this.mean[1];
    const centreRate = this.mean[3];
    for (let at = from; at < sightings.length; at += SIGHTING) {
      const across = sightings[at] * x + sightings[at + 1] * y + sightings[at + 2] * z - centre;
      const rate = sightings[at + 3] * x + sightings[at + 4] * y + sightings[at + 5] * z - centreRate;
      if (
        Math.max(Math.abs(across) - acrossLimit, Math.abs(rate - acrossSlope * across) - acrossRateLimit) < 0
      )
        return at;
    }
    return -1;
  }

  /** The χ² of one sighting against the prediction; Infinity if it is plainly outside. */
  chi2At(sightings: Float64Array, at: number): number {
    const { axes, mean, offset } = this;
    for (let row = 0; row < 4; row++) {
      const from = at + 3 * (row >> 1);
      const axis = 3 * (row & 1);
      offset[row] =
        sightings[from] * axes[axis] +
        sightings[from + 1] * axes[axis + 1] +
        sightings[from + 2] * axes[axis + 2] -
        mean[row];
    }
    if (Math.abs(offset[0]) > this.alongLimit || Math.abs(offset[1]) > this.acrossLimit) return Infinity;
    return forwardSolve(this.factor, offset, 4);
  }

  chi2({ direction, rateRadS }: Attributable): number {
    sighting.set(direction);
    sighting.set(rateRadS, 3);
    return this.chi2At(sighting, 0);
  }

  /** The log density of a position and rate with that χ². */
  lnDensity(chi2: number): number {
    return this.lnPeak - 0.5 * chi2;
  }
}
