// The acceleration that no force model has: solar panels, tumbling, drag and electric thrusters. It is
// taken as random, so the elements walk away from the modelled orbit. Its size is the velocity that it
// adds in a day, in m/s; in n days it adds √n times as much.
import seedrandom from 'seedrandom';
import { DAY_S, EARTH_RADIUS_KM, EARTH_RATE_RAD_S, TWO_PI } from './constants';
import { semiMajorAxisKm } from './kepler';
import type { Wander } from './records';

/** Standard deviations of independent changes of the elements. */
export interface Kicks {
  nu: number;
  /** Of h and of k; of λ at once, apart from what ν adds to it; of p and of q. */
  e: number;
  lambda: number;
  plane: number;
  /** One change of ν, h and k together, as from a push along the motion at perigee. */
  drag: Float64Array;
}

export const noKicks = (): Kicks => ({ nu: -0, e: -0, lambda: -0, plane: -0, drag: new Float64Array(3) });

/** Sunlight and thrusters push one way for a whole revolution, so only this share of them changes the period. */
const WORKING_SHARE = 0.2;
/** Drag counts as much as all the rest at a perigee of this height, and e times more for each step lower. */
const [DRAG_HEIGHT_KM, DRAG_STEP_KM, MOST_DRAG] = [450, 70, 15];

/** What an acceleration of 1 m/s a day does in a day to the orbit x: Gauss's equations, averaged over a round orbit. */
export function dailyKicksInto(x: Float64Array, out: Kicks): void {
  const aKm = semiMajorAxisKm(x[0]);
  const share = 1e-3 / (x[0] * EARTH_RATE_RAD_S * aKm);
  const e = Math.sqrt(x[1] * x[1] + x[2] * x[2]);
  const perigeeKm = aKm * (1 - e) - EARTH_RADIUS_KM;
  const drag = share * Math.min(MOST_DRAG, Math.exp((DRAG_HEIGHT_KM - perigeeKm) / DRAG_STEP_KM));
  out.nu = 3 * WORKING_SHARE * x[0] * share;
  out.e = 1.6 * share;
  out.lambda = 2 * share;
  out.plane = 0.5 * (1 + x[4] * x[4] + x[5] * x[5]) * share;
  out.drag[0] = 3 * x[0] * drag;
  for (let i = 1; i < 3; i++) out.drag[i] = (-2 * drag * (1 - e) * x[i]) / (e + 1e-9);
}

/**
 * The days' worth of walk in a gap. Within a part of a revolution a push has not had time to move the
 * object, though it has changed the elements, so a short gap counts for less.
 */
export function walkedDays(nu: number, gapS: number): number {
  const turned2 = (nu * EARTH_RATE_RAD_S * gapS) ** 2;
  return ((Math.abs(gapS) / DAY_S) * turned2) / (turned2 + 6);
}

const WALK_STEP_S = DAY_S / 4;

/** One random walk of the elements of the orbit x. It adds to `vector` what has gathered `afterS` from the epoch. */
export function randomWalk(
  x: Float64Array,
  { dailyMS, seed }: Wander,
): (afterS: number, vector: Float64Array) => void {
  const kicks = noKicks();
  dailyKicksInto(x, kicks);
  const size = dailyMS * Math.sqrt(WALK_STEP_S / DAY_S);
  const legs = [1, -1].map((sign) => {
    const uniform = seedrandom.alea(`${seed}/${sign}`);
    const normal = (): number => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(TWO_PI * uniform());
    const places = [[0, 0, 0, 0, 0, 0]];
    return (index: number): number[] => {
      while (places.length <= index) {
        const last = places[places.length - 1];
        const braking = normal();
        const next = [kicks.nu, kicks.e, kicks.e, kicks.lambda, kicks.plane, kicks.plane].map(
          (sd, i) => last[i] + size * (sd * normal() + (i < 3 ? kicks.drag[i] * braking : 0)),
        );
        next[3] += 0.5 * (last[0] + next[0]) * EARTH_RATE_RAD_S * sign * WALK_STEP_S;
        places.push(next);
      }
      return places[index];
    };
  });
  return (afterS, vector) => {
    const placeAt = legs[afterS < 0 ? 1 : 0];
    const steps = Math.abs(afterS) / WALK_STEP_S;
    const index = Math.floor(steps);
    const [from, to, u] = [placeAt(index), placeAt(index + 1), steps - index];
    const blend = u * u * (3 - 2 * u);
    for (let i = 0; i < 6; i++) vector[i] += from[i] + blend * (to[i] - from[i]);
    // λ runs on at the rate that ν gives it.
    const sweptRad = Math.sign(afterS) * EARTH_RATE_RAD_S * WALK_STEP_S;
    vector[3] += sweptRad * u * (1 - u) * ((1 - u) * from[0] - u * to[0]);
  };
}
