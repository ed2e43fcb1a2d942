// How the turning of an orbit by J2 changes with its elements. A stored departure leaves that out, and far
// from GEO, after some days, it is as large as what the tracks say: a fit that ignored it would diverge.
import { secularDriftInto } from '../../../astro/secular';

const ELEMENTS = 6;
const NUDGE = 1e-6;

const [nudged, drift, nudgedDrift, direct] = [0, 1, 2, 3].map(() => new Float64Array(ELEMENTS));

export class Precession {
  /** For each node and each element, the change of the six osculating elements. */
  private slopes = new Float64Array(0);

  /** Stores the slopes about the orbit x, at these times from its epoch. */
  prepare(x: Float64Array, aftersS: readonly number[]): void {
    const size = aftersS.length * ELEMENTS * ELEMENTS;
    if (this.slopes.length < size) this.slopes = new Float64Array(2 * size);
    let at = 0;
    for (const afterS of aftersS) {
      secularDriftInto(x, afterS, drift);
      for (let j = 0; j < ELEMENTS; j++) {
        for (let i = 0; i < ELEMENTS; i++) nudged[i] = x[i] + (i === j ? NUDGE : 0);
        const bound = secularDriftInto(nudged, afterS, nudgedDrift);
        for (let i = 0; i < ELEMENTS; i++)
          this.slopes[at++] = bound ? (nudgedDrift[i] - drift[i]) / NUDGE : 0;
      }
    }
  }

  /** Adds to a node's `osculating` elements what comes of x differing from `reference`. */
  shift(node: number, x: Float64Array, reference: Float64Array, osculating: Float64Array): void {
    for (let j = 0, at = node * ELEMENTS * ELEMENTS; j < ELEMENTS; j++) {
      for (let i = 0; i < ELEMENTS; i++) osculating[i] += this.slopes[at++] * (x[j] - reference[j]);
    }
  }

  /** Turns derivatives by a node's osculating elements into derivatives by those of the epoch. */
  chain(node: number, by: Float64Array): void {
    for (let i = 0; i < ELEMENTS; i++) direct[i] = by[i];
    for (let j = 0, at = node * ELEMENTS * ELEMENTS; j < ELEMENTS; j++) {
      for (let i = 0; i < ELEMENTS; i++) by[j] += this.slopes[at++] * direct[i];
    }
  }
}
