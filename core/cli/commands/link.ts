import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { Catalog } from '../../catalog/catalog';
import type { ReadContext } from '../../formats/types';
import { DEFAULT_LINK_SETTINGS, type LinkProblem, type LinkSettings } from '../../inference/types';
import type { JobRunner } from '../../jobs/table';
import type { Outcome } from '../../workflows/result-files';
import { addInputOptions, readInputs, type InputOptions } from '../inputs';
import { addJobsOption, addModelOptions, wholeNumber } from '../options';
import { progressReporter, say } from '../progress';
import { reportRun } from '../run-report';
import { withCatalog } from '../with-catalog';
import { withJobs } from '../workers';

type Options = InputOptions &
  LinkSettings & {
    out: string;
    jobs: number;
    catalog?: string;
    visits?: string;
    known?: string;
    fresh?: boolean;
  };

async function contextOf(catalogPath: string | undefined): Promise<ReadContext> {
  // A new catalogue is not made until the input has proved to be sound.
  if (catalogPath === undefined || !existsSync(catalogPath)) return {};
  const { storedContext } = await import('../link-catalog');
  return withCatalog(catalogPath, storedContext, { create: true });
}

async function linkAlone(problem: LinkProblem, folder: string, jobs: JobRunner): Promise<Outcome> {
  const { linkWithoutCatalog } = await import('../../workflows/link-files');
  const onProgress = progressReporter();
  const onResume = (): void => say('Resuming from the checkpoint of an interrupted run.');
  return linkWithoutCatalog(problem, { jobs, folder, onProgress, onResume }).finally(onProgress.done);
}

async function link(paths: string[], options: Options, command: Command): Promise<void> {
  const { out, catalog: catalogPath, dynamics, orbitPrior, seed, chains, sweeps } = options;
  if (paths.length === 0 && catalogPath === undefined)
    command.error('error: give files of tracks, or --catalog');
  const { readVisits } = await import('../../formats/index');
  const { makeFolder, readSource } = await import('../../workflows/files');
  const { writeResultFiles } = await import('../../workflows/result-files');

  const settings = { dynamics, orbitPrior, seed, chains, sweeps };
  const inputs = await readInputs(paths, options, await contextOf(catalogPath));
  const visits =
    options.visits === undefined
      ? undefined
      : readVisits(readSource(options.visits), inputs.options, inputs.context);
  makeFolder(out);

  const outcome = await withJobs(options.jobs, async (jobs) => {
    if (catalogPath === undefined) {
      return linkAlone({ tracks: inputs.tracks, settings, visits, eop: inputs.context.eop }, out, jobs);
    }
    const { linkCatalog, storeInputs } = await import('../link-catalog');
    const work = (catalog: Catalog): Promise<Outcome> => {
      storeInputs(catalog, inputs, visits);
      return linkCatalog(catalog, { settings, fresh: options.fresh }, jobs);
    };
    return withCatalog(catalogPath, work, { create: paths.length > 0 });
  });

  writeResultFiles(out, outcome, {
    inputs: inputs.files.map(({ name, sha256, reading }) => ({
      file: name,
      format: reading.understood.format,
      sha256,
      tracks: reading.tracks.length,
      notes: reading.notes,
    })),
  });
  reportRun(outcome, out);
}

export function register(program: Command): void {
  const { chains, sweeps } = DEFAULT_LINK_SETTINGS;
  const command = program
    .command('link')
    .summary('link tracks into objects')
    .description(
      'Links all tracks, and writes links.csv, objects.csv, orbits.csv and run.json. ' +
        'Repeating the command resumes an interrupted run.',
    )
    .argument('[files...]', 'files of tracks, in any supported format')
    .requiredOption('--out <dir>', 'folder for the results')
    .option(
      '--catalog <file>',
      'import into this catalogue, obey its decisions, store the run, and report all of it',
    )
    .option('--fresh', "reuse no work of the catalogue's earlier runs")
    .option('--visits <file>', "the telescope's pointings, which sharpen the probabilities")
    .option('--known <file>', 'TLE or OMM catalogue to identify objects against');
  addModelOptions(command)
    .option('--chains <n>', 'independent chains', wholeNumber(2, 64), chains)
    .option(
      '--sweeps <n>',
      'sweeps of each chain; more give smaller errors',
      wholeNumber(10, 1_000_000),
      sweeps,
    );
  addInputOptions(addJobsOption(command))
    .addHelpText('after', '\nExample:\n  streaklink link night.csv --catalog survey.streaklink --out results')
    .action(link);
}
