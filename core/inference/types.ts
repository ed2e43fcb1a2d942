// What goes into the linker and what comes out. Everything here is plain data that survives a
// structured clone. Tracks are named by their index in the `tracks` array of the same request.
import type { Dynamics, EarthOrientation, Orbit, Track, Visit } from '../astro/records';
import type { Instant } from '../astro/time';

export type OrbitPrior = 'population' | 'flat';

export interface LinkSettings {
  dynamics: Dynamics;
  orbitPrior: OrbitPrior;
  seed: number;
  /** Independent selector chains. */
  chains: number;
  /** Sweeps of each chain over the contested links. */
  sweeps: number;
}

export const DEFAULT_LINK_SETTINGS: LinkSettings = {
  dynamics: 'perturbed',
  orbitPrior: 'population',
  seed: 1,
  chains: 4,
  sweeps: 400,
};

/** Links below this probability are not reported. */
export const SMALLEST_LINK = 0.001;

/** What a run learned about the errors of one site. */
export interface SiteErrors {
  site: string;
  /** Multiplies the stated errors. */
  scale: number;
  /** Standard deviation of each point's time, beyond any that it states. Absent: 0. */
  jitterS?: number;
  /** Standard deviation of an offset shared by all points of a track. */
  biasArcsec: number;
  /** Standard deviation of a clock error shared by all points of a track. */
  timingS: number;
  /**
   * These multiply the odds that a track from here is of a known object: one last seen from here in the same
   * night, from here on an earlier night, and from another site. Absent: 1, as for a survey.
   */
  revisits?: number;
  returns?: number;
  followsUp?: number;
  /** Root mean square of the residuals of the site's linked points, and how many there were. */
  rmsArcsec: number;
  points: number;
}

/** Everything besides the tracks that an evidence depends on. A run returns the one it learned. */
export interface OrbitModel {
  dynamics: Dynamics;
  orbitPrior: OrbitPrior;
  eop?: EarthOrientation;
  /** Expected numbers of detectable objects, by population component. Absent: built-in values. */
  counts?: Record<string, number>;
  /** For each kind of object, the share at each size of unmodelled acceleration. Absent: built-in values. */
  unmodelled?: Record<string, number[]>;
  siteErrors?: SiteErrors[];
}

export type TrackPair = readonly [number, number];

/** The analyst's decisions. They are hard constraints on the partition. */
export interface Constraints {
  together: TrackPair[];
  apart: TrackPair[];
}

export interface LinkProblem {
  tracks: Track[];
  settings: LinkSettings;
  visits?: Visit[];
  eop?: EarthOrientation;
  constraints?: Constraints;
  /** Counts and site errors to use as they are. Without it they are learned from the tracks. */
  model?: Pick<OrbitModel, 'counts' | 'unmodelled' | 'siteErrors'>;
  /** A finished run over the first `earlier.tracks.length` tracks, unchanged, whose work is reused. */
  earlier?: LinkResult;
  /** False saves drawing each track's `pseudoPrior`, for a caller that will not keep it. */
  pseudoPriors?: boolean;
  /** Where `tracks` are only part of an archive: what keeps the learned counts true to the whole. */
  excerpt?: {
    /** For each track, how many it stands for: itself, and those of its object that were left out. */
    standsFor: number[];
    /** For each track, whether it is of a time from which none was left out. `visits` cover only these times. */
    complete: boolean[];
  };
}

export interface Progress {
  /** A short phrase for the analyst, such as "Pairing tracks". */
  stage: string;
  /** The estimated share of the whole run that is done, from 0 to 1. */
  fraction: number;
}

/**
 * `lone-point`: one measurement, which can join an object but not start one. `clutter`: in no object, and
 * no family of orbits explains it. `failed`: the computation broke down, which says nothing about its links.
 */
export type TrackStatus = 'ok' | 'lone-point' | 'clutter' | 'failed';

/** Columns of a sample: aKm, h, k, lambdaRad, p, q, areaToMass. */
export const SAMPLE_WIDTH = 7;

/** Equally weighted draws from an orbit's posterior, `SAMPLE_WIDTH` numbers each. */
export interface OrbitSamples {
  epoch: Instant;
  values: Float64Array;
  /** The size of each draw's unmodelled acceleration, as the velocity that it adds in a day. */
  unmodelledMS?: Float64Array;
}

export interface TrackResult {
  status: TrackStatus;
  lnEvidence: number | null;
  /** A few draws from the track's own posterior, the paper's pseudo-prior. */
  pseudoPrior: OrbitSamples | null;
  /** Indices of the observations that were down-weighted as outliers. */
  outliers: number[];
  /** The linker's own record of the fit. Handing it back saves making it again. */
  fit?: Float64Array;
}

/** A candidate object. A partition's posterior weight is the product of its candidates' weights. */
export interface Hypothesis {
  /** Ascending. */
  tracks: number[];
  /** Log odds against leaving each of its tracks alone, so a single track has 0 and is not listed. */
  lnWeight: number;
  /** The posterior probability that exactly these tracks make one object. */
  probability: number;
  /** The linker's own record of the fit, to be stored and handed back untouched. */
  fit: Float64Array;
  /** For one handed back with an empty fit: an orbit to start from. If it was an object, it is always returned. */
  near?: Orbit;
}

