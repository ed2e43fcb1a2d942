// Perturbed motion as Kepler motion plus a departure of the elements. The departure is integrated once
// for a reference orbit, by Gauss's equations, and then serves every orbit near it: it changes by about
// one part in a thousand when the elements do.
//
// What is integrated in place of ν is the mean motion that belongs to the energy, J2's potential included.
// J2 leaves that unchanged, so its large swings at a low perigee leave no error to add up along the orbit.
import { EARTH_RADIUS_KM, EARTH_RATE_RAD_S, MU_KM3_S2 } from './constants';
import { ACCELERATIONS, ForceField, GRAVITY, OBLATENESS, SUNLIGHT } from './forces';
import { elementRatesInto } from './gauss';
import { Ellipse } from './kepler';
import type { Instant } from './time';

/** A departure of the element vector (0–5), then its derivative by area-to-mass ratio (6–11). */
export const DEPARTURE_WIDTH = 12;
const W = DEPARTURE_WIDTH;
/** A stored step: its two times since the epoch, then value and rate at its start and at its end. */
const STEP = 2 + 4 * W;
/** After the rates of a departure: the osculating ν less that of the energy, and the former's rate. */
const [NU_EXCESS, NU_RATE, RATES] = [W, W + 1, W + 2];

/** Steps sweep about this angle of the orbit. The fine one holds a GEO orbit to a few metres in days. */
export const FINE_STEP_RAD = 0.18;
export const COARSE_STEP_RAD = 0.45;
/** An orbit is round if its axes are at least in this ratio. */
const ROUND = 0.95;
/** The longest step in the penumbra, which a grazing orbit may take half an hour to cross. */
const PENUMBRA_STEP_S = 150;
/** A step starts this far past the shadow's edge at which the last one ended. */
const PAST_EDGE_S = 10;
/** The edges are put a little outside the penumbra, so that a long step never ends in partial light. */
const PENUMBRA_MARGIN = 1.15;

const field = new ForceField();
const ellipse = new Ellipse();
const elements = new Float64Array(6);
const state = new Float64Array(6);
const push = new Float64Array(ACCELERATIONS);
const trial = new Float64Array(W);
const [middle, end] = [0, 1].map(() => new Float64Array(RATES));

/** The steps in one direction of time, and how things stand at the end of the last. */
class Leg {
  steps = new Float64Array(16 * STEP);
  count = 0;
  reachS = 0.5;
  readonly value = new Float64Array(W);
  /** Without what ν adds to λ, which is integrated exactly. */
  readonly rates = new Float64Array(RATES);
  /** The time in which the forces change by about themselves, and that in which the shadow could be reached. */
  paceS = 0.5;
  clearS = 0.5;
  speedKmS = 0.5;
}

export class Departure {
  /** The element vector and the area-to-mass ratio that were integrated. */
  readonly reference = new Float64Array(7);
  epoch: Instant = 0.5;
  /** Steps taken since this was made: a measure of work that does not depend on the machine. */
  stepsTaken = 0;
  private readonly forward = new Leg();
  private readonly backward = new Leg();

  /** A change of step takes effect from the next `reset`. */
  constructor(public stepRad = COARSE_STEP_RAD) {}

  /** Starts afresh. Steps are taken on demand, and do not depend on the times that are asked for. */
  reset(vector: Float64Array, areaToMass: number, epoch: Instant): void {
    for (let i = 0; i < 6; i++) this.reference[i] = vector[i];
    this.reference[6] = areaToMass;
    this.epoch = epoch;
    this.forward.count = this.backward.count = 0;
  }

  /** Writes the departure `afterS` seconds from the epoch. False if the orbit is no longer an ellipse. */
  at(afterS: number, out: Float64Array): boolean {
    const sign = afterS < 0 ? -1 : 1;
    const leg = sign < 0 ? this.backward : this.forward;
    while (leg.count === 0 || sign * (afterS - leg.reachS) > 0) if (!this.step(leg, sign)) return false;
    const { steps } = leg;
    let low = 0;
    for (let high = leg.count - 1; low < high;) {
      const between = (low + high) >> 1;
      if (sign * (afterS - steps[between * STEP + 1]) > 0) low = between + 1;
      else high = between;
    }
    const at = low * STEP + 2;
    const span = steps[at - 1] - steps[at - 2];
    const u = (afterS - steps[at - 2]) / span;
    const blend = u * u * (3 - 2 * u);
    const startRate = span * u * (1 - u) * (1 - u);
    const endRate = span * u * u * (u - 1);
    for (let i = 0; i < W; i++) {
      const j = at + i;
      out[i] =
        (1 - blend) * steps[j] +
        startRate * steps[j + W] +
        blend * steps[j + 2 * W] +
        endRate * steps[j + 3 * W];
    }
    return true;
  }

