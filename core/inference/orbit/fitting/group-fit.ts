// Laplace's evidence for a group of tracks under every component of the prior. One fit is made from each
// start, with the largest unmodelled acceleration, which most false groups fail. It is then carried down
// the ladder of accelerations and through the tree of shapes, each step starting from its neighbour's answer.
import type { Dynamics } from '../../../astro/records';
import { wrapSigned } from '../../../astro/vector';
import { copyVector, covarianceInto, DIM, newMatrix, newVector } from '../../matrix';
import { sum } from '../../numeric';
import { LEVELS, LEVELS_M_S, quietChance, TOP_LEVEL } from '../../prior/motions';
import type { Prior } from '../../prior/prior';
import { centredOnPlane, Fit, regulariser, type Outcome, type Regulariser } from './fit';
import { areaToMassFactors, componentFactor, searchAreaToMass } from './laplace';
import { forcesEffectRad, Likelihood, STALE_SIGMAS } from './likelihood';
import type { PreparedTrack } from '../track/prepare';
import { longitudeAt, packRecord, type Envelope, type FitRecord, type Start } from './record';
import { Sieve } from './sieve';

/** One local maximum under one shape, at one level of unmodelled acceleration. */
export interface Mode extends Envelope {
  /** Which start it came from. */
  origin: number;
  level: number;
  /** It stands for the levels from this one up to its own, which the tracks cannot tell apart. */
  lowestLevel: number;
  /** The log of the prior chance of those levels, and of no burn. */
  lnChance: number;
  /** ln Σ count · evidence over the shape's components. */
  lnWeight: number;
  chi2: number;
}

/** A shape this far below the best, in log weight, is not fitted. */
const NEGLIGIBLE = 16;
/** Nor is a level this far below the best, under the shape of the start. */
const NEGLIGIBLE_LEVEL = 8;
/** The share of a posterior that its envelopes may leave out. */
const UNCOVERED = 5e-4;
const MOST_ENVELOPES = 24;
/** No further start is tried after this much `Likelihood.work`, which is about two seconds. */
export const MOST_FIT_WORK = 2e6;

/** Beyond this χ² a group is no candidate, however poor its rivals. */
const chi2Limit = (degrees: number): number => 55 + 1.5 * degrees + 8 * Math.sqrt(Math.max(0, degrees));

const scratch = newVector();

export class GroupFitter {
  readonly likelihood: Likelihood;
  /** The last group's modes, valid until the next fit. */
  modes: Mode[] = [];
  /** The evidence under component j is exp(lnScale) · evidences[j]. */
  readonly evidences: Float64Array;
  lnScale = -Infinity;
  /** Multiplies the χ² limit, for groups that the analyst has asked about. */
  patience = 1;
  /** Whether groups far from GEO must first pass the cheap fit of `Sieve`. */
  sieving = true;
  /** Whether the last fit left starts untried, at its bound on work. */
  limited = false;
  private readonly regularisers: Regulariser[];
  private readonly fits: Fit[];
  /** The start's own fit at each level, and its log evidence. */
  private readonly rungs = LEVELS_M_S.map(() => new Fit());
  private readonly lnRungs = new Float64Array(LEVELS);
  private readonly levels = new Float64Array(LEVELS);
  private readonly spare: Mode[] = [];
  private readonly sieve = new Sieve();
  private readonly start = newVector();
  private limit = 0.5;
  private best = 0.5;
  private origin = 0;
  private skipped = -1;
  private top = TOP_LEVEL;
  private level = 0;
  private lowestLevel = 0;

  constructor(
    readonly prior: Prior,
    dynamics: Dynamics,
  ) {
    this.likelihood = new Likelihood(dynamics);
    this.regularisers = prior.shapes.map((shape, s) =>
      regulariser(prior, s, searchAreaToMass(shape.areaToMass)),
    );
    this.fits = prior.shapes.map(() => new Fit());
    this.evidences = new Float64Array(prior.counts.length);
  }

