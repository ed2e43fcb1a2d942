import { toVector } from '../../../astro/elements';
import type { Orbit } from '../../../astro/records';
import type { Prior } from '../../prior/prior';
import type { Start } from './record';
import { WIDEST } from './single';

/** Where a fit begins when an orbit is known to be close. */
export function nearStarts(near: Orbit, prior: Prior): Start[] {
  const x = Float64Array.of(...toVector(near.elements), near.areaToMass);
  return [...prior.children[WIDEST], WIDEST].map((shape) => ({ shape, epoch: near.epoch, x }));
}
