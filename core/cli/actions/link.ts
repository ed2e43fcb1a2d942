// What `link` does. All input is read before anything is written, so bad input changes nothing.
import { existsSync } from 'node:fs';
import type { Visit } from '../../astro/records';
import type { ElementSet } from '../../formats/elements/element-set';
import { sameLabelPairs } from '../../formats/tracks/labels';
import type { ReadContext } from '../../formats/types';
import type { LinkSettings } from '../../inference/types';
import type { JobRunner } from '../../jobs/table';
import { makeFolder } from '../../workflows/files';
import { linkWithoutCatalog } from '../../workflows/linking/link-files';
import type { Outcome } from '../../workflows/linking/result-files';
import type { Inputs } from '../../workflows/reading';
import { reader, readInputs } from '../inputs';
import type { InputOptions } from '../options/reading';
import { progressReporter, say } from '../progress';
import { withCatalog } from '../with-catalog';
import { withJobs } from '../workers';
import { writeResults } from './link-report';

export type LinkOptions = InputOptions &
  LinkSettings & {
    out?: string;
    jobs: number;
    catalog?: string;
    visits?: string[];
    fieldRadius?: number;
    known?: string[];
    fresh?: boolean;
    trustLabels?: boolean;
  };

export interface LinkInputs extends Inputs {
  settings: LinkSettings;
  visits: Visit[] | undefined;
  elementSets: ElementSet[];
}

async function contextOf(catalogPath: string | undefined): Promise<ReadContext> {
  if (catalogPath === undefined || !existsSync(catalogPath)) return {};
  const { loadReadContext } = await import('../../catalog/references');
  return withCatalog(catalogPath, loadReadContext, { create: true });
}

async function readAll(paths: string[], options: LinkOptions): Promise<LinkInputs> {
  const { dynamics, orbitPrior, seed, chains, sweeps, visits, known } = options;
  const inputs = await readInputs(paths, options, await contextOf(options.catalog));
  return {
    ...inputs,
    settings: { dynamics, orbitPrior, seed, chains, sweeps },
    visits:
      visits &&
      (await reader.pointings(
        visits,
        { ...inputs.options, fieldRadiusDeg: options.fieldRadius },
        inputs.context,
      )),
    elementSets: await reader.known(known, inputs.options),
  };
}

function linkAlone(
  inputs: LinkInputs,
  request: { out: string; trustLabels?: boolean; jobs: JobRunner },
): Promise<Outcome> {
  const { tracks, settings, visits, context } = inputs;
  const together = request.trustLabels
    ? sameLabelPairs(tracks.map(({ label, observations }) => ({ label, start: observations[0].time })))
    : [];
  const problem = { tracks, settings, visits, eop: context.eop, constraints: { together, apart: [] } };
  const onProgress = progressReporter();
  const onResume = (): void => say('Resuming from the checkpoint of an interrupted run.');
  return linkWithoutCatalog(problem, {
    jobs: request.jobs,
    folder: request.out,
    onProgress,
    onResume,
  }).finally(onProgress.done);
}

export async function link(paths: string[], options: LinkOptions): Promise<void> {
  const { out, catalog: path } = options;
  const inputs = await readAll(paths, options);
  if (out !== undefined) makeFolder(out);
  await withJobs(options.jobs, async (jobs) => {
    if (path !== undefined) {
      const { linkInCatalog } = await import('./link-catalog');
      const request = { ...options, inputs, jobs };
      await withCatalog(path, (catalog) => linkInCatalog(catalog, request), { create: paths.length > 0 });
    } else if (out !== undefined) {
      await writeResults(out, await linkAlone(inputs, { ...options, out, jobs }), inputs);
    }
  });
}
