// The model, the seed and the threads, which several commands take.
import { availableParallelism } from 'node:os';
import { Option, type Command } from 'commander';
import { DEFAULT_LINK_SETTINGS, type LinkSettings } from '../../inference/types';
import { wholeNumber } from './values';

/** Beyond this each thread costs more in memory than it saves in time. */
const MOST_DEFAULT_JOBS = 8;

export type ModelOptions = Pick<LinkSettings, 'dynamics' | 'orbitPrior' | 'seed'>;

export function addModelOptions(command: Command): Command {
  const { dynamics, orbitPrior, seed } = DEFAULT_LINK_SETTINGS;
  return command
    .addOption(
      new Option('--dynamics <model>', "perturbed adds the Earth's shape, Sun, Moon and radiation pressure")
        .choices(['two-body', 'perturbed'])
        .default(dynamics),
    )
    .addOption(
      new Option('--orbit-prior <prior>', 'families of real orbits, or uniform in equinoctial elements')
        .choices(['population', 'flat'])
        .default(orbitPrior),
    )
    .option('--seed <n>', 'the same seed gives the same result', wholeNumber(0), seed);
}

export function addJobsOption(command: Command): Command {
  const jobs = Math.min(availableParallelism(), MOST_DEFAULT_JOBS);
  return command.option(
    '--jobs <n>',
    'cores to use; the result does not depend on it',
    wholeNumber(1, 256),
    jobs,
  );
}
