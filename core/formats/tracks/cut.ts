// Cuts the measurements of one designation into tracks.
import type { Instant } from '../../astro/time';

export const DEFAULT_GAP_S = 600;
/** The linker takes a track's points as certainly of one object, which is safe only for so long. */
const LONGEST_TRACK_S = 1800;

/** `points` are in time order. A piece that is still too long is cut at its widest pause near the middle. */
export function cutAtGaps<P extends { time: Instant }>(points: readonly P[], gapS: number): P[][] {
  const pieces: P[][] = [];
  points.forEach((point, index) => {
    if (index === 0 || point.time - points[index - 1].time > gapS) pieces.push([]);
    pieces[pieces.length - 1].push(point);
  });
  const halve = (piece: P[]): P[][] => {
    const spanS = piece[piece.length - 1].time - piece[0].time;
    if (piece.length < 4 || spanS <= Math.max(LONGEST_TRACK_S, 3 * gapS)) return [piece];
    const margin = Math.max(2, piece.length >> 2);
    const pauseS = (at: number): number => piece[at].time - piece[at - 1].time;
    let widest = piece.length >> 1;
    for (let at = margin; at <= piece.length - margin; at++)
      if (pauseS(at) > 1.1 * pauseS(widest)) widest = at;
    return [...halve(piece.slice(0, widest)), ...halve(piece.slice(widest))];
  };
  return pieces.flatMap(halve);
}
