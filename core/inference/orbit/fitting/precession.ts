// How J2's steady effect on an orbit changes with its elements. A stored departure leaves that out, and far
// from GEO, after a revolution, it is as large as what the tracks say: a fit that ignored it would diverge.
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import { meanNu, secularDriftInto } from '../../../astro/secular';
import { wrapSigned } from '../../../astro/vector';

const ELEMENTS = 6;
/** Slopes are stored for each element in turn: the change of all six for a unit change of that one. */
export const SLOPES = ELEMENTS * ELEMENTS;
const NUDGE = 1e-6;

const [nudged, drift, nudgedDrift, direct, excessBy] = [0, 1, 2, 3, 4].map(() => new Float64Array(ELEMENTS));

function nudge(x: Float64Array, j: number): Float64Array {
  for (let i = 0; i < ELEMENTS; i++) nudged[i] = x[i] + (i === j ? NUDGE : 0);
  return nudged;
}

/** Writes, from `out[at]` on, the slopes of the turning of the orbit x in `afterS`. */
export function turningSlopesInto(x: Float64Array, afterS: number, out: Float64Array, at = 0): void {
  secularDriftInto(x, afterS, drift);
  for (let j = 0; j < ELEMENTS; j++) {
    const bound = secularDriftInto(nudge(x, j), afterS, nudgedDrift);
    for (let i = 0; i < ELEMENTS; i++) out[at++] = bound ? (nudgedDrift[i] - drift[i]) / NUDGE : 0;
  }
}

export class Precession {
  private slopes = new Float64Array(0);

  /** Stores the slopes about the osculating orbit x, at the times of these tracks. */
  prepare(x: Float64Array, epoch: number, tracks: readonly { time: number }[]): void {
    if (this.slopes.length < tracks.length * SLOPES)
      this.slopes = new Float64Array(2 * tracks.length * SLOPES);
    const excess = meanNu(x) - x[0];
    for (let j = 0; j < ELEMENTS; j++) excessBy[j] = (meanNu(nudge(x, j)) - nudged[0] - excess) / NUDGE || 0;
    tracks.forEach(({ time }, t) => {
      turningSlopesInto(x, time - epoch, this.slopes, t * SLOPES);
      for (let j = 0; j < ELEMENTS; j++)
        this.slopes[t * SLOPES + j * ELEMENTS + 3] += excessBy[j] * EARTH_RATE_RAD_S * (time - epoch);
    });
  }

  /** Adds to the `osculating` elements at a track what comes of x differing from `reference`. */
  shift(track: number, x: Float64Array, reference: Float64Array, osculating: Float64Array): void {
    for (let j = 0, at = track * SLOPES; j < ELEMENTS; j++) {
      const apart = j === 3 ? wrapSigned(x[j] - reference[j]) : x[j] - reference[j];
      for (let i = 0; i < ELEMENTS; i++) osculating[i] += this.slopes[at++] * apart;
    }
  }

  /** Turns derivatives by the osculating elements at a track into derivatives by those of the epoch. */
  chain(track: number, by: Float64Array): void {
    for (let i = 0; i < ELEMENTS; i++) direct[i] = by[i];
    for (let j = 0, at = track * SLOPES; j < ELEMENTS; j++) {
      for (let i = 0; i < ELEMENTS; i++) by[j] += this.slopes[at++] * direct[i];
    }
  }
}
