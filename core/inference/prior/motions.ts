// How each kind of object departs from the force model: by a small acceleration, and by burns. An object's
// own size of the first and habit of the second are unknown, and are integrated out over these ladders.
import { DAY_S } from '../../astro/constants';

/** The sizes of unmodelled acceleration, from a quiet satellite to electric thrusters: see `astro/unmodelled.ts`. */
export const LEVELS_M_S = [0.00015, 0.001, 0.006, 0.035, 0.2];
export const LEVELS = LEVELS_M_S.length;
export const TOP_LEVEL = LEVELS - 1;

/** Habits, as the mean time between burns. The last is an object that never burns. */
export const HABITS_S = [0.5, 3, 10, 30, 100, Infinity].map((days) => days * DAY_S);

export interface Motion {
  /** The share of objects at each level. A run learns these; they are where it starts. */
  levels: number[];
  /** The share with each habit. */
  habits: number[];
}

const motion = (levels: number[], burning: number[]): Motion => ({
  levels,
  habits: [...burning, 1 - burning.reduce((total, share) => total + share)],
});

/** A drifting satellite may be on its way to a new slot, and an inclined geosynchronous one passes for a fragment. */
export const MOTIONS = {
  'station-kept': motion([0.3, 0.25, 0.15, 0.15, 0.15], [0.04, 0.1, 0.42, 0.2, 0.2]),
  drifting: motion([0.5, 0.35, 0.12, 0.025, 0.005], [0, 0, 0.005, 0.01, 0.015]),
  fragment: motion([0.3, 0.35, 0.22, 0.11, 0.02], [0, 0, 0, 0.005, 0.02]),
  light: motion([0.1, 0.1, 0.25, 0.35, 0.2], [0, 0, 0, 0, 0]),
  navigation: motion([0.5, 0.4, 0.08, 0.015, 0.005], [0, 0, 0, 0, 0.2]),
  eccentric: motion([0.2, 0.3, 0.25, 0.17, 0.08], [0, 0, 0, 0.02, 0.05]),
};

export type MotionName = keyof typeof MOTIONS;
export const MOTION_NAMES = Object.keys(MOTIONS) as MotionName[];

/** The chance that an object with these habits does not burn for `spanS`. */
export function quietChance(habits: readonly number[], spanS: number): number {
  let chance = 0;
  for (let i = 0; i < habits.length; i++)
    if (habits[i] > 0) chance += habits[i] * Math.exp(-spanS / HABITS_S[i]);
  return chance;
}
