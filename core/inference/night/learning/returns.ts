// Learns how much likelier a site is to return to a known object than a survey would be. A survey meets each
// of the objects in orbit alike, so with K of them known among N, a track is of a known one at odds of K to N.
// An observer who picks targets does so at odds some factor higher, which is the one that fits its record.
// Each kind of return has its own factor: a second look within a night says nothing of the next night's plan.
import type { Visit } from '../../../astro/records';
import { sum } from '../../numeric';
import { shareExposure, type PreparedTrack } from '../../orbit/track/prepare';
import { FOLLOW_UP, RETURN, RETURN_KINDS, returnKind, REVISIT, SAME_NIGHT_S } from '../../prior/returns';
import type { SiteErrors } from '../../types';
import type { Candidate, Pool } from '../pool';

/** A site is a survey if more than this share of its tracks are in an exposure with an earlier one. */
const CROWDED = 0.1;
/** The log factors that are tried. Those of all sites together are held near 0, and each site's near those. */
const LN_FACTORS = Array.from({ length: 101 }, (_, i) => i / 10);
const [ALL_SD, SITE_SD] = [3, 0.8];
const KINDS = [...RETURN_KINDS.keys()];

type Factors = Pick<SiteErrors, (typeof RETURN_KINDS)[number]>;

/** A track's odds of being each kind of return if its site were a survey, and its probability of being one. */
interface Chance {
  odds: number[];
  returned: number[];
}

/** The log factors, found in turn, under Gaussian priors about `means`. */
function likeliest(chances: readonly Chance[], means: readonly number[], sd: number): number[] {
  const lnFactors = [...means];
  for (const kind of [...KINDS, ...KINDS, ...KINDS]) {
    const returns = sum(chances.map(({ returned }) => returned[kind]));
    const others = chances.map(({ odds }) =>
      sum(odds.map((each, k) => (k === kind ? 0 : each * Math.exp(lnFactors[k])))),
    );
    const values = LN_FACTORS.map((lnFactor) => {
      const factor = Math.exp(lnFactor);
      const lnTotals = sum(chances.map(({ odds }, i) => Math.log1p(odds[kind] * factor + others[i])));
      return returns * lnFactor - lnTotals - 0.5 * ((lnFactor - means[kind]) / sd) ** 2;
    });
    lnFactors[kind] = LN_FACTORS[values.indexOf(Math.max(...values))];
  }
  return lnFactors;
}

/** The sites that pick their targets. One that gives its pointings is a survey. */
export function targetingSites(tracks: readonly PreparedTrack[], visits: readonly Visit[]): Set<string> {
  const tally = new Map<string, { all: number; crowded: number; last: number }>();
  tracks.forEach((track, t) => {
    const { all, crowded, last } = tally.get(track.site) ?? { all: 0, crowded: 0, last: -1 };
    const shared = last >= 0 && shareExposure(tracks[last], track);
    tally.set(track.site, { all: all + 1, crowded: crowded + (shared ? 1 : 0), last: t });
  });
  for (const { site } of visits) tally.delete(site.code);
  return new Set([...tally].flatMap(([site, { all, crowded }]) => (crowded <= CROWDED * all ? [site] : [])));
}

/** Adds `share` of what one partition says. An object is known for `searchedS` after each of its tracks. */
function addChances(
  { tracks, prior }: Pool,
  objects: readonly Candidate[],
  chances: Chance[],
  searchedS: number,
  share: number,
): void {
  const changes: { time: number; site: string; kind: number; by: number }[] = [];
  for (const { tracks: own } of objects) {
    own.forEach((track, i) => {
      const { time, site } = tracks[track];
      if (i > 0) chances[track].returned[returnKind(tracks[own[i - 1]], tracks[track])] += share;
      const until = Math.min(time + searchedS, tracks[own[i + 1]]?.time ?? Infinity);
      const dawn = Math.min(until, time + SAME_NIGHT_S);
      changes.push({ time, site, kind: REVISIT, by: 1 }, { time: dawn, site, kind: REVISIT, by: -1 });
      changes.push({ time: dawn, site, kind: RETURN, by: 1 }, { time: until, site, kind: RETURN, by: -1 });
    });
  }
  changes.sort((a, b) => a.time - b.time);
  const known = [new Map<string, number>(), new Map<string, number>()];
  const per = share / prior.total;
  let [all, next] = [0, 0];
  tracks.forEach(({ time, site }, t) => {
    for (; next < changes.length && changes[next].time < time; next++) {
      const { site: from, kind, by } = changes[next];
      known[kind].set(from, (known[kind].get(from) ?? 0) + by);
      all += by;
    }
    const [tonight, before] = known.map((bySite) => bySite.get(site) ?? 0);
    const { odds } = chances[t];
    odds[REVISIT] += tonight * per;
    odds[RETURN] += before * per;
    odds[FOLLOW_UP] += (all - tonight - before) * per;
  });
}

interface Findings {
  /** The objects of each partition that was drawn, and the longest gap that has been searched. */
  draws: readonly Candidate[][];
  searchedS: number;
  sites: ReadonlySet<string>;
  /** Whether a track shows a choice of target. A later pass of one that the observer gave whole does not. */
  isChoice(track: number): boolean;
  /** What was learned from tracks that are now left out. */
  before: readonly SiteErrors[];
}

export function learnReturns(
  pool: Pool,
  { draws, searchedS, sites, isChoice, before }: Findings,
): Map<string, Factors> {
  const { tracks } = pool;
  if (sites.size === 0) return new Map();
  const none = (): number[] => KINDS.map(() => 0);
  const chances = tracks.map((): Chance => ({ odds: none(), returned: none() }));
  for (const objects of draws) addChances(pool, objects, chances, searchedS, 1 / draws.length);
  const of = (site: string): Chance[] => chances.filter((_, t) => tracks[t].site === site && isChoice(t));
  const together = likeliest([...sites].flatMap(of), none(), ALL_SD);
  return new Map(
    [...sites].map((site) => {
      const earlier = before.find((each) => each.site === site);
      const means = RETURN_KINDS.map((kind, k) => Math.log(earlier?.[kind] ?? 1) || together[k]);
      const [revisits, returns, followsUp] = likeliest(of(site), means, SITE_SD).map(Math.exp);
      return [site, { revisits, returns, followsUp }];
    }),
  );
}
