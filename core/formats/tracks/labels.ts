import type { Instant } from '../../astro/time';

/** Numbers that observers give to whatever they could not identify. */
const PLACEHOLDER = /^(?:9{5}(?: |$)|0+$|unknown$|uct$)/i;

/**
 * Each track with the next of the same designation, by their places in `tracks`: the links to take as
 * certain when the analyst asks to trust the observers.
 */
export function sameLabelPairs(
  tracks: readonly { label?: string | null; start: Instant }[],
): [number, number][] {
  const latest = new Map<string, number>();
  const pairs: [number, number][] = [];
  for (const at of [...tracks.keys()].sort((a, b) => tracks[a].start - tracks[b].start)) {
    const { label } = tracks[at];
    if (!label || PLACEHOLDER.test(label)) continue;
    const earlier = latest.get(label);
    if (earlier !== undefined) pairs.push([earlier, at]);
    latest.set(label, at);
  }
  return pairs;
}
