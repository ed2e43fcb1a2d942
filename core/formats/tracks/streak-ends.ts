// Works out which end of a streak came first.
import type { Vector3 } from '../../astro/records';
import { add, cross, direction, dot, subtract } from '../../astro/vector';
import type { Point, Streak } from '../draft';

/** Over a longer pause the path may have turned too far to show the direction. */
const NEIGHBOUR_S = 1800;

const towards = (point: Point): Vector3 => direction(point.raDeg, point.decDeg);
const middle = ([first, second]: Streak): Vector3 => add(towards(first), towards(second));

export const reversed = ([first, second]: Streak): Streak => [
  { ...second, time: first.time },
  { ...first, time: second.time },
];

/** Prograde motion is towards the east. */
export function takenAsPrograde(streak: Streak): Streak {
  return cross(towards(streak[0]), towards(streak[1]))[2] >= 0 ? streak : reversed(streak);
}

/** The streaks of one object, each pointing the way that its nearest neighbour in time lies. */
export function orientStreaks(streaks: readonly Streak[]): { points: Point[]; lone: number } {
  const sorted = streaks.toSorted((a, b) => a[0].time - b[0].time);
  let lone = 0;
  const points = sorted.flatMap((streak, index) => {
    const apartS = (other: Streak): number => Math.abs(other[0].time - streak[0].time);
    const neighbour = sorted
      .slice(Math.max(0, index - 1), index + 2)
      .filter((other) => apartS(other) > 0 && apartS(other) < NEIGHBOUR_S)
      .sort((a, b) => apartS(a) - apartS(b))
      .at(0);
    if (!neighbour) {
      lone++;
      return takenAsPrograde(streak);
    }
    const along = dot(
      subtract(towards(streak[1]), towards(streak[0])),
      subtract(middle(neighbour), middle(streak)),
    );
    return along * (neighbour[0].time - streak[0].time) >= 0 ? streak : reversed(streak);
  });
  return { points, lone };
}
