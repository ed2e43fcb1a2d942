// Two objects that fly side by side may each hold tracks of the other. No prediction proposes that, since
// an object that holds one track of an exposure cannot claim another.
import { DAY_S, DEG, EARTH_RATE_RAD_S } from '../../../astro/constants';
import { wrapPositive } from '../../../astro/vector';
import { startsOf } from '../../orbit/fitting/record';
import { shareExposure, type PreparedTrack } from '../../orbit/track/prepare';
import type { Candidate } from '../pool';
import { ascending, hasSharedExposure } from '../rules';
import type { Proposal } from '../tasks/proposals';

/** Of the difference in position and rate. Beyond it, exchanging two tracks loses far more than e⁻¹³. */
const CONFUSABLE_CHI2 = 50;
/** The width of a slot. Satellites that share one circle each other once a day. */
const SLOT_WIDTH_RAD = 0.15 * DEG;
/** Tracks this near in sidereal time are of one hour; more hours than the second figure leave no doubt. */
const [SAME_HOUR_RAD, MOST_HOURS] = [1200 * EARTH_RATE_RAD_S, 8];

/** Two tracks of one exposure, in one slot or too near to tell apart. */
interface Neighbours {
  a: number;
  b: number;
  confusable: boolean;
}

function nearness(a: PreparedTrack, b: PreparedTrack): 'confusable' | 'near' | 'far' {
  const gapS = b.time - a.time;
  let apart2 = 0;
  let rates2 = 0;
  for (let i = 0; i < 3; i++) {
    apart2 += (b.direction[i] - a.direction[i] - gapS * a.rateRadS[i]) ** 2;
    rates2 += (b.rateRadS[i] - a.rateRadS[i]) ** 2;
  }
  const variance =
    a.variance + b.variance + a.sharedVariance + b.sharedVariance + a.rateVariance * gapS * gapS;
  const rateVariance = a.rateVariance + b.rateVariance;
  if (apart2 / variance + rates2 / rateVariance < CONFUSABLE_CHI2) return 'confusable';
  const alike = rates2 < (SLOT_WIDTH_RAD * EARTH_RATE_RAD_S) ** 2 + 12 * rateVariance;
  return alike && apart2 < SLOT_WIDTH_RAD ** 2 ? 'near' : 'far';
}

const known = new WeakMap<readonly PreparedTrack[], Neighbours[]>();

function neighboursAmong(tracks: readonly PreparedTrack[]): Neighbours[] {
  let pairs = known.get(tracks);
  if (pairs) return pairs;
  known.set(tracks, (pairs = []));
  for (const [a, track] of tracks.entries()) {
    for (let b = a + 1; b < tracks.length && tracks[b].time <= track.end; b++) {
      const how = nearness(track, tracks[b]);
      if (how !== 'far' && shareExposure(track, tracks[b]))
        pairs.push({ a, b, confusable: how === 'confusable' });
    }
  }
  return pairs;
}

/**
 * The tracks of each run of hours of the sidereal day. Where a survey returns at the same hours, a wrong
 * link between two of them fits as well on every night as on the first, and can be undone only on all at once.
 */
function runsOfHours(members: readonly number[], tracks: readonly PreparedTrack[]): number[][] {
  const times = members.map((member) => tracks[member].time).sort(ascending);
  if (times[times.length - 1] - times[0] < DAY_S / 2) return [];
  const angleOf = (member: number): number =>
    wrapPositive(EARTH_RATE_RAD_S * (tracks[member].time - times[0] + DAY_S / 4));
  const hours: number[][] = [];
  let last = -Infinity;
  for (const member of members.toSorted((x, y) => angleOf(x) - angleOf(y))) {
    if (angleOf(member) - last > SAME_HOUR_RAD) hours.push([]);
    hours[hours.length - 1].push(member);
    last = angleOf(member);
  }
  if (hours.length > MOST_HOURS) return [];
  // Exchanging a run that holds the first hour is the same as exchanging the rest.
  return hours.flatMap((_, to) =>
    hours.slice(0, to).map((__, before) => hours.slice(before + 1, to + 1).flat()),
  );
}

/** The neighbouring objects of a partition, with tracks exchanged. Two that are all `old` are left as they are. */
export function exchangesIn(
  partition: readonly Candidate[],
  tracks: readonly PreparedTrack[],
  old?: Uint8Array,
): Proposal[] {
  const objectOf = new Array<Candidate>(tracks.length);
  for (const object of partition) for (const track of object.tracks) objectOf[track] = object;
  const proposals: Proposal[] = [];
  const trade = (own: Candidate, other: Candidate, traded: readonly number[]): void => {
    const members = [
      ...own.tracks.filter((t) => !traded.includes(t)),
      ...other.tracks.filter((t) => traded.includes(t)),
    ].sort(ascending);
    if (members.length > 1 && own.record.length > 0 && !hasSharedExposure(members, tracks))
      proposals.push({ tracks: members, starts: startsOf(own.record).slice(0, 2) });
  };
  const met = new Set<number>();
  for (const { a, b, confusable } of neighboursAmong(tracks)) {
    const [first, second] = [objectOf[a], objectOf[b]].sort((x, y) => x.tracks[0] - y.tracks[0]);
    const members = [...first.tracks, ...second.tracks];
    if (members.every((track) => old?.[track])) continue;
    const key = first.tracks[0] * tracks.length + second.tracks[0];
    const trades = met.has(key) ? [] : runsOfHours(members, tracks);
    met.add(key);
    for (const traded of confusable ? [[a, b], ...trades] : trades) {
      trade(first, second, traded);
      trade(second, first, traded);
    }
  }
  return proposals;
}
