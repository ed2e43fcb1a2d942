// The likelihood of a group of tracks in free flight, and its Gauss-Newton expansion. The parameters are
// the osculating elements at the epoch, and Cr·A/m; the unmodelled acceleration is integrated out.
import { EARTH_RATE_RAD_S, TWO_PI } from '../../../astro/constants';
import { Departure, DEPARTURE_WIDTH } from '../../../astro/departure';
import { fromVector } from '../../../astro/elements';
import type { Dynamics, Orbit } from '../../../astro/records';
import { meanNu, secularDriftInto } from '../../../astro/secular';
import type { Instant } from '../../../astro/time';
import { wrapSigned } from '../../../astro/vector';
import { DIM, newVector } from '../../matrix';
import { NODE, type PreparedTrack } from '../track/prepare';
import { Drift } from './drift';
import type { Expansion } from './expansion';
import { Precession } from './precession';
import { MISS, ROW, Rows } from './rows';

/** Within this time of the epoch, the forces move a high orbit by under 0.05″. */
const UNPERTURBED_S = 300;
/** The share of a standard error by which a stored departure may be out, or an unmodelled acceleration ignored. */
export const STALE_SIGMAS = 0.15;
/** Far from GEO the Sun and the Moon change the elements steadily, by up to about this much a day. */
export const LUNISOLAR_A_DAY = 1.5e-4;
/** A step is short enough to be taken as straight if it bends by less than this many standard errors. */
export const STRAIGHT_SIGMAS = 0.3;

/**
 * Near a low perigee a small drift carries an object across the sky. A track that is missed by more than
 * the first of these angles is therefore looked for along the orbit, down to about the second.
 */
const [FAR_OFF_RAD, SCAN_STEP_RAD] = [0.15, 0.01];

export const isFarFromGeo = (x: Float64Array): boolean => x[0] > 1.4 || x[1] * x[1] + x[2] * x[2] > 0.1;

/** About how far the forces move the orbit x from Kepler's while the Earth turns by `sweptRad`. */
export function forcesEffectRad(x: Float64Array, sweptRad: number): number {
  const oblateness = (x[0] / (1 - x[1] * x[1] - x[2] * x[2])) ** 2;
  return (4e-5 * oblateness + 1e-5 * Math.abs(x[6])) * sweptRad * Math.min(sweptRad, 2);
}

/** The size in radians of a change of elements: about how far it moves the orbit within `reachRad` of their time. */
export function sizeRad(step: Float64Array, reachRad: number): number {
  const phase = Math.abs(step[3]) + Math.abs(step[0]) * (1 + reachRad);
  return Math.sqrt(phase * phase + 4 * (step[1] ** 2 + step[2] ** 2 + step[4] ** 2 + step[5] ** 2));
}

const rows = new Rows();
const change = new Float64Array(DEPARTURE_WIDTH);
const [local, moved, by] = [newVector(), newVector(), newVector()];

export class Likelihood {
  tracks: readonly PreparedTrack[] = [];
  epoch: Instant = 0.5;
  /** The angle that a GEO orbit sweeps between the epoch and the farthest track. */
  reachRad = 0.5;
  /** Measurements less the six elements. */
  degrees = 0;
  /** The log likelihood where χ² is zero, as of the last `evaluate`. */
  lnPeak = 0.5;
  /** 1/σ of the most precise node. */
  sharpness = 0.5;
  /** Whether the forces matter for these tracks, and whether their effect has been integrated. */
  perturbed = false;
  integrated = false;
  /** Whether the steady effect of J2 stands in for all the forces. */
  secular = false;
  /** The size of the unmodelled acceleration. */
  dailyMS = -0;
  /** How much further the Earth has turned than was assumed; a sampler may vary it. */
  spinRad = -0;
  /**
   * Three tracks or fewer spend their positions on fixing an orbit. An error of the forces then changes the
   * fitted elements but not the evidence, as long as it is small beside the errors of their rates and beside
   * `priorSd`, the width of the prior in h and k. Set `exact` where the elements themselves must be right.
   */
  priorSd = -0;
  exact = false;
  private rateErrorRad = -0;
  /** The angles that the Earth turns from the epoch to the first track and to the last. */
  private firstRad = 0.5;
  private lastRad = 0.5;
  /** The smallest unmodelled acceleration that these tracks could show. */
  private noticedMS = 0.5;
  /** The `work` of the last integration. */
  integrationWork = 0;
  private lnOwnPeak = 0.5;
  private tracksEvaluated = 0;
  private readonly departure = new Departure();
  private readonly precession = new Precession();
  private readonly drift = new Drift();
  private precessing = false;
  private departures = new Float64Array(64 * DEPARTURE_WIDTH);
  /** Where each track's departures begin. */
  private readonly firsts: number[] = [];

