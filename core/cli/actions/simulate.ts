import { join } from 'node:path';
import { counted, InputError } from '../../formats/errors';
import { writeSitesCsv, writeTracksCsv, writeVisitsCsv } from '../../formats/index';
import { DEFAULT_SURVEY } from '../../survey/presets';
import { SCENES, type SceneName } from '../../survey/scenes';
import { simulateSurvey } from '../../survey/simulate';
import { writeTruthCsv } from '../../survey/simulator/truth-csv';
import { makeFolder, writeWhole } from '../../workflows/files';
import { checkSurvey } from '../../workflows/planning/survey-settings';
import type { SurveyOptions } from '../options/survey';
import { refuseToOverwriteTracks } from '../overwrite';
import { say } from '../progress';
import { readSurveyInputs } from './survey-inputs';

type Options = SurveyOptions & { scene?: SceneName; exposures?: number; gaps?: number[] };

export async function simulate(options: Options): Promise<void> {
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
  refuseToOverwriteTracks(options.out, 'truth.csv');
  makeFolder(options.out);

  const survey = simulateSurvey(settings);
  const { tracks, visits, truth, objects } = survey;
  writeWhole(join(options.out, 'truth.csv'), writeTruthCsv(survey));
  writeWhole(join(options.out, 'tracks.csv'), writeTracksCsv(tracks));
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
