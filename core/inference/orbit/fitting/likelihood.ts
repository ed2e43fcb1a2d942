// The likelihood of a group of tracks, and its Gauss-Newton expansion.
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import { COARSE_STEP_RAD, Departure, DEPARTURE_WIDTH, FINE_STEP_RAD } from '../../../astro/departure';
import { Ellipse } from '../../../astro/kepler';
import type { Dynamics } from '../../../astro/records';
import { secularDriftInto } from '../../../astro/secular';
import type { Instant } from '../../../astro/time';
import { addOuterProducts, copyVector, DIM, newMatrix, newVector } from '../../matrix';
import { NODE, type PreparedTrack } from '../track/prepare';
import { Precession } from './precession';
import { Sight } from './sight';

/** χ²(x + δ) ≈ chi2 − 2 pull·δ + δᵀ information δ. */
export class Expansion {
  readonly x = newVector();
  chi2 = 0.5;
  readonly pull = newVector();
  readonly information = newMatrix();

  copy(from: Expansion): void {
    copyVector(from.x, this.x);
    copyVector(from.pull, this.pull);
    this.information.set(from.information);
    this.chi2 = from.chi2;
  }
}

/** Within this time of the epoch, the forces move a high orbit by under 0.05″. */
const UNPERTURBED_S = 300;
/** The share of a standard error by which a stored departure may be out. */
const STALE_SIGMAS = 0.15;
/** Beyond this reach, about four days, the integrator's drift and the change of precession begin to tell. */
const LONG_REACH_RAD = 25;

export const isFarFromGeo = (x: Float64Array): boolean => x[0] > 1.4 || x[1] * x[1] + x[2] * x[2] > 0.1;

/** About how far the forces move the orbit x from Kepler's while the Earth turns by `sweptRad`. */
export function forcesEffectRad(x: Float64Array, sweptRad: number): number {
  const oblateness = (x[0] / (1 - x[1] * x[1] - x[2] * x[2])) ** 2;
  return (4e-5 * oblateness + 1e-5 * Math.abs(x[6])) * sweptRad * Math.min(sweptRad, 2);
}

const ellipse = new Ellipse();
const sight = new Sight();
const osculating = new Float64Array(6);
const change = new Float64Array(DEPARTURE_WIDTH);
const [sumE, sumN] = [newVector(), newVector()];

export class Likelihood {
  tracks: readonly PreparedTrack[] = [];
  epoch: Instant = 0.5;
  /** The angle that a GEO orbit sweeps between the epoch and the farthest track. */
  reachRad = 0.5;
  /** Measurements less the six elements. */
  degrees = 0;
  /** The log likelihood where χ² is zero. */
  lnPeak = 0.5;
  /** 1/σ of the most precise node. */
  sharpness = 0.5;
  /** Whether the forces matter for these tracks, and whether their effect has been integrated. */
  perturbed = false;
  integrated = false;
  /** Whether the steady turning by J2 stands in for all the forces. */
  secular = false;
  /** How much further the Earth has turned than was assumed; a sampler may vary it. */
  spinRad = -0;
  private readonly departure = new Departure();
  private readonly precession = new Precession();
  private precessing = false;
  private departures = new Float64Array(64 * DEPARTURE_WIDTH);

  constructor(readonly dynamics: Dynamics) {}

  load(tracks: readonly PreparedTrack[], epoch: Instant): void {
    this.tracks = tracks;
    this.epoch = epoch;
    let [reachS, nodes, lnPeak, variance] = [0, 0, 0, Infinity];
    for (const track of tracks) {
      reachS = Math.max(reachS, track.end - epoch, epoch - track.start);
      nodes += track.nodes.length / NODE;
      lnPeak += track.lnPeak + track.lnShared;
      variance = Math.min(variance, track.variance);
    }
    this.reachRad = EARTH_RATE_RAD_S * reachS;
    this.degrees = 2 * nodes - 6;
    this.lnPeak = lnPeak;
    this.sharpness = 1 / Math.sqrt(variance);
    this.perturbed = this.dynamics === 'perturbed' && reachS > UNPERTURBED_S;
    this.integrated = false;
    this.departure.stepRad = COARSE_STEP_RAD;
    if (nodes * DEPARTURE_WIDTH > this.departures.length) {
      this.departures = new Float64Array(2 * nodes * DEPARTURE_WIDTH);
    }
  }

  /**
   * A fit absorbs the coarse integrator's drift, but over many turns its elements are then right only
   * for that integrator. Until the next `load`, this uses the one that orbits are propagated with.
   */
  integrateFinely(): void {
    if (this.reachRad < LONG_REACH_RAD || this.departure.stepRad === FINE_STEP_RAD) return;
    this.departure.stepRad = FINE_STEP_RAD;
    this.integrated = false;
  }

  /** The size in radians of a change of elements: about how far it moves the orbit at any track. */
  size(step: Float64Array): number {
    const phase = Math.abs(step[3]) + Math.abs(step[0]) * (1 + this.reachRad);
    return Math.sqrt(phase * phase + 4 * (step[1] ** 2 + step[2] ** 2 + step[4] ** 2 + step[5] ** 2));
  }

  /** Whether x is too far from the orbit whose departure is stored. */
  isStale(x: Float64Array): boolean {
    if (!this.perturbed) return false;
    if (!this.integrated) return true;
    const { reference } = this.departure;
    for (let i = 0; i < 6; i++) change[i] = x[i] - reference[i];
    const { reachRad } = this;
    const movedRad = this.size(change) + 2e-5 * reachRad * Math.abs(x[6] - reference[6]);
    return forcesEffectRad(x, reachRad) * movedRad * this.sharpness > STALE_SIGMAS;
  }

