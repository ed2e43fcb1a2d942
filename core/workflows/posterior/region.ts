// Some whole objects, with the stored candidates that touch them.
import type { Catalog } from '../../catalog/catalog';
import { rulingsOn } from '../../catalog/decisions';
import { hypothesesTouching, type Outline } from '../../catalog/hypotheses';
import { objectOfTrack, objectTrackIds } from '../../catalog/objects';
import { liveTrackIds } from '../../catalog/tracks';

export class Region {
  /** With any that were withdrawn and have yet to leave their object. */
  readonly tracks = new Set<number>();
  readonly objectIds = new Set<number>();
  readonly #catalog: Catalog;
  readonly #hypotheses = new Map<number, Outline>();

  constructor(catalog: Catalog, trackIds: Iterable<number>) {
    this.#catalog = catalog;
    this.add(trackIds);
  }

  /** Takes in the objects of these tracks, and those that acceptances join to them. Returns whether it grew. */
  add(trackIds: Iterable<number>): boolean {
    const size = this.tracks.size;
    const pending = new Set(trackIds);
    for (const next of pending) {
      const objectId = this.tracks.has(next) ? undefined : objectOfTrack(this.#catalog, next);
      if (objectId === undefined) continue;
      this.objectIds.add(objectId);
      const own = objectTrackIds(this.#catalog, objectId);
      for (const outline of hypothesesTouching(this.#catalog, own)) this.#hypotheses.set(outline.id, outline);
      for (const track of own) this.tracks.add(track);
      for (const { a, b, verdict } of rulingsOn(this.#catalog, own)) {
        if (verdict === 'accepted') pending.add(a).add(b);
      }
    }
    return this.tracks.size > size;
  }

  /** Ascending. */
  liveTracks(): number[] {
    return liveTrackIds(this.#catalog, this.tracks);
  }

  inside(): Outline[] {
    return [...this.#hypotheses.values()].filter((outline) => this.#holds(outline));
  }

  straddling(): Outline[] {
    return [...this.#hypotheses.values()].filter((outline) => !this.#holds(outline));
  }

  #holds({ tracks }: Outline): boolean {
    return tracks.every((track) => this.tracks.has(track));
  }
}
