import type { TrackFilter, TrackRow } from '../../core/api/contract';
import { call } from '../lib/api';
import { readRows } from '../lib/paging';
import { attempt } from './toasts.svelte';

const setOf = (ids: Iterable<number>): ReadonlySet<number> => new Set(ids);

/** The one selection that every table and plot shows. A track brings its object; an object, its tracks. */
class Selection {
  trackIds = $state.raw(setOf([]));
  objectIds = $state.raw(setOf([]));
  #changes = 0;

  set(trackIds: Iterable<number>, objectIds: Iterable<number>): void {
    this.#changes++;
    this.trackIds = setOf(trackIds);
    this.objectIds = setOf(objectIds);
  }

  add(trackIds: number[], objectIds: number[]): void {
    this.set([...this.trackIds, ...trackIds], [...this.objectIds, ...objectIds]);
  }

  clear(): void {
    this.set([], []);
  }

  async selectTracks(trackIds: number[]): Promise<void> {
    this.set(trackIds, []);
    const tracks = trackIds.length > 0 && (await this.#look({ trackIds }));
    if (tracks) this.objectIds = setOf(tracks.flatMap(({ objectId }) => objectId ?? []));
  }

  async selectObjects(objectIds: number[]): Promise<void> {
    this.set([], objectIds);
    const tracks = objectIds.length > 0 && (await this.#look({ objectIds }));
    if (tracks) this.trackIds = setOf(tracks.map(({ id }) => id));
  }

  /** Undefined if the selection moved on meanwhile. */
  async #look(filter: TrackFilter): Promise<TrackRow[] | undefined> {
    const change = this.#changes;
    const tracks = await attempt(() =>
      readRows(({ offset, limit }) => call('tracks.list', { ...filter, offset, limit }), {}),
    );
    return change === this.#changes ? tracks : undefined;
  }
}

export const selection = new Selection();
