// The part of the posterior that a decision can move. Faint candidates join a whole night into one
// web, so the region follows every candidate only near the decision, and elsewhere the likely ones.
import type { Catalog } from '../catalog/catalog';
import { rulingsOn } from '../catalog/decisions';
import { hypothesesOf, type Outline } from '../catalog/hypotheses';
import { objectOfTrack, objectTrackIds } from '../catalog/objects';

/** A tenth of the smallest probability that is reported. */
const NEGLIGIBLE_PROBABILITY = 1e-4;

export class Region {
  /** Whole objects. */
  readonly tracks = new Set<number>();
  /** Tracks whose every candidate object lies inside, however unlikely it is now. */
  readonly opened = new Set<number>();
  /** The object that each track was in when the region took it. */
  readonly objectOf = new Map<number, number>();
  readonly #catalog: Catalog;
  readonly #hypotheses = new Map<number, Outline[]>();

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  /** Opens these tracks and the others of their objects. Returns whether the region grew. */
  open(trackIds: Iterable<number>): boolean {
    const size = this.tracks.size;
    const pending: number[] = [];
    for (const seed of trackIds) {
      if (this.opened.has(seed)) continue;
      for (const track of this.#objectMates(seed)) {
        this.opened.add(track);
        pending.push(track);
        for (const { tracks } of this.#hypothesesOf(track)) pending.push(...tracks);
      }
    }
    this.#close(pending);
    return this.tracks.size > size;
  }

  /** The candidates that lie wholly inside. */
  hypotheses(): Outline[] {
    return [...this.tracks].flatMap((track) =>
      this.#hypothesesOf(track).filter(
        ({ tracks }) => tracks[0] === track && tracks.every((each) => this.tracks.has(each)),
      ),
    );
  }

  #close(pending: number[]): void {
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (this.tracks.has(next)) continue;
      const object = objectOfTrack(this.#catalog, next);
      if (object === undefined) continue;
      for (const track of objectTrackIds(this.#catalog, object)) {
        this.tracks.add(track);
        this.objectOf.set(track, object);
        for (const { a, b, verdict } of rulingsOn(this.#catalog, track)) {
          if (verdict === 'accepted') pending.push(a, b);
        }
        for (const { tracks, probability } of this.#hypothesesOf(track)) {
          if (probability >= NEGLIGIBLE_PROBABILITY) pending.push(...tracks);
        }
      }
    }
  }

  #objectMates(track: number): number[] {
    const object = objectOfTrack(this.#catalog, track);
    return object === undefined ? [] : objectTrackIds(this.#catalog, object);
  }

  #hypothesesOf(track: number): Outline[] {
    let found = this.#hypotheses.get(track);
    if (!found) this.#hypotheses.set(track, (found = hypothesesOf(this.#catalog, track)));
    return found;
  }
}