  /** As `fit`, from starts that are known to be good: without the sieve, and from the level `top` down. */
  refit(tracks: readonly PreparedTrack[], starts: readonly Start[], top = TOP_LEVEL): Outcome {
    const { sieving } = this;
    [this.sieving, this.top] = [false, top];
    const outcome = this.fit(tracks, starts);
    [this.sieving, this.top] = [sieving, TOP_LEVEL];
    return outcome;
  }

  /** `tracks` are in time order. The epoch is that of the first start. `skipped` is a shape to leave out. */
  fit(tracks: readonly PreparedTrack[], starts: readonly Start[], skipped = -1): Outcome {
    const { likelihood, start } = this;
    likelihood.load(tracks, starts[0]?.epoch ?? tracks[0].time);
    this.modes = [];
    this.evidences.fill(0);
    this.lnScale = this.best = -Infinity;
    this.limit = this.patience * chi2Limit(likelihood.degrees);
    this.skipped = skipped;
    this.limited = false;
    let failed = false;
    const mostWork = likelihood.work + MOST_FIT_WORK;
    for (this.origin = 0; this.origin < starts.length; this.origin++) {
      if ((this.limited = likelihood.work > mostWork)) break;
      const { shape, x } = starts[this.origin];
      copyVector(x, start);
      start[3] = longitudeAt(starts[this.origin], likelihood.epoch);
      likelihood.dailyMS = LEVELS_M_S[this.top];
      if (
        this.sieving &&
        likelihood.perturbed &&
        this.sieve.refuses(likelihood, this.regularisers[shape], start, this.limit)
      )
        continue;
      const top = this.rungs[this.top];
      if (this.prior.shapes[shape].pinned && likelihood.isStale(start)) likelihood.integrate(start);
      centredOnPlane(this.regularisers[shape], this.prior, likelihood);
      const outcome = top.converge(likelihood, this.regularisers[shape], start, this.limit);
      failed ||= outcome === 'failed';
      if (outcome === 'converged' && !this.isKnown(shape, top.x)) this.descend(shape);
    }
    return this.best > -Infinity ? 'converged' : failed || this.limited ? 'failed' : 'no-fit';
  }

  /** Carries the top rung down the ladder, and each rung that counts on to the other shapes. */
  private descend(shape: number): void {
    const { likelihood, rungs, lnRungs } = this;
    const gaussians = this.regularisers[shape];
    let lowest = this.top;
    let lnBest = (lnRungs[lowest] = rungs[lowest].lnIntegral(gaussians));
    let merged = !likelihood.drifts;
    while (!merged && lowest > 0 && lnRungs[lowest] > lnBest - NEGLIGIBLE_LEVEL) {
      likelihood.dailyMS = LEVELS_M_S[lowest - 1];
      if (rungs[lowest - 1].converge(likelihood, gaussians, rungs[lowest].x, this.limit) !== 'converged')
        break;
      lnBest = Math.max(lnBest, (lnRungs[--lowest] = rungs[lowest].lnIntegral(gaussians)));
      merged = !likelihood.drifts;
    }
    for (let level = lowest; level <= this.top; level++) {
      if (lnRungs[level] < lnBest - NEGLIGIBLE_LEVEL) continue;
      this.level = level;
      this.lowestLevel = merged && level === lowest ? 0 : level;
      likelihood.dailyMS = LEVELS_M_S[level];
      [this.fits[shape], rungs[level]] = [rungs[level], this.fits[shape]];
      if (this.keep(shape)) this.spread(shape, -1);
    }
  }

