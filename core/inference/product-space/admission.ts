// Which tracks the chain takes, in what order, and which of them may share an orbit.
import type { Track } from '../../astro/records';
import { passesOf } from '../orbit/track/passes';
import type { Constraints } from '../types';
import type { Refusal } from './types';

/** A set of tracks, with one bit for each in time order. */
export type TrackSet = number;

export function membersOf(set: TrackSet): number[] {
  const members: number[] = [];
  for (let i = 0; set >> i; i++) if ((set >> i) & 1) members.push(i);
  return members;
}

export const firstOf = (set: TrackSet): number => 31 - Math.clz32(set & -set);
export const isSingle = (set: TrackSet): boolean => (set & (set - 1)) === 0;

const startOf = ({ observations }: Track): number => observations[0].time;
const endOf = ({ observations }: Track): number => observations[observations.length - 1].time;

/** The indices of the tracks, earliest first. The selector prior depends on the order, so ties go by name. */
export function inTimeOrder(tracks: Track[]): number[] {
  const byName = (a: Track, b: Track): number => Number(a.id > b.id) - Number(a.id < b.id);
  return [...tracks.keys()].sort(
    (a, b) => startOf(tracks[a]) - startOf(tracks[b]) || byName(tracks[a], tracks[b]),
  );
}

export function canBeRanged(track: Track): boolean {
  return track.observations.length > 1 && endOf(track) > startOf(track);
}

export function refuseTracks(tracks: Track[]): Refusal | null {
  if (tracks.length === 0) return { status: 'refused', reason: 'No track was given.' };
  const lone = tracks.find((track) => !canBeRanged(track));
  if (!lone) return null;
  const reason = `Track ${lone.id} is a lone point, and ranging needs two times. Leave it out, or use the collapsed sampler.`;
  return { status: 'refused', reason };
}

/** The analyst's decisions and the rule that one exposure shows an object once. */
export class Rules {
  /** The sets that decisions hold together, by their first track. A free track is a set of one. */
  readonly units: TrackSet[];
  /** For each track, those that it may not join. */
  private readonly barred: TrackSet[];

  /** `tracks` are in time order, and `constraints` index them so. */
  constructor(tracks: Track[], constraints: Constraints) {
    let units = tracks.map((_, i) => 1 << i);
    for (const [a, b] of constraints.together) {
      const pair = (1 << a) | (1 << b);
      const joined = units.reduce((set, unit) => (unit & pair ? set | unit : set), 0);
      units = [...units.filter((unit) => !(unit & pair)), joined];
    }
    this.units = units.sort((a, b) => firstOf(a) - firstOf(b));
    this.barred = tracks.map((track, i) =>
      tracks.reduce((set, other, j) => (i !== j && shareExposure(track, other) ? set | (1 << j) : set), 0),
    );
    for (const [a, b] of constraints.apart) {
      this.barred[a] |= 1 << b;
      this.barred[b] |= 1 << a;
    }
  }

  allows(group: TrackSet): boolean {
    for (let rest = group; rest; rest &= rest - 1) if (this.barred[firstOf(rest)] & group) return false;
    return this.units.every((unit) => (unit & group) === 0 || (unit & group) === unit);
  }

  /** Whether the rules alone put `tracks` on one orbit (true) or keep them from it (false). */
  settles(tracks: TrackSet): boolean | null {
    const touched = this.units.filter((unit) => unit & tracks);
    if (touched.length === 1) return true;
    return this.allows(touched.reduce((set, unit) => set | unit)) ? null : false;
  }
}

function shareExposure(a: Track, b: Track): boolean {
  const overlap = (x: Track, y: Track): boolean => startOf(x) < endOf(y) && startOf(y) < endOf(x);
  return a.site.code === b.site.code && passesOf(a).some((x) => passesOf(b).some((y) => overlap(x, y)));
}