  constructor(readonly dynamics: Dynamics) {}

  /** All that it has done, in units of about a microsecond. The count does not depend on the machine. */
  get work(): number {
    return 4 * this.departure.arcsIntegrated + this.tracksEvaluated;
  }

  /** Whether the unmodelled acceleration is large enough to be allowed for. */
  get drifts(): boolean {
    return this.integrated && this.dailyMS > this.noticedMS;
  }

  load(tracks: readonly PreparedTrack[], epoch: Instant): void {
    this.tracks = tracks;
    this.epoch = epoch;
    let [reachS, nodes, lnPeak, variance] = [0, 0, 0, Infinity];
    for (let t = 0; t < tracks.length; t++) {
      const track = tracks[t];
      reachS = Math.max(reachS, track.end - epoch, epoch - track.start);
      this.firsts[t] = nodes * DEPARTURE_WIDTH;
      nodes += track.nodes.length / NODE;
      lnPeak += track.lnPeak + track.lnShared;
      variance = Math.min(variance, track.variance);
    }
    this.reachRad = EARTH_RATE_RAD_S * reachS;
    this.firstRad = EARTH_RATE_RAD_S * (tracks[0].start - epoch);
    this.lastRad = EARTH_RATE_RAD_S * (tracks[tracks.length - 1].end - epoch);
    this.rateErrorRad = tracks.length > 3 ? 0 : Math.sqrt(this.rateVariance) / EARTH_RATE_RAD_S;
    this.priorSd = 0;
    this.exact = false;
    this.degrees = 2 * nodes - 6;
    this.lnPeak = this.lnOwnPeak = lnPeak;
    this.sharpness = 1 / Math.sqrt(variance);
    this.perturbed = this.dynamics === 'perturbed' && reachS > UNPERTURBED_S;
    this.integrated = false;
    this.integrationWork = 0;
    if (nodes * DEPARTURE_WIDTH > this.departures.length) {
      this.departures = new Float64Array(2 * nodes * DEPARTURE_WIDTH);
    }
  }

  /** About how far a change of elements moves the orbit at any track. */
  size(step: Float64Array): number {
    return sizeRad(step, this.reachRad);
  }

  /** The error of the forces that a fit under a prior of this width absorbs. */
  absorbedRad(priorSd: number): number {
    return this.exact ? 0 : Math.min(this.rateErrorRad, 2 * priorSd);
  }

  /** Whether x is too far from the orbit whose departure is stored. */
  isStale(x: Float64Array): boolean {
    if (!this.perturbed) return false;
    if (!this.integrated) return true;
    const { reference } = this.departure;
    for (let i = 0; i < 6; i++) change[i] = x[i] - reference[i];
    // What counts is how far the orbit has moved on the way: a change of ν often just undoes one of λ or e.
    const lambdaRad = wrapSigned(change[3]);
    change[3] = Math.max(
      Math.abs(lambdaRad + change[0] * this.firstRad),
      Math.abs(lambdaRad + change[0] * this.lastRad),
    );
    const { reachRad } = this;
    const movedRad = sizeRad(change, 0) + 2e-5 * reachRad * Math.abs(x[6] - reference[6]);
    const driftRad = this.drifts ? this.dailyMS * this.drift.shapeChange(reachRad / EARTH_RATE_RAD_S) : 0;
    const toleratedRad = 1 / this.sharpness + this.absorbedRad(this.priorSd) + driftRad;
    return forcesEffectRad(x, reachRad) * movedRad > STALE_SIGMAS * toleratedRad;
  }

  /** The variance of the best rate, which is all that can test an orbit through two tracks. */
  private get rateVariance(): number {
    let least = Infinity;
    for (const { rateVariance } of this.tracks) least = Math.min(least, rateVariance);
    return least;
  }

  /**
   * Whether Kepler motion can stand in for the orbit x. Two tracks less than half a turn apart absorb
   * the forces almost wholly, unless they are long enough to fix the orbit's plane by themselves.
   */
  absorbsForces(x: Float64Array): boolean {
    if (this.tracks.length > 2 || x[0] * this.reachRad > 2.4) return false;
    return (forcesEffectRad(x, this.reachRad) * EARTH_RATE_RAD_S) ** 2 < this.rateVariance;
  }

