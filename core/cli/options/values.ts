// Options that several commands share, and the parsers of their values.
import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_LINK_SETTINGS, type LinkSettings } from '../../inference/types';

/** Beyond this each thread costs more in memory than it saves in time. */
const MOST_DEFAULT_JOBS = 8;

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

/** Such as 0.5, 5e-5 or 1/20000. */
export function positiveNumber(text: string): number {
  const [top, bottom = 1, ...rest] = text.split('/').map(Number);
  const value = top / bottom;
  if (rest.length === 0 && value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Give a number above 0.');
}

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
