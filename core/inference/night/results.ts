// Between the pool and what is stored of a run: hypotheses, objects with their orbits, and tracks.
import { nearStarts } from '../orbit/fitting/near';
import { isCurrent, shareIn, startsOf } from '../orbit/fitting/record';
import type { Hypothesis, LinkedObject, OrbitSamples, PartitionPosterior, TrackStatus } from '../types';
import type { Ordering } from './ordering';
import type { Partitions } from './partitions';
import type { Candidate, Pool } from './pool';
import type { Proposal } from './tasks/proposals';
import { batches, each, type Steps } from './tasks/steps';
import type { OrbitTask } from './tasks/worker';

/** Candidates that stand better than this are stored, so that a decision can bring them forward. */
export const STORED = -16;

export interface Stored {
  hypotheses: readonly Hypothesis[];
  fits: readonly (Float64Array | undefined)[];
  objects: readonly LinkedObject[];
  /** Tracks whose stored fits no longer hold. */
  changed: readonly number[];
}

/** Fills an empty pool from stored work, fitting afresh only what is missing or out of date. */
export function* restore(
  pool: Pool,
  ordering: Ordering,
  { hypotheses, fits, objects, changed }: Stored,
): Steps<void> {
  const stale = new Set(ordering.inwards(changed));
  const unfitted: number[] = [];
  ordering.given.forEach((given, track) => {
    const fit = ordering.placesOf[given].length === 1 ? fits[given] : undefined;
    if (fit && !stale.has(track) && isCurrent(fit, pool.prior)) pool.setSingle(track, fit.slice());
    else unfitted.push(track);
  });
  yield* pool.fitSingles(unfitted);
  const again: Proposal[] = [];
  const before = new Map<string, number>();
  const started = new Set<string>();
  for (const { tracks: given, fit, probability, near } of hypotheses) {
    const tracks = ordering.inwards(given);
    const current = isCurrent(fit, pool.prior);
    if (current && !tracks.some((track) => stale.has(track))) pool.add(tracks, fit.slice());
    else
      again.push({
        tracks,
        starts: fit.length > 0 ? startsOf(fit) : near ? nearStarts(near, pool.prior) : [],
      });
    if (near) started.add(tracks.join());
    before.set(tracks.join(), probability);
  }
  yield* pool.fit(again, true);
  const chosen = new Set(objects.map(({ tracks }) => ordering.inwards(tracks).join()));
  for (const group of pool.state.groups) {
    group.chosen = chosen.has(group.tracks.join());
    group.kept = group.chosen && started.has(group.tracks.join());
    group.standing = Math.log(before.get(group.tracks.join()) ?? 0);
  }
}

/** Of a track that is in no object with others. */
function statusAlone({ tracks, state, prior }: Pool, track: number): TrackStatus {
  if (tracks[track].lone) return 'lone-point';
  if (state.statuses[track] !== 'ok') return state.statuses[track] === 'no-fit' ? 'clutter' : 'failed';
  return shareIn(state.singles[track].record, prior, [prior.clutter]) > 0.5 ? 'clutter' : 'ok';
}

/** For each of the caller's tracks, given the best partition. */
export function statusesOf(pool: Pool, ordering: Ordering, best: readonly Candidate[]): TrackStatus[] {
  const fitted = new Set(
    best.flatMap(({ tracks, record }) => (tracks.length > 1 && record.length > 0 ? tracks : [])),
  );
  return ordering.placesOf.map(([first, ...others]) => {
    if (others.length > 0) return fitted.has(first) ? 'ok' : 'clutter';
    return fitted.has(first) && !pool.tracks[first].lone ? 'ok' : statusAlone(pool, first);
  });
}

export interface Wanted {
  /** Objects whose orbits need not be found again. */
  known: readonly LinkedObject[];
  /** Tracks that need samples of their own posterior. */
  pseudoPriors: readonly number[];
}

export function* describe(
  pool: Pool,
  ordering: Ordering,
  partitions: Partitions,
  wanted: Wanted,
): Steps<{ posterior: PartitionPosterior; pseudoPriors: Map<number, OrbitSamples> }> {
  const { best, probabilities, links } = partitions;
  const orbits = new Map(wanted.known.map(({ tracks, orbit }) => [ordering.inwards(tracks).join(), orbit]));
  const orbiting = ({ tracks, record }: Candidate): boolean =>
    record.length > 0 && (tracks.length > 1 || statusAlone(pool, tracks[0]) === 'ok');
  const fresh = new Set(best.filter((object) => orbiting(object) && !orbits.get(object.tracks.join())));
  const alone = wanted.pseudoPriors
    .map((track) => pool.state.singles[track])
    .filter(({ record, tracks }) => record.length > 0 && !pool.tracks[tracks[0]].lone);
  const tasks = [...new Set([...fresh, ...alone])].map((candidate): OrbitTask => ({
    tracks: candidate.tracks,
    record: candidate.record,
    observed: fresh.has(candidate) ? candidate.tracks.map((track) => ordering.tracks[track]) : null,
  }));
  const pseudoPriors = new Map<number, OrbitSamples>();
  (yield* each('orbits', batches(tasks, 40))).flat().forEach(({ samples, summary }, i) => {
    if (samples) pseudoPriors.set(tasks[i].tracks[0], samples);
    if (summary) orbits.set(tasks[i].tracks.join(), summary);
    else if (tasks[i].observed) pool.state.failures.push([...tasks[i].tracks]);
  });
  const objects = best.map((object) => ({
    tracks: object.tracks,
    probability: probabilities.get(object) ?? 0,
    orbit: orbits.get(object.tracks.join()) ?? null,
  }));
  const hypotheses = pool.state.groups
    .filter((group) => group.record.length > 0 && (group.kept || group.standing > STORED))
    .map((group) => ({
      tracks: group.tracks,
      lnWeight: group.lnWeight,
      probability: probabilities.get(group) ?? 0,
      fit: group.record,
    }));
  return { posterior: { links, objects, hypotheses }, pseudoPriors };
}
