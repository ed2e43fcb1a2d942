import type { ObjectFilter } from '../../../core/api/contract';
import type { Sort } from '../../lib/paging';
import { perCatalogue } from '../../state/catalogue.svelte';

const KINDS = {
  linked: { minTracks: 2 },
  confirmed: { status: 'confirmed' },
  proposed: { minTracks: 2, status: 'proposed' },
  single: { maxTracks: 1 },
  all: {},
} satisfies Record<string, ObjectFilter>;

/** The filters and the place in the list of objects, kept while an object's page is open. */
class ListState {
  kind = $state<keyof typeof KINDS>('linked');
  search = $state('');
  tag = $state<string>();
  family = $state<string>();
  objectIds = $state.raw<number[]>();
  sort = $state.raw<Sort>({ key: 'object_id', descending: false });
  cursor = $state(-1);

  readonly filter: ObjectFilter = $derived({
    ...KINDS[this.kind],
    search: this.search.trim() || undefined,
    tag: this.tag,
    family: this.family,
    objectIds: this.objectIds,
  });

  /** Lifts every filter, or all but one to the given objects. */
  show(objectIds?: number[]): void {
    Object.assign(this, {
      kind: 'all',
      search: '',
      tag: undefined,
      family: undefined,
      objectIds,
      cursor: -1,
    });
  }
}

export const keptList = perCatalogue(() => new ListState());
