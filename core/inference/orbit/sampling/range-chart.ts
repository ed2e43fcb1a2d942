// Coordinates tied to one track, in which its posterior is nearly flat: two offsets on the sky, their
// rates, the area-to-mass ratio, then the two that a short track leaves open, log range and range rate.
import { MU_KM3_S2 } from '../../../astro/constants';
import { elementsInto, Ellipse, semiMajorAxisKm } from '../../../astro/kepler';
import { dot, skyAxes, wrapSigned } from '../../../astro/vector';
import { DIM, newVector } from '../../matrix';
import type { Attributable } from '../track/prepare';

export const AREA = 4;
export const LN_RANGE = 5;
export const RANGE_RATE = 6;

/** Steps for differencing, each about 1e-7 of its coordinate's scale. */
const NUDGES = [1e-7, 1e-7, 1e-11, 1e-11, 0, 1e-7, 3e-7];

const ellipse = new Ellipse();
const state = new Float64Array(6);
const nudged = newVector();

export class RangeChart {
  /** For each Cartesian axis: the direction, east, north, the site's position and its velocity. */
  private readonly axes = new Float64Array(15);
  /** The track's own rates to the east and north. */
  readonly rateE: number;
  readonly rateN: number;

  constructor(track: Attributable) {
    const { east, north } = skyAxes(track.direction);
    for (let i = 0; i < 3; i++) {
      this.axes.set([track.direction[i], east[i], north[i], track.siteKm[i], track.siteKmS[i]], 5 * i);
    }
    this.rateE = dot(track.rateRadS, east);
    this.rateN = dot(track.rateRadS, north);
  }

  /** False where the orbit is not bound. */
  toElements(y: Float64Array, x: Float64Array): boolean {
    const { axes } = this;
    const rangeKm = Math.exp(y[LN_RANGE]);
    for (let i = 0, at = 0; i < 3; i++, at += 5) {
      const along = axes[at] + y[0] * axes[at + 1] + y[1] * axes[at + 2];
      state[i] = axes[at + 3] + rangeKm * along;
      state[3 + i] =
        axes[at + 4] + y[RANGE_RATE] * along + rangeKm * (y[2] * axes[at + 1] + y[3] * axes[at + 2]);
    }
    x[6] = y[AREA];
    return elementsInto(state, x);
  }

  fromElements(x: Float64Array, y: Float64Array): boolean {
    if (!ellipse.set(x)) return false;
    ellipse.solve(x[3]);
    ellipse.stateInto(state);
    const { axes } = this;
    const along = (axis: number, of: number): number => {
      let total = 0;
      for (let i = 0; i < 3; i++) total += axes[5 * i + axis] * (state[3 * of + i] - axes[5 * i + 3 + of]);
      return total;
    };
    const rangeKm = along(0, 0);
    y[0] = along(1, 0) / rangeKm;
    y[1] = along(2, 0) / rangeKm;
    y[RANGE_RATE] = along(0, 1);
    y[2] = (along(1, 1) - y[RANGE_RATE] * y[0]) / rangeKm;
    y[3] = (along(2, 1) - y[RANGE_RATE] * y[1]) / rangeKm;
    y[AREA] = x[6];
    y[LN_RANGE] = Math.log(rangeKm);
    return rangeKm > 0;
  }

  /** Writes ∂x/∂y for the first `count` coordinates, one to a row; x must be the elements of y. */
  derivativesInto(y: Float64Array, x: Float64Array, count: number, out: Float64Array): boolean {
    for (let j = 0; j < count; j++) {
      const row = j * DIM;
      if (j === AREA) {
        out.fill(0, row, row + 6);
        out[row + 6] = 1;
        continue;
      }
      const value = y[j];
      y[j] += NUDGES[j];
      const bound = this.toElements(y, nudged);
      const per = 1 / (y[j] - value);
      y[j] = value;
      if (!bound) return false;
      for (let i = 0; i < DIM; i++)
        out[row + i] = (i === 3 ? wrapSigned(nudged[i] - x[i]) : nudged[i] - x[i]) * per;
    }
    return true;
  }
}

/** |∂x/∂y|: the elements' volume by the state's, times ρ⁵. */
export function chartJacobian(x: Float64Array, lnRange: number): number {
  const aKm = semiMajorAxisKm(x[0]);
  const tilt = 1 + x[4] * x[4] + x[5] * x[5];
  return (0.75 * x[0] * tilt * tilt * Math.exp(5 * lnRange)) / (MU_KM3_S2 * aKm * Math.sqrt(MU_KM3_S2 * aKm));
}
