// The options of the paper's samplers, for `compare` and `orbit`.
import { Option, type Command } from 'commander';
import {
  DEFAULT_CHAIN_SETTINGS,
  DEFAULT_RANGING,
  type ChainSettings,
  type RangingSettings,
} from '../../inference/product-space/types';
import { positiveNumber, wholeNumber } from './values';

export type ChainOptions = RangingSettings &
  Pick<ChainSettings, 'chains' | 'sweeps' | 'orbitUpdates' | 'selectorUpdate'> & {
    alpha: number;
    partitionPrior: 'dirichlet' | 'poisson';
  };

const choice = (flags: string, help: string, choices: string[], initial: string): Option =>
  new Option(flags, help).choices(choices).default(initial);

const number = (flags: string, help: string, parse: (text: string) => number, initial: number): Option =>
  new Option(flags, help).argParser(parse).default(initial);

const rangingOptions = (): Option[] => [
  choice(
    '--proposal <kind>',
    "ranging tuned to each posterior, or with the paper's rules",
    ['tuned', 'paper'],
    DEFAULT_RANGING.proposal,
  ),
  choice(
    '--range-mean <mean>',
    "centre of the paper's proposal",
    ['current', 'fixed'],
    DEFAULT_RANGING.rangeMean,
  ),
  choice(
    '--endpoints <pair>',
    "points that the paper's proposal ranges between",
    ['first-last', 'random'],
    DEFAULT_RANGING.endpoints,
  ),
];

/** An option that would have no effect is refused, so that nobody believes that it had one. */
function addFor(command: Command, sampler: string, options: Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup(`With --sampler ${sampler}:`));
  return command.hook('preAction', () => {
    const values = command.opts();
    const given = options.filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
    const require = (names: string[] | null, name: string, value: string, flag: string): void => {
      const idle = given.find((option) => names?.includes(option.attributeName()) ?? true);
      if (idle && values[name] !== value) command.error(`error: ${idle.long} needs ${flag} ${value}`);
    };
    require(null, 'sampler', sampler, '--sampler');
    require(['rangeMean', 'endpoints'], 'proposal', 'paper', '--proposal');
    require(['alpha'], 'partitionPrior', 'dirichlet', '--partition-prior');
  });
}

export function addRangingOptions(command: Command): Command {
  return addFor(command, 'ranging', rangingOptions());
}

export function addChainOptions(command: Command): Command {
  const { chains, sweeps, orbitUpdates, selectorUpdate } = DEFAULT_CHAIN_SETTINGS;
  return addFor(command, 'product-space', [
    choice(
      '--partition-prior <prior>',
      "the paper's, or the linker's with one object for each 1/odds",
      ['dirichlet', 'poisson'],
      'dirichlet',
    ),
    number('--alpha <x>', 'concentration of the Dirichlet weights', positiveNumber, 1),
    choice(
      '--selector-update <kind>',
      "with the joint jump, or the paper's alone, which does not mix",
      ['joint', 'literal'],
      selectorUpdate,
    ),
    number('--chains <n>', 'independent chains', wholeNumber(1, 64), chains),
    number('--sweeps <n>', 'kept sweeps of each chain', wholeNumber(10, 200_000), sweeps),
    number('--orbit-updates <n>', 'updates of each orbit in a sweep', wholeNumber(1, 1000), orbitUpdates),
    ...rangingOptions(),
  ]);
}
