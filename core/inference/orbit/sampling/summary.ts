// From weighted draws to what the analyst reads.
import { DEG } from '../../../astro/constants';
import { fromVector } from '../../../astro/elements';
import { semiMajorAxisKm } from '../../../astro/kepler';
import type { Track } from '../../../astro/records';
import type { Instant } from '../../../astro/time';
import { wrapPositive } from '../../../astro/vector';
import { DIM } from '../../matrix';
import { mean, quantile, sum, variance } from '../../numeric';
import type { Prior } from '../../prior/prior';
import type { Random } from '../../random';
import type { Estimate, OrbitModel, OrbitSamples, OrbitSummary } from '../../types';
import { resample, type WeightedDraws } from './importance';
import { residuals } from './samples';

export function toSamples(draws: WeightedDraws, count: number, random: Random): OrbitSamples {
  const values = new Float64Array(count * DIM);
  resample(draws, count, random).forEach((pick, row) => {
    for (let i = 0; i < DIM; i++) values[row * DIM + i] = draws.values[pick * DIM + i];
    values[row * DIM] = semiMajorAxisKm(values[row * DIM]);
    values[row * DIM + 3] = wrapPositive(values[row * DIM + 3]);
  });
  return { epoch: draws.epoch, values };
}

function estimate({ values }: OrbitSamples, of: (at: number) => number): Estimate {
  const sorted = new Float64Array(values.length / DIM);
  for (let row = 0; row < sorted.length; row++) sorted[row] = of(row * DIM);
  sorted.sort();
  return {
    mean: mean(sorted),
    sd: Math.sqrt(variance(sorted) || 0),
    low: quantile(sorted, 0.05),
    high: quantile(sorted, 0.95),
  };
}

export interface SummaryContext {
  tracks: readonly Track[];
  /** The draws were fitted to the tracks after the last of these. */
  manoeuvres: Instant[];
  model: OrbitModel;
  prior: Prior;
  random: Random;
}

export function summarise(
  draws: WeightedDraws,
  { tracks, manoeuvres, model, prior, random }: SummaryContext,
): OrbitSummary {
  const samples = toSamples(draws, Math.min(20000, draws.totals.length), random);
  const { values } = samples;
  const perturbed = model.dynamics === 'perturbed';
  const areaToMass = perturbed ? estimate(samples, (at) => values[at + 6]) : null;
  const best = {
    epoch: draws.epoch,
    elements: fromVector(draws.best),
    areaToMass: perturbed ? draws.best[6] : 0,
  };
  const flown = tracks.filter(({ observations }) => observations[0].time > (manoeuvres.at(-1) ?? -Infinity));
  const offsets = residuals(flown, best, model).filter(({ outlier }) => !outlier);
  return {
    best,
    aKm: estimate(samples, (at) => values[at]),
    e: estimate(samples, (at) => Math.sqrt(values[at + 1] ** 2 + values[at + 2] ** 2)),
    iDeg: estimate(
      samples,
      (at) => (2 * Math.atan(Math.sqrt(values[at + 4] ** 2 + values[at + 5] ** 2))) / DEG,
    ),
    areaToMass,
    family: prior.familyOf(prior.members[draws.shape][0]),
    rmsArcsec: Math.sqrt(
      sum(offsets.map((each) => each.raArcsec ** 2 + each.decArcsec ** 2)) / (2 * offsets.length || 1),
    ),
    manoeuvres,
  };
}
