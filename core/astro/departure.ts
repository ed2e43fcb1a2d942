// Perturbed motion as Kepler motion plus a departure of the elements. The departure is integrated once
// for a reference orbit, arc by arc, and then serves every orbit near it: it changes by about one part in
// a thousand when the elements do. `forces/rates.ts` has the force model.
import { DAY_S, EARTH_RADIUS_KM, EARTH_RATE_RAD_S } from './constants';
import { planArc, type ArcPlan } from './forces/arcs';
import { forcesKernel } from './forces/kernel';
import { BARYCENTRIC, NODE_COUNT, PLACES } from './forces/lobatto';
import { dayAround, POLE, type Day } from './forces/surroundings';
import { Ellipse } from './kepler';
import { energyNu } from './secular';
import type { Instant } from './time';
import { wrapSigned } from './vector';

/** A departure of the element vector (0–5), then its derivative by area-to-mass ratio (6–11). */
export const DEPARTURE_WIDTH = 12;
const W = DEPARTURE_WIDTH;
/** A stored arc: its two times since the epoch, half its length, its middle, and the departure at its start. */
const [FROM, TO, HALF, MIDDLE, START, ARC] = [0, 1, 2, 3, 4, 4 + W];
/** Its changes since the start, at each node. */
const CHANGES = W * NODE_COUNT;
/** Rounds of Picard's iteration. J2 at a low perigee, or sunlight on foil, takes one more. */
const ROUNDS = 3;
/** An orbit that goes deeper into the Earth than this has broken down. */
const DEEPEST_KM = 0.5 * EARTH_RADIUS_KM;

const ellipse = new Ellipse();
const elements = new Float64Array(6);
const weights = new Float64Array(NODE_COUNT);
const plan: ArcPlan = { lengthRad: 0.5, shadowed: false };
let loadedDay: Day | undefined;

/** The arcs in one direction of time. */
class Leg {
  arcs = new Float64Array(0);
  changes = new Float32Array(0);
  count = 0;
  reachS = 0.5;
  /** The departure at `reachS`, with the ν of the energy. */
  readonly value = new Float64Array(W);

  makeRoom(): void {
    if ((this.count + 1) * ARC <= this.arcs.length) return;
    const [arcs, changes] = [
      new Float64Array((2 * this.count + 1) * ARC),
      new Float32Array((2 * this.count + 1) * CHANGES),
    ];
    arcs.set(this.arcs);
    changes.set(this.changes);
    [this.arcs, this.changes] = [arcs, changes];
  }
}

export class Departure {
  /** The element vector and the area-to-mass ratio that were integrated. */
  readonly reference = new Float64Array(7);
  epoch: Instant = 0.5;
  /** Arcs integrated since this was made: a measure of work that does not depend on the machine. */
  arcsIntegrated = 0;
  private readonly forward = new Leg();
  private readonly backward = new Leg();

  /** Starts afresh. Arcs are integrated on demand, and do not depend on the times that are asked for. */
  reset(vector: Float64Array, areaToMass: number, epoch: Instant): void {
    for (let i = 0; i < 6; i++) this.reference[i] = vector[i];
    this.reference[6] = areaToMass;
    this.epoch = epoch;
    this.forward.count = this.backward.count = 0;
  }

  /** Writes the departure `afterS` seconds from the epoch. False if the orbit is no longer an ellipse. */
  at(afterS: number, out: Float64Array): boolean {
    if (afterS === 0) {
      out.fill(0);
      return true;
    }
    const sign = afterS < 0 ? -1 : 1;
    const leg = sign < 0 ? this.backward : this.forward;
    while (leg.count === 0 || sign * (afterS - leg.reachS) > 0) if (!this.extend(leg, sign)) return false;
    const { arcs, changes } = leg;
    let low = 0;
    for (let high = leg.count - 1; low < high;) {
      const between = (low + high) >> 1;
      if (sign * (afterS - arcs[between * ARC + TO]) > 0) low = between + 1;
      else high = between;
    }
    const at = low * ARC;
    const withinS = afterS - arcs[at + FROM];
    this.stand(arcs, at + START, arcs[at + FROM], withinS);
    const place = (ellipse.eccentricRad - arcs[at + MIDDLE]) / arcs[at + HALF];
    let total = 0;
    for (let j = 0; j < NODE_COUNT; j++) total += weights[j] = BARYCENTRIC[j] / (place - PLACES[j] || 1e-30);
    for (let i = 0, from = low * CHANGES; i < W; i++) {
      let change = 0;
      for (let j = 0; j < NODE_COUNT; j++) change += weights[j] * changes[from++];
      out[i] = arcs[at + START + i] + change / total;
    }
    out[3] += EARTH_RATE_RAD_S * withinS * arcs[at + START];
    out[9] += EARTH_RATE_RAD_S * withinS * arcs[at + START + 6];
    return true;
  }

