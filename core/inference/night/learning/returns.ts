// Learns how much likelier a site is to return to a known object than a survey would be. A survey meets each
// of the objects in orbit alike, so with K of them known among N, a track is of a known one at odds of K to N.
// An observer who picks targets does so at odds some factor higher, which is the one that fits its record.
// There are two factors: for the objects that the site itself saw last, and for those that another did.
import { sum } from '../../numeric';
import { shareExposure } from '../../orbit/track/prepare';
import type { SiteErrors } from '../../types';
import type { Candidate, Pool } from '../pool';

/** A site is a survey if more than this share of its tracks are in an exposure with an earlier one. */
const CROWDED = 0.1;
/** The log factors that are tried. Those of all sites together are held near 0, and each site's near those. */
const LN_FACTORS = Array.from({ length: 101 }, (_, i) => i / 10);
const [ALL_SD, SITE_SD] = [3, 0.8];
const [OWN, OTHERS] = [0, 1];

/** A track's odds of being each kind of return if its site were a survey, and its probability of being one. */
interface Chance {
  odds: number[];
  returned: number[];
}

/** The two log factors, found in turn, under Gaussian priors about `means`. */
function likeliest(chances: readonly Chance[], means: readonly number[], sd: number): number[] {
  const lnFactors = [...means];
  for (const kind of [OWN, OTHERS, OWN, OTHERS, OWN]) {
    const returns = sum(chances.map(({ returned }) => returned[kind]));
    const otherFactor = Math.exp(lnFactors[1 - kind]);
    const values = LN_FACTORS.map((lnFactor) => {
      const factor = Math.exp(lnFactor);
      const lnTotals = sum(
        chances.map(({ odds }) => Math.log1p(odds[kind] * factor + odds[1 - kind] * otherFactor)),
      );
      return returns * lnFactor - lnTotals - 0.5 * ((lnFactor - means[kind]) / sd) ** 2;
    });
    lnFactors[kind] = LN_FACTORS[values.indexOf(Math.max(...values))];
  }
  return lnFactors;
}

function targetingSites({ tracks }: Pool): string[] {
  const tally = new Map<string, { all: number; crowded: number; last: number }>();
  tracks.forEach((track, t) => {
    const { all, crowded, last } = tally.get(track.site) ?? { all: 0, crowded: 0, last: -1 };
    const shared = last >= 0 && shareExposure(tracks[last], track);
    tally.set(track.site, { all: all + 1, crowded: crowded + (shared ? 1 : 0), last: t });
  });
  return [...tally].flatMap(([site, { all, crowded }]) => (crowded <= CROWDED * all ? [site] : []));
}

/** Adds `share` of what one partition says. An object is known for `searchedS` after each of its tracks. */
function addChances(
  { tracks, prior }: Pool,
  objects: readonly Candidate[],
  chances: Chance[],
  searchedS: number,
  share: number,
): void {
  const changes: { time: number; site: string; by: number }[] = [];
  for (const { tracks: own } of objects) {
    own.forEach((track, i) => {
      const { time, site } = tracks[track];
      if (i > 0) chances[track].returned[tracks[own[i - 1]].site === site ? OWN : OTHERS] += share;
      const until = Math.min(time + searchedS, tracks[own[i + 1]]?.time ?? Infinity);
      changes.push({ time, site, by: 1 }, { time: until, site, by: -1 });
    });
  }
  changes.sort((a, b) => a.time - b.time);
  const known = new Map<string, number>();
  const per = share / prior.total;
  let [all, next] = [0, 0];
  tracks.forEach(({ time, site }, t) => {
    for (; next < changes.length && changes[next].time < time; next++) {
      const change = changes[next];
      known.set(change.site, (known.get(change.site) ?? 0) + change.by);
      all += change.by;
    }
    const own = known.get(site) ?? 0;
    chances[t].odds[OWN] += own * per;
    chances[t].odds[OTHERS] += (all - own) * per;
  });
}

interface Findings {
  /** The objects of each partition that was drawn, and the longest gap that has been searched. */
  draws: readonly Candidate[][];
  searchedS: number;
  /** The sites that gave their pointings. */
  surveyed: ReadonlySet<string>;
  /** Whether a track is a later pass of one that the observer gave whole, and so no choice of target. */
  isTied(track: number): boolean;
}

/** The factors of each site that picks its targets. */
export function learnReturns(
  pool: Pool,
  { draws, searchedS, surveyed, isTied }: Findings,
): Map<string, Pick<SiteErrors, 'returns' | 'followsUp'>> {
  const { tracks } = pool;
  const sites = targetingSites(pool).filter((site) => !surveyed.has(site));
  if (sites.length === 0) return new Map();
  const chances = tracks.map((): Chance => ({ odds: [0, 0], returned: [0, 0] }));
  for (const objects of draws) addChances(pool, objects, chances, searchedS, 1 / draws.length);
  const of = (site: string): Chance[] => chances.filter((_, t) => tracks[t].site === site && !isTied(t));
  const together = likeliest(sites.flatMap(of), [0, 0], ALL_SD);
  return new Map(
    sites.map((site) => {
      const [returns, followsUp] = likeliest(of(site), together, SITE_SD).map(Math.exp);
      return [site, { returns, followsUp }];
    }),
  );
}
