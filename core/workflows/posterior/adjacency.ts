import type { Instant } from '../../astro/time';
import { pairKey } from '../../catalog/decisions';
import type { Pair } from '../../catalog/records';

/** By `pairKey`: the probability that two tracks are of one object, with no track of it between them. */
export function adjacency(
  candidates: readonly { tracks: readonly number[]; probability: number }[],
  starts: ReadonlyMap<number, Instant>,
): Map<string, Pair & { probability: number }> {
  const pairs = new Map<string, Pair & { probability: number }>();
  for (const { tracks, probability } of candidates.filter((each) => each.probability > 0)) {
    const inTime = tracks.toSorted((x, y) => (starts.get(x) ?? 0) - (starts.get(y) ?? 0) || x - y);
    inTime.slice(1).forEach((b, before) => {
      const pair = { a: inTime[before], b, probability };
      pair.probability += pairs.get(pairKey(pair))?.probability ?? 0;
      pairs.set(pairKey(pair), pair);
    });
  }
  return pairs;
}
