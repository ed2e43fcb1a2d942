// Ranging chains for one orbit, given tracks that are taken to be of one object.
import { semiMajorAxisKm } from '../../astro/kepler';
import type { Track } from '../../astro/records';
import { wrapPositive, wrapSigned } from '../../astro/vector';
import { effectiveSampleSize, RHAT_LIMIT, splitRhat } from '../diagnostics';
import { Random } from '../random';
import { SAMPLE_WIDTH, type OrbitModel, type OrbitSamples } from '../types';
import { inTimeOrder, refuseTracks } from './admission';
import { Groups, type Group } from './group';
import { DEFAULT_RANGING, type RangingResult, type RangingSettings } from './types';
import { Tally, Walker } from './walker';

export interface OrbitChainOptions {
  seed: number;
  ranging: RangingSettings;
  chains: number;
  /** Kept steps of each chain, and the steps between them. */
  kept: number;
  thinning: number;
}

export interface OrbitChains {
  chains: OrbitSamples[];
  acceptance: number;
  /** The worst over the elements; null where an element never moved. */
  rhat: number | null;
  effectiveSamples: number | null;
}

const CHAINS = 4;
/** Steps of each pilot chain, which measure how far apart independent samples lie. */
const PILOT_STEPS = { tuned: 2500, paper: 40000 };
const MOST_THINNING = 500;
/** Fewer kept steps than this in a chain say nothing about its convergence. */
const LEAST_KEPT = 100;

/** Equally weighted posterior samples of the orbit of `tracks`. */
export function sampleOrbitByRanging(
  tracks: Track[],
  model: OrbitModel,
  options: { samples: number; seed: number; ranging?: Partial<RangingSettings> },
): RangingResult {
  const refusal = refuseTracks(tracks);
  if (refusal) return refusal;
  const { samples, seed } = options;
  const ranging = { ...DEFAULT_RANGING, ...options.ranging };
  const group = wholeGroup(tracks, model, seed);
  const steps = PILOT_STEPS[ranging.proposal];
  const pilot = runOrbitChains(group, { seed, ranging, chains: CHAINS, kept: steps, thinning: 1 });
  if (!pilot) return { status: 'no-orbit', reason: 'No orbit of the prior fits these tracks.' };

  const stepsPerSample = pilot.effectiveSamples && (CHAINS * steps) / pilot.effectiveSamples;
  const thinning = Math.min(MOST_THINNING, Math.ceil(stepsPerSample ?? MOST_THINNING));
  const kept = Math.max(LEAST_KEPT, Math.ceil(samples / CHAINS));
  const { chains, acceptance, rhat, effectiveSamples } = runOrbitChains(group, {
    seed,
    ranging,
    chains: CHAINS,
    kept,
    thinning,
  })!;
  const values = new Float64Array(samples * SAMPLE_WIDTH);
  for (let i = 0; i < samples; i++) {
    const start = Math.floor(i / CHAINS) * SAMPLE_WIDTH;
    values.set(chains[i % CHAINS].values.subarray(start, start + SAMPLE_WIDTH), i * SAMPLE_WIDTH);
  }
  const converged = rhat !== null && rhat < RHAT_LIMIT;
  return {
    status: 'ok',
    samples: { epoch: chains[0].epoch, values },
    diagnostics: { acceptance, stepsPerSample, thinning, rhat, effectiveSamples, converged },
  };
}

export function wholeGroup(tracks: Track[], model: OrbitModel, seed: number): Group {
  const ordered = inTimeOrder(tracks).map((i) => tracks[i]);
  return new Groups(ordered, model, seed).of(ordered.map((_, i) => i));
}

/** Null if no orbit fits the group. */
export function runOrbitChains(group: Group, options: OrbitChainOptions): OrbitChains | null {
  const { seed, ranging, kept, thinning } = options;
  const tally = new Tally();
  const chains: OrbitSamples[] = [];
  for (let chain = 0; chain < options.chains; chain++) {
    const random = new Random(seed, `ranging chain ${chain}`);
    const walker = Walker.started(group, random);
    if (!walker) return null;
    const warmUp = { ranging, random, tally: new Tally() };
    for (let step = 0; step < 200 + (kept * thinning) / 20; step++) walker.update(warmUp);
    const values = new Float64Array(kept * SAMPLE_WIDTH);
    const context = { ranging, random, tally };
    for (let i = 0; i < kept; i++) {
      for (let step = 0; step < thinning; step++) walker.update(context);
      const [nu, h, k, lambdaRad, p, q, lnAreaToMass] = walker.orbit;
      const areaToMass = group.prior.hasAreaToMass ? Math.exp(lnAreaToMass) : 0;
      values.set([semiMajorAxisKm(nu), h, k, wrapPositive(lambdaRad), p, q, areaToMass], i * SAMPLE_WIDTH);
    }
    chains.push({ epoch: group.likelihood.epoch, values });
  }
  const sampled = group.likelihood.perturbed ? SAMPLE_WIDTH : 6;
  const elements = Array.from({ length: sampled }, (_, j) =>
    chains.map((chain) => elementTrace(chain, j, chains[0].values[3])),
  );
  const worst = (values: (number | null)[], pick: (...values: number[]) => number): number | null =>
    values.every((value) => value !== null) ? pick(...values) : null;
  return {
    chains,
    acceptance: tally.share ?? 0,
    rhat: worst(elements.map(splitRhat), Math.max),
    effectiveSamples: worst(elements.map(effectiveSampleSize), Math.min),
  };
}

/** One column of the samples. The mean longitude is taken within half a turn of `nearRad`. */
function elementTrace({ values }: OrbitSamples, column: number, nearRad: number): Float64Array {
  return Float64Array.from({ length: values.length / SAMPLE_WIDTH }, (_, i) => {
    const value = values[i * SAMPLE_WIDTH + column];
    return column === 3 ? nearRad + wrapSigned(value - nearRad) : value;
  });
}
