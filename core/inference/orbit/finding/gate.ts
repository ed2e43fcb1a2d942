// Predicts from an envelope where on the sky its object may be at another time, and how it may move.
// The prediction is linearised near the place that is asked about, once for each count of revolutions,
// and widened by what the linearisation leaves out.
import { EARTH_RATE_RAD_S, TWO_PI } from '../../../astro/constants';
import { Departure, DEPARTURE_WIDTH } from '../../../astro/departure';
import { Ellipse } from '../../../astro/kepler';
import type { Dynamics } from '../../../astro/records';
import { dailyKicksInto, noKicks, walkedDays } from '../../../astro/unmodelled';
import { backSolve, DIM, dotRows, newMatrix, newVector } from '../../matrix';
import { Aim } from './aim';
import { addKicks } from '../fitting/kalman';
import { forcesEffectRad } from '../fitting/likelihood';
import { Prediction } from './prediction';
import { NODE, type Attributable, type PreparedTrack } from '../track/prepare';
import type { Envelope, Start } from '../fitting/record';
import { Sight } from '../fitting/sight';

/** A patch of sky at one instant. `variance` and `rateVariance` are the largest among its tracks. */
export interface Patch extends Attributable {
  radiusRad: number;
}

/** A patch that holds one track and nothing else. */
export function patchOf(track: PreparedTrack): Patch {
  const { time, direction, rateRadS, siteKm, siteKmS, earthKmS, blur } = track;
  const variance = track.variance + track.sharedVariance + blur.position;
  const rateVariance = track.rateVariance + blur.rate;
  return { time, direction, rateRadS, siteKm, siteKmS, earthKmS, variance, rateVariance, radiusRad: 0.002 };
}

const SIGMAS = 4.5;
const HALF_STEP_S = 8;
/** The forces turn an orbit so slowly that one look at them serves this long for a first test. */
const REFRESH_S = 1800;
/** Up to this long from the epoch, the forces are allowed for without being integrated. */
const UNINTEGRATED_S = 3000;
const MOST_TURNS = 12;

const aim = new Aim();
const sight = new Sight();
const [coarse, ellipse] = [new Ellipse(), new Ellipse()];
const node = new Float64Array(NODE);
const change = new Float64Array(DEPARTURE_WIDTH);
const [osculating, slope, lean, shift, remaining] = [0, 1, 2, 3, 4].map(newVector);

export class Gate {
  /** Whether more counts of revolutions were plausible than were tried. */
  capped = false;
  /** Valid while `sweep` calls back. */
  readonly prediction = new Prediction();
  private envelope!: Envelope;
  private readonly departure = new Departure();
  /** The envelope's covariance, and what the unmodelled acceleration may add by the time of the last refresh. */
  private readonly covariance = newMatrix();
  private readonly kicks = noKicks();
  private dailyMS = 0.5;
  private refreshedS = NaN;
  private driftRad = 0.5;
  /** The prediction's derivatives by the parameters, and its covariance with them. */
  private readonly derivatives = newMatrix();
  private readonly crossCovariance = newMatrix();
  private lnShare = 0.5;

  constructor(private readonly dynamics: Dynamics) {}

  load(envelope: Envelope, dailyMS: number): void {
    this.dailyMS = dailyMS;
    this.covariance.set(envelope.covariance);
    this.envelope = envelope;
    this.lnShare = Math.log(envelope.share);
    this.refreshedS = NaN;
    if (this.dynamics !== 'perturbed') return;
    this.departure.reset(envelope.x, envelope.x[6], envelope.epoch);
    dailyKicksInto(envelope.x, this.kicks);
  }

  private departAt(afterS: number): boolean {
    if (this.dynamics === 'perturbed' && Math.abs(afterS) > UNINTEGRATED_S)
      return this.departure.at(afterS, change);
    change.fill(0);
    return true;
  }

