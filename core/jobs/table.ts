// Every heavy computation, by name. Jobs load on first use, so that a command pays only for its own.
import type { JobContext, Lane, RunOptions } from './types';

export const JOBS = {
  link: { lane: 'long', load: async () => (await import('./linking')).link },
  fit: { lane: 'quick', load: async () => (await import('./fit')).fit },
  predict: { lane: 'quick', load: async () => (await import('./fit')).predict },
  compare: { lane: 'quick', load: async () => (await import('./fit')).compare },
  fullChain: { lane: 'long', load: async () => (await import('./full-chain')).fullChain },
  sampleTracks: { lane: 'long', load: async () => (await import('./samples')).sampleTracks },
  forecastTrial: { lane: 'long', load: async () => (await import('./forecast')).forecastTrial },
  outlook: { lane: 'quick', load: async () => (await import('./follow-up')).outlook },
  suggestObservation: { lane: 'quick', load: async () => (await import('./follow-up')).suggestObservation },
  targets: { lane: 'long', load: async () => (await import('./follow-up')).targets },
  previewFile: { lane: 'quick', load: async () => (await import('./read-file')).previewFile },
  readFiles: { lane: 'long', load: async () => (await import('./read-file')).readFiles },
  identify: { lane: 'long', load: async () => (await import('../identify/index')).weighIdentities },
  exportOrbits: { lane: 'long', load: async () => (await import('./export-orbits')).exportOrbits },
} satisfies Record<string, { lane: Lane; load(): Promise<(input: never, context: never) => unknown> }>;

export type JobName = keyof typeof JOBS;

type JobOf<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]['load']>>;

export type JobInput<Name extends JobName> = Parameters<JobOf<Name>>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<JobOf<Name>>>;
type JobReport<Name extends JobName> =
  JobOf<Name> extends (input: never, context: JobContext<infer Report>) => unknown ? Report : never;

/** What workflows take, so that the same code serves the command line, the app and the tests. */
export interface JobRunner {
  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    options?: RunOptions<JobReport<Name>>,
  ): Promise<JobOutput<Name>>;
  /** Ends the runner's threads and processes. */
  close(): Promise<void>;
}
