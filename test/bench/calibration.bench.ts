// How often the links are right, by the gap between two visits, on a population that the prior was not made from.
import { sum } from '../../core/inference/numeric';
import { cadenceGrid, FORECAST_SURVEY } from '../../core/survey/forecast/plan';
import { runTrial } from '../../core/survey/forecast/trial';
import type { Bench } from './harness';

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
const RANGES = [
  ['0.5 to 0.99', 0.5, 0.99],
  ['0.99 or more', 0.99, 1],
] as const;

export default async function (bench: Bench) {
  for (const { name, settings } of cadenceGrid(FORECAST_SURVEY, {
    exposures: [2],
    gapsMin: [240, 1440, 4320],
  })) {
    const bins = [];
    for (const seed of SEEDS) bins.push(...(await runTrial({ ...settings, seed })).score.calibration);
    for (const [label, low, high] of RANGES) {
      const within = bins.filter((bin) => bin.low >= low && bin.high <= high);
      const [pairs, expected, right] = ['pairs', 'expectedRight', 'right'].map((key) =>
        sum(within.map((bin) => bin[key])),
      );
      bench.report({
        name: `${name}, links at ${label}`,
        measured: `${pairs - right} of ${pairs} wrong, where ${(pairs - expected).toFixed(1)} were stated`,
      });
    }
  }
}
