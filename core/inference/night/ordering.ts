// The linker numbers tracks in time order, and its callers in any order. This translates.
import type { Track } from '../../astro/records';
import type { Constraints, Hypothesis, LinkedObject, PartitionPosterior, TrackPair } from '../types';
import { ascending } from './rules';

export class Ordering {
  /** In time order; ties go by place on the sky, so the order of the input does not matter. */
  readonly tracks: Track[];
  /** The caller's index of each, and the reverse. */
  readonly given: number[];
  readonly placeOf: Int32Array;

  constructor(tracks: readonly Track[]) {
    const middle = tracks.map(
      ({ observations }) => observations.reduce((total, { time }) => total + time, 0) / observations.length,
    );
    const first = (index: number): Track['observations'][number] => tracks[index].observations[0];
    this.given = tracks
      .map((_, index) => index)
      .sort((a, b) => middle[a] - middle[b] || first(a).decDeg - first(b).decDeg || a - b);
    this.tracks = this.given.map((index) => tracks[index]);
    this.placeOf = new Int32Array(tracks.length);
    this.given.forEach((index, place) => (this.placeOf[index] = place));
  }

  inwards(tracks: readonly number[]): number[] {
    return tracks.map((track) => this.placeOf[track]).sort(ascending);
  }

  outwards(tracks: readonly number[]): number[] {
    return tracks.map((track) => this.given[track]).sort(ascending);
  }

  pairOutwards([a, b]: TrackPair): TrackPair {
    return [this.given[a], this.given[b]];
  }

  constraints({ together, apart }: Constraints): Constraints {
    const pair = ([a, b]: TrackPair): TrackPair => [this.placeOf[a], this.placeOf[b]];
    return { together: together.map(pair), apart: apart.map(pair) };
  }

  posterior({ links, objects, hypotheses }: PartitionPosterior): PartitionPosterior {
    const outwards = <Group extends Hypothesis | LinkedObject>(group: Group): Group => ({
      ...group,
      tracks: this.outwards(group.tracks),
    });
    return {
      links: links.map((link) => ({ ...link, a: this.given[link.a], b: this.given[link.b] })),
      objects: objects.map(outwards),
      hypotheses: hypotheses.map(outwards),
    };
  }
}
