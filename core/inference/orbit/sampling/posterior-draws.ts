// Draws from the whole posterior of a group's orbit: its free flight, and the stories in which it burned.
import { cholesky, DIM, newVector } from '../../matrix';
import { lnSum, searchTotals } from '../../numeric';
import type { Random } from '../../random';
import { describeBurns, type BurnAccount } from '../burns/describe';
import { burnStories, type BurnStories } from '../burns/evidence';
import { lnTotalOf } from '../burns/stories';
import type { Outcome } from '../fitting/fit';
import type { GroupFitter } from '../fitting/group-fit';
import { burnShareOf, isRestless, lnWeightOf, startsOf } from '../fitting/record';
import { sampleGroup, type SamplingRequest, type WeightedDraws } from './importance';

/** Either part is left out below this share. */
export const NEGLIGIBLE_SHARE = 0.01;

export interface PosteriorDraws extends WeightedDraws {
  /** Null where the object flew freely, beyond doubt. */
  burning: Omit<BurnAccount, 'path'> | null;
}

/** Equally weighted draws from the stories' Gaussians. */
function drawStories(
  { stories }: BurnStories,
  count: number,
  random: Random,
): Pick<WeightedDraws, 'values' | 'levels'> {
  const lnTotal = lnTotalOf(stories);
  let running = 0;
  const totals = stories.map(({ lnWeight }) => (running += Math.exp(lnWeight - lnTotal)));
  const factors = stories.map(({ covariance }) => {
    const factor = covariance.slice();
    return Number.isNaN(cholesky(factor, DIM))
      ? factor.map((_, at) => (at % (DIM + 1) ? 0 : Math.sqrt(covariance[at])))
      : factor;
  });
  const values = new Float64Array(count * DIM);
  const levels = Array.from({ length: count }, (_, row) => {
    const s = searchTotals(totals, ((row + 0.5) * running) / count);
    const z = newVector().map(() => random.normal());
    for (let i = 0; i < DIM; i++) {
      let value = stories[s].x[i];
      for (let j = 0; j <= i; j++) value += factors[s][i * DIM + j] * z[j];
      values[row * DIM + i] = i === 6 ? Math.abs(value) : value;
    }
    return stories[s].level;
  });
  return { values, levels };
}

export function drawPosterior(
  request: SamplingRequest,
  fitter: GroupFitter,
  random: Random,
): PosteriorDraws | Exclude<Outcome, 'converged'> {
  const { tracks, record, effort } = request;
  const suspect = record && (burnShareOf(record) > NEGLIGIBLE_SHARE || isRestless(record));
  const told = suspect ? burnStories(tracks, startsOf(record), fitter) : null;
  const lnBurning = told ? lnWeightOf(told.record, fitter.prior) : -Infinity;
  // The search may not have weighed the stories, and then the record has only the free flight.
  const lnFree = record ? lnWeightOf(record, fitter.prior) + Math.log1p(-burnShareOf(record)) : 0;
  const expected = 1 / (1 + Math.exp(lnFree - lnBurning));
  if (!told || expected < NEGLIGIBLE_SHARE) {
    const draws = sampleGroup(request, fitter, random);
    return typeof draws === 'string' ? draws : { ...draws, burning: null };
  }
  // The stories end at the last track, so that is the epoch.
  const anchor = tracks[tracks.length - 1];
  const flown =
    expected < 1 - NEGLIGIBLE_SHARE ? sampleGroup({ ...request, anchor }, fitter, random) : 'no-fit';
  const free = typeof flown === 'string' ? null : flown;
  const lnWeight = lnSum(lnBurning, free?.lnWeight ?? -Infinity);
  const share = Math.exp(lnBurning - lnWeight);
  const { path, ...burning } = describeBurns(
    tracks,
    { stories: told.stories, share },
    fitter.likelihood,
    random,
  );

  const count = Math.ceil(3 * effort.effective);
  const own = drawStories(told, count, random);
  const freeCount = free?.totals.length ?? 0;
  const values = new Float64Array(DIM * (count + freeCount));
  values.set(own.values);
  values.set(free?.values.subarray(0, DIM * freeCount) ?? [], DIM * count);
  const best = told.stories[0].x.with(6, Math.max(0, told.stories[0].x[6]));
  return {
    ...(free && share < 0.5 ? free : { best, shape: told.shape, path }),
    epoch: anchor.time,
    lnWeight,
    lnWeightError: (1 - share) * (free?.lnWeightError ?? 0),
    effective: 1 / (share ** 2 / count + (1 - share) ** 2 / (free?.effective ?? 1)),
    limited: free?.limited ?? false,
    values,
    levels: [...own.levels, ...(free?.levels ?? [])],
    totals: [
      ...own.levels.map((_, i) => (share * (i + 1)) / count),
      ...(free?.totals.map((total) => share + (1 - share) * total) ?? []),
    ],
    burning,
  };
}
