// One group of tracks on its full likelihood: its orbit's posterior, and its Bayes factor.
import type { Orbit, Track } from '../astro/records';
import type { Instant } from '../astro/time';
import { lnSum } from './numeric';
import { GroupFitter } from './orbit/fitting/group-fit';
import { sampleGroup, type WeightedDraws } from './orbit/sampling/importance';
import { manoeuvreTimes, weighGroup, type GroupWeight } from './orbit/fitting/manoeuvres';
import { FULL_TOLERANCE, prepareTrack, shareExposure, type PreparedTrack } from './orbit/track/prepare';
import { lnWeightOf } from './orbit/fitting/record';
import { nearStarts } from './orbit/fitting/near';
import { summarise, toSamples } from './orbit/sampling/summary';
import { priorOf } from './prior/prior';
import { Random } from './random';
import type { Comparison, OrbitModel, OrbitPosterior } from './types';

export interface OrbitOptions {
  samples: number;
  seed: number;
  /** An orbit known to fit. The search for others, such as other counts of revolutions, is then skipped. */
  near?: Orbit;
  /** The index of the track at whose time the elements are given; by default the last in time. */
  anchor?: number;
}

type Failure = Exclude<OrbitPosterior, { status: 'ok' }>;

/** A group that is asked about is followed to a χ² this many times that at which a search gives up. */
const PATIENCE = 1.5;
const COMPARISON_SAMPLES = 4000;

const FAILURES: Record<'no-fit' | 'failed', Failure> = {
  'no-fit': {
    status: 'no-orbit',
    reason: 'no orbit that the prior allows passes through these measurements',
  },
  failed: {
    status: 'failed',
    reason: 'the orbit fit did not converge, which says nothing about whether one exists',
  },
};

interface Sampled {
  draws: WeightedDraws;
  /** ln Σ count · evidence of the whole group. */
  lnWeight: number;
  /** After a manoeuvre the draws describe only the tracks from this time on. */
  manoeuvres: Instant[];
}

function sampleTracks(
  prepared: PreparedTrack[],
  model: OrbitModel,
  options: OrbitOptions,
): Sampled | Failure {
  const tracks = [...prepared].sort((a, b) => a.time - b.time);
  if (tracks.every((track) => track.lone)) {
    return { status: 'failed', reason: 'a lone point has no rate, so no orbit can be started from it' };
  }
  if (tracks.some((a, i) => tracks.slice(i + 1).some((b) => shareExposure(a, b)))) {
    return { status: 'no-orbit', reason: 'two of the tracks were seen from one site at the same time' };
  }
  const fitter = new GroupFitter(priorOf(model, tracks[0].time), model.dynamics);
  fitter.patience = PATIENCE;
  let group: GroupWeight | undefined;
  if (tracks.length > 1 && options.near)
    group = weighGroup(tracks, nearStarts(options.near, fitter.prior), fitter);
  if (tracks.length > 1 && typeof group?.result !== 'object') group = weighGroup(tracks, [], fitter);
  if (typeof group?.result === 'string') return FAILURES[group.result];

  const effective = Math.max(200, 1.5 * options.samples);
  const effort = { effective, mostDraws: 30 * effective, exactForces: true };
  const anchor = options.anchor === undefined ? undefined : prepared[options.anchor];
  const flown = group?.stretches?.at(-1) ?? { tracks, record: group?.result, anchor };
  const draws = sampleGroup({ ...flown, effort }, fitter, new Random(options.seed, 'orbit'));
  if (typeof draws === 'string') return FAILURES[draws];
  const lnWeight = group?.stretches
    ? lnWeightOf(group.result, fitter.prior.counts)
    : lnSum(draws.lnWeight, group?.lnManoeuvred ?? -Infinity);
  return { draws, lnWeight, manoeuvres: manoeuvreTimes(group?.stretches ?? []) };
}

const prepareAll = (tracks: readonly Track[], model: OrbitModel): PreparedTrack[] =>
  tracks.map((track) => prepareTrack(track, model, FULL_TOLERANCE));

/** Equally weighted samples of the orbit of one object, given that all these tracks are of it. */
export function sampleOrbit(tracks: Track[], model: OrbitModel, options: OrbitOptions): OrbitPosterior {
  const sampled = sampleTracks(prepareAll(tracks, model), model, options);
  if ('status' in sampled) return sampled;
  const { draws, lnWeight, manoeuvres } = sampled;
  const prior = priorOf(model, draws.epoch);
  const random = new Random(options.seed, 'resample');
  return {
    status: 'ok',
    lnEvidence: lnWeight - Math.log(prior.total),
    lnEvidenceError: draws.lnWeightError,
    effectiveSamples: draws.effective,
    samples: toSamples(draws, options.samples, random),
    summary: summarise(draws, { tracks, manoeuvres, model, prior, random }),
  };
}

/** The Bayes factor of one object for all the tracks against one object for each. */
export function compareTracks(
  tracks: Track[],
  model: OrbitModel,
  options: Pick<OrbitOptions, 'seed' | 'anchor'>,
): Comparison {
  const prepared = prepareAll(tracks, model);
  const lnTotal = Math.log(priorOf(model, prepared[0].time).total);
  let [lnBayesFactor, variance] = [0, 0];
  for (const [index, group] of [prepared, ...prepared.map((track) => [track])].entries()) {
    const anchor = index === 0 ? options.anchor : undefined;
    const sampled = sampleTracks(group, model, {
      seed: options.seed + index,
      samples: COMPARISON_SAMPLES,
      anchor,
    });
    if ('status' in sampled) {
      const reason =
        index === 0 ? sampled.reason : `track ${tracks[index - 1].id} by itself: ${sampled.reason}`;
      return {
        status: index === 0 ? sampled.status : 'failed',
        lnBayesFactor: null,
        lnBayesFactorError: null,
        reason,
      };
    }
    lnBayesFactor += (index === 0 ? 1 : -1) * (sampled.lnWeight - lnTotal);
    variance += sampled.draws.lnWeightError ** 2;
  }
  return { status: 'ok', lnBayesFactor, lnBayesFactorError: Math.sqrt(variance) };
}