  /**
   * Whether Kepler motion can stand in for the orbit x. Two tracks less than half a turn apart absorb
   * the forces almost wholly, unless they are long enough to fix the orbit's plane by themselves.
   */
  absorbsForces(x: Float64Array): boolean {
    if (this.tracks.length > 2 || x[0] * this.reachRad > 2.4) return false;
    const rateVariance = Math.min(
      this.tracks[0].rateVariance,
      this.tracks[this.tracks.length - 1].rateVariance,
    );
    return (forcesEffectRad(x, this.reachRad) * EARTH_RATE_RAD_S) ** 2 < rateVariance;
  }

  /** Stores the departure from Kepler motion of the orbit x at every node. */
  integrate(x: Float64Array): boolean {
    this.departure.reset(x, x[6], this.epoch);
    this.integrated = false;
    if (this.secular) change.fill(0);
    let to = 0;
    for (const { nodes } of this.tracks) {
      for (let at = 0; at < nodes.length; at += NODE) {
        const afterS = nodes[at] - this.epoch;
        if (!(this.secular ? secularDriftInto(x, afterS, change) : this.departure.at(afterS, change)))
          return false;
        for (let i = 0; i < DEPARTURE_WIDTH; i++) this.departures[to++] = change[i];
      }
    }
    this.precessing = this.reachRad > LONG_REACH_RAD && isFarFromGeo(x);
    if (this.precessing) this.precession.prepare(x, this.nodeTimesS());
    return (this.integrated = true);
  }

  /** From the epoch. */
  private nodeTimesS(): number[] {
    return this.tracks.flatMap(({ nodes }) =>
      Array.from({ length: nodes.length / NODE }, (_, node) => nodes[node * NODE] - this.epoch),
    );
  }

  /** χ² at x; Infinity where x is no ellipse. With `expansion`, that is filled too. */
  evaluate(x: Float64Array, expansion: Expansion | null): number {
    sight.spinRad = this.spinRad;
    if (!ellipse.set(x)) return Infinity;
    const { departures, integrated, tracks } = this;
    const precession = integrated && this.precessing ? this.precession : null;
    const { firstBy, secondBy } = sight;
    const lighter = x[6] - this.departure.reference[6];
    if (expansion) {
      copyVector(x, expansion.x);
      expansion.pull.fill(0);
      expansion.information.fill(0);
    }
    let chi2 = 0;
    let from = 0;
    for (let t = 0; t < tracks.length; t++) {
      const { nodes, shared } = tracks[t];
      let offsetE = 0;
      let offsetN = 0;
      if (shared) for (let i = 0; i < DIM; i++) sumE[i] = sumN[i] = 0;
      for (let at = 0; at < nodes.length; at += NODE, from += DEPARTURE_WIDTH) {
        const sweptRad = EARTH_RATE_RAD_S * (nodes[at] - this.epoch);
        let lambdaRad = x[3];
        if (integrated) {
          for (let i = 0; i < 6; i++)
            osculating[i] = x[i] + departures[from + i] + lighter * departures[from + 6 + i];
          precession?.shift(from / DEPARTURE_WIDTH, x, this.departure.reference, osculating);
          if (!ellipse.adjust(osculating)) return Infinity;
          lambdaRad = osculating[3];
        }
        ellipse.solve(lambdaRad + x[0] * sweptRad);
        sight.look(ellipse, nodes, at);
        const { first, second } = sight;
        // East × north is the observed direction; the opposite one has small offsets too.
        const towardsZ = nodes[at + 7] * nodes[at + 11] - nodes[at + 8] * nodes[at + 10];
        const towardsXy = nodes[at + 12] * (nodes[at + 8] * sight.ux - nodes[at + 7] * sight.uy);
        if (towardsXy + towardsZ * sight.uz < 0) return Infinity;
        chi2 += first * first + second * second;
        offsetE += first * nodes[at + 13];
        offsetN += second * nodes[at + 14];
        if (!expansion) continue;
        sight.differentiate(ellipse, nodes, at);
        firstBy[6] = secondBy[6] = 0;
        for (let i = 0; integrated && i < 6; i++) {
          firstBy[6] += firstBy[i] * departures[from + 6 + i];
          secondBy[6] += secondBy[i] * departures[from + 6 + i];
        }
        precession?.chain(from / DEPARTURE_WIDTH, firstBy);
        precession?.chain(from / DEPARTURE_WIDTH, secondBy);
        firstBy[0] += firstBy[3] * sweptRad;
        secondBy[0] += secondBy[3] * sweptRad;
        addOuterProducts(expansion.information, firstBy, secondBy, 1);
        for (let i = 0; i < DIM; i++) expansion.pull[i] -= first * firstBy[i] + second * secondBy[i];
        for (let i = 0; shared && i < DIM; i++) {
          sumE[i] += firstBy[i] * nodes[at + 13];
          sumN[i] += secondBy[i] * nodes[at + 14];
        }
      }
      if (shared) chi2 -= removeSharedOffset(shared, offsetE, offsetN, expansion);
    }
    if (expansion) expansion.chi2 = chi2;
    return chi2;
  }
}

/** Integrates out the offset that a track's points share, and returns the χ² that it explains. */
function removeSharedOffset(
  factor: number[],
  offsetE: number,
  offsetN: number,
  expansion: Expansion | null,
): number {
  const first = factor[0] * offsetE + factor[1] * offsetN;
  const second = factor[2] * offsetN;
  if (expansion) {
    for (let i = 0; i < DIM; i++) {
      sumE[i] = factor[0] * sumE[i] + factor[1] * sumN[i];
      sumN[i] *= factor[2];
      expansion.pull[i] += first * sumE[i] + second * sumN[i];
    }
    addOuterProducts(expansion.information, sumE, sumN, -1);
  }
  return first * first + second * second;
}
