// Which groups of tracks may be objects: the analyst's decisions, and one track to an exposure.
import { shareExposure, type PreparedTrack } from '../orbit/track/prepare';
import type { Constraints } from '../types';

export const NO_CONSTRAINTS: Constraints = { together: [], apart: [] };

export const ascending = (a: number, b: number): number => a - b;

/** `members` index tracks that are in time order, and ascend. */
export function hasSharedExposure(members: readonly number[], tracks: readonly PreparedTrack[]): boolean {
  for (let i = 1; i < members.length; i++) {
    const track = tracks[members[i]];
    let before = i - 1;
    while (before >= 0 && tracks[members[before]].site !== track.site) before--;
    if (before >= 0 && shareExposure(tracks[members[before]], track)) return true;
  }
  return false;
}

export class Rules {
  /** The tracks that accepted links tie together; most are one track. In order of their first tracks. */
  readonly units: number[][] = [];
  readonly unitOf: Int32Array;
  readonly none: boolean;
  private readonly rejected = new Map<number, number[]>();

  constructor(trackCount: number, { together, apart }: Constraints) {
    const roots = Int32Array.from({ length: trackCount }, (_, track) => track);
    const root = (track: number): number => {
      while (roots[track] !== track) track = roots[track] = roots[roots[track]];
      return track;
    };
    for (const [a, b] of together) roots[Math.max(root(a), root(b))] = Math.min(root(a), root(b));
    this.unitOf = new Int32Array(trackCount);
    for (let track = 0; track < trackCount; track++) {
      this.unitOf[track] = root(track) === track ? this.units.push([]) - 1 : this.unitOf[root(track)];
      this.units[this.unitOf[track]].push(track);
    }
    for (const [a, b] of apart) this.rejected.set(a, [...(this.rejected.get(a) ?? []), b]);
    this.none = together.length + apart.length === 0;
  }

  /** A rejected pair among these tracks, if there is one. */
  rejectedPair(tracks: readonly number[]): [number, number] | null {
    if (this.rejected.size === 0) return null;
    for (const a of tracks) {
      const b = this.rejected.get(a)?.find((other) => tracks.includes(other));
      if (b !== undefined) return [a, b];
    }
    return null;
  }

  /** Why no partition of these tracks can obey the rules, if none can. */
  contradiction(tracks: readonly PreparedTrack[]): { reason: string; tracks: number[] } | null {
    for (const unit of this.units) {
      const rejected = this.rejectedPair(unit);
      if (rejected)
        return {
          reason: 'accepted links would join these tracks, but their link was rejected',
          tracks: rejected,
        };
      if (hasSharedExposure(unit, tracks))
        return { reason: 'two of these tracks were seen from one site at the same time', tracks: unit };
    }
    return null;
  }

  unitsOf(tracks: readonly number[]): readonly number[] {
    if (this.units.length === this.unitOf.length) return tracks;
    return [...new Set(tracks.map((track) => this.unitOf[track]))].sort(ascending);
  }

  tracksOf(units: Iterable<number>): number[] {
    return [...units].flatMap((unit) => this.units[unit]).sort(ascending);
  }

  /** These tracks with all that accepted links tie to them. */
  closure(tracks: readonly number[]): readonly number[] {
    return this.units.length === this.unitOf.length ? tracks : this.tracksOf(this.unitsOf(tracks));
  }

  allows(tracks: readonly number[]): boolean {
    return this.none || (this.closure(tracks).length === tracks.length && !this.rejectedPair(tracks));
  }
}
