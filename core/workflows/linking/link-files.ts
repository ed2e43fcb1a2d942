// Linking without a catalogue. The only state is a checkpoint beside the results.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { LinkProblem, Progress } from '../../inference/types';
import type { JobRunner } from '../../jobs/table';
import { writeWhole } from '../files';
import { digestOf, RUNTIME, sha256, VERSION } from '../provenance';
import type { Outcome } from './result-files';

/** The file starts with the digests, in hexadecimal, of the problem and of the state that follows. */
const HEADING_BYTES = 128;

interface Host {
  jobs: JobRunner;
  folder: string;
  onProgress(progress: Progress): void;
  onResume(): void;
}

export async function linkWithoutCatalog(problem: LinkProblem, host: Host): Promise<Outcome> {
  const startedMs = performance.now();
  const path = join(host.folder, 'checkpoint.bin');
  let digest: string | undefined;
  const heading = (state: Uint8Array): string => (digest ??= digestOf(problem)) + sha256(state);

  let resume: Uint8Array | undefined;
  if (existsSync(path)) {
    const stored = readFileSync(path);
    const state = new Uint8Array(stored.subarray(HEADING_BYTES));
    if (stored.toString('latin1', 0, HEADING_BYTES) === heading(state)) resume = state;
  }
  if (resume) host.onResume();
  // Only a catalogue keeps the tracks' pseudo-priors.
  const lean = { ...problem, pseudoPriors: false };
  const { links, objects, model, diagnostics, tracks } = await host.jobs.run('link', lean, {
    resume,
    onProgress: host.onProgress,
    onCheckpoint: (state) => writeWhole(path, Buffer.concat([Buffer.from(heading(state), 'latin1'), state])),
  });
  rmSync(path, { force: true });

  const first = (members: number[]): number => Math.min(...members);
  return {
    links,
    model,
    diagnostics,
    tracks: problem.tracks,
    trackResults: tracks,
    objects: objects
      .toSorted((x, y) => first(x.tracks) - first(y.tracks))
      .map((object, index) => ({ ...object, id: index + 1 })),
    settings: problem.settings,
    version: VERSION,
    runtime: RUNTIME,
    elapsedS: (performance.now() - startedMs) / 1000,
  };
}
