// Part of a finished run, weighed again under the analyst's decisions.
import { Ordering } from './night/ordering';
import { weighPartitions } from './night/partitions';
import { Pool } from './night/pool';
import { describe, restore } from './night/results';
import { Rules } from './night/rules';
import { imposeRules, search } from './night/search';
import { runHere } from './night/work/drivers';
import { tellAll, type Steps } from './night/work/steps';
import { prepareTrack, SEARCH_TOLERANCE } from './orbit/prepare';
import type { ReweighRequest, ReweighResult } from './types';

/** Quick enough to follow a key press; a cluster too large to sum exactly gets an error of about 0.02. */
const SAMPLING = { chains: 2, sweeps: 200, exactBudget: 100000 };

function* steps(request: ReweighRequest): Steps<ReweighResult> {
  const { model, seed, hypotheses, fits = [], changed = [], known = [] } = request;
  const ordering = new Ordering(request.tracks);
  const rules = new Rules(request.tracks.length, ordering.constraints(request.constraints));
  const tracks = ordering.tracks.map((track) => prepareTrack(track, model, SEARCH_TOLERANCE));
  const clash = rules.contradiction(tracks);
  if (clash)
    return { status: 'contradiction', reason: clash.reason, tracks: ordering.outwards(clash.tracks) };

  const pool = Pool.empty(model, tracks);
  yield* tellAll('setScene', { tracks, model, seed });
  yield* restore(pool, ordering, { hypotheses, fits, changed, objects: known });
  for (const group of pool.state.groups) group.kept = true;
  const [unfitted] = (yield* imposeRules(pool, rules)).unfitted;
  if (unfitted) {
    const reason = unfitted.failed
      ? 'the orbit fit did not converge'
      : 'no orbit passes through all of these tracks';
    return {
      status: unfitted.failed ? 'failed' : 'no-orbit',
      reason,
      tracks: ordering.outwards(unfitted.tracks),
    };
  }
  yield* search(pool, rules, seed, { name: 'reweigh', reach: null, least: 1, most: 4, thorough: false });
  const partitions = yield* weighPartitions(pool, rules, { ...SAMPLING, seed });
  const { posterior } = yield* describe(pool, ordering, partitions, { known, pseudoPriors: [] });
  return { status: 'ok', ...ordering.posterior(posterior) };
}

export function reweigh(request: ReweighRequest): ReweighResult {
  return runHere(steps(request));
}
