// What `link` does. All input is read before anything is written, so bad input changes nothing.
import { existsSync } from 'node:fs';
import type { Visit } from '../../astro/records';
import type { ElementSet } from '../../formats/elements/element-set';
import { readElementSets, readVisits } from '../../formats/index';
import { sameLabelPairs } from '../../formats/tracks/labels';
import type { ReadContext } from '../../formats/types';
import type { LinkSettings } from '../../inference/types';
import type { JobRunner } from '../../jobs/table';
import { makeFolder, readSource } from '../../workflows/files';
import { linkWithoutCatalog } from '../../workflows/link-files';
import { writeResultFiles, type Extras, type Outcome } from '../../workflows/result-files';
import { readInputs, type InputOptions, type Inputs } from '../inputs';
import { progressReporter, say } from '../progress';
import { reportRun } from './link-report';
import { withCatalog } from '../with-catalog';
import { withJobs } from '../workers';

export type LinkOptions = InputOptions &
  LinkSettings & {
    out: string;
    jobs: number;
    catalog?: string;
    visits?: string;
    known?: string;
    fresh?: boolean;
    trustLabels?: boolean;
  };

export interface LinkInputs extends Inputs {
  settings: LinkSettings;
  visits: Visit[] | undefined;
  elementSets: ElementSet[];
}

export interface Linked {
  outcome: Outcome;
  /** Those that were given, and those that a catalogue holds. */
  elementSets: ElementSet[];
}

async function contextOf(catalogPath: string | undefined): Promise<ReadContext> {
  if (catalogPath === undefined || !existsSync(catalogPath)) return {};
  const { loadReadContext } = await import('../../catalog/references');
  return withCatalog(catalogPath, loadReadContext, { create: true });
}

async function readKnown(path: string): Promise<ElementSet[]> {
  const { sets, notes } = await readElementSets(readSource(path));
  for (const note of notes) say(`note: ${path}: ${note}`);
  return sets;
}

async function readAll(paths: string[], options: LinkOptions): Promise<LinkInputs> {
  const { dynamics, orbitPrior, seed, chains, sweeps, visits, known } = options;
  const inputs = await readInputs(paths, options, await contextOf(options.catalog));
  return {
    ...inputs,
    settings: { dynamics, orbitPrior, seed, chains, sweeps },
    visits: visits === undefined ? undefined : readVisits(readSource(visits), inputs.options, inputs.context),
    elementSets: known === undefined ? [] : await readKnown(known),
  };
}

async function linkAlone(inputs: LinkInputs, options: LinkOptions, jobs: JobRunner): Promise<Linked> {
  const { tracks, settings, visits, context, elementSets } = inputs;
  const together = options.trustLabels
    ? sameLabelPairs(tracks.map(({ label, observations }) => ({ label, start: observations[0].time })))
    : [];
  const problem = { tracks, settings, visits, eop: context.eop, constraints: { together, apart: [] } };
  const onProgress = progressReporter();
  const onResume = (): void => say('Resuming from the checkpoint of an interrupted run.');
  const outcome = await linkWithoutCatalog(problem, { jobs, folder: options.out, onProgress, onResume });
  onProgress.done();
  return { outcome, elementSets };
}

async function identify({ outcome, elementSets: sets }: Linked): Promise<Extras['known']> {
  if (sets.length === 0) return undefined;
  const { identifyObjects, stalenessNote } = await import('../../identify/index');
  const request = { tracks: outcome.tracks, objects: outcome.objects, sets, eop: outcome.model.eop };
  const stale = stalenessNote(request);
  if (stale) say(`warning: ${stale}`);
  return identifyObjects(request);
}

export async function link(paths: string[], options: LinkOptions): Promise<void> {
  const inputs = await readAll(paths, options);
  makeFolder(options.out);
  const linked = await withJobs(options.jobs, async (jobs) => {
    if (options.catalog === undefined) return linkAlone(inputs, options, jobs);
    const { linkInCatalog } = await import('./link-catalog');
    const request = { ...options, inputs, jobs };
    return withCatalog(options.catalog, (catalog) => linkInCatalog(catalog, request), {
      create: paths.length > 0,
    });
  });
  writeResultFiles(options.out, linked.outcome, {
    known: await identify(linked),
    inputs: inputs.files.map(({ name, sha256, reading }) => ({
      file: name,
      format: reading.understood.format,
      sha256,
      tracks: reading.tracks.length,
      notes: reading.notes,
    })),
  });
  reportRun(linked.outcome, options.out);
}