  /** Stores the departure from Kepler motion of the orbit x at every node. */
  integrate(x: Float64Array): boolean {
    const { tracks, epoch, drift } = this;
    const before = this.work;
    this.departure.reset(x, x[6], epoch);
    this.integrated = false;
    const excess = this.secular ? meanNu(x) - x[0] : 0;
    if (this.secular) change.fill(0);
    let to = 0;
    for (const { nodes } of tracks) {
      for (let at = 0; at < nodes.length; at += NODE) {
        const afterS = nodes[at] - epoch;
        if (!(this.secular ? secularDriftInto(x, afterS, change) : this.departure.at(afterS, change)))
          return false;
        change[0] += excess;
        change[3] += excess * EARTH_RATE_RAD_S * afterS;
        for (let i = 0; i < DEPARTURE_WIDTH; i++) this.departures[to++] = change[i];
      }
    }
    this.integrationWork = this.work - before;
    this.precessing = x[0] * this.reachRad > Math.PI && isFarFromGeo(x);
    if (this.precessing) this.precession.prepare(x, epoch, tracks);
    const days = this.reachRad / TWO_PI;
    drift.actOn(x, this.secular ? (LUNISOLAR_A_DAY * Math.sqrt(days)) / this.dailyMS : 0);
    const spanS = tracks[tracks.length - 1].time - tracks[0].time;
    const shown =
      tracks.length > 2
        ? drift.shiftRad(spanS) * this.sharpness
        : ((drift.shapeChange(spanS) + drift.nuChange(spanS)) * x[0] * EARTH_RATE_RAD_S) /
          Math.sqrt(this.rateVariance);
    this.noticedMS = this.secular ? 0 : STALE_SIGMAS / shown;
    return (this.integrated = true);
  }

  /**
   * What the forces have added to element i since the first track. The prior is of the orbit at that track:
   * it matters for planes, since an equatorial one leaves the equator within weeks.
   */
  sinceFirst(i: number): number {
    return this.integrated ? -this.departures[i] : 0;
  }

  /** Writes x with the plane that it had at the first track. */
  withFirstPlane(x: Float64Array, out: Float64Array): Float64Array {
    for (let i = 0; i < DIM; i++) out[i] = x[i] - (i === 4 || i === 5 ? this.sinceFirst(i) : 0);
    return out;
  }

  /** What the forces add to λ by the start of a track, as last integrated. */
  departureRad(track: number): number {
    return this.departures[this.firsts[track] + 3];
  }

  /**
   * χ² at x; Infinity where x is no ellipse. With `expansion`, that is filled too. With `path`, that
   * gets the orbit at each track, as the unmodelled acceleration has changed it.
   */
  evaluate(x: Float64Array, expansion: Expansion | null, path?: Orbit[]): number {
    const { tracks, drift, drifts } = this;
    rows.spinRad = this.spinRad;
    rows.departures = this.integrated ? this.departures : null;
    rows.lighter = x[6] - this.departure.reference[6];
    if (!rows.begin(x)) return Infinity;
    this.tracksEvaluated += tracks.length;
    this.lnPeak = this.lnOwnPeak;
    expansion?.clear(x);
    let split = 0;
    while (drifts && split < tracks.length && tracks[split].time < this.epoch) split++;
    let chi2 = 0;
    for (let way = 1; way >= -1; way -= 2) {
      if (drifts) drift.reset();
      let time = this.epoch;
      for (let t = way > 0 ? split : split - 1; t >= 0 && t < tracks.length; t += way) {
        if (drifts) {
          const turning = this.precessing && time !== this.epoch ? this.modelledAt(t - way) : null;
          drift.advance(tracks[t].time - time, this.dailyMS, turning);
          time = tracks[t].time;
        }
        this.keplerAt(t, x);
        if (!(drifts ? this.fillDrifted(t) : rows.fill(tracks[t], local, this.firsts[t], expansion !== null)))
          return Infinity;
        chi2 += drifts || expansion ? this.takeRows(t, expansion) : rows.chi2;
        if (path) path[t] = this.orbitAt(t, x);
      }
    }
    if (expansion) {
      expansion.chi2 = chi2;
      expansion.lnPeak = this.lnPeak;
    }
    return chi2;
  }

  /** Puts into `local` the elements at a track, but for their stored departure and their drift. */
  private keplerAt(t: number, x: Float64Array): void {
    for (let i = 0; i < 6; i++) local[i] = x[i];
    local[3] += x[0] * EARTH_RATE_RAD_S * (this.tracks[t].time - this.epoch);
    if (this.integrated && this.precessing) this.precession.shift(t, x, this.departure.reference, local);
  }

