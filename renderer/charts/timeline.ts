// Half-minute tracks that lie hours apart would each shrink to a line on an even time axis.
import type { Instant } from '../../core/astro/time';
import { formatClock, formatDuration } from '../lib/format';

/** The share of a slot that is left empty on each side. */
const MARGIN = 0.15;

/** Gives each track a slot of width 1, in time order, and spreads its points across it by their times. */
export function timeline(points: readonly { trackId: number; time: Instant }[]): {
  x: number[];
  starts: Instant[];
} {
  const spans = new Map<number, { slot: number; start: Instant; end: Instant }>();
  for (const { trackId, time } of points.toSorted((a, b) => a.time - b.time)) {
    spans.set(trackId, { slot: spans.size, start: time, ...spans.get(trackId), end: time });
  }
  const x = points.map(({ trackId, time }) => {
    const { slot, start, end } = spans.get(trackId)!;
    return slot + (end > start ? MARGIN + ((1 - 2 * MARGIN) * (time - start)) / (end - start) : 0.5);
  });
  return { x, starts: [...spans.values()].map(({ start }) => start) };
}

export function slotLabel(starts: readonly Instant[], slot: number): string {
  if (slot >= starts.length) return '';
  return slot === 0
    ? `${formatClock(starts[0]).slice(0, 5)} UTC`
    : `+${formatDuration(starts[slot] - starts[0])}`;
}
