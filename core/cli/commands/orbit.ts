import { Option, type Command } from 'commander';
import { addChosenOptions, trackNames } from '../chosen-tracks';
import { addRangingOptions } from '../options/samplers';
import { wholeNumber } from '../options/values';

export function register(program: Command): void {
  const command = program
    .command('orbit')
    .summary("sample an object's orbit")
    .description('Writes equally weighted samples of the orbit of the tracks named, taken as one object.')
    .argument('[files...]', 'files of tracks, in any supported format')
    .requiredOption('--tracks <a,...>', 'one or more track identifiers', trackNames(1))
    .option('--samples <n>', 'how many samples', wholeNumber(1, 1_000_000), 1000)
    .option('--out <file>', 'CSV file for the samples (default: standard output)')
    .addOption(
      new Option('--sampler <name>', "importance sampling, or the paper's statistical ranging chain")
        .choices(['importance', 'ranging'])
        .default('importance'),
    );
  addRangingOptions(addChosenOptions(command));
  command
    .addHelpText(
      'after',
      '\nExample:\n  streaklink orbit night.csv --tracks T12,T40 --samples 2000 --out samples.csv',
    )
    .action(async (paths, options) => (await import('../actions/orbit')).orbit(paths, options, command));
}
