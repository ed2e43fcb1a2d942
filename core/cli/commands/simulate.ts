import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { counted, InputError } from '../../formats/errors';
import type { SceneName } from '../../survey/scenes';
import { wholeNumber } from '../options/values';
import { say } from '../progress';
import { addSurveyOptions, gapList, type SurveyOptions } from '../options/survey';

type Options = SurveyOptions & { scene?: SceneName; exposures?: number; gaps?: number[] };

const SCENE_NAMES: SceneName[] = ['sample', 'three-nights', 'breakup', 'deep-night'];

async function simulate(options: Options): Promise<void> {
  const { writeSitesCsv, writeTracksCsv, writeVisitsCsv } = await import('../../formats/index');
  const { DEFAULT_SURVEY } = await import('../../survey/presets');
  const { SCENES } = await import('../../survey/scenes');
  const { simulateSurvey } = await import('../../survey/simulate');
  const { writeTruthCsv } = await import('../../survey/simulator/truth-csv');
  const { makeFolder, writeWhole } = await import('../../workflows/files');
  const { checkSurvey } = await import('../../workflows/survey-settings');
  const { readSurveyInputs } = await import('../actions/survey-inputs');

  const defaults = options.scene ? SCENES[options.scene] : DEFAULT_SURVEY;
  const { settings, file } = await readSurveyInputs(defaults, options, {
    exposures: options.exposures,
    revisitGapsMin: options.gaps,
  });
  const source = options.visits ?? options.settings ?? 'simulate';
  if (file.cadences) {
    throw new InputError(options.settings ?? source, {
      cause: 'It lists several cadences, and a mock survey has one.',
      remedy: 'Remove "cadences", or give the file to forecast.',
    });
  }
  checkSurvey(settings, source);
  makeFolder(options.out);

  const survey = simulateSurvey(settings);
  const { tracks, visits, truth, objects } = survey;
  writeWhole(join(options.out, 'tracks.csv'), writeTracksCsv(tracks));
  writeWhole(join(options.out, 'truth.csv'), writeTruthCsv(survey));
  writeWhole(join(options.out, 'visits.csv'), writeVisitsCsv(visits));
  writeWhole(
    join(options.out, 'sites.csv'),
    writeSitesCsv([...new Map(visits.map(({ site }) => [site.code, site])).values()]),
  );
  const falseTracks = truth.filter(({ objectId }) => objectId === null).length;
  say(
    `${counted(tracks.length, 'track')} (${falseTracks} false) of ${counted(objects.length, 'object')} in ${counted(visits.length, 'visit')}, written to ${options.out}`,
  );
  if (objects.length === 0)
    say('warning: no object was seen. Check that the fields are on the belt, in a dark sky.');
}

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
    .action(simulate);
}
