// A track's path as a polynomial in time, in the polynomials that are orthonormal under its own times
// and weights. Its values at the zeros of the next polynomial, with Gauss's quadrature weights, are
// *normal points*: a few independent measurements that hold all that the track says about any path of
// that degree, and that are still exact for a path one degree higher.
import type { Vector3 } from '../../../astro/records';
import type { Instant } from '../../../astro/time';
import { add, scale } from '../../../astro/vector';

export interface WeightedPoint {
  time: Instant;
  direction: Vector3;
  /** 1/σ², with σ in radians. */
  weight: number;
}

export class TrackPolynomial {
  /** The weighted mean time. */
  readonly centre: Instant;
  private readonly halfSpanS: number;
  /** The three-term recurrence: b[k+1] P[k+1] = (x − a[k]) P[k] − b[k] P[k−1], with P[0] = 1/b[0]. */
  private readonly a: number[] = [];
  private readonly b: number[] = [];
  private readonly coefficients: Vector3[] = [];

  /** `terms` must not exceed the number of distinct times. */
  constructor(
    points: readonly WeightedPoint[],
    readonly terms: number,
  ) {
    const first = points[0].time;
    const total = points.reduce((sum, point) => sum + point.weight, 0);
    this.centre = first + points.reduce((sum, point) => sum + point.weight * (point.time - first), 0) / total;
    this.halfSpanS = (points[points.length - 1].time - first) / 2 || 1;
    const xs = points.map((point) => this.abscissa(point.time));
    let before = xs.map(() => 0);
    let current = xs.map(() => 1);
    for (let k = 0; k < terms; k++) {
      const size = Math.sqrt(current.reduce((sum, value, i) => sum + points[i].weight * value * value, 0));
      const values = current.map((value) => value / size);
      const mean = values.reduce((sum, value, i) => sum + points[i].weight * value * value * xs[i], 0);
      this.b.push(size);
      this.a.push(mean);
      this.coefficients.push(
        points.reduce<Vector3>(
          (sum, point, i) => add(sum, point.direction, point.weight * values[i]),
          [0, 0, 0],
        ),
      );
      const previous = before;
      current = values.map((value, i) => (xs[i] - mean) * value - size * previous[i]);
      before = values;
    }
  }

  private abscissa(time: Instant): number {
    return (time - this.centre) / this.halfSpanS;
  }

  /** The path and its rate per second, with the variance of each on one axis. */
  at(time: Instant): { value: Vector3; variance: number; rate: Vector3; rateVariance: number } {
    const x = this.abscissa(time);
    let value: Vector3 = [0, 0, 0];
    let rate: Vector3 = [0, 0, 0];
    let [variance, rateVariance] = [0, 0];
    let [p, before, slope, slopeBefore] = [1 / this.b[0], 0, 0, 0];
    for (let k = 0; k < this.terms; k++) {
      value = add(value, this.coefficients[k], p);
      rate = add(rate, this.coefficients[k], slope);
      variance += p * p;
      rateVariance += slope * slope;
      const next = ((x - this.a[k]) * p - this.b[k] * before) / this.b[k + 1];
      const nextSlope = (p + (x - this.a[k]) * slope - this.b[k] * slopeBefore) / this.b[k + 1];
      before = p;
      p = next;
      slopeBefore = slope;
      slope = nextSlope;
    }
    return {
      value,
      variance,
      rate: scale(rate, 1 / this.halfSpanS),
      rateVariance: rateVariance / this.halfSpanS ** 2,
    };
  }

  /** The times of the normal points: the recurrence matrix's eigenvalues, by Sturm's bisection. */
  nodeTimes(): Instant[] {
    const { a, b, terms } = this;
    const countBelow = (x: number): number => {
      let count = 0;
      for (let k = 0, pivot = 1; k < terms; k++) {
        pivot = a[k] - x - (k > 0 ? (b[k] * b[k]) / pivot : 0) || 1e-300;
        if (pivot < 0) count++;
      }
      return count;
    };
    return a.map((_, index) => {
      let low = -2;
      for (let width = 2; width > 1e-9; width /= 2) if (countBelow(low + width) <= index) low += width;
      return this.centre + low * this.halfSpanS;
    });
  }
}
