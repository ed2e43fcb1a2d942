// Ready-made surveys: the app's sample, and the hard cases that the benchmarks use.
import { DEFAULT_SURVEY, NO_OBJECTS, populationWithDebris } from './presets';
import { simulateSurvey } from './simulate';
import type { MockSurvey, SurveySettings } from './types';

const { cadence, detector } = DEFAULT_SURVEY;

export const SCENES = {
  /** Faint debris, measured poorly and often missed, so that some links deserve a look. */
  sample: {
    ...DEFAULT_SURVEY,
    cadence: {
      ...cadence,
      revisitGapsMin: [40, 50],
      revisit: 'belt',
      blockColumns: 6,
      blockRows: 4,
      blocksPerNight: 1,
    },
    detector: { sigmaArcsec: 4, detectionRate: 0.5, falseTracksPerVisit: 0.2 },
    population: populationWithDebris(20000),
  },
  'three-nights': { ...DEFAULT_SURVEY, cadence: { ...cadence, nights: 3 } },
  /** A day-old cloud, seen five times in four hours. */
  breakup: {
    ...DEFAULT_SURVEY,
    cadence: {
      ...cadence,
      revisitGapsMin: [60, 60, 60, 60],
      revisit: 'belt',
      fieldRadiusDeg: 5,
      blockColumns: 1,
      blockRows: 1,
      blocksPerNight: 1,
    },
    detector: { ...detector, falseTracksPerVisit: 0 },
    population: NO_OBJECTS,
    breakup: { fragments: 400, ageHours: 24, meanSpeedMS: 6 },
  },
  /** About 100,000 tracks. */
  'deep-night': { ...DEFAULT_SURVEY, population: populationWithDebris(158000) },
} satisfies Record<string, SurveySettings>;

export type SceneName = keyof typeof SCENES;

export function sampleNight(): MockSurvey {
  return simulateSurvey(SCENES.sample);
}
