// Runs the chains of the case study. Every figure and number of the report comes from here.
import { meanMotionRadS } from '../../astro/elements';
import type { Track } from '../../astro/records';
import { wrapSigned } from '../../astro/vector';
import { compareTracks } from '../../inference/posterior';
import {
  runOrbitChains,
  wholeGroup,
  type OrbitChainOptions,
  type OrbitChains,
} from '../../inference/product-space/orbit-chain';
import { jumpBayesFactor, runProductSpace } from '../../inference/product-space/run';
import {
  DEFAULT_RANGING,
  type ChainEstimate,
  type ChainRequest,
  type ChainSettings,
  type FinishedChain,
  type RangingSettings,
} from '../../inference/product-space/types';
import { SAMPLE_WIDTH, type OrbitSamples, type Progress } from '../../inference/types';
import { EPOCH, PAPER_MODEL, paperVisits, type Visits } from './scenes';

export const SCENARIOS = ['same', 'distinct'] as const;
export type Scenario = (typeof SCENARIOS)[number];

export const PRIOR_ODDS = [1, 1e-2, 1e-3, 1e-4, 1 / 20_000, 1e-5, 1e-6, 1e-9, 1e-10, 1e-11, 1e-12];
/** The paper thins by this for its path in the h-k plane. */
export const THINNING = 100;
/** One more draw of the noise is weighed for each of this many steps. */
const STEPS_PER_NOISE_DRAW = 25_000;
/** Mean longitudes are unwrapped about this, which lies between those of the paper's table. */
const CENTRAL_LONGITUDE_RAD = 7.8;

/** Columns of a, h, k, λ, p and q at the first observation. */
export type Elements = number[][];

export interface LinkStudy {
  lnBayesFactor: { ln: number; error: number };
  /** By the collapsed sampler: for these tracks, for exact angles, and for other draws of the noise. */
  collapsed: { observed: number | null; exact: number | null; redrawn: number[] };
  /** At each of `PRIOR_ODDS`. */
  byOdds: ChainEstimate[];
  /** At odds of 1/B, where the answer is one half. */
  balanced: FinishedChain;
  literalBalanced: FinishedChain;
  literalEven: FinishedChain;
}

export interface Study {
  seed: number;
  steps: number;
  visits: Visits;
  /** Two chains of the paper's proposal on the first visit, thinned by `THINNING`. */
  singleVisit: Elements[];
  proposals: {
    ranging: RangingSettings;
    acceptance: number;
    stepsPerSample: number | null;
    rhat: number | null;
  }[];
  posteriors: Record<'first' | 'same' | 'other' | 'distinct', Elements>;
  links: Record<Scenario, LinkStudy>;
}

const PAPER: RangingSettings = { ...DEFAULT_RANGING, proposal: 'paper' };
const PROPOSALS: RangingSettings[] = [
  PAPER,
  { ...PAPER, rangeMean: 'fixed' },
  { ...PAPER, endpoints: 'random' },
  DEFAULT_RANGING,
];

