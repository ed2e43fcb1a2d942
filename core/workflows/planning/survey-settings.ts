// From an analyst's files and choices to checked settings for the simulator.
import { z } from 'zod';
import { inFile, InputError, quote } from '../../formats/errors';
import { findSite } from '../../formats/site-lookup';
import { decodeText } from '../../formats/text';
import type { ListedSite, SourceFile } from '../../formats/types';
import {
  conflictIn,
  surveyChoicesSchema,
  type ResolvedChoices,
  type SurveyChoices,
} from '../../survey/choices';
import { surveyVisits } from '../../survey/simulate';
import type { SurveySettings } from '../../survey/types';

const fileSchema = surveyChoicesSchema.extend({
  /** For a forecast: each changes the settings above it. */
  cadences: z
    .array(surveyChoicesSchema.extend({ name: z.string().min(1).optional() }))
    .min(1)
    .max(1000)
    .optional(),
});

export type SettingsFile = z.infer<typeof fileSchema>;

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

export function readSettingsFile(file: SourceFile): SettingsFile {
  const { text } = inFile(file.name, () => decodeText(file.bytes));
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const offset = /position (\d+)/.exec(String(error))?.[1];
    throw new InputError(file.name, {
      line: offset === undefined ? undefined : lineAt(text, Number(offset)),
      cause: 'This is not valid JSON.',
      remedy: 'Write it like {"exposures": 3, "revisitGapsMin": [30]}, with no comma after the last entry.',
    });
  }
  const parsed = fileSchema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [first, ...others] = parsed.error.issues.map((issue) => {
    const unknown = issue.code === 'unrecognized_keys' ? issue.keys[0] : undefined;
    const key = JSON.stringify(unknown ?? issue.path.findLast((part) => typeof part === 'string') ?? '');
    // A key that stands more than once could be on any of its lines.
    const unique = text.includes(key) && text.indexOf(key) === text.lastIndexOf(key);
    return {
      line: unique ? lineAt(text, text.indexOf(key)) : undefined,
      cause: unknown
        ? `There is no setting ${quote(unknown)}.`
        : `${issue.path.join('.') || 'The file'}: ${issue.message}.`,
      remedy: 'The settings are listed in docs/forecast.md.',
    };
  });
  throw new InputError(file.name, first, others);
}

/** `source` names the file or option that the choices came from. */
export function resolveChoices(choices: SurveyChoices, sites: ListedSite[], source: string): ResolvedChoices {
  const { site } = choices;
  if (typeof site !== 'string') return { ...choices, site };
  const found = findSite(site, sites);
  if (found) return { ...choices, site: found };
  throw new InputError(source, {
    cause: `The site ${quote(site)} is not known.`,
    remedy: 'Give a list that has it.',
    option: 'sites',
  });
}

/** Refuses settings that contradict each other, or under which the telescope would never look. */
export function checkSurvey(settings: SurveySettings, source: string): void {
  const conflict = conflictIn(settings);
  if (conflict) throw new InputError(source, conflict);
  if (surveyVisits(settings).length > 0) return;
  const { site, firstNight } = settings.cadence;
  throw new InputError(source, {
    cause: `From ${site.code} on ${firstNight} no field can be visited, with all its revisits, high enough in a dark sky.`,
    remedy:
      'Choose gaps that fit in a night or are near whole days, another date, or a site nearer the equator.',
  });
}
