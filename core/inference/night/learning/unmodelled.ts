// Learns how large the unmodelled acceleration is among each kind of object.
import { addShares, levelsOf } from '../../orbit/fitting/record';
import { LEVELS, MOTION_NAMES, MOTIONS } from '../../prior/motions';
import type { Prior } from '../../prior/prior';
import type { Candidate } from '../pool';

/** The built-in shares weigh as much as this many objects of each kind. */
const PRIOR_OBJECTS = 8;
const PASSES = 30;

/** Sets the prior's shares of the levels to those that best explain these objects, by expectation and maximisation. */
export function learnUnmodelled(prior: Prior, objects: readonly Candidate[]): void {
  const shares = new Float64Array(prior.counts.length);
  const telling = objects
    .filter(
      ({ record, tracks }) =>
        tracks.length > 2 && record.length > 0 && levelsOf(record).some((each) => each < 0.5),
    )
    .map(({ record }) => {
      addShares(record, prior, shares.fill(0), 1);
      const kinds = MOTION_NAMES.map(() => 0);
      shares.forEach((share, j) => (kinds[prior.motionOfComponent[j]] += share));
      return { kinds, evidences: levelsOf(record) };
    });
  MOTION_NAMES.forEach((name, m) => {
    const own = telling.filter(({ kinds }) => kinds[m] > 0.01);
    let { levels } = MOTIONS[name];
    for (let pass = 0; pass < PASSES && own.length > 0; pass++) {
      const counts = MOTIONS[name].levels.map((share) => PRIOR_OBJECTS * share);
      for (const { kinds, evidences } of own) {
        let total = 0;
        for (let level = 0; level < LEVELS; level++) total += levels[level] * evidences[level];
        for (let level = 0; level < LEVELS; level++)
          counts[level] += (kinds[m] * levels[level] * evidences[level]) / total;
      }
      const all = counts.reduce((a, b) => a + b);
      levels = counts.map((count) => count / all);
    }
    prior.motions[m].levels = levels;
  });
}
