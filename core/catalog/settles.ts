// The order of the review queue.
import type { Link } from '../inference/types';
import { SURE } from './links';

function entropyBits(p: number): number {
  return p <= 0 || p >= 1 ? 0 : -p * Math.log2(p) - (1 - p) * Math.log2(1 - p);
}

/**
 * How much uncertainty a decision on each link would remove, summed over pairs of tracks. A link
 * joins the arc that surely leads up to it with the arc that surely follows, so each pair across
 * them shares its fate. A rival for either end is ruled out by an acceptance and renormalised by a
 * rejection, which removes their mutual information.
 */
export function settlesBits(links: readonly Link[]): number[] {
  const leaving = new Map<number, Link[]>();
  const arriving = new Map<number, Link[]>();
  for (const link of links) {
    for (const [ends, track] of [
      [leaving, link.a],
      [arriving, link.b],
    ] as const) {
      if (!ends.get(track)?.push(link)) ends.set(track, [link]);
    }
  }
  const arcSize = (onward: Link[] = []): number => 1 + onward.filter((l) => l.probability >= SURE).length;
  return links.map((link) => {
    const p = link.probability;
    if (p <= 0 || p >= 1) return 0;
    let bits = entropyBits(p) * arcSize(arriving.get(link.a)) * arcSize(leaving.get(link.b));
    for (const rival of [...(leaving.get(link.a) ?? []), ...(arriving.get(link.b) ?? [])]) {
      const q = Math.min(rival.probability, 1 - p);
      // Two links whose probabilities add up to more than 1 do not exclude each other.
      if (rival === link || rival.adjacentProbability <= 0 || p + rival.probability > 1.01) continue;
      bits += entropyBits(q) - (1 - p) * entropyBits(q / (1 - p));
    }
    return bits;
  });
}
