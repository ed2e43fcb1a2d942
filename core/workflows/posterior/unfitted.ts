import type { Hypothesis, LinkedObject } from '../../inference/types';

/** Too light to be chosen unless the decisions leave no other way. */
const UNFITTED_LN_WEIGHT = -100;

/** Tracks that were accepted stay one object where a run's model has no orbit for them, and need a candidate. */
export function withUnfitted(
  hypotheses: readonly Hypothesis[],
  objects: readonly LinkedObject[],
  formerLnWeight?: (tracks: readonly number[]) => number | undefined,
): Hypothesis[] {
  const fitted = new Set(hypotheses.map(({ tracks }) => tracks.join()));
  const unfitted = objects.filter(({ tracks }) => tracks.length > 1 && !fitted.has(tracks.join()));
  return hypotheses.concat(
    unfitted.map(({ tracks, probability }) => ({
      tracks,
      probability,
      lnWeight: formerLnWeight?.(tracks) ?? UNFITTED_LN_WEIGHT,
      fit: new Float64Array(),
    })),
  );
}