  /** Carries the fit of `shape` to its neighbours in the tree, other than the one that it came from. */
  private spread(shape: number, from: number): void {
    const { likelihood, prior } = this;
    const parent = prior.parents[shape];
    for (let i = 0; i <= prior.children[shape].length; i++) {
      const next = prior.children[shape][i] ?? parent;
      if (next < 0 || next === from || next === this.skipped) continue;
      const fit = this.fits[next];
      const gaussians = centredOnPlane(this.regularisers[next], prior, likelihood);
      likelihood.priorSd = prior.shapes[next].eSd;
      fit.expansion.copy(this.fits[shape].expansion);
      if (!fit.solve(gaussians) || fit.chi2 > this.fits[shape].chi2 + 60) continue;
      if (!fit.isSettled(likelihood) || likelihood.isStale(fit.x)) {
        // Widening only dilutes a fit that is already good; narrowing may lead on to narrower shapes.
        if (next === parent && this.weigh(next, false).lnWeight < this.best - NEGLIGIBLE / 2) {
          if (prior.parents[next] >= 0) this.spread(next, shape);
          continue;
        }
        if (fit.converge(likelihood, gaussians, fit.x, this.limit) !== 'converged') continue;
      }
      if (this.keep(next)) this.spread(next, shape);
    }
  }

  /** Whether an earlier start found this maximum. */
  private isKnown(shape: number, x: Float64Array): boolean {
    const isSame = (mode: Mode): boolean => {
      for (let i = 0; i < 6; i++) {
        const apart = i === 3 ? wrapSigned(x[i] - mode.x[i]) : x[i] - mode.x[i];
        if (apart * apart > 4 * mode.covariance[i * DIM + i]) return false;
      }
      return true;
    };
    return (
      this.origin > 0 &&
      this.modes.some((mode) => mode.shape === shape && mode.origin < this.origin && isSame(mode))
    );
  }

  /** Records the fit of `shape` unless it is known. */
  private keep(shape: number): boolean {
    if (this.isKnown(shape, this.fits[shape].x)) return false;
    if (shape === this.skipped) return true;
    const mode = this.weigh(shape, true);
    if (mode.lnWeight > -Infinity) this.modes.push(mode);
    this.best = Math.max(this.best, mode.lnWeight);
    return true;
  }

  private weigh(shape: number, adding: boolean): Mode {
    const { likelihood, prior } = this;
    const fit = this.fits[shape];
    const gaussians = this.regularisers[shape];
    const mode = (this.spare[this.modes.length] ??= {
      shape,
      origin: 0,
      level: 0,
      lowestLevel: 0,
      lnChance: 0.5,
      epoch: 0.5,
      share: 0.5,
      lnWeight: 0.5,
      chi2: 0.5,
      x: newVector(),
      covariance: newMatrix(),
    });
    const { x, covariance } = mode;
    mode.shape = shape;
    mode.origin = this.origin;
    mode.level = this.level;
    mode.lowestLevel = this.lowestLevel;
    mode.lnChance = 0;
    mode.epoch = likelihood.epoch;
    mode.chi2 = fit.chi2;
    copyVector(fit.x, x);
    for (let i = 0; i < DIM; i++) mode.chi2 -= gaussians.precision[i] * (x[i] - gaussians.mean[i]) ** 2;
    covarianceInto(fit.factor, covariance);
    let lnIntegral = fit.lnIntegral(gaussians);
    if (likelihood.perturbed) {
      const { areaToMass } = prior.shapes[shape];
      const { tracks } = likelihood;
      lnIntegral += Math.log(sum(areaToMassFactors(areaToMass, x[6], covariance[DIM * DIM - 1])) + 1e-9);
      const quiet = quietChance(
        prior.motionOf(shape).habits,
        tracks[tracks.length - 1].time - tracks[0].time,
      );
      lnIntegral += mode.lnChance = Math.log(quiet * this.levelsChance(mode));
    }
    const atFirst = likelihood.withFirstPlane(x, scratch);
    let weight = 0;
    for (const j of prior.members[shape]) {
      const factor = componentFactor(prior, j, atFirst, covariance);
      weight += prior.counts[j] * factor;
      if (adding) this.add(j, lnIntegral, factor);
    }
    mode.lnWeight = lnIntegral + Math.log(weight);
    return mode;
  }

  private levelsChance({ shape, level, lowestLevel }: Mode): number {
    const { levels } = this.prior.motionOf(shape);
    let chance = 0;
    for (let each = lowestLevel; each <= level; each++) chance += levels[each];
    return chance;
  }

