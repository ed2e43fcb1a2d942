// The Sun, the Moon and the Earth's orientation, in the form that the integrator takes them: a day at a time.
import { sunAndMoonInto } from '../bodies';
import { DAY_S, EARTH_RATE_RAD_S } from '../constants';
import { earthRotationAngleRad, intermediateToGcrsInto } from '../frames';
import type { Instant } from '../time';
import { wrapSigned } from '../vector';

const AXES = ['X', 'Y', 'Z'];

/**
 * The names of a day's numbers: the coefficients of a cubic in days for each coordinate of the Sun and the
 * Moon in km, then the Earth's pole and two axes in its equator, from the first of which it turns.
 */
export const SURROUNDINGS = [
  ...['sun', 'moon'].flatMap((body) =>
    AXES.flatMap((axis) => [0, 1, 2, 3].map((power) => body + axis + power)),
  ),
  ...['pole', 'origin', 'quarter'].flatMap((vector) => AXES.map((axis) => vector + axis)),
];
export const [SUN, POLE] = ['sunX0', 'poleX'].map((name) => SURROUNDINGS.indexOf(name));

export interface Day {
  middle: Instant;
  numbers: Float32Array;
  /** The Earth rotation angle less uniform rotation. UT1 − UTC moves the Earth's bulges by too little to matter. */
  lagRad: number;
}

/** The cubics pass through these times before and after the middle, so they hold for a day either way. */
const [INNER_DAYS, OUTER_DAYS] = [0.4, 0.95];

function describeDay(middle: Instant): Day {
  const [before2, before, after, after2] = [-OUTER_DAYS, -INNER_DAYS, INNER_DAYS, OUTER_DAYS].map((days) => {
    const bodies = new Float64Array(6);
    sunAndMoonInto(middle + days * DAY_S, bodies);
    return bodies;
  });
  const cubics = [...before.keys()].flatMap((i) => {
    const [even, even2] = [(after[i] + before[i]) / 2, (after2[i] + before2[i]) / 2];
    const [odd, odd2] = [
      (after[i] - before[i]) / (2 * INNER_DAYS),
      (after2[i] - before2[i]) / (2 * OUTER_DAYS),
    ];
    const [square, cube] = [even2 - even, odd2 - odd].map(
      (rise) => rise / (OUTER_DAYS ** 2 - INNER_DAYS ** 2),
    );
    return [even - square * INNER_DAYS ** 2, odd - cube * INNER_DAYS ** 2, square, cube];
  });
  const frame = new Float64Array(9);
  intermediateToGcrsInto(middle, frame);
  const axes = [2, 0, 1].flatMap((column) => [frame[column], frame[3 + column], frame[6 + column]]);
  const lagRad = wrapSigned(earthRotationAngleRad(middle) - EARTH_RATE_RAD_S * middle);
  return { middle, numbers: Float32Array.from([...cubics, ...axes]), lagRad };
}

const days = new Map<number, Day>();

/** The day whose middle is nearest. */
export function dayAround(time: Instant): Day {
  const index = Math.round(time / DAY_S) | 0;
  let day = days.get(index);
  if (!day) days.set(index, (day = describeDay(index * DAY_S)));
  return day;
}
