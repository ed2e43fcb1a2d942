import { SERIES_COLOURS } from '../../charts/theme';
import type { Colouring } from './scatter';

export type ColourBy = 'object' | 'probability';

/** From the surest down, so that the doubtful are drawn last and brightest. `ramp` counts from 0. */
export const PROBABILITY_STEPS = [
  { from: 0.99, label: '≥ 0.99', ramp: 3 },
  { from: 0.9, label: '0.9–0.99', ramp: 2 },
  { from: 0.6, label: '0.6–0.9', ramp: 1 },
  { from: 0, label: '< 0.6', ramp: 0 },
];

interface Items {
  objectId: ArrayLike<number>;
  probability: ArrayLike<number>;
  /** Tracks in each item's object. */
  size: ArrayLike<number>;
}

/** Tracks that are linked to nothing are grey either way. */
export function colouringFor(by: ColourBy, { objectId, probability, size }: Items): Colouring {
  if (by === 'object') {
    return {
      colours: (palette) => [
        palette.faint,
        ...Array.from({ length: SERIES_COLOURS }, (_, index) => palette.series(index)),
      ],
      of: (item) => (size[item] < 2 ? 0 : 1 + (objectId[item] % SERIES_COLOURS)),
    };
  }
  return {
    colours: (palette) => [palette.faint, ...PROBABILITY_STEPS.map(({ ramp }) => palette.ramp(ramp))],
    of: (item) =>
      size[item] < 2 ? 0 : 1 + PROBABILITY_STEPS.findIndex(({ from }) => probability[item] >= from),
  };
}
