import { expect, test } from 'vitest';
import { formatRanges } from '../../../core/batch/slurm';
import { measureChart } from '../../../core/survey/forecast/charts';
import {
  allTasks,
  cadenceGrid,
  FORECAST_SURVEY,
  formatGap,
  parseGap,
  taskSurvey,
} from '../../../core/survey/forecast/plan';
import { formatMeasure, summariseForecast } from '../../../core/survey/forecast/summary';
import { runTrial, type TrialResult } from '../../../core/survey/forecast/trial';
import { NO_OBJECTS } from '../../../core/survey/presets';
import { scoreLinks } from '../../../core/survey/score';

const plan = { trials: 4, cadences: cadenceGrid(FORECAST_SURVEY, { exposures: [2], gapsMin: [40] }) };

function trial(objectsRecovered: number): TrialResult {
  const score = { ...scoreLinks([], { links: [], objects: [] }), objectsLinkable: 100, objectsRecovered };
  return { tracks: 200, telescopeS: 1800, score, orbitErrors: [], capsHit: [], converged: true };
}
const measuresOf = (...recovered: number[]) =>
  summariseForecast(plan, new Map(recovered.map(trial).entries()))[0].measures;

test('the error of equal-sized trials is the standard error of their mean', () => {
  const { recovered, recoveredPerHour } = measuresOf(60, 70, 80, 90);
  expect(recovered.value).toBeCloseTo(0.75, 12);
  expect(recovered.error).toBeCloseTo(Math.sqrt(0.05 / 3 / 4), 12);
  expect(recoveredPerHour.value).toBeCloseTo(150, 9);
  expect(formatMeasure('recovered', recovered)).toBe('75 ± 6');
});

test('trials that agree by luck still carry the error of counting', () => {
  expect(measuresOf(50, 50, 50, 50).recovered.error).toBeCloseTo(0.025, 3);
  expect(measuresOf(100, 100, 100, 100).recovered.error).toBeGreaterThan(0.001);
});

test('what no trial measured is left empty, never zero', async () => {
  const detector = { ...FORECAST_SURVEY.detector, falseTracksPerVisit: 0 };
  const empty = await runTrial({ ...FORECAST_SURVEY, population: NO_OBJECTS, detector });
  const [{ measures }] = summariseForecast(plan, new Map([[0, empty]]));
  for (const name of ['recovered', 'falseLinks', 'calibrationError', 'aErrorKm'] as const) {
    expect(measures[name]).toEqual({ value: null, error: null });
  }
});

test('only a grid of exposures and gaps is drawn against the gap; named cadences keep their names', () => {
  const cadences = cadenceGrid(FORECAST_SURVEY, { exposures: [2], gapsMin: [10, 40] });
  const axisOf = (cadences: typeof plan.cadences) =>
    measureChart(summariseForecast({ trials: 1, cadences }, new Map()), 'recovered', () => 'red').xAxis.name;
  expect(axisOf(cadences)).toBe('Revisit gap');
  expect(axisOf(cadences.map((cadence, at) => ({ ...cadence, name: ['Chile', 'Hawaii'][at] })))).toBe(
    'Cadence',
  );
});

test('each trial gives all cadences one seed, and no two trials share one', () => {
  const grid = { trials: 3, cadences: cadenceGrid(FORECAST_SURVEY, { exposures: [2, 3, 3], gapsMin: [10] }) };
  const tasks = allTasks(grid).map((task) => taskSurvey(grid, task));
  expect(tasks.map(({ seed, cadence }) => `${seed}/${cadence.exposures}`).join(' ')).toBe(
    '1/2 1/3 2/2 2/3 3/2 3/3',
  );
});

test('gaps and task numbers are written as people and Slurm read them', () => {
  expect(['10', '10m', '1.5 h', '3d', '3 days', '-1', ''].map(parseGap)).toEqual([
    10,
    10,
    90,
    4320,
    null,
    null,
    null,
  ]);
  expect([10, 90, 240, 4320].map(formatGap)).toEqual(['10 min', '90 min', '4 h', '3 d']);
  expect(formatRanges([0, 1, 2, 5, 7, 8])).toBe('0-2,5,7-8');
});
