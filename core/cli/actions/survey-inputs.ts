// Reads the files that `simulate` and `forecast` are given, and lays the choices over their defaults.
import { DAY_S } from '../../astro/constants';
import { formatIso } from '../../astro/time';
import { InputError, readEarthOrientation } from '../../formats/index';
import { applyChoices, surveyChoicesSchema, type SurveyChoices } from '../../survey/choices';
import { localNoon } from '../../survey/darkness';
import { NO_OBJECTS } from '../../survey/presets';
import { surveyVisits } from '../../survey/simulate';
import { median } from '../../survey/statistics';
import type { SurveySettings } from '../../survey/types';
import { readSource } from '../../workflows/files';
import { objectsFromElementSets } from '../../workflows/planning/survey-objects';
import {
  readSettingsFile,
  resolveChoices,
  type SettingsFile,
} from '../../workflows/planning/survey-settings';
import { reader } from '../inputs';
import { say } from '../progress';
import type { SurveyOptions } from '../options/survey';

export interface SurveyInputs {
  settings: SurveySettings;
  file: SettingsFile;
  /** The settings with further choices from the file, over which the options still count. */
  vary(choices: SurveyChoices): SurveySettings;
}

function choicesFromOptions(options: SurveyOptions, more: SurveyChoices): SurveyChoices {
  const { site, nights, debris, dynamics } = options;
  const parsed = surveyChoicesSchema.safeParse({
    site,
    nights,
    debris,
    dynamics,
    firstNight: options.night,
    sigmaArcsec: options.sigma,
    ...more,
  });
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const flag = { firstNight: '--night', sigmaArcsec: '--sigma', revisitGapsMin: '--gaps' }[String(path[0])];
  throw new InputError(flag ?? `--${String(path[0])}`, {
    cause: `${message}.`,
    remedy: 'Correct the option.',
  });
}

export async function readSurveyInputs(
  defaults: SurveySettings,
  options: SurveyOptions,
  more: SurveyChoices = {},
): Promise<SurveyInputs> {
  const { skipBadLines } = options;
  const sites = await reader.sites(options.sites, { skipBadLines });
  const file = options.settings === undefined ? {} : readSettingsFile(readSource(options.settings));
  const fromOptions = resolveChoices(choicesFromOptions(options, more), sites, '--site');
  const overlay = (base: SurveySettings, choices: SurveyChoices): SurveySettings =>
    applyChoices(applyChoices(base, resolveChoices(choices, sites, options.settings ?? '')), fromOptions);

  const base = { ...defaults, seed: options.seed ?? defaults.seed };
  if (options.eop !== undefined) base.eop = readEarthOrientation(readSource(options.eop));
  if (options.visits !== undefined) {
    base.pointings = await reader.pointings(
      [options.visits],
      { site: options.site, skipBadLines },
      { sites },
    );
    base.cadence = { ...base.cadence, site: base.pointings[0].site };
  }
  const elements =
    options.tle === undefined ? undefined : await reader.known([options.tle], { skipBadLines });
  if (elements) {
    if (!options.builtIn) base.population = NO_OBJECTS;
    base.cadence = {
      ...base.cadence,
      firstNight: formatIso(median(elements.map((set) => set.epoch))).slice(0, 10),
    };
  }

  const settings = overlay(base, { ...file, preset: options.preset ?? file.preset });
  if (elements) {
    const { site, firstNight } = settings.cadence;
    const epoch = settings.pointings
      ? surveyVisits(settings)[0].start
      : localNoon(site, firstNight) + DAY_S / 2;
    const { objects, notes } = objectsFromElementSets(elements, epoch);
    for (const note of notes) say(`note: ${options.tle}: ${note}`);
    settings.objects = objects;
  }
  return { settings, file, vary: (choices) => overlay(settings, choices) };
}
