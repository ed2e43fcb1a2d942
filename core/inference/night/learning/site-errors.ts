// Learns each site's errors. Their level starts from the scatter within tracks. After that, the level, the
// jitter of each point's time, and the offset and the clock error that a track's points share, are those under
// which its objects and its curved tracks have the highest evidence.
import { ARCSEC } from '../../../astro/constants';
import type { Track } from '../../../astro/records';
import { norm } from '../../../astro/vector';
import { quantile, sum } from '../../numeric';
import { GroupFitter } from '../../orbit/fitting/group-fit';
import { isStraight } from '../../orbit/fitting/clutter';
import { fitSingle } from '../../orbit/fitting/single';
import { NODE, prepareTrack, SEARCH_TOLERANCE, type PreparedTrack } from '../../orbit/track/prepare';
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
const SCALES = [1, 1.4, 2, 2.8, 4, 5.6, 8, 11, 16];
/** The gain in log evidence that a change must bring; one object adds to it at most the second figure. */
const CONVINCING = 6;
const LOUDEST = 3;

type Learned = 'scale' | 'jitterS' | 'biasArcsec' | 'timingS';

const spread = <Item>(items: readonly Item[], most: number): Item[] =>
  items.filter((_, i) => i % Math.ceil(items.length / most) === 0);

const median = (values: readonly number[]): number => quantile(Float64Array.from(values).sort(), 0.5);

/** By the median, so that outliers and false tracks do not count. It is 1 unless the scatter says not. */
function errorScale(tracks: readonly Track[]): number {
  const scatters = spread(tracks, SAMPLED_TRACKS)
    .map(({ observations }) => scatter(smooth(toPoints(observations), 0.5)))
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

/** The values that each of a site's errors may take. Those too small to show in its tracks are left out. */
function laddersOf(
  current: SiteErrors,
  own: readonly PreparedTrack[],
  curved: boolean,
): Partial<Record<Learned, number[]>> {
  const sigmaRad = 2 * Math.sqrt(median(own.map(({ variance }) => variance)));
  const shared = {
    biasArcsec: BIAS_SIGMAS.map((sigmas) => (sigmas * sigmaRad) / ARCSEC),
    timingS: TIMINGS_S,
  };
  if (!curved) return shared;
  const shownS = (0.3 * sigmaRad) / current.scale / median(own.map(({ rateRadS }) => norm(rateRadS)));
  return { ...shared, jitterS: TIMINGS_S.filter((each) => each === 0 || each > shownS), scale: SCALES };
}

function learnSite(
  pool: Pool,
  observed: readonly Track[],
  current: SiteErrors,
  objects: readonly Candidate[],
): SiteErrors | null {
  const { model } = pool.state;
  const fitter = new GroupFitter(pool.prior, model.dynamics);
  fitter.patience = 3;
  const isOwn = (track: number): boolean => pool.tracks[track].site === current.site;
  const lnWeights = (errors: SiteErrors): number[] =>
    objects.map(({ tracks, record }) => {
      const tried = { ...model, siteErrors: [errors] };
      const group = tracks.map((t) =>
        isOwn(t) ? prepareTrack(observed[t], tried, SEARCH_TOLERANCE) : pool.tracks[t],
      );
      if (group.length === 1) fitSingle(group[0], fitter);
      else fitter.refit(group, startsOf(record).slice(0, 1));
      return Math.max(-1e9, fitter.lnWeight);
    });
  const own = objects.flatMap(({ tracks }) => tracks.filter(isOwn)).map((t) => pool.tracks[t]);
  const ladders = laddersOf(
    current,
    own,
    own.some((track) => !isStraight(track)),
  );
  const before = lnWeights(current);
  const gainOf = (after: number[], from: number[]): number =>
    sum(after.map((w, i) => Math.max(-LOUDEST, Math.min(LOUDEST, w - from[i]))));
  let best = { errors: current, weights: before };
  for (let moves = 0; moves < 24; moves++) {
    const trials = (Object.entries(ladders) as [Learned, number[]][]).flatMap(([key, ladder]) => {
      const now = best.errors[key] ?? 0;
      const higher = ladder.filter((rung) => rung > 1.1 * now);
      // From no jitter at all, a track that no orbit fits may need a leap before it fits one.
      const rungs = [
        higher[0],
        key === 'jitterS' && now === 0 ? higher[3] : undefined,
        ladder.findLast((rung) => rung < 0.9 * now),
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
export function learnSiteErrors(
  pool: Pool,
  observed: readonly Track[],
  partition: readonly Candidate[],
): SiteErrors[] | null {
  const before = pool.state.model.siteErrors ?? [];
  // Each has measurements to spare beyond the six that an orbit takes.
  const tells = ({ tracks, record }: Candidate): boolean =>
    sum(tracks.map((t) => pool.tracks[t].nodes.length / NODE)) >= (tracks.length > 1 ? 6 : 3) &&
    tracks.length <= 12 &&
    !(burnShareOf(record) > 0.5);
  const after = before.map((current) => {
    const telling = partition.filter(
      (each) => each.tracks.some((t) => pool.tracks[t].site === current.site) && tells(each),
    );
    const linked = telling.filter(({ tracks }) => tracks.length > 1);
    const sample = spread(linked.length >= SAMPLED_OBJECTS / 2 ? linked : telling, SAMPLED_OBJECTS);
    return (sample.length >= 3 && learnSite(pool, observed, current, sample)) || current;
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
