// What goes into the paper's sampler and what comes out, as plain data. Tracks are named by their index
// in the request.
import type { Track } from '../../astro/records';
import type { Constraints, OrbitModel, OrbitSamples, Progress } from '../types';

/** The partitions of more tracks than this are the collapsed sampler's work. */
export const MOST_TRACKS = 12;

export interface RangingSettings {
  /** `tuned` is fitted to each posterior beforehand; `paper` has the paper's width and correlation rules. */
  proposal: 'tuned' | 'paper';
  /** For the paper's proposal: centre the ranges on the present orbit's, or on a typical orbit's. */
  rangeMean: 'current' | 'fixed';
  /** For the paper's proposal: the observations that are ranged between. */
  endpoints: 'first-last' | 'random';
}

export const DEFAULT_RANGING: RangingSettings = {
  proposal: 'tuned',
  rangeMean: 'current',
  endpoints: 'first-last',
};

/**
 * `dirichlet` is the paper's: a track's own orbit has the parameter `alpha` and each earlier orbit
 * `alpha` times `priorOdds`. `poisson` is the collapsed sampler's: each object weighs `count`, which
 * by default is the model's expected number of objects.
 */
export type PartitionPrior =
  { kind: 'dirichlet'; priorOdds: number; alpha: number } | { kind: 'poisson'; count?: number };

export interface ChainSettings {
  seed: number;
  chains: number;
  /** Kept sweeps of each chain. A quarter as many again come first, as warm-up. */
  sweeps: number;
  /** Updates of each orbit in one sweep. */
  orbitUpdates: number;
  /** `joint` adds the selector-and-orbit jump to the paper's selector update; `literal` leaves it out. */
  selectorUpdate: 'joint' | 'literal';
  ranging: RangingSettings;
}

export const DEFAULT_CHAIN_SETTINGS: ChainSettings = {
  seed: 1,
  chains: 4,
  sweeps: 2000,
  orbitUpdates: 3,
  selectorUpdate: 'joint',
  ranging: DEFAULT_RANGING,
};

/** One track's own posterior. It depends on the track and the model alone, not on a run's seed. */
export interface PseudoPrior {
  /** ln ∫ prior × likelihood, without the likelihood's constant factor, and its standard error. */
  lnNormalisation: number;
  lnNormalisationError: number;
  /** Equally weighted orbit vectors, end to end. */
  orbits: Float64Array;
}

export interface ChainRequest {
  tracks: Track[];
  model: OrbitModel;
  partitionPrior: PartitionPrior;
  settings?: Partial<ChainSettings>;
  constraints?: Constraints;
  /** By track, where they are stored. The others are made. */
  pseudoPriors?: (PseudoPrior | null)[];
}

/**
 * `converged`: the chains agree and crossed often. `bound`: the selector never or hardly flipped, so only
 * a bound is known. `unconverged`: the chains disagree or crossed too seldom. `fixed`: a decision or a
 * shared exposure settles it.
 */
export type EstimateStatus = 'converged' | 'bound' | 'unconverged' | 'fixed';

/** How often the chains found some tracks on one orbit. */
export interface ChainEstimate {
  status: EstimateStatus;
  probability: number;
  /** Monte Carlo standard error, with that of the pseudo-priors' normalisation. Null where nothing flipped. */
  error: number | null;
  /** About 95% limits on the probability. */
  low: number;
  high: number;
  flips: number;
  /** Null where nothing flipped. */
  rhat: number | null;
  effectiveSamples: number | null;
}

export interface ChainLink extends ChainEstimate {
  /** `a` is the earlier track. */
  a: number;
  b: number;
}

/** One chain's kept sweeps. */
export interface ChainTrace {
  /** For each sweep, the orbit that each track selects. Orbits are numbered as the tracks are in time order. */
  selectors: Uint8Array;
  /** For each sweep, the semi-major axis of each track's orbit. */
  aKm: Float32Array;
  /** For each sweep, the Dirichlet weight of the first orbit for the second track in time; else empty. */
  firstWeights: Float32Array;
}

/** The shares of the proposals that were accepted; null where none was made. */
export interface Acceptance {
  orbit: number | null;
  jump: number | null;
  /** Of the paper's selector updates that proposed a change. */
  selector: number | null;
}

export interface ChainSummary {
  /** `bound` and `unconverged` hold if they do for any link. */
  status: Exclude<EstimateStatus, 'fixed'>;
  links: ChainLink[];
  /** That all the tracks are of one object. */
  together: ChainEstimate;
  /** The most visited partitions. */
  partitions: { groups: number[][]; probability: number }[];
  acceptance: Acceptance;
  settings: ChainSettings;
}

/** `no-orbit`: a track, or tracks that a decision joins, fit no orbit of the prior. `refused`: bad input. */
export interface Refusal {
  status: 'no-orbit' | 'refused';
  reason: string;
}

export interface FinishedChain extends ChainSummary {
  traces: ChainTrace[];
  pseudoPriors: PseudoPrior[];
}

export type ChainResult = FinishedChain | Refusal;

export interface ChainProgress extends Progress {
  /** The sweeps kept so far. They are views of the running chain's arrays. */
  traces?: ChainTrace[];
}

export interface ChainHost {
  onProgress?(progress: ChainProgress): void;
  signal?: AbortSignal;
}

export interface RangingDiagnostics {
  acceptance: number;
  /** For the slowest of the elements; null where the chains never moved. */
  stepsPerSample: number | null;
  /** The steps between kept samples. */
  thinning: number;
  /** The worst over the elements, of the kept samples. */
  rhat: number | null;
  effectiveSamples: number | null;
  converged: boolean;
}

export type RangingResult =
  { status: 'ok'; samples: OrbitSamples; diagnostics: RangingDiagnostics } | Refusal;
