import type { Band, LinkFilter, LinkQuery, LinkState } from '../../../core/api/contract';

export const ORDERS = {
  settles: { label: 'Settles most', sort: 'settles', descending: true },
  likeliest: { label: 'Likeliest', sort: 'probability', descending: true },
  unlikeliest: { label: 'Least likely', sort: 'probability', descending: false },
  earliest: { label: 'Earliest', sort: 'time', descending: false },
  gap: { label: 'Longest gap', sort: 'gap', descending: true },
} as const;

/** What the queue shows. */
export class QueueFilters {
  state = $state<LinkState>('open');
  band = $state<Band | 'all'>('uncertain');
  search = $state('');
  trackIds = $state.raw<number[]>();
  order = $state<keyof typeof ORDERS>('settles');

  readonly undecided = $derived(this.state === 'open' || this.state === 'deferred');
  readonly narrowing: LinkFilter = $derived({
    search: this.search.trim() || undefined,
    trackIds: this.trackIds,
  });
  readonly filter: LinkFilter = $derived({
    ...this.narrowing,
    state: this.state,
    band: this.state === 'open' && this.band !== 'all' ? this.band : undefined,
  });
  readonly query: LinkQuery = $derived({
    ...this.filter,
    sort: ORDERS[this.order].sort,
    descending: ORDERS[this.order].descending,
  });
}
