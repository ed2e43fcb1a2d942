// A group's evidence and posterior draws by importance sampling, beyond Laplace.
import type { Orbit } from '../../../astro/records';
import { DIM } from '../../matrix';
import { lnSum, searchTotals, sum } from '../../numeric';
import { AREA_TO_MASS, WIDEST } from '../../prior/families';
import { LEVELS_M_S, TOP_LEVEL } from '../../prior/motions';
import type { Random } from '../../random';
import { ChartFit } from './chart-fit';
import type { Outcome } from '../fitting/fit';
import type { GroupFitter } from '../fitting/group-fit';
import { areaToMassFactors } from '../fitting/laplace';
import type { PreparedTrack } from '../track/prepare';
import { carryStart } from '../fitting/near';
import { RangeChart } from './range-chart';
import { loosestLevel, startsOf, type FitRecord, type Start } from '../fitting/record';
import { fitSingle } from '../fitting/single';
import { isStraight } from '../fitting/clutter';
import { Stratum, type StratumPlan } from './stratum';

export interface SamplingEffort {
  /** Draws go on until there are this many effective samples, or `mostDraws` in all. */
  effective: number;
  mostDraws: number;
  /** They also stop at this much of `Likelihood.work`. */
  mostWork: number;
  /** Whether each draw has the forces on its own orbit, and not those on a neighbour. */
  exactForces: boolean;
}

export interface WeightedDraws {
  epoch: number;
  /** ln Σ count · evidence, without clutter, and its standard error. */
  lnWeight: number;
  lnWeightError: number;
  effective: number;
  /** `DIM` parameters for each draw, with the running total of their weights. */
  values: Float64Array;
  totals: number[];
  /** Each draw's level of unmodelled acceleration. */
  levels: number[];
  /** The most probable parameters, and their shape. */
  best: Float64Array;
  shape: number;
  /** That orbit at each track. */
  path: Orbit[];
  /** Whether the bound on work cut the sampling short. */
  limited: boolean;
}

/** A large sample starts with this many draws, which decide how the rest are shared among the strata. */
const PILOT_DRAWS = 5000;
/** These are made whatever they cost. */
const FEWEST_DRAWS = 20;

/** Divides the modes now in `fitter` into strata. */
function planStrata(fitter: GroupFitter): StratumPlan[] {
  const { prior, likelihood } = fitter;
  const { tracks, perturbed, reachRad } = likelihood;
  const plans: StratumPlan[] = [];
  for (const { shape, share, x, covariance, level, lowestLevel, lnChance } of fitter.rankedModes()) {
    const { areaToMass: weights } = prior.shapes[shape];
    const factors = perturbed ? areaToMassFactors(weights, x[6], covariance[DIM * DIM - 1]) : [1];
    factors.forEach((factor, part) => {
      if (perturbed && weights[part] === 0) return;
      const areaToMass = perturbed ? AREA_TO_MASS[part] : null;
      const isSame = (plan: StratumPlan): boolean =>
        plan.shape === shape &&
        plan.level === level &&
        plan.areaToMass === areaToMass &&
        Math.abs(plan.seeds[0][0] - x[0]) * reachRad < 3;
      let plan = plans.find(isSame);
      const lnFactor = lnChance + (perturbed ? Math.log(weights[part]) : 0);
      if (!plan)
        plans.push((plan = { shape, areaToMass, level, lowestLevel, lnFactor, seeds: [], share: 0 }));
      plan.seeds.push(x.slice());
      plan.share += (share * (factor + 1e-12)) / (sum(factors) + 4e-12);
    });
  }
  if (tracks.length === 1 && isStraight(tracks[0])) {
    const weight = sum(prior.members[WIDEST].map((j) => prior.counts[j] * fitter.evidences[j]));
    const share = weight * Math.exp(fitter.lnScale - fitter.lnWeight);
    const wide = {
      shape: WIDEST,
      areaToMass: null,
      level: TOP_LEVEL,
      lowestLevel: 0,
      lnFactor: 0,
      seeds: [],
      share,
    };
    return [...plans.filter(({ shape }) => shape !== WIDEST), wide].filter((each) => each.share > 0);
  }
  return plans;
}

/** A draw from the prior's levels, among those that the stratum stands for. */
function drawLevel({ level, lowestLevel }: StratumPlan, shares: readonly number[], random: Random): number {
  if (level === lowestLevel) return level;
  let left = random.uniform() * sum(shares.slice(lowestLevel, level + 1));
  let drawn = lowestLevel;
  while (drawn < level && (left -= shares[drawn]) > 0) drawn++;
  return drawn;
}

/** A draw from a shape's area-to-mass prior, for tracks that say nothing about it. */
function priorAreaToMass(weights: readonly number[], random: Random): number {
  let left = random.uniform();
  const { mean, sd } =
    AREA_TO_MASS[
      Math.max(
        0,
        weights.findIndex((weight) => (left -= weight) < 0),
      )
    ];
  for (;;) {
    const value = mean + sd * random.normal();
    if (value >= 0) return value;
  }
}

export interface SamplingRequest {
  /** In time order. */
  tracks: readonly PreparedTrack[];
  /** The group's fit by Laplace; a single track can do without. */
  record?: FitRecord;
  effort: SamplingEffort;
  /** The track whose range coordinates are used, and whose time is the epoch; by default the last. */
  anchor?: PreparedTrack;
}

