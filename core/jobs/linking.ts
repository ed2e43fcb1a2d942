// The linker's entry points as jobs.
import type { Track } from '../astro/records';
import { compareTracks, linkTracks, reweigh, sampleOrbit } from '../inference/index';
import type {
  Comparison,
  LinkProblem,
  LinkResult,
  OrbitModel,
  OrbitPosterior,
  ReweighRequest,
  ReweighResult,
} from '../inference/types';
import type { JobContext } from './types';

interface TrackGroup {
  tracks: Track[];
  model: OrbitModel;
}

export function link(problem: LinkProblem, context: JobContext): Promise<LinkResult> {
  return linkTracks(problem, context);
}

export function reweighPart(request: ReweighRequest): ReweighResult {
  return reweigh(request);
}

export function sampleOneOrbit(input: TrackGroup & Parameters<typeof sampleOrbit>[2]): OrbitPosterior {
  const { tracks, model, ...options } = input;
  return sampleOrbit(tracks, model, options);
}

export function compare({ tracks, model, seed }: TrackGroup & { seed: number }): Comparison {
  return compareTracks(tracks, model, { seed });
}
