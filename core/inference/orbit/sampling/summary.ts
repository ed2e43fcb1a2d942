// From weighted draws to what the analyst reads.
import { DEG } from '../../../astro/constants';
import { fromVector } from '../../../astro/elements';
import { semiMajorAxisKm } from '../../../astro/kepler';
import type { Track } from '../../../astro/records';
import { wrapPositive } from '../../../astro/vector';
import { DIM } from '../../matrix';
import { estimateOf, sum } from '../../numeric';
import { LEVELS_M_S } from '../../prior/motions';
import type { Prior } from '../../prior/prior';
import type { Random } from '../../random';
import type { Estimate, OrbitModel, OrbitSamples, OrbitSummary } from '../../types';
import { resample, type WeightedDraws } from './importance';
import type { PosteriorDraws } from './posterior-draws';
import { residuals } from './samples';

export function toSamples(draws: WeightedDraws, count: number, random: Random): Required<OrbitSamples> {
  const unmodelledMS = new Float64Array(count);
  const values = new Float64Array(count * DIM);
  resample(draws, count, random).forEach((pick, row) => {
    for (let i = 0; i < DIM; i++) values[row * DIM + i] = draws.values[pick * DIM + i];
    unmodelledMS[row] = LEVELS_M_S[draws.levels[pick]];
    values[row * DIM] = semiMajorAxisKm(values[row * DIM]);
    values[row * DIM + 3] = wrapPositive(values[row * DIM + 3]);
  });
  return { epoch: draws.epoch, values, unmodelledMS };
}

export interface SummaryContext {
  tracks: readonly Track[];
  model: OrbitModel;
  prior: Prior;
  random: Random;
}

export function summarise(
  draws: PosteriorDraws,
  { tracks, model, prior, random }: SummaryContext,
): OrbitSummary {
  const samples = toSamples(draws, Math.min(20000, draws.totals.length), random);
  const { values } = samples;
  const estimate = (of: (at: number) => number): Estimate =>
    estimateOf(
      new Float64Array(values.length / DIM).map((_, row) => of(row * DIM)),
      draws.effective,
    );
  const perturbed = model.dynamics === 'perturbed';
  const areaToMass = perturbed ? estimate((at) => values[at + 6]) : null;
  const best = {
    epoch: draws.epoch,
    elements: fromVector(draws.best),
    areaToMass: perturbed ? draws.best[6] : 0,
  };
  const offsets = residuals(tracks, draws.path.length > 0 ? draws.path : best, model).filter(
    ({ outlier }) => !outlier,
  );
  const burns = draws.burning?.burns ?? [];
  const manoeuvres = burns
    .filter(({ probability }) => probability >= 0.5)
    .map(({ from, to }) => (from + to) / 2);
  return {
    best,
    aKm: estimate((at) => values[at]),
    e: estimate((at) => Math.sqrt(values[at + 1] ** 2 + values[at + 2] ** 2)),
    iDeg: estimate((at) => (2 * Math.atan(Math.sqrt(values[at + 4] ** 2 + values[at + 5] ** 2))) / DEG),
    areaToMass,
    family: prior.familyOf(prior.members[draws.shape][0]),
    rmsArcsec: Math.sqrt(
      sum(offsets.map((each) => each.raArcsec ** 2 + each.decArcsec ** 2)) / (2 * offsets.length || 1),
    ),
    manoeuvres,
    burns,
    ...(draws.burning && manoeuvres.length > 0 && { burnIntervalDays: draws.burning.intervalDays }),
    ...(perturbed && { unmodelledMS: samples.unmodelledMS.sort()[samples.unmodelledMS.length >> 1] }),
    ...(draws.limited && { limited: true }),
  };
}
