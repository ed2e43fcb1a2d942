// Perturbed motion as Kepler motion plus a departure of the elements. The departure is integrated once
// for a reference orbit, by Gauss's equations, and then serves every orbit near it: it changes by about
// one part in a thousand when the elements do.
import { EARTH_RADIUS_KM, EARTH_RATE_RAD_S, MU_KM3_S2 } from './constants';
import { ForceField } from './forces';
import { Ellipse } from './kepler';
import type { Instant } from './time';

/** A departure of the element vector (0–5), then its derivative by area-to-mass ratio (6–11). */
export const DEPARTURE_WIDTH = 12;
const W = DEPARTURE_WIDTH;
/** A stored step: its two times since the epoch, then value and rate at its start and at its end. */
const STEP = 2 + 4 * W;

/** Steps sweep about this angle of the orbit. The fine one holds a GEO orbit to a few metres in days. */
export const FINE_STEP_RAD = 0.12;
export const COARSE_STEP_RAD = 0.45;

const field = new ForceField();
const ellipse = new Ellipse();
const elements = new Float64Array(6);
const state = new Float64Array(6);
const push = new Float64Array(6);
const trial = new Float64Array(W);
const [k1, k2, k3, k4] = [0, 1, 2, 3].map(() => new Float64Array(W));

/** Gauss's equations: the element rates that the acceleration at `push[from]` causes on `ellipse`. */
function elementRates(from: number, out: Float64Array, at: number): void {
  const { x, y, vx, vy, h, k, p, q, b, aKm } = ellipse;
  const f = push[from] * ellipse.fx + push[from + 1] * ellipse.fy + push[from + 2] * ellipse.fz;
  const g = push[from] * ellipse.gx + push[from + 1] * ellipse.gy + push[from + 2] * ellipse.gz;
  const w = push[from] * ellipse.wx + push[from + 1] * ellipse.wy + push[from + 2] * ellipse.wz;
  const perSpin = 1 / (ellipse.rateRadS * aKm * aKm * b);
  const twist = (q * y - p * x) * w * perSpin;
  const hRate = ((2 * vx * y - x * vy) * f - x * vx * g) * (1 / MU_KM3_S2) + k * twist;
  const kRate = ((2 * x * vy - vx * y) * g - y * vy * f) * (1 / MU_KM3_S2) - h * twist;
  const tilt = 0.5 * (1 + p * p + q * q) * w * perSpin;
  out[at] = (-3 / MU_KM3_S2) * ellipse.nu * aKm * (vx * f + vy * g);
  out[at + 1] = hRate;
  out[at + 2] = kRate;
  out[at + 3] = -2 * (x * f + y * g) * perSpin * b + (k * hRate - h * kRate) / (1 + b) + twist * b;
  out[at + 4] = tilt * y;
  out[at + 5] = tilt * x;
}

/** The steps in one direction of time. */
class Leg {
  steps = new Float64Array(16 * STEP);
  count = 0;
  reachS = 0;
  readonly value = new Float64Array(W);
}

export class Departure {
  /** The element vector and the area-to-mass ratio that were integrated. */
  readonly reference = new Float64Array(7);
  epoch: Instant = 0.5;
  private readonly forward = new Leg();
  private readonly backward = new Leg();

  /** A change of step takes effect from the next `reset`. */
  constructor(public stepRad = COARSE_STEP_RAD) {}

  /** Starts afresh. Steps are taken on demand, and do not depend on the times that are asked for. */
  reset(vector: Float64Array, areaToMass: number, epoch: Instant): void {
    for (let i = 0; i < 6; i++) this.reference[i] = vector[i];
    this.reference[6] = areaToMass;
    this.epoch = epoch;
    for (let side = 0; side < 2; side++) {
      const leg = side ? this.backward : this.forward;
      leg.count = leg.reachS = 0;
      leg.value.fill(0);
    }
  }

  /** Writes the departure `afterS` seconds from the epoch. False if the orbit is no longer an ellipse. */
  at(afterS: number, out: Float64Array): boolean {
    const sign = afterS < 0 ? -1 : 1;
    const leg = sign < 0 ? this.backward : this.forward;
    while (leg.count === 0 || sign * (afterS - leg.reachS) > 0) if (!this.step(leg, sign)) return false;
    const { steps } = leg;
    let low = 0;
    for (let high = leg.count - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (sign * (afterS - steps[middle * STEP + 1]) > 0) low = middle + 1;
      else high = middle;
    }
    const at = low * STEP + 2;
    const span = steps[at - 1] - steps[at - 2];
    const u = (afterS - steps[at - 2]) / span;
    const end = u * u * (3 - 2 * u);
    const startRate = span * u * (1 - u) * (1 - u);
    const endRate = span * u * u * (u - 1);
    for (let i = 0; i < W; i++) {
      const j = at + i;
      out[i] =
        (1 - end) * steps[j] + startRate * steps[j + W] + end * steps[j + 2 * W] + endRate * steps[j + 3 * W];
    }
    return true;
  }

