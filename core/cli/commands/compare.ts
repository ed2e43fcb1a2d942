import { Option, type Command } from 'commander';
import { addChosenOptions, trackNames } from '../chosen-tracks';
import { addChainOptions } from '../options/samplers';
import { positiveNumber } from '../options/values';

/** One pair in as many as a crowded belt holds. Even odds would link almost anything that fits. */
const DEFAULT_PRIOR_ODDS = 1 / 20_000;

export function register(program: Command): void {
  const command = program
    .command('compare')
    .summary('weigh whether some tracks are of one object')
    .description('Weighs one object against separate ones for the tracks named. Other tracks play no part.')
    .argument('[files...]', 'files of tracks, in any supported format')
    .requiredOption('--tracks <a,b>', 'two or more track identifiers', trackNames(2))
    .addOption(
      new Option('--prior-odds <x>', 'odds of one object before the data')
        .argParser(positiveNumber)
        .default(DEFAULT_PRIOR_ODDS, '1/20000, as in a crowded belt'),
    )
    .addOption(
      new Option('--sampler <name>', "orbits integrated out, or the paper's chain over orbits and selectors")
        .choices(['collapsed', 'product-space'])
        .default('collapsed'),
    )
    .option('--json', 'print JSON');
  addChainOptions(addChosenOptions(command));
  command
    .addHelpText('after', '\nExample:\n  streaklink compare night.csv --tracks T12,T40 --json')
    .action(async (paths, options) => (await import('../actions/compare')).compare(paths, options, command));
}
