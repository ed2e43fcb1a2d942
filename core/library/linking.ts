// Linking, comparing and sampling, with settings that are optional and checked.
import { z } from 'zod';
import type { Track } from '../astro/records';
import * as inference from '../inference/index';
import type {
  Comparison,
  LinkHost,
  LinkProblem,
  LinkResult,
  LinkSettings,
  OrbitModel,
  OrbitOptions,
  OrbitPosterior,
} from '../inference/index';
import { threadPool } from '../parallel/threads';
import * as checks from './checks';
import { workerFile } from './threads';

export type LinkRequest = Omit<LinkProblem, 'settings'> & { settings?: Partial<LinkSettings> };

export interface LinkOptions extends LinkHost {
  /** Threads to use, the calling one among them: by default 1. The result does not depend on it. */
  jobs?: number | 'all';
}

const DEFAULT_SAMPLES = 1000;

const placeAmong = (tracks: readonly Track[]): z.ZodNumber =>
  z
    .int()
    .min(0)
    .max(tracks.length - 1);

export async function linkTracks(request: LinkRequest, host: LinkOptions = {}): Promise<LinkResult> {
  const { tracks, constraints } = request;
  checks.checkTracks(tracks, 0);
  if (!request.settings) {
    // A setting beside `tracks` would be passed over for its default.
    const misplaced = z.never({ error: 'Put it within settings' }).optional();
    const shape = Object.fromEntries(Object.keys(checks.settings.shape).map((name) => [name, misplaced]));
    checks.checked('linkTracks', z.object({ ...shape, settings: z.unknown().optional() }), request);
  }
  const settings = checks.checked('settings', checks.settings, request.settings ?? {});
  const pairs = z.array(z.tuple([placeAmong(tracks), placeAmong(tracks)]));
  checks.checked('constraints', z.object({ together: pairs, apart: pairs }).nullish(), constraints);
  const jobs = checks.checked('jobs', checks.jobs, host.jobs);
  const workers = jobs > 1 && !host.workers ? threadPool(workerFile(), jobs) : undefined;
  try {
    return await inference.linkTracks({ ...request, settings }, workers ? { ...host, workers } : host);
  } finally {
    await workers?.close();
  }
}

export function sampleOrbit(
  tracks: Track[],
  model: Partial<OrbitModel> = {},
  options: Partial<OrbitOptions> = {},
): OrbitPosterior {
  checks.checkTracks(tracks, 1);
  const schema = z.looseObject({
    seed: checks.seed,
    samples: z.number().min(1).transform(Math.floor).default(DEFAULT_SAMPLES),
    anchor: placeAmong(tracks).optional(),
  });
  return inference.sampleOrbit(
    tracks,
    checks.checked('model', checks.model, model),
    checks.checked('options', schema, options),
  );
}

export function compareTracks(
  tracks: Track[],
  model: Partial<OrbitModel> = {},
  options: Partial<Pick<OrbitOptions, 'seed' | 'anchor'>> = {},
): Comparison {
  checks.checkTracks(tracks, 1);
  const schema = z.object({ seed: checks.seed, anchor: placeAmong(tracks).optional() });
  return inference.compareTracks(
    tracks,
    checks.checked('model', checks.model, model),
    checks.checked('options', schema, options),
  );
}