  /** Puts `ellipse` and `state` at the reference orbit's place. */
  private place(afterS: number, value: Float64Array): boolean {
    for (let i = 0; i < 6; i++) elements[i] = this.reference[i] + value[i];
    if (!ellipse.adjust(elements)) return false;
    ellipse.solve(elements[3] + this.reference[0] * EARTH_RATE_RAD_S * afterS);
    ellipse.stateInto(state);
    return true;
  }

  private rates(afterS: number, value: Float64Array, lit: boolean, out: Float64Array): boolean {
    if (!this.place(afterS, value)) return false;
    field.moveTo(this.epoch + afterS);
    this.ratesHere(value, lit, out);
    return true;
  }

  private ratesHere(value: Float64Array, lit: boolean, out: Float64Array): void {
    field.accelerationsInto(state, push);
    elementRates(0, out, 0);
    if (lit) elementRates(3, out, 6);
    else out.fill(0, 6);
    for (let i = 0; i < 6; i++) out[i] += this.reference[6] * out[6 + i];
    out[3] += EARTH_RATE_RAD_S * value[0];
    out[9] += EARTH_RATE_RAD_S * value[6];
  }

  private clearanceKm(afterS: number, value: Float64Array): number {
    this.place(afterS, value);
    return field.shadowClearanceKm(state);
  }

  /** Shortens a step so that it ends at the shadow's edge, where the force jumps. */
  private untilShadowEdge(leg: Leg, spanS: number, speedKmS: number): number {
    const sign = Math.sign(spanS);
    // Starting just past the step's start leaves behind the edge at which the last step ended.
    let from = sign * Math.min(20, Math.abs(spanS) / 4);
    let clearance = this.clearanceKm(leg.reachS + from, leg.value);
    while (sign * from < sign * spanS) {
      const safeS = Math.abs(clearance) / speedKmS;
      if (safeS >= Math.abs(spanS - from)) break;
      const to = sign * Math.min(Math.abs(spanS), Math.abs(from) + Math.max(safeS, Math.abs(spanS) / 24));
      const next = this.clearanceKm(leg.reachS + to, leg.value);
      if (next * clearance < 0) return from + ((to - from) * clearance) / (clearance - next);
      from = to;
      clearance = next;
    }
    return spanS;
  }

  /** One classical Runge-Kutta step. */
  private step(leg: Leg, sign: number): boolean {
    const { value, reachS: from } = leg;
    if (!ellipse.set(this.reference) || !this.place(from, value)) return false;
    field.moveTo(this.epoch + from);
    const radiusKm = Math.max(ellipse.rKm, 0.5 * EARTH_RADIUS_KM);
    const speedKmS = Math.sqrt(ellipse.vx * ellipse.vx + ellipse.vy * ellipse.vy);
    // An eccentric orbit's forces change faster than its angle does; the Moon limits the widest orbits.
    const roundness = (ellipse.b ** 2) ** 2;
    const paceS = Math.min(20000, radiusKm * Math.sqrt(radiusKm / MU_KM3_S2) * (0.3 + 0.7 * roundness));
    // Its errors also add up at each perigee, and within weeks a coarse step would be out by more than a fit absorbs.
    const stepRad = Math.max(Math.min(this.stepRad, FINE_STEP_RAD), this.stepRad * (0.2 + 0.8 * roundness));
    let span = sign * stepRad * paceS;
    let lit = true;
    if (field.missesShadow(ellipse) || field.shadowClearanceKm(state) > 1.5 * speedKmS * Math.abs(span)) {
      this.ratesHere(value, lit, k1);
    } else {
      span = this.untilShadowEdge(leg, span, 1.5 * speedKmS);
      lit = this.clearanceKm(from + span / 2, value) > 0;
      if (!this.rates(from, value, lit, k1)) return false;
    }
    for (let i = 0; i < W; i++) trial[i] = value[i] + 0.5 * span * k1[i];
    if (!this.rates(from + span / 2, trial, lit, k2)) return false;
    for (let i = 0; i < W; i++) trial[i] = value[i] + 0.5 * span * k2[i];
    if (!this.rates(from + span / 2, trial, lit, k3)) return false;
    for (let i = 0; i < W; i++) trial[i] = value[i] + span * k3[i];
    if (!this.rates(from + span, trial, lit, k4)) return false;
    if ((leg.count + 1) * STEP > leg.steps.length) {
      const larger = new Float64Array(2 * leg.steps.length);
      larger.set(leg.steps);
      leg.steps = larger;
    }
    const { steps } = leg;
    const at = leg.count++ * STEP + 2;
    steps[at - 2] = from;
    steps[at - 1] = leg.reachS = from + span;
    for (let i = 0; i < W; i++) {
      steps[at + i] = value[i];
      steps[at + W + i] = k1[i];
      value[i] += (span / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
      steps[at + 2 * W + i] = value[i];
      steps[at + 3 * W + i] = k4[i];
    }
    return true;
  }
}
