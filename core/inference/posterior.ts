// One group of tracks on its full likelihood: its orbit's posterior, and its Bayes factor.
import type { Orbit, Track } from '../astro/records';
import { GroupFitter } from './orbit/fitting/group-fit';
import { drawPosterior, type PosteriorDraws } from './orbit/sampling/posterior-draws';
import { passesOf } from './orbit/track/passes';
import { weighGroup, type FitResult } from './orbit/weigh';
import { FULL_TOLERANCE, prepareTrack, shareExposure, type PreparedTrack } from './orbit/track/prepare';
import { fitSingle } from './orbit/fitting/single';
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
/** The bound on a sampler's work: about two seconds, and more for a very large sample. */
const [MOST_WORK, WORK_A_SAMPLE] = [2e6, 200];

const FAILURES: Record<'no-fit' | 'failed', Failure> = {
  'no-fit': {
    status: 'no-orbit',
    reason: 'no orbit that the prior allows passes through these measurements',
  },
  failed: {
    status: 'failed',
    reason:
      'the orbit fit did not converge within its bound on work, which says nothing about whether one exists',
  },
};

/** `prepared` has the passes of each track. */
function sampleTracks(
  prepared: PreparedTrack[][],
  model: OrbitModel,
  options: OrbitOptions,
): PosteriorDraws | Failure {
  const tracks = prepared.flat().sort((a, b) => a.time - b.time);
  if (tracks.length === 1 && tracks[0].lone) {
    return { status: 'failed', reason: 'a lone point has no rate, so no orbit can be started from it' };
  }
  if (tracks.some((a, i) => tracks.slice(i + 1).some((b) => shareExposure(a, b)))) {
    return { status: 'no-orbit', reason: 'two of the tracks were seen from one site at the same time' };
  }
  const fitter = new GroupFitter(priorOf(model, tracks[0].time), model.dynamics);
  fitter.patience = PATIENCE;
  let record: FitResult | undefined;
  if (tracks.length > 1 && options.near)
    record = weighGroup(tracks, nearStarts(options.near, fitter.prior), fitter);
  if (tracks.length > 1 && typeof record !== 'object') record = weighGroup(tracks, [], fitter);
  if (typeof record === 'string') return FAILURES[record];

  const effective = Math.max(200, 1.5 * options.samples);
  const mostWork = MOST_WORK + WORK_A_SAMPLE * options.samples;
  const effort = { effective, mostDraws: 30 * effective, mostWork, exactForces: true };
  const anchor = options.anchor === undefined ? undefined : prepared[options.anchor].at(-1);
  const draws = drawPosterior({ tracks, record, anchor, effort }, fitter, new Random(options.seed, 'orbit'));
  return typeof draws === 'string' ? FAILURES[draws] : draws;
}

const prepareAll = (tracks: readonly Track[], model: OrbitModel): PreparedTrack[][] =>
  tracks.map((track) => passesOf(track).map((pass) => prepareTrack(pass, model, FULL_TOLERANCE)));

/** A lone point has no orbit to sample, but it has an evidence. */
function weighLone(
  point: PreparedTrack,
  model: OrbitModel,
): Pick<PosteriorDraws, 'lnWeight' | 'lnWeightError'> {
  const fitter = new GroupFitter(priorOf(model, point.time), model.dynamics);
  fitSingle(point, fitter);
  return { lnWeight: fitter.lnWeight, lnWeightError: 0 };
}

/** Equally weighted samples of the orbit of one object, given that all these tracks are of it. */
export function sampleOrbit(tracks: Track[], model: OrbitModel, options: OrbitOptions): OrbitPosterior {
  const draws = sampleTracks(prepareAll(tracks, model), model, options);
  if ('status' in draws) return draws;
  const prior = priorOf(model, draws.epoch);
  const random = new Random(options.seed, 'resample');
  const { unmodelledMS, ...samples } = toSamples(draws, options.samples, random);
  const summary = summarise(draws, { tracks, model, prior, random });
  return {
    status: 'ok',
    lnEvidence: draws.lnWeight - Math.log(prior.total),
    lnEvidenceError: draws.lnWeightError,
    effectiveSamples: draws.effective,
    samples: model.dynamics === 'perturbed' ? { ...samples, unmodelledMS } : samples,
    summary,
    path: draws.path.length > 0 ? draws.path : [summary.best],
  };
}

/** The Bayes factor of one object for all the tracks against one object for each. */
export function compareTracks(
  tracks: Track[],
  model: OrbitModel,
  options: Pick<OrbitOptions, 'seed' | 'anchor'>,
): Comparison {
  const prepared = prepareAll(tracks, model);
  const lnTotal = Math.log(priorOf(model, prepared[0][0].time).total);
  let [lnBayesFactor, variance] = [0, 0];
  for (const [index, group] of [prepared, ...prepared.map((track) => [track])].entries()) {
    const anchor = index === 0 ? options.anchor : undefined;
    const [first, ...others] = group.flat();
    const sampled =
      index > 0 && first.lone && others.length === 0
        ? weighLone(first, model)
        : sampleTracks(group, model, { seed: options.seed + index, samples: COMPARISON_SAMPLES, anchor });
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
    variance += sampled.lnWeightError ** 2;
  }
  return { status: 'ok', lnBayesFactor, lnBayesFactorError: Math.sqrt(variance) };
}