  /** Calls `predicted` for each count of revolutions that could bring the object into the patch. */
  sweep(patch: Patch, predicted: () => void): void {
    const { x, epoch } = this.envelope;
    const c = this.covariance;
    const afterS = patch.time - epoch;
    if (!(Math.abs(afterS - this.refreshedS) < REFRESH_S)) {
      if (!this.departAt(afterS)) return;
      for (let i = 0; i < 6; i++) osculating[i] = x[i] + change[i];
      if (!coarse.set(osculating)) return;
      this.refreshedS = afterS;
      this.driftRad = change[3];
      if (this.dynamics === 'perturbed') {
        // A kick on the way is a change of the epoch's elements with its phase turned back.
        c.set(this.envelope.covariance);
        addKicks(c, this.kicks, this.dailyMS ** 2 * walkedDays(x[0], afterS), -EARTH_RATE_RAD_S * afterS);
      }
    }
    const sweptRad = EARTH_RATE_RAD_S * afterS;
    const perturbed = this.dynamics === 'perturbed';
    const sunlight2 = perturbed ? c[48] * (4e-5 * sweptRad) ** 2 : 0;
    const shape2 = c[0] + c[8] + c[16] + sunlight2;
    const planeRad = patch.radiusRad + 0.003 + SIGMAS * Math.sqrt(4 * (c[32] + c[40]) + 0.05 * shape2);
    if (!aim.at(coarse, patch, planeRad)) return;

    // The true longitude, to first order in e, tells how far along its orbit the object has come.
    slope[0] = sweptRad;
    slope[1] = -2 * aim.cos;
    slope[2] = 2 * aim.sin;
    slope[3] = 1;
    let variance = 0;
    for (let i = 0; i < DIM; i++) {
      lean[i] =
        c[i * DIM] * slope[0] + c[i * DIM + 1] * slope[1] + c[i * DIM + 2] * slope[2] + c[i * DIM + 3];
      variance += lean[i] * slope[i];
    }
    const slow = (aim.radiusKm / coarse.aKm) ** 2 / coarse.b;
    const widthRad = (patch.radiusRad + 0.003) * 1.2 * Math.max(1, slow);
    const second2 = (c[8] + c[16]) * (4 * (1 - coarse.b * coarse.b) + 0.1) + sunlight2;
    const reachRad = widthRad + 0.1 * Math.abs(aim.offPlaneRad) + SIGMAS * Math.sqrt(variance + second2);
    const missRad = aim.meanLongitudeRad(coarse) - (x[3] + x[0] * sweptRad + this.driftRad);
    const nearest = -Math.round(missRad / TWO_PI);
    if (reachRad > TWO_PI * MOST_TURNS) this.capped = true;
    const last = Math.min(nearest + MOST_TURNS, Math.floor((reachRad - missRad) / TWO_PI));
    const first = Math.max(nearest - MOST_TURNS, Math.ceil((-reachRad - missRad) / TWO_PI));
    // An envelope's flat directions are tangents to a curved ridge, so it is best left where it is
    // unless it is spread over far more than the patch.
    const slackRad = (patch.radiusRad + 0.04) * Math.min(1, 0.01 / variance);
    const spread = variance + slackRad * slackRad + 0.25 * patch.radiusRad ** 2 + 1e-5;
    for (let turns = first; turns <= last; turns++) {
      const aheadRad = missRad + TWO_PI * turns;
      const movedRad = Math.sign(aheadRad) * Math.max(0, Math.abs(aheadRad) - slackRad);
      for (let i = 0; i < DIM; i++) shift[i] = (lean[i] * movedRad) / spread;
      if (shift[0] ** 2 + shift[1] ** 2 + shift[2] ** 2 > SIGMAS * SIGMAS * shape2) continue;
      if (this.linearise(patch, afterS) && this.widen(patch, spread, sweptRad)) predicted();
    }
  }

  private place(patch: Patch, afterS: number, stepS: number): void {
    for (let i = 0; i < 3; i++) {
      node[1 + i] = patch.siteKm[i] + stepS * patch.siteKmS[i];
      node[4 + i] = patch.earthKmS[i];
    }
    ellipse.solve(
      osculating[3] + (this.envelope.x[0] + shift[0]) * EARTH_RATE_RAD_S * afterS + ellipse.rateRadS * stepS,
    );
  }

