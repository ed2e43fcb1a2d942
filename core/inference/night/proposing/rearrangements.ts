// New groups that are made of the present objects alone: their pieces, and satellites that share a slot.
import { wrapSigned } from '../../../astro/vector';
import { controlledComponents, SLOT_RAD, slotRad } from '../../orbit/fitting/manoeuvres';
import { shareIn, startsOf } from '../../orbit/fitting/record';
import type { Candidate, Pool } from '../pool';
import type { Proposal } from '../tasks/proposals';
import type { Reach } from './predictions';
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

/** Joins controlled objects that follow each other in one slot, which no free flight may connect. */
export function slotMates(objects: readonly Candidate[], pool: Pool, { horizonS, old }: Reach): Proposal[] {
  const controlled = controlledComponents(pool.prior);
  if (pool.state.model.dynamics !== 'perturbed' || controlled.length === 0) return [];
  const held = objects
    .filter(({ record }) => record.length > 0 && shareIn(record, pool.prior.counts, controlled) > 0.01)
    .map(({ tracks, record }) => {
      const starts = startsOf(record);
      return {
        tracks,
        starts,
        slot: slotRad(starts[0]),
        first: pool.tracks[tracks[0]].start,
        last: pool.tracks[tracks[tracks.length - 1]].end,
      };
    });
  held.sort((a, b) => a.slot - b.slot);
  return held.flatMap((earlier, at) => {
    const mates: { tracks: number[]; apartRad: number }[] = [];
    for (const step of [-1, 1]) {
      // Outwards round the belt.
      for (let n = 1; n < held.length; n++) {
        const { slot, first, tracks } = held[(at + step * n + held.length) % held.length];
        const apartRad = step * wrapSigned(slot - earlier.slot);
        if (apartRad < 0 || apartRad >= SLOT_RAD) break;
        const bothOld = old[earlier.tracks[0]] && old[tracks[tracks.length - 1]];
        if (first > earlier.last && first - earlier.last < horizonS && !bothOld)
          mates.push({ tracks, apartRad });
      }
    }
    return mates
      .sort((a, b) => a.apartRad - b.apartRad)
      .slice(0, 12)
      .map((later) => ({ tracks: [...earlier.tracks, ...later.tracks], starts: earlier.starts }));
  });
}