  /** The shape and plane of the integrated orbit at a track. */
  private modelledAt(t: number): Float64Array {
    for (let i = 0; i < 6; i++) moved[i] = this.departure.reference[i] + this.departures[this.firsts[t] + i];
    return moved;
  }

  /** Fills the rows about the drift, and again about a better one while the step to that is not straight. */
  private fillDrifted(t: number): boolean {
    const { drift, sharpness } = this;
    const track = this.tracks[t];
    // A poor trial orbit calls for any drift at all, which must not throw the rows off.
    const afterS = track.time - this.epoch;
    const lunisolarRad = this.secular ? 2 * LUNISOLAR_A_DAY * EARTH_RATE_RAD_S * Math.abs(afterS) : 0;
    const farthestRad = 6 * this.dailyMS * drift.shiftRad(afterS) + lunisolarRad;
    const small = farthestRad * farthestRad * sharpness < STRAIGHT_SIGMAS;
    let wanted = drift.mean;
    for (let pass = 0; ; pass++) {
      const share = small ? 0 : Math.min(1, farthestRad / (sizeRad(wanted, 0) + 1e-30));
      for (let i = 0; i < 6; i++) by[i] = share * wanted[i] - drift.about[i];
      if (pass > 0 && sizeRad(by, 0) ** 2 * sharpness < 0.1 * STRAIGHT_SIGMAS) return true;
      for (let i = 0; i < 6; i++) moved[i] = local[i] + (drift.about[i] = share * wanted[i]);
      let filled = rows.fill(track, moved, this.firsts[t], true);
      if (
        pass === 0 &&
        farthestRad > SCAN_STEP_RAD &&
        !(filled && rows.chi2 * track.variance < FAR_OFF_RAD ** 2)
      ) {
        moved[3] = local[3] + (drift.about[3] = this.nearestPhaseRad(t, farthestRad));
        filled = rows.fill(track, moved, this.firsts[t], true);
      }
      if (!filled) return false;
      if (small || pass === 4 || rows.chi2 < STRAIGHT_SIGMAS * sharpness) return true;
      wanted = drift.foresee(rows);
    }
  }

  /** The drift of λ, up to `farthestRad`, that brings the orbit in `moved` nearest to a track. */
  private nearestPhaseRad(t: number, farthestRad: number): number {
    let [centre, least] = [0, Infinity];
    for (let step = Math.min(farthestRad, 1) / 4; step > SCAN_STEP_RAD / 8; step /= 4) {
      const around = centre;
      for (let i = -4; i <= 4; i++) {
        moved[3] = local[3] + around + i * step;
        const chi2 = rows.fill(this.tracks[t], moved, this.firsts[t], false) ? rows.chi2 : Infinity;
        if (chi2 < least) [centre, least] = [around + i * step, chi2];
      }
    }
    return centre;
  }

  private takeRows(t: number, expansion: Expansion | null): number {
    const { values, end } = rows;
    const { drift, drifts } = this;
    const sweptRad = EARTH_RATE_RAD_S * (this.tracks[t].time - this.epoch);
    const precessing = this.integrated && this.precessing;
    let chi2 = 0;
    let widening = 1;
    for (let at = 0; at < end; at += ROW) {
      if (expansion) {
        for (let i = 0; i < DIM; i++) by[i] = values[at + i];
        if (precessing) this.precession.chain(t, by);
        by[0] += values[at + 3] * sweptRad;
      }
      if (drifts) drift.take(values, at, expansion && by);
      const miss = drifts ? drift.miss : values[at + MISS];
      const weight = drifts ? 1 / drift.variance : 1;
      expansion?.add(by, miss, weight);
      chi2 += miss * miss * weight;
      widening *= weight;
    }
    if (drifts) this.lnPeak += 0.5 * Math.log(widening);
    return chi2;
  }

  /** The osculating orbit at a track that has just been taken in. */
  private orbitAt(t: number, x: Float64Array): Orbit {
    const { time } = this.tracks[t];
    if (!(this.integrated && this.departure.at(time - this.epoch, change))) change.fill(0);
    for (let i = 0; i < 6; i++)
      moved[i] = local[i] + change[i] + rows.lighter * change[6 + i] + (this.drifts ? this.drift.mean[i] : 0);
    return { epoch: time, elements: fromVector(moved), areaToMass: this.dynamics === 'perturbed' ? x[6] : 0 };
  }
}
