import { expect, test } from 'vitest';
import { applyChoices } from '../../../core/survey/choices';
import { DEFAULT_SURVEY } from '../../../core/survey/presets';
import {
  checkSurvey,
  readSettingsFile,
  resolveChoices,
} from '../../../core/workflows/planning/survey-settings';

function settingsFrom(text: string) {
  const choices = readSettingsFile({ name: 'bad.json', bytes: new TextEncoder().encode(text) });
  const settings = applyChoices(DEFAULT_SURVEY, resolveChoices(choices, [], 'bad.json'));
  checkSurvey(settings, 'bad.json');
  return settings;
}

test('single choices count for more than a preset, and family counts for more than debris', () => {
  const { cadence, population } = settingsFrom(
    '{"preset": "fence", "exposures": 2, "debris": 100, "population": {"fragments": 7}}',
  );
  expect(cadence).toMatchObject({ layout: 'fence', exposureS: 5, exposures: 2 });
  expect(population).toEqual({ ...DEFAULT_SURVEY.population, fragments: 7, highAreaToMass: 15 });
});

test.each([
  ['{\n"exposures": 2,\n"exposure": 15\n}', /bad\.json, line 3: There is no setting "exposure"/],
  ['{\n"detectionRate": 90\n}', /line 2: detectionRate: .*1/],
  ['{\n"exposures": 2,\n}', /line 3: This is not valid JSON/],
  ['{"firstNight": "2025-02-30"}', /firstNight: Expected a date/],
  ['{"site": "nowhere"}', /"nowhere" is not known.*--sites/],
  ['{"revisitGapsMin": [0.5]}', /takes 39 s, which is more than the revisit gap/],
  ['{"revisitGapsMin": [720]}', /no field can be visited/],
])('refuses %j', (text, message) => {
  expect(() => settingsFrom(text)).toThrow(message);
});