export function sampleGroup(
  {
    tracks,
    record,
    effort,
    anchor = tracks.findLast((track) => !track.lone) ?? tracks[tracks.length - 1],
  }: SamplingRequest,
  fitter: GroupFitter,
  random: Random,
): WeightedDraws | Exclude<Outcome, 'converged'> {
  const { likelihood, prior } = fitter;
  const forced = likelihood.dynamics === 'perturbed';
  const moved = (fit: FitRecord): Start[] => {
    likelihood.dailyMS = LEVELS_M_S[loosestLevel(fit)];
    return startsOf(fit).flatMap((start) => carryStart(start, tracks, anchor, likelihood) ?? []);
  };
  const outcome =
    record && tracks.length > 1
      ? fitter.refit(tracks, moved(record), loosestLevel(record))
      : fitSingle(anchor, fitter, record);
  if (outcome !== 'converged') return outcome;
  const plans = planStrata(fitter);
  const fit = new ChartFit(likelihood, new RangeChart(anchor));
  fit.tracksForces = effort.exactForces;
  likelihood.exact = effort.exactForces;
  const began = likelihood.work;
  fit.mostWork = began + effort.mostWork / 2;
  // A draw takes a few evaluations, and with its own forces an integration or two.
  const guessedWork = 4 * tracks.length + (effort.exactForces ? 2 * likelihood.integrationWork : 0);
  let limited = fitter.limited;
  // The Laplace shares are flattened a little, in case one of them is too small.
  const chances = plans.map(({ share }) => share ** 0.85);
  const strata: (Stratum | undefined)[] = [];
  const masses = plans.map(() => -Infinity);
  let values = new Float64Array(0);
  const lnWeights: number[] = [];
  const owners: number[] = [];
  const levels: number[] = [];
  let [draws, lnTotal, lnSquares, effective] = [0, -Infinity, -Infinity, 0];
  while (effective < effort.effective && draws < effort.mostDraws) {
    const wanted =
      draws === 0
        ? Math.min(PILOT_DRAWS, 1.4 * effort.effective)
        : ((effort.effective - effective) * draws * 1.1) / (effective + 1);
    const planned = Math.ceil(
      Math.min(Math.max(wanted, draws === 0 ? 1 : 0.2 * effort.effective), effort.mostDraws - draws),
    );
    const spent = likelihood.work - began;
    const affordable = Math.floor(
      draws === 0 ? effort.mostWork / 2 / guessedWork : ((effort.mostWork - spent) * draws) / spent,
    );
    const batch = Math.min(planned, Math.max(draws === 0 ? FEWEST_DRAWS : 0, affordable));
    if (batch === 0) {
      limited = true;
      break;
    }
    const total = sum(chances);
    const roomier = new Float64Array(DIM * (lnWeights.length + batch + 1));
    roomier.set(values.subarray(0, DIM * lnWeights.length));
    values = roomier;
    let due = random.uniform();
    plans.forEach((plan, s) => {
      due += (batch * chances[s]) / total;
      if (due < 1) return;
      const stratum = (strata[s] ??= new Stratum(plan, prior, fit, due));
      stratum.focus();
      for (; due >= 1; due--) {
        const lnWeight = stratum.draw(random) - Math.log(chances[s] / total);
        if (!(lnWeight > -Infinity)) continue;
        if (!plan.areaToMass)
          stratum.x[6] = forced ? priorAreaToMass(prior.shapes[plan.shape].areaToMass, random) : 0;
        values.set(stratum.x, DIM * lnWeights.length);
        lnWeights.push(lnWeight);
        owners.push(s);
        levels.push(forced ? drawLevel(plan, prior.motionOf(plan.shape).levels, random) : 0);
        masses[s] = lnSum(masses[s], lnWeight);
        lnSquares = lnSum(lnSquares, 2 * lnWeight);
      }
    });
    draws += batch;
    lnTotal = masses.reduce(lnSum, -Infinity);
    effective = Math.exp(2 * lnTotal - lnSquares) || 0;
    if (draws !== PILOT_DRAWS || effective === 0) continue;
    // Neyman's allocation: a stratum with uneven weights needs more than its share of the draws.
    const squares = plans.map(() => 0);
    lnWeights.forEach((lnWeight, i) => (squares[owners[i]] += Math.exp(2 * (lnWeight - lnTotal))));
    squares.forEach(
      (square, s) => (chances[s] = Math.max(chances[s], Math.sqrt((square * draws * chances[s]) / total))),
    );
  }
  if (effective === 0) return limited ? 'failed' : 'no-fit';

  const heaviest = masses.indexOf(Math.max(...masses));
  const fallback = lnWeights.reduce(
    (best, w, i) => (owners[i] === heaviest && w > lnWeights[best] ? i : best),
    owners.indexOf(heaviest),
  );
  strata[heaviest]?.focus();
  const best = strata[heaviest]?.peak() ?? values.slice(DIM * fallback, DIM * (fallback + 1));
  const path: Orbit[] = [];
  if (!likelihood.isStale(best) || likelihood.integrate(best)) likelihood.evaluate(best, null, path);
  let running = 0;
  return {
    epoch: anchor.time,
    lnWeight: lnTotal - Math.log(draws),
    lnWeightError: Math.sqrt(Math.max(1 / effective - 1 / draws, 0.01 / draws)),
    effective,
    values,
    totals: lnWeights.map((lnWeight) => (running += Math.exp(lnWeight - lnTotal))),
    levels,
    best,
    path,
    limited,
    shape: plans[heaviest].shape,
  };
}

/** The indices of `count` equally weighted draws, by systematic resampling, in random order. */
export function resample({ totals }: WeightedDraws, count: number, random: Random): Int32Array {
  const phase = random.uniform();
  const picks = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const j = random.below(i + 1);
    picks[i] = picks[j];
    picks[j] = searchTotals(totals, ((i + phase) / count) * totals[totals.length - 1]);
  }
  return picks;
}
