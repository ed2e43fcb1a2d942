import type { Command } from 'commander';
import { DEFAULT_LINK_SETTINGS } from '../../inference/types';
import type { LinkOptions } from '../actions/link';
import { addJobsOption, addModelOptions } from '../options/model';
import { addInputOptions } from '../options/reading';
import { numberFrom, repeatable, wholeNumber } from '../options/values';
import { refuseToOverwriteInputs } from '../overwrite';

async function link(paths: string[], options: LinkOptions, command: Command): Promise<void> {
  if (options.catalog === undefined) {
    if (paths.length === 0) command.error('error: give files of tracks, or --catalog');
    if (options.out === undefined) command.error('error: give --out, a folder for the results, or --catalog');
  }
  refuseToOverwriteInputs(command, ['links.csv', 'objects.csv', 'orbits.csv', 'run.json']);
  await (await import('../actions/link')).link(paths, options);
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
    .option('--out <dir>', 'folder for the results; may be left out with --catalog')
    .option(
      '--catalog <file>',
      'import into this catalogue, obey its decisions, store the run, and report all of it',
    )
    .option('--fresh', "reuse no work of the catalogue's earlier runs")
    .option(
      '--visits <file>',
      "the telescope's pointings, which sharpen the probabilities; repeatable",
      repeatable,
    )
    .option('--field-radius <degrees>', 'of pointings that give none', numberFrom(0.001, 90))
    .option('--known <file>', 'TLE or OMM catalogue to identify objects against; repeatable', repeatable)
    .option('--trust-labels', "take tracks with one observer's designation as one object");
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
