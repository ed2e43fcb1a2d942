// A track's own posterior, which stands in for the prior of an orbit that no track selects.
import type { Track } from '../../astro/records';
import { Random } from '../random';
import type { OrbitModel } from '../types';
import { Groups, type Group } from './group';
import { ORBIT_WIDTH, type OrbitVector } from './likelihood';
import { DEFAULT_RANGING, type PseudoPrior } from './types';
import { Tally, Walker } from './walker';

const KEPT_ORBITS = 1000;
const THINNING = 5;
const WARM_UP_STEPS = 200;
/** Enough for a normalisation good to about 0.8%. */
const NORMALISING_DRAWS = 16000;
/** A stored pseudo-prior and a fresh one must be the same, whatever the seed of the run that asks. */
const SEED = 0;

/** Null if no orbit of the prior fits the track. */
export function makePseudoPrior(track: Track, model: OrbitModel): PseudoPrior | null {
  const group = new Groups([track], model, SEED).of([0]);
  const random = new Random(
    SEED,
    `pseudo-prior ${track.observations[0].time} ${track.observations[0].raDeg}`,
  );
  const walker = Walker.started(group, random);
  const normalisation = normalise(group, random);
  if (!walker || !normalisation) return null;
  const context = { ranging: DEFAULT_RANGING, random, tally: new Tally() };
  for (let step = 0; step < WARM_UP_STEPS; step++) walker.update(context);
  const orbits = new Float64Array(KEPT_ORBITS * ORBIT_WIDTH);
  for (let kept = 0; kept < KEPT_ORBITS; kept++) {
    for (let step = 0; step < THINNING; step++) walker.update(context);
    orbits.set(walker.orbit, kept * ORBIT_WIDTH);
  }
  return { ...normalisation, orbits };
}

export function drawFromPseudoPrior({ orbits }: PseudoPrior, random: Random): OrbitVector {
  const start = ORBIT_WIDTH * random.below(orbits.length / ORBIT_WIDTH);
  return orbits.slice(start, start + ORBIT_WIDTH);
}

/** The integral of a group's posterior, as the mean weight of draws from its proposal. Null if it has none. */
export function normalise(group: Group, random: Random): Omit<PseudoPrior, 'orbits'> | null {
  if (!group.tuned) return null;
  const lnWeights = Array.from(
    { length: NORMALISING_DRAWS },
    () => Walker.drawn(group, random)?.lnWeight ?? -Infinity,
  );
  const largest = lnWeights.reduce((a, b) => Math.max(a, b));
  if (largest === -Infinity) return null;
  const weights = lnWeights.map((lnWeight) => Math.exp(lnWeight - largest));
  const mean = weights.reduce((sum, weight) => sum + weight, 0) / NORMALISING_DRAWS;
  const spread = weights.reduce((sum, weight) => sum + (weight / mean - 1) ** 2, 0);
  return {
    lnNormalisation: largest + Math.log(mean),
    lnNormalisationError: Math.sqrt(spread) / NORMALISING_DRAWS,
  };
}
