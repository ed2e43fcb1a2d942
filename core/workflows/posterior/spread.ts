// How far a decision reaches: a region is widened until the probabilities at its edge stand still.
import type { Catalog } from '../../catalog/catalog';
import { pairKey, rulingsAmong } from '../../catalog/decisions';
import type { Outline } from '../../catalog/hypotheses';
import { relativeLinkError } from '../../catalog/links';
import { currentSeed } from '../../catalog/runs';
import { orderPair, startTimes } from '../../catalog/tracks';
import { weighNeighbourhood, type NeighbourhoodPosterior } from '../../inference/partition/neighbourhood';
import { SMALLEST_LINK, type Link } from '../../inference/types';
import { adjacency } from './adjacency';
import { NEGLIGIBLE_PROBABILITY } from './contenders';
import { Region } from './region';
import { toConstraints } from './renumber';

/** A straddling candidate that would move by less than this is left as it is. */
const STANDING_STILL = 0.003;

/** A candidate this light stays negligible even if all its rivals go. */
const HOPELESS_LN_WEIGHT = Math.log(NEGLIGIBLE_PROBABILITY);

/** A track that has lost this much of its explanation may turn to a candidate that was negligible. */
const BEREFT = 0.7;

/** A tangle that cannot be summed exactly is sampled, with up to about this many tracks around it. */
const MOST_SAMPLED_TRACKS = 150;

export interface Spread {
  region: Region;
  inside: Outline[];
  straddling: Outline[];
  posterior: NeighbourhoodPosterior;
}

const tracksOf = (outlines: readonly Outline[]): number[] => outlines.flatMap(({ tracks }) => tracks);

const touches = (outline: Outline, tracks: ReadonlySet<number>): boolean =>
  outline.tracks.some((track) => tracks.has(track));

const likely = (outlines: readonly Outline[]): Outline[] =>
  outlines.filter(({ probability }) => probability >= NEGLIGIBLE_PROBABILITY);

function bereftTracks({ inside, posterior }: Spread): Set<number> {
  const lost = new Map<number, number>();
  inside.forEach(({ tracks, probability }, index) => {
    const fall = Math.max(0, probability - posterior.probabilities[index]);
    for (const track of tracks) lost.set(track, (lost.get(track) ?? 0) + fall);
  });
  return new Set([...lost].flatMap(([track, share]) => (share > BEREFT ? [track] : [])));
}

export function spreadFrom(
  catalog: Catalog,
  seeds: number[],
  formerWeights: ReadonlyMap<number, number>,
): Spread {
  const region = new Region(catalog, seeds);
  /** Tracks whose candidates all count, however unlikely they were. */
  const opened = new Set<number>();
  const open = (tracks: Iterable<number>): boolean => {
    const size = opened.size;
    for (const track of tracks) opened.add(track);
    const rivals = region
      .straddling()
      .filter((each) => each.lnWeight > HOPELESS_LN_WEIGHT && touches(each, opened));
    if (opened.size > size) region.add(tracksOf(rivals));
    return opened.size > size;
  };
  const weigh = (straddling: Outline[]): Spread | null => {
    const tracks = region.liveTracks();
    const constraints = toConstraints(rulingsAmong(catalog, new Set(tracks)), (track) => track);
    const counted = new Set([...opened, ...constraints.together.flat(), ...constraints.apart.flat()]);
    const inside = region
      .inside()
      .filter((each) => each.probability >= NEGLIGIBLE_PROBABILITY || touches(each, counted))
      .map((each) => ({ ...each, formerLnWeight: formerWeights.get(each.id) }));
    const posterior = weighNeighbourhood({
      tracks,
      inside,
      straddling,
      constraints,
      seed: currentSeed(catalog),
    });
    return posterior && { region, inside, straddling, posterior };
  };

  open(seeds);
  let edge = likely(region.straddling());
  for (;;) {
    const spread = weigh(edge);
    if (spread) {
      const moved = edge.filter((_, index) => Math.abs(spread.posterior.shifts[index]) > STANDING_STILL);
      const widened = open(bereftTracks(spread));
      if (!region.add(tracksOf(moved)) && !widened) return spread;
      edge = likely(region.straddling());
    } else {
      while (edge.length > 0 && region.tracks.size < MOST_SAMPLED_TRACKS) {
        region.add(edge.reduce((x, y) => (y.probability > x.probability ? y : x)).tracks);
        edge = likely(region.straddling());
      }
      edge = [];
    }
  }
}

/** The links among the region's tracks. `lnBayesFactors` are those newly found, by `pairKey`. */
export function linksWithin(
  catalog: Catalog,
  { region, inside, straddling, posterior }: Spread,
  lnBayesFactors: ReadonlyMap<string, number | null>,
): Link[] {
  const starts = startTimes(catalog, new Set([...region.tracks, ...tracksOf(straddling)]));
  const startOf = (track: number): number => starts.get(track) ?? 0;
  const weighed = inside.map(({ tracks }, index) => ({
    tracks,
    probability: posterior.probabilities[index],
  }));
  const adjacent = adjacency([...weighed, ...straddling], starts);
  // The sum is only as good as the weights and the edge, whose errors the run's own links show.
  const relativeError = relativeLinkError(catalog, region.tracks);
  return posterior.pairs
    .filter(({ probability }) => probability >= SMALLEST_LINK)
    .map((found) => {
      const pair = orderPair(found.a, found.b, startOf);
      // Rounding must not make a certain link look doubtful.
      const probability = found.probability > 1 - 1e-9 ? 1 : found.probability;
      return {
        ...pair,
        probability,
        error: Math.hypot(found.error, relativeError * probability * (1 - probability)),
        adjacentProbability: Math.min(probability, adjacent.get(pairKey(pair))?.probability ?? 0),
        lnBayesFactor: lnBayesFactors.get(pairKey(pair)) ?? null,
      };
    });
}