/** `steps` is the length of each single-visit chain; the other chains are scaled to it. */
export async function runStudy(options: {
  seed: number;
  steps: number;
  onProgress?(progress: Progress): void;
}): Promise<Study> {
  const { seed, steps, onProgress } = options;
  const visits = paperVisits(seed);
  const chainsOf = (tracks: Track[], settings: Omit<OrbitChainOptions, 'seed'>): OrbitChains => {
    const chains = runOrbitChains(wholeGroup(tracks, PAPER_MODEL, seed), { seed, ...settings });
    if (!chains)
      throw new Error(`No orbit fits ${tracks.map(({ id }) => id).join(' and ')} with seed ${seed}.`);
    return chains;
  };

  onProgress?.({ stage: 'Ranging one visit', fraction: 0 });
  const kept = Math.ceil(steps / THINNING);
  const singleVisit = chainsOf([visits.first], {
    ranging: PAPER,
    chains: 2,
    kept,
    thinning: THINNING,
  }).chains.map(elementsOf);

  onProgress?.({ stage: 'Comparing proposals', fraction: 0.35 });
  const proposals = PROPOSALS.map((ranging) => {
    const thinning = ranging.proposal === 'paper' ? 10 : 1;
    const { acceptance, effectiveSamples, rhat } = chainsOf([visits.first], {
      ranging,
      chains: 4,
      kept,
      thinning,
    });
    return {
      ranging,
      acceptance,
      rhat,
      stepsPerSample: effectiveSamples && (4 * kept * thinning) / effectiveSamples,
    };
  });
  const posteriorOf = (...tracks: Track[]): Elements =>
    elementsOf(
      chainsOf(tracks, { ranging: DEFAULT_RANGING, chains: 1, kept: Math.ceil(kept / 2), thinning: 6 })
        .chains[0],
    );
  const posteriors = {
    first: posteriorOf(visits.first),
    same: posteriorOf(visits.first, visits.same),
    other: posteriorOf(visits.distinct),
    distinct: posteriorOf(visits.first, visits.distinct),
  };

  const settings = {
    seed,
    sweeps: Math.max(150, Math.ceil(0.4 * kept)),
    noiseDraws: Math.ceil(steps / STEPS_PER_NOISE_DRAW),
  };
  onProgress?.({ stage: 'Linking the same object', fraction: 0.6 });
  const same = await studyLink('same', visits, settings);
  onProgress?.({ stage: 'Linking distinct objects', fraction: 0.8 });
  const distinct = await studyLink('distinct', visits, settings);
  return { seed, steps, visits, singleVisit, proposals, posteriors, links: { same, distinct } };
}

async function studyLink(
  scenario: Scenario,
  visits: Visits,
  { noiseDraws, ...settings }: Pick<ChainSettings, 'seed' | 'sweeps'> & { noiseDraws: number },
): Promise<LinkStudy> {
  const request: ChainRequest = {
    tracks: [visits.first, visits[scenario]],
    model: PAPER_MODEL,
    partitionPrior: { kind: 'poisson' },
  };
  const chainAt = async (
    priorOdds: number,
    selectorUpdate: ChainSettings['selectorUpdate'] = 'joint',
  ): Promise<FinishedChain> => {
    const partitionPrior = { kind: 'dirichlet', priorOdds, alpha: 1 } as const;
    const chain = await runProductSpace({
      ...request,
      partitionPrior,
      settings: { ...settings, selectorUpdate },
    });
    if ('reason' in chain) throw new Error(chain.reason);
    request.pseudoPriors = chain.pseudoPriors;
    return chain;
  };
  const byOdds: ChainEstimate[] = [];
  for (const odds of PRIOR_ODDS) byOdds.push((await chainAt(odds)).together);
  const literalEven = await chainAt(1, 'literal');
  const lnBayesFactor = jumpBayesFactor(request, literalEven);
  if (!lnBayesFactor) throw new Error(`No orbit fits both visits with seed ${settings.seed}.`);

  const collapsedOf = (drawn: Visits): number | null =>
    compareTracks([drawn.first, drawn[scenario]], PAPER_MODEL, { seed: settings.seed }).lnBayesFactor;
  const redrawn = Array.from({ length: noiseDraws }, (_, draw) =>
    collapsedOf(paperVisits(settings.seed + 1 + draw)),
  );
  return {
    lnBayesFactor,
    collapsed: {
      observed: collapsedOf(visits),
      exact: collapsedOf(paperVisits(null)),
      redrawn: redrawn.map((ln) => ln ?? -Infinity),
    },
    byOdds,
    balanced: await chainAt(Math.exp(-lnBayesFactor.ln)),
    literalBalanced: await chainAt(Math.exp(-lnBayesFactor.ln), 'literal'),
    literalEven,
  };
}

function elementsOf({ epoch, values }: OrbitSamples): Elements {
  const column = (j: number): number[] =>
    Array.from({ length: values.length / SAMPLE_WIDTH }, (_, i) => values[i * SAMPLE_WIDTH + j]);
  const [aKm, h, k, lambdaRad, p, q] = [0, 1, 2, 3, 4, 5].map(column);
  const atStart = lambdaRad.map(
    (value, i) =>
      CENTRAL_LONGITUDE_RAD +
      wrapSigned(value + meanMotionRadS(aKm[i]) * (EPOCH - epoch) - CENTRAL_LONGITUDE_RAD),
  );
  return [aKm, h, k, atStart, p, q];
}
