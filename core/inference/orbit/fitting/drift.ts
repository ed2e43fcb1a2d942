// How far the unmodelled acceleration has carried an object from the orbit of the epoch. A Kalman filter
// follows that outwards from the epoch, track by track, which integrates it out of the likelihood.
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import { dailyKicksInto, noKicks, walkedDays, type Kicks } from '../../../astro/unmodelled';
import { DIM, dotRows, newMatrix, newVector, subtractScaled } from '../../matrix';
import { absorb, addKicks, shear, turnCovariance, turnVector } from './kalman';
import { SLOPES, turningSlopesInto } from './precession';
import { MISS, ROW, type Rows } from './rows';

const slopes = new Float64Array(SLOPES);
const [gain, elements] = [newVector(), newVector()];
const spare = newMatrix();

export class Drift {
  /** The change of the elements, given the tracks so far; and that at which the rows are taken. */
  readonly mean = newVector();
  readonly about = newVector();
  /** Of the last measurement that was taken in, given the earlier ones. */
  miss = 0.5;
  variance = 0.5;
  private readonly covariance = newMatrix();
  /** The derivatives of `mean` by the parameters at the epoch, one row for each parameter. */
  private readonly byEpoch = newMatrix();
  private readonly kicks = noKicks();
  private nu = 0.5;

  /** The acceleration acts on every orbit of a fit as it does on this one. `more` widens its change of shape and plane. */
  actOn(x: Float64Array, more: number): void {
    const { kicks } = this;
    dailyKicksInto(x, kicks);
    kicks.e += more;
    kicks.lambda += 2 * more;
    kicks.plane += more / 2;
    this.nu = x[0];
  }

  /** About how far an acceleration of 1 m/s a day changes the orbit's shape in `afterS`. */
  shapeChange(afterS: number): number {
    return this.kicks.e * Math.sqrt(walkedDays(this.nu, afterS));
  }

  nuChange(afterS: number): number {
    return (this.kicks.nu + this.kicks.drag[0]) * Math.sqrt(walkedDays(this.nu, afterS));
  }

  /** About how far it moves the object along its orbit. */
  shiftRad(afterS: number): number {
    return 2.5 * this.shapeChange(afterS) + 0.6 * this.nuChange(afterS) * EARTH_RATE_RAD_S * Math.abs(afterS);
  }

  /** Starts from no change, or from one of the size of `kicks`. */
  reset(kicks?: Kicks): void {
    this.mean.fill(0);
    this.covariance.fill(0);
    this.byEpoch.fill(0);
    if (kicks) addKicks(this.covariance, kicks, 1, 0);
  }

  /** Crosses a gap. Far from GEO, `turning` has the elements at its start, since J2 then turns the change too. */
  advance(gapS: number, dailyMS: number, turning: Float64Array | null): void {
    const { mean, covariance, byEpoch } = this;
    const sweptRad = EARTH_RATE_RAD_S * gapS;
    if (turning && covariance[0] > 0 && Math.abs(sweptRad) > 3) {
      turningSlopesInto(turning, gapS, slopes);
      turnVector(mean, 0, 1, slopes, 0);
      for (let j = 0; j < DIM; j++) turnVector(byEpoch, j * DIM, 1, slopes, 0);
      turnCovariance(covariance, slopes, 0);
    }
    mean[3] += sweptRad * mean[0];
    for (let j = 0; j < DIM; j++) byEpoch[j * DIM + 3] += sweptRad * byEpoch[j * DIM];
    shear(covariance, sweptRad);
    addKicks(covariance, this.kicks, dailyMS * dailyMS * walkedDays(this.nu, gapS), sweptRad);
  }

  private missOf(values: Float64Array, at: number, mean: Float64Array): number {
    return values[at + MISS] + dotRows(values, at, mean, 0) - dotRows(values, at, this.about, 0);
  }

  /** What `mean` would become by these rows. The array is valid until the next call. */
  foresee({ values, end }: Rows): Float64Array {
    spare.set(this.covariance);
    elements.set(this.mean);
    for (let at = 0; at < end; at += ROW) {
      const miss = this.missOf(values, at, elements);
      absorb(spare, values, at, gain);
      subtractScaled(elements, 0, gain, miss);
    }
    return elements;
  }

  /** Takes in one row. `by` has its derivatives by the parameters at the epoch, and gets those of `miss`. */
  take(values: Float64Array, at: number, by: Float64Array | null): void {
    const { mean, byEpoch } = this;
    const miss = (this.miss = this.missOf(values, at, mean));
    this.variance = absorb(this.covariance, values, at, gain);
    subtractScaled(mean, 0, gain, miss);
    for (let j = 0; by && j < DIM; j++) {
      by[j] += dotRows(values, at, byEpoch, j * DIM);
      subtractScaled(byEpoch, j * DIM, gain, by[j]);
    }
  }
}
