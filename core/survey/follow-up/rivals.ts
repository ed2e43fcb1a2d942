import type { TrackPair } from '../../inference/types';
import { sum } from '../statistics';

const RIVALS_A_SIDE = 5;
const NEGLIGIBLE = 0.005;
/** What rounding leaves of a probability that is really zero. */
const ROUNDING = 1e-9;

/** The likeliest groups that hold both tracks of a link, and the likeliest that hold just one. */
export function rivalGroups(
  hypotheses: readonly { tracks: number[]; probability: number }[],
  link: TrackPair,
): { tracks: number[]; probability: number; linked: boolean }[] {
  const holding = (track: number): typeof hypotheses =>
    hypotheses.filter(({ tracks }) => tracks.includes(track));
  const alone = link.map((track) => ({
    tracks: [track],
    probability: 1 - sum(holding(track), (h) => h.probability),
  }));
  const groups = [...new Set(link.flatMap(holding)), ...alone]
    .map(({ tracks, probability }) => ({
      tracks,
      probability,
      linked: link.every((track) => tracks.includes(track)),
    }))
    .sort((a, b) => b.probability - a.probability);
  return [true, false].flatMap((side) =>
    groups
      .filter((group) => group.linked === side && group.probability > ROUNDING)
      .filter((group, rank) => rank === 0 || (rank < RIVALS_A_SIDE && group.probability > NEGLIGIBLE)),
  );
}
