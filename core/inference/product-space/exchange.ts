// The selector half of the joint jump: some tracks change places between two orbits, of which one may be
// empty. That covers moving a track, trading two, swapping tails, merging and splitting.
import type { Random } from '../random';
import { firstOf, type TrackSet } from './admission';

export interface Exchange {
  /** The groups that are given up, and those that take their place. */
  before: TrackSet[];
  after: TrackSet[];
  partition: TrackSet[];
  lnHastings: number;
}

/** Up to this many units, any subset may change places. Beyond it the subsets are too many to tune for. */
const MOST_SHUFFLED = 6;

/** `units` are the sets that move as one. Null where nothing would change. */
export function proposeExchange(groups: TrackSet[], units: TrackSet[], random: Random): Exchange | null {
  // The place after the last group stands for an empty orbit.
  const places = groups.length + 1;
  const one = random.below(places);
  const other = (one + 1 + random.below(places - 1)) % places;
  const [a, b] = [groups[one] ?? 0, groups[other] ?? 0];
  const moved = pickMoved(a, b, units, random);
  if (moved === 0 || moved === (a | b)) return null;

  const after = [a ^ moved, b ^ moved].filter((group) => group !== 0);
  const partition = [...groups.filter((group) => group !== a && group !== b), ...after];
  partition.sort((x, y) => firstOf(x) - firstOf(y));
  const lnHastings = Math.log((groups.length * places) / (partition.length * (partition.length + 1)));
  return { before: [a, b].filter((group) => group !== 0), after, partition, lnHastings };
}

/** The same choice undoes the move, and is as likely afterwards as before, so it needs no Hastings term. */
function pickMoved(a: TrackSet, b: TrackSet, units: TrackSet[], random: Random): TrackSet {
  const within = (set: TrackSet): TrackSet[] => units.filter((unit) => unit & set);
  const anyOf = (sets: TrackSet[]): TrackSet => sets[random.below(sets.length)];
  const union = (sets: TrackSet[]): TrackSet => sets.reduce((all, set) => all | set, 0);
  const pool = within(a | b);
  const kind = random.uniform();
  if (kind < 0.4 || pool.length <= 2) return anyOf(pool);
  if (kind < 0.65) return union(pool.slice(1 + random.below(pool.length - 1)));
  if (kind < 0.85) return a && b ? anyOf(within(a)) | anyOf(within(b)) : 0;
  return pool.length <= MOST_SHUFFLED ? union(pool.filter(() => random.uniform() < 0.5)) : 0;
}
