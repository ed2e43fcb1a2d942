import { Option, type Command } from 'commander';
import { DEFAULT_GRID, formatGap } from '../../survey/forecast/plan';
import type { ForecastOptions } from '../actions/forecast';
import { addJobsOption } from '../options/model';
import { repeatable, wholeNumber } from '../options/values';
import { addSurveyOptions, gapList } from '../options/survey';

/** Options that only a new plan can use. */
const PLANNING = [
  'exposures',
  'gaps',
  'trials',
  'preset',
  'settings',
  'visits',
  'site',
  'sites',
  'night',
  'nights',
  'tle',
  'builtIn',
  'debris',
  'sigma',
  'dynamics',
  'eop',
  'seed',
];

export function register(program: Command): void {
  const gaps = DEFAULT_GRID.gapsMin.map((gap) => formatGap(gap).replace(' ', '')).join(',');
  const command = program
    .command('forecast')
    .summary('compare cadences by simulating, linking and scoring')
    .description(
      'Simulates, links and scores each cadence several times, and writes forecast.csv and report.html. Repeating the command goes on where it stopped.',
    )
    .requiredOption('--out <dir>', 'folder for the plan, the trials and the results')
    .option(
      '--exposures <n,...>',
      `exposures in a visit to compare (default: ${DEFAULT_GRID.exposures.join(',')})`,
      (text) => text.split(',').map(wholeNumber(1, 100)),
    )
    .option('--gaps <gap,...>', `revisit gaps to compare (default: ${gaps})`, gapList)
    .option(
      '--trials <n>',
      `mock surveys for each cadence (default: ${DEFAULT_GRID.trials})`,
      wholeNumber(1, 10_000),
    );
  addSurveyOptions(addJobsOption(command))
    .optionsGroup('On a cluster:')
    .option('--slurm', 'submit the trials as a Slurm job array, and return')
    .option(
      '--sbatch <option>',
      'passed on to sbatch, such as --sbatch=--time=30; may be repeated',
      repeatable,
    )
    .option(
      '--array-size <n>',
      "most tasks in one array (default: the site's MaxArraySize, up to 1000)",
      wholeNumber(1),
    )
    .option('--throttle <n>', 'most tasks of an array that run at once; 0 lifts the limit', wholeNumber(0))
    .addOption(
      new Option(
        '--merge',
        'write the results; or name the missing tasks, and resubmit those that Slurm has lost',
      ).conflicts([...PLANNING, 'slurm']),
    )
    .option('--no-resubmit', 'with --merge: only name them')
    .addOption(
      new Option('--task <n>', 'run this one task of the plan in --out')
        .argParser(wholeNumber(0))
        .conflicts([...PLANNING, 'slurm', 'merge']),
    )
    .addHelpText(
      'after',
      '\nExamples:\n  streaklink forecast --out forecast\n  streaklink forecast --out big --trials 40 --slurm --sbatch=--time=30\n  streaklink forecast --out big --merge',
    )
    .action(async (options: ForecastOptions) => {
      if (
        (options.sbatch ?? options.arraySize ?? options.throttle) !== undefined &&
        !options.slurm &&
        !options.merge
      )
        command.error('error: --throttle, --array-size or --sbatch needs --slurm or --merge');
      await (await import('../actions/forecast')).forecast(options);
    });
}