  /** Puts `ellipse` and `state` at the reference orbit's place, but for J2's share in its size. */
  private place(afterS: number, value: Float64Array): boolean {
    for (let i = 0; i < 6; i++) elements[i] = this.reference[i] + value[i];
    if (!ellipse.adjust(elements)) return false;
    ellipse.solve(elements[3] + this.reference[0] * EARTH_RATE_RAD_S * afterS);
    ellipse.stateInto(state);
    return true;
  }

  private rates(afterS: number, value: Float64Array, out: Float64Array): boolean {
    if (!this.place(afterS, value)) return false;
    field.moveTo(this.epoch + afterS);
    const { nu, aKm } = ellipse;
    // The ratio of the two semi-major axes solves y = 1 + g y³.
    const g = aKm * field.oblatenessPerKm(state);
    if (!(Math.abs(g) < 0.1)) return false;
    ellipse.shrink(1 + g * (1 + g * (3 + g * (12 + g * 55))));
    ellipse.stateInto(state);
    field.accelerationsInto(state, push);
    let power = 0;
    for (let i = 0; i < 3; i++) {
      const others = push[GRAVITY + i] + this.reference[6] * push[SUNLIGHT + i];
      power += others * state[3 + i];
      push[OBLATENESS + i] += others;
    }
    elementRatesInto(ellipse, push, OBLATENESS, out, 0);
    elementRatesInto(ellipse, push, SUNLIGHT, out, 6);
    out[NU_RATE] = out[0];
    out[NU_EXCESS] = ellipse.nu - nu;
    out[0] = (-3 / MU_KM3_S2) * nu * aKm * power;
    out[3] += EARTH_RATE_RAD_S * out[NU_EXCESS];
    return true;
  }

  /** Notes what the next step's length depends on, just after `rates`. */
  private survey(leg: Leg): void {
    const radiusKm = Math.max(ellipse.rKm, 0.5 * EARTH_RADIUS_KM);
    // An eccentric orbit's forces change faster than its angle does; the Moon limits the widest orbits.
    const roundness = ellipse.b * ellipse.b;
    leg.paceS = Math.min(20000, radiusKm * Math.sqrt(radiusKm / MU_KM3_S2) * (0.2 + 0.8 * roundness));
    leg.speedKmS = 1.5 * Math.sqrt(ellipse.vx * ellipse.vx + ellipse.vy * ellipse.vy);
    leg.clearS = field.missesShadow(ellipse)
      ? Infinity
      : (field.shadowClearanceKm(state) - PENUMBRA_MARGIN * field.penumbraKm) / leg.speedKmS;
  }

  private begin(leg: Leg): boolean {
    leg.reachS = 0;
    leg.value.fill(0);
    if (!this.place(0, leg.value)) return false;
    field.moveTo(this.epoch);
    const ratio = 1 - ellipse.aKm * field.oblatenessPerKm(state);
    leg.value[0] = ellipse.nu * (ratio * Math.sqrt(ratio) - 1);
    if (!this.rates(0, leg.value, leg.rates)) return false;
    this.survey(leg);
    return true;
  }

  private clearanceKm({ reachS, value, rates }: Leg, aheadS: number): number {
    for (let i = 0; i < 6; i++) trial[i] = value[i] + aheadS * rates[i];
    trial[3] += EARTH_RATE_RAD_S * aheadS * value[0];
    this.place(reachS + aheadS, trial);
    field.moveTo(this.epoch + reachS + aheadS);
    return field.shadowClearanceKm(state);
  }