  /** Puts `ellipse` on the Kepler orbit that has the departure `value[at]` at `fromS`, `withinS` later. */
  private stand(value: Float64Array, at: number, fromS: number, withinS: number): boolean {
    for (let i = 0; i < 6; i++) elements[i] = this.reference[i] + value[at + i];
    if (!ellipse.set(elements)) return false;
    const lambdaRad = wrapSigned(elements[3] + this.reference[0] * EARTH_RATE_RAD_S * fromS);
    ellipse.solve(lambdaRad + ellipse.rateRadS * withinS);
    return true;
  }

  private extend(leg: Leg, sign: number): boolean {
    const { value } = leg;
    if (leg.count === 0) {
      leg.reachS = 0;
      if (!this.stand(value.fill(0), 0, 0, 0)) return false;
      const { numbers } = dayAround(this.epoch);
      value[0] = energyNu(ellipse, numbers[POLE], numbers[POLE + 1], numbers[POLE + 2]) - ellipse.nu;
    }
    const fromS = leg.reachS;
    if (!this.stand(value, 0, fromS, 0)) return false;
    const { h, k, aKm, eccentricRad } = ellipse;
    if (aKm * (1 - Math.sqrt(h * h + k * k)) < DEEPEST_KM) return false;
    const start = this.epoch + fromS;
    planArc(ellipse, dayAround(start + (sign * DAY_S) / 2), sign, plan);
    const halfRad = 0.5 * sign * plan.lengthRad;
    const startBend = ellipse.bendRad;
    const endRad = eccentricRad + 2 * halfRad;
    const spanS = (2 * halfRad + h * Math.cos(endRad) - k * Math.sin(endRad) - startBend) / ellipse.rateRadS;

    const kernel = forcesKernel();
    const { arc, changes } = kernel;
    const day = dayAround(start + spanS / 2);
    if (day !== loadedDay) kernel.day.set((loadedDay = day).numbers);
    const spinRad = wrapSigned(EARTH_RATE_RAD_S * (start + spanS / 2) + day.lagRad);
    // In the order of the kernel's `ARC`.
    arc[0] = ellipse.nu;
    arc[1] = h;
    arc[2] = k;
    arc[3] = ellipse.p;
    arc[4] = ellipse.q;
    arc[5] = aKm;
    arc[6] = this.reference[6];
    arc[7] = halfRad;
    arc[8] = Math.cos(eccentricRad + halfRad);
    arc[9] = Math.sin(eccentricRad + halfRad);
    arc[10] = startBend;
    arc[11] = Math.cos(spinRad);
    arc[12] = Math.sin(spinRad);
    arc[13] = spanS / 2;
    arc[14] = (start - day.middle) / DAY_S;
    arc[15] = plan.shadowed ? 1 : 0;
    kernel.integrate(ROUNDS + (ellipse.b < 0.9 || Math.abs(this.reference[6]) > 5 ? 1 : 0));
    this.arcsIntegrated++;
    if (!Number.isFinite(changes[4 * NODE_COUNT - 1])) return false;

    leg.makeRoom();
    const { arcs } = leg;
    const at = leg.count * ARC;
    arcs[at + FROM] = fromS;
    arcs[at + TO] = leg.reachS = fromS + spanS;
    arcs[at + HALF] = halfRad;
    arcs[at + MIDDLE] = eccentricRad + halfRad;
    for (let i = 0; i < W; i++) arcs[at + START + i] = value[i];
    leg.changes.set(changes, leg.count++ * CHANGES);
    value[3] += EARTH_RATE_RAD_S * spanS * value[0];
    value[9] += EARTH_RATE_RAD_S * spanS * value[6];
    for (let i = 0; i < W; i++) value[i] += changes[(i + 1) * NODE_COUNT - 1];
    value[0] -= kernel.excess[NODE_COUNT - 1];
    return true;
  }
}
