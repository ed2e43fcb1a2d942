// New groups that are pieces of the present objects.
import { startsOf } from '../../orbit/fitting/record';
import type { Candidate, Pool } from '../pool';
import type { Proposal } from '../tasks/proposals';
import type { Rules } from '../rules';

/** Each object without one of its tracks, and cut in two at each of its longer gaps. */
export function piecesOf(objects: readonly Candidate[], pool: Pool, rules: Rules): Proposal[] {
  return objects.flatMap(({ tracks, record }) => {
    const units = rules.unitsOf(tracks);
    if (units.length < 3) return [];
    const starts = startsOf(record).slice(0, 2);
    const timeOf = (i: number): number => pool.tracks[rules.units[units[i]][0]].time;
    const pieces = units.flatMap((unit, i) => {
      // Among many others, a track in the middle is pinned far too well to be in doubt.
      const doubtful = units.length <= 6 || i === 0 || i === units.length - 1;
      const cuts =
        i >= 2 &&
        i <= units.length - 2 &&
        (units.length <= 4 || timeOf(i) - timeOf(i - 1) > (units.length <= 6 ? 3600 : 36000));
      return [
        ...(doubtful ? [units.filter((other) => other !== unit)] : []),
        ...(cuts ? [units.slice(0, i), units.slice(i)] : []),
      ];
    });
    return pieces.map((piece) => ({ tracks: rules.tracksOf(piece), starts }));
  });
}
