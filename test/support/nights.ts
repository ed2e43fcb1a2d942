// Mock nights of one small population, to be added to a catalogue one by one.
import { DAY_S } from '../../core/astro/constants';
import { DEFAULT_SURVEY } from '../../core/survey/presets';
import { simulateSurvey } from '../../core/survey/simulate';
import type { SurveySettings } from '../../core/survey/types';

/** `share` of today's population, seen by the default survey. */
export function mockNights(nights: number, share: number, settings: Partial<SurveySettings> = {}) {
  const population = Object.fromEntries(
    Object.entries(DEFAULT_SURVEY.population).map(([family, count]) => [family, Math.round(share * count)]),
  ) as SurveySettings['population'];
  const survey = simulateSurvey({
    ...DEFAULT_SURVEY,
    population,
    cadence: { ...DEFAULT_SURVEY.cadence, nights },
    detector: { ...DEFAULT_SURVEY.detector, falseTracksPerVisit: 0.1 * share },
    ...settings,
  });
  const began = survey.visits[0].start;
  const byNight = Array.from({ length: nights }, (_, night) =>
    survey.tracks.filter(
      ({ observations }) => Math.floor((observations[0].time - began) / DAY_S + 0.1) === night,
    ),
  );
  return { ...survey, nights: byNight };
}
