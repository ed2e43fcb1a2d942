// A forecast is a grid of independent tasks: one for each cadence in each trial.
import { DEFAULT_SURVEY, populationWithDebris } from '../presets';
import type { Cadence, OrbitingObject, SurveySettings } from '../types';

export interface NamedSurvey {
  name: string;
  /** Its `seed` is that of the first trial. */
  settings: SurveySettings;
}

export interface ForecastPlan {
  trials: number;
  cadences: NamedSurvey[];
  /** Given objects, which every cadence observes besides its built-in ones. */
  objects?: OrbitingObject[];
}

/**
 * One patch of the belt, at the density of debris that Rubin may reach. The revisit follows the belt,
 * so that a long gap is charged only for what it does to linking and not for looking elsewhere.
 */
export const FORECAST_SURVEY: SurveySettings = {
  ...DEFAULT_SURVEY,
  cadence: { ...DEFAULT_SURVEY.cadence, revisit: 'belt', blockColumns: 5, blockRows: 3, blocksPerNight: 1 },
  population: populationWithDebris(20000),
};

export const DEFAULT_GRID = { exposures: [2, 3, 4], gapsMin: [10, 40, 240, 1440, 4320], trials: 6 };

export function formatGap(minutes: number): string {
  if (minutes % 1440 === 0) return `${minutes / 1440} d`;
  return minutes % 60 === 0 ? `${minutes / 60} h` : `${minutes} min`;
}

/** Minutes from text such as `40`, `40m`, `4 h` or `3d`; null for anything else. */
export function parseGap(text: string): number | null {
  const match = /^(\d+(?:\.\d+)?) ?(m|min|h|d)?$/.exec(text.trim());
  if (!match) return null;
  return Number(match[1]) * (match[2] === 'd' ? 1440 : match[2] === 'h' ? 60 : 1);
}

export function describeVisits(visits: Pick<Cadence, 'exposures' | 'exposureS' | 'revisitGapsMin'>): string {
  const { exposures, exposureS, revisitGapsMin } = visits;
  return `${exposures} × ${exposureS} s, ${revisitGapsMin.map(formatGap).join(' + ') || 'no revisit'}`;
}

export function describeCadence({ cadence, pointings }: SurveySettings): string {
  return pointings ? `${cadence.exposures} in each given visit` : describeVisits(cadence);
}

/** Each number of exposures with each single revisit gap, or else with the base's own gaps. */
export function cadenceGrid(
  base: SurveySettings,
  grid: { exposures: number[]; gapsMin?: number[] },
): NamedSurvey[] {
  const patterns = grid.gapsMin
    ? [...new Set(grid.gapsMin)].map((gapMin) => [gapMin])
    : [base.cadence.revisitGapsMin];
  return [...new Set(grid.exposures)].flatMap((exposures) =>
    patterns.map((revisitGapsMin) => {
      const settings = { ...base, cadence: { ...base.cadence, exposures, revisitGapsMin } };
      return { name: describeCadence(settings), settings };
    }),
  );
}

/** Numbered trial by trial, so that a forecast that is partly done already covers every cadence. */
export function allTasks(plan: ForecastPlan): number[] {
  return Array.from({ length: plan.trials * plan.cadences.length }, (_, task) => task);
}

export const cadenceOfTask = (plan: ForecastPlan, task: number): number => task % plan.cadences.length;

/** Within a trial all cadences observe the same sky, which makes their differences sharper. */
export function taskSurvey(plan: ForecastPlan, task: number): SurveySettings {
  const { settings } = plan.cadences[cadenceOfTask(plan, task)];
  return {
    ...settings,
    seed: settings.seed + Math.floor(task / plan.cadences.length),
    objects: plan.objects,
  };
}