  /** Adds exp(lnPart) · factor to a component's evidence. */
  add(component: number, lnPart: number, factor: number): void {
    const { evidences } = this;
    if (!(factor > 0)) return;
    if (lnPart > this.lnScale + 30) {
      const shrink = Math.exp(this.lnScale - lnPart);
      for (let j = 0; j < evidences.length; j++) evidences[j] *= shrink;
      this.lnScale = lnPart;
    }
    evidences[component] += factor * Math.exp(lnPart - this.lnScale);
  }

  /** ln Σ count · evidence of the last group. */
  get lnWeight(): number {
    let total = 0;
    for (let j = 0; j < this.evidences.length; j++) total += this.prior.counts[j] * this.evidences[j];
    return this.lnScale + Math.log(total);
  }

  /** The last group's modes, with their shares filled in, heaviest first. */
  rankedModes(): Mode[] {
    const { lnWeight } = this;
    for (const mode of this.modes) mode.share = Math.exp(mode.lnWeight - lnWeight);
    return this.modes.sort((a, b) => b.share - a.share);
  }

  record(): FitRecord {
    const modes = this.rankedModes();
    const { lnScale, evidences, prior, levels } = this;
    // How the evidence depends on the level is kept for the likeliest kind of object, and serves for all.
    levels.fill(0);
    for (const mode of modes) {
      if (prior.motionOf(mode.shape) !== prior.motionOf(modes[0].shape)) continue;
      const evidence = mode.share / this.levelsChance(mode);
      for (let level = mode.lowestLevel; level <= mode.level; level++) levels[level] += evidence;
    }
    const chi2 = modes[0]?.chi2 ?? 0;
    return packRecord(
      { lnScale, evidences, levels, chi2, burnShare: 0, envelopes: this.cover(modes) },
      prior,
    );
  }

  /** For each start, the narrowest fit that covers its modes near GEO, and each of its broad ones. */
  private cover(modes: readonly Mode[]): Envelope[] {
    const { parents, shapes } = this.prior;
    const descends = (shape: number, from: number): boolean =>
      shape === from || (shape >= 0 && descends(parents[shape], from));
    const envelopes: Envelope[] = [];
    let left = modes.filter((mode, index) => index === 0 || mode.share > UNCOVERED);
    while (left.length > 0 && envelopes.length < MOST_ENVELOPES) {
      const { origin, shape } = left[0];
      const akin = (mode: Mode): boolean =>
        mode.origin === origin && shapes[mode.shape].broad === shapes[shape].broad;
      let widest = left[0];
      for (let wider = parents[shape]; wider >= 0; wider = parents[wider]) {
        if (left.every((mode) => !akin(mode) || descends(mode.shape, widest.shape))) break;
        widest = modes.find((mode) => mode.shape === wider && akin(mode)) ?? widest;
      }
      // A larger acceleration only widens it.
      for (const mode of left)
        if (akin(mode) && mode.shape === widest.shape && mode.level > widest.level) widest = mode;
      // A tight posterior is the same under every shape, so one envelope serves them all.
      const tight =
        widest.covariance[0] + widest.covariance[8] + widest.covariance[16] <
        (0.1 * shapes[widest.shape].eSd) ** 2;
      const covered = (mode: Mode): boolean =>
        (akin(mode) && descends(mode.shape, widest.shape)) || (tight && mode.origin === origin);
      const { epoch, x } = widest;
      // Predictions must allow for the error of the forces that the fit has absorbed.
      const { integrated, reachRad } = this.likelihood;
      const absorbedRad = this.likelihood.absorbedRad(shapes[widest.shape].eSd);
      const slack = integrated
        ? Math.min(STALE_SIGMAS * absorbedRad, 0.01 * forcesEffectRad(x, reachRad)) ** 2 / 4
        : 0;
      const covariance = slack > 0 ? widest.covariance.slice() : widest.covariance;
      for (let i = 1; i < 6; i++) covariance[i * DIM + i] += slack;
      envelopes.push({
        shape: widest.shape,
        epoch,
        x,
        share: sum(left.filter(covered).map((mode) => mode.share)),
        covariance,
      });
      left = left.filter((mode) => !covered(mode));
    }
    return envelopes;
  }
}
