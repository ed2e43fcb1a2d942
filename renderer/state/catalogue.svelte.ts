import type { CatalogSummary } from '../../core/api/contract';
import { call } from '../lib/api';
import { attempt } from './toasts.svelte';

class Catalogue {
  /** Null while no catalogue is open. */
  summary = $state.raw<CatalogSummary | null>(null);
  /** Counts changes. An effect that reads it runs again when anything on show may be out of date. */
  revision = $state(0);
  #requests = 0;

  async refresh(): Promise<void> {
    const request = ++this.#requests;
    this.revision++;
    const summary = await attempt(() => call('catalog.summary'));
    if (summary && request === this.#requests) this.summary = summary;
  }

  close(): void {
    this.#requests++;
    this.summary = null;
  }
}

export const catalogue = new Catalogue();
