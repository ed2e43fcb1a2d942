// The linker numbers passes in time order, and its callers number tracks in any order. This translates.
// Nearly every track is one pass, so inside the linker passes are simply called tracks.
import type { Track } from '../../astro/records';
import { passesOf } from '../orbit/track/passes';
import type { Constraints, Hypothesis, Link, LinkedObject, PartitionPosterior, TrackPair } from '../types';
import { ascending } from './rules';

export class Ordering {
  /** In time order; ties go by place on the sky, so the order of the input does not matter. */
  readonly tracks: Track[];
  /** The caller's index of each, and for each of the caller's tracks its passes. */
  readonly given: number[];
  readonly placesOf: number[][];
  /** They hold the passes of each track together. */
  readonly ties: Constraints;

  constructor(tracks: readonly Track[]) {
    const passes = tracks.flatMap((track, given) =>
      passesOf(track).map((pass) => {
        const { observations } = pass;
        const middle = observations.reduce((total, { time }) => total + time, 0) / observations.length;
        return { pass, given, middle, decDeg: observations[0].decDeg };
      }),
    );
    passes.sort((a, b) => a.middle - b.middle || a.decDeg - b.decDeg || a.given - b.given);
    this.tracks = passes.map(({ pass }) => pass);
    this.given = passes.map(({ given }) => given);
    this.placesOf = tracks.map(() => []);
    this.given.forEach((given, place) => this.placesOf[given].push(place));
    const together = this.placesOf.flatMap(([first, ...others]) =>
      others.map((other): TrackPair => [first, other]),
    );
    this.ties = { together, apart: [] };
  }

  inwards(tracks: readonly number[]): number[] {
    return tracks.flatMap((track) => this.placesOf[track]).sort(ascending);
  }

  outwards(tracks: readonly number[]): number[] {
    return [...new Set(tracks.map((track) => this.given[track]))].sort(ascending);
  }

  /** Whether a pass is the first of its track, and so stands for it in a link. */
  leads(place: number): boolean {
    return this.placesOf[this.given[place]][0] === place;
  }

  pairOutwards([a, b]: TrackPair): TrackPair {
    return [this.given[a], this.given[b]];
  }

  /** With the ties. */
  constraints({ together, apart }: Constraints): Constraints {
    const pair = ([a, b]: TrackPair): TrackPair => [this.placesOf[a][0], this.placesOf[b][0]];
    return { together: [...this.ties.together, ...together.map(pair)], apart: apart.map(pair) };
  }

  posterior({ links, objects, hypotheses }: PartitionPosterior): PartitionPosterior {
    const outwards = <Group extends Hypothesis | LinkedObject>(group: Group): Group => ({
      ...group,
      tracks: this.outwards(group.tracks),
    });
    const isWhole = ({ tracks }: Hypothesis): boolean =>
      tracks.every((track) => this.given[track] === this.given[tracks[0]]);
    const linkOutwards = (link: Link): Link => ({ ...link, a: this.given[link.a], b: this.given[link.b] });
    if (this.ties.together.length === 0)
      return {
        links: links.map(linkOutwards),
        objects: objects.map(outwards),
        hypotheses: hypotheses.map(outwards),
      };

    // A track of several passes weighs what they do together, and follows the track before its first pass.
    const lnAlone = new Map(hypotheses.filter(isWhole).map(({ tracks, lnWeight }) => [tracks[0], lnWeight]));
    const groups = hypotheses.filter((each) => !isWhole(each));
    const adjacent = new Map<string, number>();
    for (const { tracks, probability } of groups) {
      const leading = tracks.filter((track) => this.leads(track));
      for (const key of leading.slice(1).map((b, i) => `${leading[i]},${b}`))
        adjacent.set(key, (adjacent.get(key) ?? 0) + probability);
    }
    return {
      links: links
        .filter(({ a, b }) => this.leads(a) && this.leads(b))
        .map((link) => {
          const neighbours = Math.max(link.adjacentProbability, adjacent.get(`${link.a},${link.b}`) ?? 0);
          const whole = [link.a, link.b].every((place) => this.placesOf[this.given[place]].length === 1);
          const adjacentProbability = Math.min(link.probability, neighbours);
          return linkOutwards({
            ...link,
            adjacentProbability,
            lnBayesFactor: whole ? link.lnBayesFactor : null,
          });
        }),
      objects: objects.map(outwards),
      hypotheses: groups.map((group) => ({
        ...outwards(group),
        lnWeight: group.tracks.reduce((left, track) => left - (lnAlone.get(track) ?? 0), group.lnWeight),
      })),
    };
  }
}
