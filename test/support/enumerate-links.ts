// Exact link probabilities under one decision, by summing over every partition of the stored candidates.
// It shares no code with the linker or with the choice of a region.
import type { Catalog } from '../../core/catalog/catalog';
import { loadHypotheses } from '../../core/catalog/hypotheses';
import type { Pair } from '../../core/catalog/records';

/** Candidates less probable than `faintest` are left out, where they would tie too many tracks into one sum. */
export function enumerateLinks(
  catalog: Catalog,
  decision: Pair & { verdict: 'accepted' | 'rejected' },
  faintest = 0,
) {
  const pool = loadHypotheses(catalog).filter(({ probability }) => probability >= faintest);
  const cluster = new Set([decision.a, decision.b]);
  const holding = (track: number) => pool.filter(({ tracks }) => tracks.includes(track));
  for (const track of cluster)
    for (const { tracks } of holding(track)) tracks.forEach((each) => cluster.add(each));
  const order = [...cluster];
  const bit = (track: number) => 1n << BigInt(order.indexOf(track));
  const obeys = (tracks: number[], { a, b }: Pair, together: boolean) =>
    together ? tracks.includes(a) === tracks.includes(b) : !(tracks.includes(a) && tracks.includes(b));

  /** The total weight of the partitions whose every object passes `allowed`. */
  function total(allowed: (tracks: number[]) => boolean) {
    const choices = order.map((track) =>
      [{ tracks: [track], lnWeight: 0 }, ...holding(track)]
        .filter(({ tracks }) => obeys(tracks, decision, decision.verdict === 'accepted') && allowed(tracks))
        .map(({ tracks, lnWeight }) => ({ mask: tracks.reduce((sum, t) => sum | bit(t), 0n), lnWeight })),
    );
    const known = new Map<bigint, number>();
    const lnSum = (used: bigint): number => {
      const next = order.findIndex((_, place) => !((used >> BigInt(place)) & 1n));
      if (next < 0) return 0;
      if (!known.has(used)) {
        const terms = choices[next]
          .filter(({ mask }) => !(mask & used))
          .map((c) => c.lnWeight + lnSum(used | c.mask));
        const top = Math.max(...terms);
        known.set(
          used,
          top === -Infinity ? top : top + Math.log(terms.reduce((sum, t) => sum + Math.exp(t - top), 0)),
        );
      }
      return known.get(used)!;
    };
    return lnSum(0n);
  }

  const all = total(() => true);
  return (pair: Pair) => Math.exp(total((tracks) => obeys(tracks, pair, true)) - all);
}
