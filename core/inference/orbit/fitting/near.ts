import { Departure, DEPARTURE_WIDTH } from '../../../astro/departure';
import { toVector } from '../../../astro/elements';
import type { Orbit } from '../../../astro/records';
import type { Prior } from '../../prior/prior';
import type { PreparedTrack } from '../track/prepare';
import type { Likelihood } from './likelihood';
import { longitudeAt, type Start } from './record';
import { WIDEST } from '../../prior/families';

/** Where a fit begins when an orbit is known to be close. */
export function nearStarts(near: Orbit, prior: Prior): Start[] {
  const x = Float64Array.of(...toVector(near.elements), near.areaToMass);
  return [...prior.children[WIDEST], WIDEST].map((shape) => ({ shape, epoch: near.epoch, x }));
}

const departure = new Departure();
const change = new Float64Array(DEPARTURE_WIDTH);

/** The same orbit at another epoch. */
export function moveStart(start: Start, epoch: number, perturbed: boolean): Start {
  const x = start.x.slice();
  x[3] = longitudeAt(start, epoch);
  if (perturbed && epoch !== start.epoch) {
    departure.reset(start.x, start.x[6], start.epoch);
    if (departure.at(epoch - start.epoch, change)) for (let i = 0; i < 6; i++) x[i] += change[i];
  }
  return { shape: start.shape, epoch, x };
}

/** The same at the time of one of the tracks, and changed on the way as the unmodelled acceleration must have. */
export function carryStart(
  start: Start,
  tracks: readonly PreparedTrack[],
  to: PreparedTrack,
  likelihood: Likelihood,
): Start | null {
  const { shape, epoch, x } = start;
  likelihood.load(tracks, epoch);
  if (!likelihood.perturbed) return moveStart(start, to.time, false);
  const path: Orbit[] = [];
  if (!likelihood.integrate(x) || likelihood.evaluate(x, null, path) === Infinity) return null;
  return { shape, epoch: to.time, x: Float64Array.of(...toVector(path[tracks.indexOf(to)].elements), x[6]) };
}
