import { Option, type Command } from 'commander';
import type { SceneName } from '../../survey/scenes';
import { addSurveyOptions, gapList } from '../options/survey';
import { wholeNumber } from '../options/values';
import { refuseToOverwriteInputs } from '../overwrite';

const SCENE_NAMES: SceneName[] = ['sample', 'three-nights', 'breakup', 'deep-night'];

export function register(program: Command): void {
  const command = program
    .command('simulate')
    .summary('make a mock survey, with its truth')
    .description(
      'Observes a population with a cadence, and writes tracks.csv, truth.csv, visits.csv and sites.csv. By default: one Rubin night.',
    )
    .requiredOption('--out <dir>', 'folder for the files')
    .addOption(
      new Option('--scene <name>', "start from a ready-made survey; sample is the app's").choices(
        SCENE_NAMES,
      ),
    )
    .option('--exposures <n>', 'exposures in a visit', wholeNumber(1, 100))
    .option('--gaps <gap,...>', 'from each visit of a field to its next: 40m,2h makes three visits', gapList);
  addSurveyOptions(command)
    .addHelpText(
      'after',
      '\nExamples:\n  streaklink simulate --out night\n  streaklink simulate --out fence --preset fence --site J04 --tle geo.tle --debris 5000',
    )
    .action(async (options) => {
      refuseToOverwriteInputs(command, ['tracks.csv', 'truth.csv', 'visits.csv', 'sites.csv']);
      await (await import('../actions/simulate')).simulate(options);
    });
}
