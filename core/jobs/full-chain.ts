// "Check with the full chain" as a job.
import { linkTracks } from '../inference/index';
import { runProductSpace } from '../inference/product-space/run';
import type { ChainRequest, ChainResult } from '../inference/product-space/types';
import { linkTraces, type LinkTrace } from '../inference/product-space/verdict';
import { DEFAULT_LINK_SETTINGS, type Link, type Progress } from '../inference/types';
import type { JobContext } from './types';

export interface FullChainInput {
  request: ChainRequest & { settings: { seed: number; sweeps: number } };
  /** The link whose traces are reported. */
  watched: { a: number; b: number };
  /** Whether to run the collapsed sampler on these tracks too. */
  collapse: boolean;
}

export interface FullChainProgress extends Progress {
  traces: LinkTrace[];
}

export async function fullChain(
  { request, watched, collapse }: FullChainInput,
  context: JobContext<FullChainProgress>,
): Promise<{ chain: ChainResult; collapsed: Link[] | null }> {
  const { tracks, model, constraints, settings } = request;
  const { signal } = context;
  let collapsed: Link[] | null = null;
  if (collapse) {
    context.onProgress({ stage: 'Linking these tracks by themselves', fraction: 0, traces: [] });
    const { dynamics, orbitPrior, eop } = model;
    const linkSettings = { ...DEFAULT_LINK_SETTINGS, dynamics, orbitPrior, seed: settings.seed };
    collapsed = (await linkTracks({ tracks, constraints, model, eop, settings: linkSettings }, { signal }))
      .links;
  }
  const link = { ...watched, trackCount: tracks.length, plannedSweeps: settings.sweeps };
  const chain = await runProductSpace(request, {
    signal,
    onProgress: ({ stage, fraction, traces = [] }) =>
      context.onProgress({ stage, fraction, traces: linkTraces(traces, link) }),
  });
  return { chain, collapsed };
}
