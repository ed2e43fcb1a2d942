// Where to put a circular field so that it holds as much of a cloud as it can.
import { DEG } from '../../astro/constants';
import type { Vector3 } from '../../astro/records';
import { add, dot, unit } from '../../astro/vector';

export interface Mark {
  towards: Vector3;
  weight: number;
}

export interface Field {
  centre: Vector3;
  /** Of the marks inside. */
  weight: number;
}

/** Trying every sample as the centre would cost their number squared, and fit the field to their noise. */
const TRIED_CENTRES = 24;

export function fieldAt(centre: Vector3, marks: Mark[], radiusDeg: number): Field {
  const cosRadius = Math.cos(radiusDeg * DEG);
  let weight = 0;
  for (const mark of marks) if (dot(mark.towards, centre) >= cosRadius) weight += mark.weight;
  return { centre, weight };
}

/** Null where there is nothing to point at. */
export function bestField(marks: Mark[], radiusDeg: number): Field | null {
  if (marks.length === 0) return null;
  let best = fieldAt(marks[0].towards, marks, radiusDeg);
  const stride = Math.ceil(marks.length / TRIED_CENTRES);
  for (let i = stride; i < marks.length; i += stride) {
    const field = fieldAt(marks[i].towards, marks, radiusDeg);
    if (field.weight > best.weight) best = field;
  }
  // Climbs to the middle of the marks around it: first with a long view, which gets there sooner.
  for (const reach of [2, 2, 1]) {
    const cosReach = Math.cos(reach * radiusDeg * DEG);
    let pull: Vector3 = [0, 0, 0];
    for (const { towards, weight } of marks)
      if (dot(towards, best.centre) >= cosReach) pull = add(pull, towards, weight);
    const moved = fieldAt(unit(pull), marks, radiusDeg);
    if (moved.weight >= best.weight) best = moved;
  }
  return best;
}
