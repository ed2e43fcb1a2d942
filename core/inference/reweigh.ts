// Part of a finished run, weighed again under the analyst's decisions.
import { Ordering } from './night/ordering';
import { weighPartitions } from './night/partitions';
import { Pool } from './night/pool';
import { describe, restore } from './night/results';
import { Rules } from './night/rules';
import { imposeRules, LONGEST_GAP_S, search } from './night/search';
import { runHere } from './night/tasks/drivers';
import { tellAll, type Steps } from './night/tasks/steps';
import { prepareTrack, SEARCH_TOLERANCE } from './orbit/track/prepare';
import type { ReweighRequest, ReweighResult } from './types';

/** Quick enough to follow a key press; a cluster too large to sum exactly gets an error of about 0.02. */
const SAMPLING = { chains: 2, sweeps: 200, exactBudget: 100000 };

/**
 * The stored candidates explain what is left when a doubtful link goes, but not always when a near-certain
 * one does. Its tracks then search again, unless there are too many to search among at a key press.
 */
const [NEAR_CERTAIN, MOST_SEARCHED] = [0.99, 300];

/** The tracks whose stored explanations the rules nearly all forbid. A restored standing is a log probability. */
function overturnedTracks(pool: Pool, rules: Rules): Set<number> {
  const forbidden = new Float64Array(pool.tracks.length);
  for (const { tracks, standing } of pool.state.groups) {
    if (!rules.allows(tracks)) for (const track of tracks) forbidden[track] += Math.exp(standing);
  }
  return new Set([...forbidden.keys()].filter((track) => forbidden[track] > NEAR_CERTAIN));
}

function* steps(request: ReweighRequest): Steps<ReweighResult> {
  const { model, seed, hypotheses, fits = [], changed = [], known = [] } = request;
  const ordering = new Ordering(request.tracks);
  const rules = new Rules(ordering.tracks.length, ordering.constraints(request.constraints));
  const tracks = ordering.tracks.map((track) => prepareTrack(track, model, SEARCH_TOLERANCE));
  const clash = rules.contradiction(tracks);
  if (clash)
    return { status: 'contradiction', reason: clash.reason, tracks: ordering.outwards(clash.tracks) };

  const pool = Pool.empty(model, tracks);
  yield* tellAll('setScene', { tracks, model, seed });
  yield* restore(pool, ordering, { hypotheses, fits, changed, objects: known });
  for (const group of pool.state.groups) group.kept = true;
  const overturned = overturnedTracks(pool, rules);
  // The passes of one track are tied by its observer. If no orbit fits them, that track is clutter.
  const unfitted = (yield* imposeRules(pool, rules)).unfitted.find(
    (unit) => ordering.outwards(unit.tracks).length > 1,
  );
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
  const searching = overturned.size > 0 && tracks.length <= MOST_SEARCHED;
  const old = Uint8Array.from(tracks, (_, track) => (overturned.has(track) ? 0 : 1));
  const reach = searching
    ? { horizonS: Math.min(LONGEST_GAP_S, tracks[tracks.length - 1].time - tracks[0].time + 60), old }
    : null;
  yield* search(pool, rules, seed, {
    name: 'reweigh',
    reach,
    unsettled: searching ? overturned : undefined,
    // Lattices are tried from the second round on.
    least: searching ? 2 : 1,
    most: 4,
    thorough: searching,
  });
  const partitions = yield* weighPartitions(pool, rules, { ...SAMPLING, seed });
  const { posterior } = yield* describe(pool, ordering, partitions, { known, pseudoPriors: [] });
  return { status: 'ok', ...ordering.posterior(posterior) };
}

export function reweigh(request: ReweighRequest): ReweighResult {
  return runHere(steps(request));
}