export interface Link {
  /** `a` is the earlier track. */
  a: number;
  b: number;
  /** That both tracks are of one object, over all partitions. */
  probability: number;
  /** Monte Carlo standard error of `probability`. */
  error: number;
  /** That they are of one object with no track of it between them: above 0 for neighbours in time. */
  adjacentProbability: number;
  /** Of the two tracks by themselves; null where the pair was never weighed on its own. */
  lnBayesFactor: number | null;
}

/** A posterior mean and standard deviation, and the central 90% interval. */
export interface Estimate {
  mean: number;
  sd: number;
  low: number;
  high: number;
}

/** A burn, or several that the tracks cannot tell apart. */
export interface Burn {
  probability: number;
  /** The span of time that holds it nine times in ten. */
  from: Instant;
  to: Instant;
  /** For several burns, the least Δv that would change the orbit as they did. */
  deltaVMS: Estimate;
}

export interface OrbitSummary {
  /** The most probable orbit. */
  best: Orbit;
  aKm: Estimate;
  e: Estimate;
  iDeg: Estimate;
  /** Null under two-body motion. */
  areaToMass: Estimate | null;
  /** The family that explains it best: a key of `FAMILY_NAMES`, or `flat`. */
  family: string;
  /** Of the points, each against its own stretch of the orbit, without the outliers. */
  rmsArcsec: number;
  /** The middle of the span of each burn that is likelier than not. */
  manoeuvres: Instant[];
  /** Every burn with a probability of 0.1 or more. This and what follows are absent from older catalogues. */
  burns?: Burn[];
  /** The mean time between its burns that its history suggests, if it has burned. */
  burnIntervalDays?: number;
  /** Its likeliest size of unmodelled acceleration, as the velocity that this adds in a day. */
  unmodelledMS?: number;
  /** True if the sampler met its bound on work, so that the intervals are rough. */
  limited?: boolean;
}

/** One object of the best partition. Every track is in exactly one. */
export interface LinkedObject {
  tracks: number[];
  /** That exactly these tracks make one object. */
  probability: number;
  /** Null for a lone point, for clutter and where the fit failed. */
  orbit: OrbitSummary | null;
}

/** A fit that broke down. It is not evidence against the link. */
export interface FailedFit {
  tracks: number[];
  reason: string;
}

export interface RunDiagnostics {
  converged: boolean;
  /** The largest split R-hat over the sampled links; null where no link varied. */
  worstRhat: number | null;
  /** The smallest effective sample size over the sampled links; null where no link varied. */
  smallestEss: number | null;
  /** Links whose chains disagree. */
  unconverged: TrackPair[];
  failedFits: FailedFit[];
  /** Each limit on the search that was reached, in words. */
  capsHit: string[];
  /** What the geometry and the forces included, in words. */
  corrections: string[];
  warnings: string[];
  /** Expected detectable objects in orbit, and objects seen, for each family. */
  families: { family: string; count: number; seen: number }[];
  /** Work done, such as pairs gated and groups fitted. */
  counters: Record<string, number>;
}

/** The posterior over the partitions of some tracks. */
export interface PartitionPosterior {
  links: Link[];
  objects: LinkedObject[];
  hypotheses: Hypothesis[];
}

export interface LinkResult extends PartitionPosterior {
  model: OrbitModel;
  tracks: TrackResult[];
  diagnostics: RunDiagnostics;
}

/** Part of a finished run, to be weighed again under new decisions. */
export interface ReweighRequest {
  /** Closed under the hypotheses: each hypothesis that holds one of these tracks is given, whole. */
  tracks: Track[];
  hypotheses: Hypothesis[];
  constraints: Constraints;
  model: OrbitModel;
  seed: number;
  /** Each track's `TrackResult.fit`, where it is at hand. */
  fits?: (Float64Array | undefined)[];
  /** Tracks whose observations changed since the run; their hypotheses are fitted afresh. */
  changed?: number[];
  /** Objects whose orbits are already known, so that only new objects need a fit. */
  known?: LinkedObject[];
}

export type ReweighResult =
  | ({ status: 'ok' } & PartitionPosterior)
  | { status: 'contradiction' | 'no-orbit' | 'failed'; reason: string; tracks: number[] };

export type OrbitPosterior =
  | {
      status: 'ok';
      lnEvidence: number;
      lnEvidenceError: number;
      /** Effective size of the weighted sample that `samples` was drawn from. */
      effectiveSamples: number;
      samples: OrbitSamples;
      summary: OrbitSummary;
      /** The best orbit at each pass, in time order. Burns and unmodelled forces make them differ. */
      path: Orbit[];
    }
  | { status: 'no-orbit' | 'failed'; reason: string };

export interface Comparison {
  status: 'ok' | 'no-orbit' | 'failed';
  /** One object against each track alone; null unless the status is `ok`. */
  lnBayesFactor: number | null;
  lnBayesFactorError: number | null;
  reason?: string;
}

/** Observed minus computed, on the sky. */
export interface Residual {
  track: number;
  observation: number;
  time: Instant;
  raArcsec: number;
  decArcsec: number;
  outlier: boolean;
}
