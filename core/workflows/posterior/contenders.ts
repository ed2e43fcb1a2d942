// Which candidates matter beside a partition: the probable ones, and those that only a decision holds down.
import type { Hypothesis } from '../../inference/types';

type Weighed = Omit<Hypothesis, 'fit'>;

/** A tenth of the smallest probability that is reported. */
export const NEGLIGIBLE_PROBABILITY = 1e-4;

/**
 * The candidates that are objects, or have this probability, or would have it if there were no decisions.
 * The last is judged by putting the candidate into the partition, and counts what that leaves of its objects.
 */
export function contenders<Candidate extends Weighed>(
  candidates: readonly Candidate[],
  objects: readonly { tracks: number[] }[],
  leastProbability = NEGLIGIBLE_PROBABILITY,
): Set<Candidate> {
  const byTracks = new Map(candidates.map((candidate) => [candidate.tracks.join(), candidate]));
  const find = (tracks: readonly number[]): Candidate[] => {
    const found = byTracks.get(tracks.join());
    return found ? [found] : [];
  };
  const lnWeightOf = (parts: readonly Candidate[]): number =>
    parts.reduce((total, { lnWeight }) => total + lnWeight, 0);
  const placed = objects.flatMap(({ tracks }) => find(tracks));
  const holderOf = new Map(placed.flatMap((object) => object.tracks.map((track) => [track, object])));

  const found = new Set(placed);
  for (const candidate of candidates) {
    if (candidate.probability >= leastProbability) {
      found.add(candidate);
      continue;
    }
    const taken = new Set(candidate.tracks);
    const broken = [...new Set(candidate.tracks.flatMap((track) => holderOf.get(track) ?? []))];
    const left = broken.map(({ tracks }) => tracks.filter((track) => !taken.has(track)));
    const apart = left.flatMap(find).filter(({ lnWeight }) => lnWeight > 0);
    const rejoined = find(left.flat().sort((x, y) => x - y));
    const remnants = lnWeightOf(rejoined) > lnWeightOf(apart) ? rejoined : apart;
    if (candidate.lnWeight + lnWeightOf(remnants) - lnWeightOf(broken) < Math.log(leastProbability)) continue;
    for (const each of [candidate, ...remnants]) found.add(each);
  }
  return found;
}