  /** Shortens a step so that it ends at an edge of the penumbra, where the force has a kink. */
  private untilShadowEdge(leg: Leg, spanS: number): number {
    const sign = Math.sign(spanS);
    const longestS = Math.abs(spanS);
    let aheadS = 0;
    // Newton's method: each try takes the path as straight from where the last one ended.
    for (let tries = 0; tries < 4; tries++) {
      const clearanceKm = this.clearanceKm(leg, aheadS);
      const marginKm = PENUMBRA_MARGIN * field.penumbraKm;
      const changeS = field.shadowEdgeS(state, marginKm, sign * PAST_EDGE_S - aheadS, sign);
      if (tries === 0 && Math.abs(clearanceKm) < 1.1 * marginKm && Math.abs(changeS) < Infinity) {
        const inside = Math.abs(this.clearanceKm(leg, sign * 2 * PAST_EDGE_S)) < marginKm;
        if (inside) return sign * Math.min(longestS, PENUMBRA_STEP_S, Math.abs(changeS));
      }
      aheadS += changeS;
      if (sign * aheadS > 1.3 * longestS) return spanS;
      if (Math.abs(changeS) < 100) break;
    }
    return sign * Math.min(longestS, sign * aheadS);
  }

  /**
   * One Runge-Kutta step, whose last rates are the next step's first. On a round orbit the rates hardly
   * depend on the departure, so Kutta's third-order rule is as good as the classical one, for less.
   */
  private step(leg: Leg, sign: number): boolean {
    this.stepsTaken++;
    if (!ellipse.set(this.reference) || (leg.count === 0 && !this.begin(leg))) return false;
    const { value, rates: first, reachS: from } = leg;
    let span = sign * this.stepRad * leg.paceS;
    if (leg.clearS < sign * span) span = this.untilShadowEdge(leg, span);
    const sweptRad = EARTH_RATE_RAD_S * span;

    for (let i = 0; i < 6; i++) trial[i] = value[i] + 0.5 * span * first[i];
    trial[3] += 0.5 * sweptRad * (value[0] + 0.25 * span * first[0]);
    if (!this.rates(from + span / 2, trial, middle)) return false;
    if (ellipse.b < ROUND) {
      for (let i = 0; i < 6; i++) trial[i] += 0.5 * span * (middle[i] - first[i]);
      if (!this.rates(from + span / 2, trial, end)) return false;
      for (let i = 0; i < 6; i++) trial[i] = value[i] + span * end[i];
      for (let i = 0; i < W; i++) middle[i] = 0.5 * (middle[i] + end[i]);
    } else {
      for (let i = 0; i < 6; i++) trial[i] = value[i] + span * (2 * middle[i] - first[i]);
    }
    const gainedRad = sweptRad * (value[0] + (span / 6) * (first[0] + 2 * middle[0]));
    trial[3] += gainedRad;
    if (!this.rates(from + span, trial, end)) return false;
    this.survey(leg);

    if ((leg.count + 1) * STEP > leg.steps.length) {
      const larger = new Float64Array(2 * leg.steps.length);
      larger.set(leg.steps);
      leg.steps = larger;
    }
    const at = leg.count++ * STEP + 2;
    leg.steps[at - 2] = from;
    leg.steps[at - 1] = leg.reachS = from + span;
    storeEnd(leg, at);
    value[3] += gainedRad;
    value[9] += sweptRad * (value[6] + (span / 6) * (first[6] + 2 * middle[6]));
    for (let i = 0; i < W; i++) value[i] += (span / 6) * (first[i] + 4 * middle[i] + end[i]);
    for (let i = 0; i < RATES; i++) first[i] = end[i];
    storeEnd(leg, at + 2 * W);
    return true;
  }
}

/** Stores the departure of the osculating elements where the leg now stands, and its rate. */
function storeEnd({ steps, value, rates }: Leg, at: number): void {
  for (let i = 0; i < W; i++) {
    steps[at + i] = value[i];
    steps[at + W + i] = rates[i];
  }
  steps[at] += rates[NU_EXCESS];
  steps[at + W] = rates[NU_RATE];
  steps[at + W + 3] += EARTH_RATE_RAD_S * value[0];
  steps[at + W + 9] += EARTH_RATE_RAD_S * value[6];
}
