// Learns each site's errors: their level from the scatter within tracks, and the offset and the clock
// error that a track's points share from how well the linked tracks agree.
import { ARCSEC } from '../../../astro/constants';
import type { Track } from '../../../astro/records';
import { quantile, sum } from '../../numeric';
import { GroupFitter } from '../../orbit/fitting/group-fit';
import { withSharedErrors, type SharedErrors } from '../../orbit/track/prepare';
import { burnShareOf, startsOf } from '../../orbit/fitting/record';
import { scatter, smooth, toPoints } from '../../orbit/track/smooth';
import type { LinkedObject, SiteErrors } from '../../types';
import type { Candidate, Pool } from '../pool';

/** A site with fewer tracks cannot show that it has no shared errors, so it is allowed some. */
const WELL_KNOWN = 150;
const ALLOWANCE = { biasSigmas: 0.4, timingS: 0.05 };
const SAMPLED_TRACKS = 1000;
const SAMPLED_OBJECTS = 80;
const BIAS_SIGMAS = [0, 0.2, 0.3, 0.45, 0.7, 1, 1.5, 2.2, 3.3, 5, 8];
const TIMINGS_S = [0, 0.015, 0.025, 0.04, 0.06, 0.1, 0.15, 0.25, 0.4, 0.6, 1, 2];
/** The gain in log evidence that a change must bring; one object adds to it at most the second figure. */
const CONVINCING = 6;
const LOUDEST = 3;

const spread = <Item>(items: readonly Item[], most: number): Item[] =>
  items.filter((_, i) => i % Math.ceil(items.length / most) === 0);

const median = (values: readonly number[]): number => quantile(Float64Array.from(values).sort(), 0.5);

/** By the median, so that outliers and false tracks do not count. It is 1 unless the scatter says not. */
function errorScale(tracks: readonly Track[]): number {
  const scatters = spread(tracks, SAMPLED_TRACKS)
    .map(({ observations }) => scatter(smooth(toPoints(observations, 1), 0.5)))
    .filter(({ degrees }) => degrees > 0);
  const degrees = sum(scatters.map((each) => each.degrees));
  if (degrees < 8) return 1;
  // The median of χ² is close to n (1 − 2/9n)³.
  const scale = Math.sqrt(
    median(scatters.map(({ chi2, degrees: n }) => chi2 / (n * (1 - 2 / (9 * n)) ** 3))),
  );
  if (Math.abs(Math.log(scale)) < Math.max(0.05, 3.5 / Math.sqrt(2 * degrees))) return 1;
  // Errors that are alike along a track do not show in its scatter, so few tracks never shrink them.
  return Math.max(scale, tracks.length >= WELL_KNOWN ? 0.3 : 1);
}

export function initialSiteErrors(tracks: readonly Track[]): SiteErrors[] {
  const bySite = new Map<string, Track[]>();
  for (const track of tracks)
    (bySite.get(track.site.code) ?? bySite.set(track.site.code, []).get(track.site.code))?.push(track);
  return [...bySite].map(([site, own]) => {
    const scale = errorScale(own);
    const stated = median(own.map(({ observations }) => observations[0].sigmaDecArcsec));
    const allowed = own.length < WELL_KNOWN ? 1 : 0;
    // What the scatter takes away from the stated error may be shared along the track.
    const unexplained = stated * Math.sqrt(Math.max(0, 1 - scale * scale));
    const biasArcsec = Math.max(allowed * ALLOWANCE.biasSigmas * scale * stated, 0.5 * unexplained);
    return { site, scale, biasArcsec, timingS: allowed * ALLOWANCE.timingS, rmsArcsec: 0, points: 0 };
  });
}

function learnSite(pool: Pool, current: SiteErrors, objects: readonly Candidate[]): SharedErrors | null {
  const fitter = new GroupFitter(pool.prior, pool.state.model.dynamics);
  fitter.patience = 3;
  const lnWeights = (errors: SharedErrors): number[] =>
    objects.map(({ tracks, record }) => {
      const group = tracks
        .map((t) => pool.tracks[t])
        .map((track) => (track.site === current.site ? withSharedErrors(track, errors) : track));
      return fitter.fit(group, startsOf(record).slice(0, 1)) === 'converged' ? fitter.lnWeight : -1e9;
    });
  const own = objects
    .flatMap(({ tracks }) => tracks.map((t) => pool.tracks[t]))
    .filter(({ site }) => site === current.site);
  const sigmaArcsec = (2 * Math.sqrt(median(own.map(({ variance }) => variance)))) / ARCSEC;
  const ladders = { biasArcsec: BIAS_SIGMAS.map((sigmas) => sigmas * sigmaArcsec), timingS: TIMINGS_S };
  const before = lnWeights(current);
  const gainOf = (after: number[], from: number[]): number =>
    sum(after.map((w, i) => Math.max(-LOUDEST, Math.min(LOUDEST, w - from[i]))));
  let best = { errors: current as SharedErrors, weights: before };
  for (let moves = 0; moves < 24; moves++) {
    const trials = (['biasArcsec', 'timingS'] as const).flatMap((key) => {
      const now = best.errors[key];
      const rungs = [
        ladders[key].find((rung) => rung > 1.1 * now),
        ladders[key].findLast((rung) => rung < 0.9 * now),
      ];
      return rungs.flatMap((rung) => (rung === undefined ? [] : [{ ...best.errors, [key]: rung }]));
    });
    const tried = trials.map((errors) => ({ errors, weights: lnWeights(errors) }));
    const top = tried.reduce((a, b) =>
      gainOf(b.weights, best.weights) > gainOf(a.weights, best.weights) ? b : a,
    );
    if (gainOf(top.weights, best.weights) < 0.5) break;
    best = top;
  }
  return gainOf(best.weights, before) > CONVINCING ? best.errors : null;
}

/** The sites' errors as the objects of a partition show them; null if they stand as they are. */
export function learnSharedErrors(pool: Pool, partition: readonly Candidate[]): SiteErrors[] | null {
  const before = pool.state.model.siteErrors ?? [];
  const after = before.map((current) => {
    const telling = partition.filter(
      ({ tracks, record }) =>
        tracks.length >= 3 &&
        tracks.length <= 12 &&
        burnShareOf(record) < 0.5 &&
        tracks.some((t) => pool.tracks[t].site === current.site),
    );
    const learned = telling.length >= 3 ? learnSite(pool, current, spread(telling, SAMPLED_OBJECTS)) : null;
    return learned ? { ...current, ...learned } : current;
  });
  return after.some((errors, i) => errors !== before[i]) ? after : null;
}

/** Adds each site's residuals over the objects of two tracks or more. */
export function withResiduals(
  errors: readonly SiteErrors[],
  objects: readonly LinkedObject[],
  tracks: readonly Track[],
): SiteErrors[] {
  return errors.map((site) => {
    let [squares, points] = [0, 0];
    for (const { tracks: members, orbit } of objects) {
      if (!orbit || members.length < 2) continue;
      const own = sum(
        members.map((t) => (tracks[t].site.code === site.site ? tracks[t].observations.length : 0)),
      );
      squares += own * orbit.rmsArcsec ** 2;
      points += own;
    }
    return { ...site, rmsArcsec: points > 0 ? Math.sqrt(squares / points) : 0, points };
  });
}
