import { Option, type Command } from 'commander';
import { addChosenOptions, chooseTracks, trackNames, type ChosenOptions } from '../chosen-tracks';
import { CommandFailed } from '../failure';
import { positiveNumber } from '../options/values';
import { addChainOptions, type ChainOptions } from '../options/samplers';
import { printable } from '../progress';

/** One pair in as many as a crowded belt holds. Even odds would link almost anything that fits. */
const DEFAULT_PRIOR_ODDS = 1 / 20_000;

type Options = ChosenOptions &
  ChainOptions & { priorOdds: number; sampler: 'collapsed' | 'product-space'; json?: boolean };

async function compare(paths: string[], options: Options, command: Command): Promise<void> {
  const { tracks, model } = await chooseTracks(paths, options, command);
  const { priorOdds, seed, sampler } = options;
  if (sampler === 'product-space')
    return (await import('../actions/compare-chain')).compareByChain({ tracks, model }, options);
  const { compareTracks } = await import('../../inference/index');
  const { status, lnBayesFactor, lnBayesFactorError, reason } = compareTracks(tracks, model, { seed });
  if (status === 'failed') {
    throw new CommandFailed(`The fit broke down, which is no evidence against the link: ${reason}`);
  }
  const probability = lnBayesFactor === null ? 0 : 1 / (1 + Math.exp(-lnBayesFactor - Math.log(priorOdds)));
  const names = tracks.map(({ id }) => id);
  if (options.json) {
    const record = {
      ln_bayes_factor: lnBayesFactor,
      prior_odds: priorOdds,
      probability,
      ln_bayes_factor_error: lnBayesFactorError,
      status,
      reason,
      tracks: names,
      sampler,
      dynamics: model.dynamics,
      orbit_prior: model.orbitPrior,
      seed,
    };
    return console.log(JSON.stringify(record, null, 2));
  }
  const factor =
    lnBayesFactor === null
      ? `none, as no orbit fits (${reason})`
      : `${lnBayesFactor.toFixed(2)} ± ${lnBayesFactorError?.toFixed(2)}`;
  const lines = [
    `Tracks           ${names.join(', ')}`,
    `ln Bayes factor  ${factor}`,
    `Prior odds       ${Number(priorOdds.toPrecision(3))}`,
    `Probability      ${probability.toFixed(4)}`,
  ];
  console.log(printable(lines.join('\n')));
}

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
    .action(compare);
}