  /** Fills the mean and the derivatives, about the envelope's mean plus `shift`. */
  private linearise(patch: Patch, afterS: number): boolean {
    const { derivatives } = this;
    const { axes, mean } = this.prediction;
    if (!this.departAt(afterS)) return false;
    for (let i = 0; i < 6; i++)
      osculating[i] = this.envelope.x[i] + shift[i] + change[i] + shift[6] * change[6 + i];
    if (!ellipse.set(osculating)) return false;
    this.place(patch, afterS, 0);
    sight.look(ellipse, node, 0);
    const { ux, uy, uz } = sight;
    const along = ellipse.wy * uz - ellipse.wz * uy;
    const [tx, ty, tz] = [along, ellipse.wz * ux - ellipse.wx * uz, ellipse.wx * uy - ellipse.wy * ux];
    const per = 1 / Math.sqrt(tx * tx + ty * ty + tz * tz);
    node[7] = axes[0] = tx * per;
    node[8] = axes[1] = ty * per;
    node[9] = axes[2] = tz * per;
    node[10] = axes[3] = uy * axes[2] - uz * axes[1];
    node[11] = axes[4] = uz * axes[0] - ux * axes[2];
    node[12] = axes[5] = ux * axes[1] - uy * axes[0];
    if (ux * patch.direction[0] + uy * patch.direction[1] + uz * patch.direction[2] < 0.5) return false;
    for (let i = 0; i < 4 * DIM; i++) derivatives[i] = mean[i & 3] = 0;
    for (let side = -1; side <= 1; side += 2) {
      this.place(patch, afterS, side * HALF_STEP_S);
      sight.look(ellipse, node, 0);
      sight.differentiate(ellipse, node, 0);
      for (let axis = 0; axis < 2; axis++) {
        const by = axis ? sight.secondBy : sight.firstBy;
        by[6] = 0;
        for (let i = 0; i < 6; i++) by[6] += by[i] * change[6 + i];
        by[0] += by[3] * EARTH_RATE_RAD_S * (afterS + side * HALF_STEP_S);
        let value = axis ? sight.second : sight.first;
        for (let i = 0; i < DIM; i++) {
          value -= by[i] * shift[i];
          derivatives[axis * DIM + i] += 0.5 * by[i];
          derivatives[(2 + axis) * DIM + i] += (side * by[i]) / (2 * HALF_STEP_S);
        }
        mean[axis] += 0.5 * value;
        mean[2 + axis] += (side * value) / (2 * HALF_STEP_S);
      }
    }
    return true;
  }

  /** Fills the prediction's covariance. */
  private widen(patch: Patch, spread: number, sweptRad: number): boolean {
    const { derivatives, crossCovariance } = this;
    const { factor } = this.prediction;
    const { x } = this.envelope;
    const c = this.covariance;
    for (let i = 0; i < DIM; i++) {
      let along = 0;
      let across = 0;
      let alongRate = 0;
      let acrossRate = 0;
      for (let j = 0; j < DIM; j++) {
        const value = c[i * DIM + j];
        along += derivatives[j] * value;
        across += derivatives[DIM + j] * value;
        alongRate += derivatives[2 * DIM + j] * value;
        acrossRate += derivatives[3 * DIM + j] * value;
      }
      crossCovariance[i] = along;
      crossCovariance[DIM + i] = across;
      crossCovariance[2 * DIM + i] = alongRate;
      crossCovariance[3 * DIM + i] = acrossRate;
    }
    for (let row = 0; row < 4; row++) {
      for (let other = 0; other <= row; other++)
        factor[row * DIM + other] = dotRows(crossCovariance, row * DIM, derivatives, other * DIM);
      // What is still uncertain once the object is known to be in the patch.
      remaining[row] = Math.max(
        0,
        factor[row * DIM + row] - dotRows(derivatives, row * DIM, lean, 0) ** 2 / spread,
      );
    }
    let open = remaining[0];
    let moved = 0;
    for (let i = 0; i < 3; i++) {
      open += Math.max(0, c[i * DIM + i] - (lean[i] * lean[i]) / spread) / (ellipse.b ** 2) ** 2;
      moved += shift[i] * shift[i];
    }
    // The envelope's own flat directions are tangents to a curved ridge, and leave it to second order.
    const bend2 = 0.25 * (open + moved) ** 2 * Math.min(1, sweptRad * sweptRad) ** 2;
    const swept = Math.abs(sweptRad);
    const forcesRad = this.dynamics === 'perturbed' ? forcesEffectRad(x, swept) : 0;
    const unknown = swept * (1 / EARTH_RATE_RAD_S) > UNINTEGRATED_S ? 4 * (open + moved) : 1;
    const floor = patch.variance + forcesRad * forcesRad * unknown + 1e-12;
    const rate2 = ellipse.rateRadS ** 2;
    factor[0] += floor + open * remaining[0] + bend2;
    factor[8] += floor + open * (remaining[1] + 0.05 * remaining[0]) + 0.03 * bend2;
    factor[16] += patch.rateVariance + open * (remaining[2] + rate2 * remaining[0]) + rate2 * (bend2 + 1e-7);
    factor[24] +=
      patch.rateVariance + open * (remaining[3] + 0.05 * remaining[2]) + rate2 * (0.03 * bend2 + 1e-7);
    return this.prediction.seal(this.lnShare);
  }

  /** The envelope's mean, updated by the sighting whose χ² was last taken. */
  start(): Start {
    const { shape, epoch } = this.envelope;
    const x = this.envelope.x.slice();
    const { factor, offset } = this.prediction;
    backSolve(factor, offset, 4);
    for (let row = 0; row < 4; row++) {
      for (let i = 0; i < DIM; i++) x[i] += this.crossCovariance[row * DIM + i] * offset[row];
    }
    return { shape, epoch, x };
  }
}
