// Learns how much likelier a site is to return to a known object than a survey would be. A survey meets each
// of the objects in orbit alike, so with K of them known among N, a track is of a known one at odds of K to N.
// An observer who picks targets does so at odds some factor higher, which is the one that fits its record.
import { sum } from '../../numeric';
import { shareExposure } from '../../orbit/track/prepare';
import type { Candidate, Pool } from '../pool';

/** A site is a survey if more than this share of its tracks are in an exposure with another. */
const CROWDED = 0.2;
/** The factors that are tried, and the standard deviation of the log factor's prior about that of all such sites. */
const LN_FACTORS = Array.from({ length: 101 }, (_, i) => i / 10);
const [ALL_SD, SITE_SD] = [3, 0.8];

/** A track's prior odds of being a return if the site were a survey, and its probability of being one. */
interface Chance {
  odds: number;
  returned: number;
}

function likeliest(chances: readonly Chance[], mean: number, sd: number): number {
  const lnPosterior = (lnFactor: number): number =>
    sum(chances.map(({ odds, returned }) => returned * lnFactor - Math.log1p(odds * Math.exp(lnFactor)))) -
    0.5 * ((lnFactor - mean) / sd) ** 2;
  const values = LN_FACTORS.map(lnPosterior);
  return LN_FACTORS[values.indexOf(Math.max(...values))];
}

function targetingSites({ tracks }: Pool): Set<string> {
  const tally = new Map<string, { all: number; crowded: number; last: number }>();
  tracks.forEach((track, t) => {
    const site = tally.get(track.site) ?? { all: 0, crowded: 0, last: -1 };
    if (site.last >= 0 && shareExposure(tracks[site.last], track)) site.crowded++;
    tally.set(track.site, { ...site, all: site.all + 1, last: t });
  });
  return new Set(
    [...tally].flatMap(([site, { all, crowded }]) => (crowded <= 0.5 * CROWDED * all ? [site] : [])),
  );
}

/**
 * The factor of each site that picks its targets. Only objects that were seen within `searchedS` count as
 * known, since a return to any other would not have been found. `surveyed` sites gave their pointings.
 */
export function learnReturns(
  pool: Pool,
  draws: readonly Candidate[][],
  {
    searchedS,
    surveyed,
    tied,
  }: { searchedS: number; surveyed: ReadonlySet<string>; tied: (track: number) => boolean },
): Map<string, number> {
  const { tracks, prior } = pool;
  const sites = [...targetingSites(pool)].filter((site) => !surveyed.has(site));
  if (sites.length === 0) return new Map();
  const chances = tracks.map((): Chance => ({ odds: 0, returned: 0 }));
  for (const objects of draws) {
    // +1 where an object becomes known, and −1 where it is out of reach again.
    const changes: [number, number][] = [];
    for (const { tracks: own } of objects) {
      own.forEach((track, i) => {
        const { time } = tracks[track];
        if (i > 0) chances[track].returned += 1 / draws.length;
        changes.push([time, 1], [Math.min(time + searchedS, tracks[own[i + 1]]?.time ?? Infinity), -1]);
      });
    }
    changes.sort((a, b) => a[0] - b[0]);
    let [known, next] = [0, 0];
    tracks.forEach(({ time }, t) => {
      while (next < changes.length && changes[next][0] < time) known += changes[next++][1];
      chances[t].odds += known / prior.total / draws.length;
    });
  }
  const of = (site: string): Chance[] =>
    chances.filter(({ odds }, t) => odds > 0 && tracks[t].site === site && !tied(t));
  const lnAll = likeliest(sites.flatMap(of), 0, ALL_SD);
  return new Map(sites.map((site) => [site, Math.exp(likeliest(of(site), lnAll, SITE_SD))]));
}
