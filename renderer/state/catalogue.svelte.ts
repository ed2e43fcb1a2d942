import type { CatalogSummary } from '../../core/api/contract';
import { call } from '../lib/api';
import { attempt, toasts } from './toasts.svelte';

class Catalogue {
  /** Null while no catalogue is open. */
  summary = $state.raw<CatalogSummary | null>(null);
  /** Counts changes. An effect that reads it runs again when anything on show may be out of date. */
  revision = $state(0);
  /** Tells one opening of a catalogue from the next. */
  opening = 0;
  #requests = 0;
  #holds = 0;
  #heldBack = false;

  async refresh(): Promise<void> {
    this.#heldBack = this.#holds > 0;
    if (this.#heldBack) return;
    const request = ++this.#requests;
    this.revision++;
    const summary = await attempt(() => call('catalog.summary'));
    if (!summary || request !== this.#requests) return;
    if (!this.summary) for (const warning of summary.warnings) toasts.show(warning, { tone: 'bad' });
    this.summary = summary;
  }

  /** Holds back counts and lists until `work` is done and painted, so that it does not wait behind them. */
  async refreshAfter(work: () => Promise<void>): Promise<void> {
    this.#holds++;
    try {
      await work();
    } finally {
      requestAnimationFrame(() => setTimeout(() => this.#release()));
    }
  }

  #release(): void {
    this.#holds--;
    if (this.#heldBack) void this.refresh();
  }

  close(): void {
    this.#heldBack = false;
    this.#requests++;
    this.opening++;
    this.summary = null;
  }
}

export const catalogue = new Catalogue();

/** State that outlives a visit to another view, and is made afresh for each catalogue that is opened. */
export function perCatalogue<State>(make: () => State): () => State {
  let state: State;
  let opening = -1;
  return () => {
    if (opening !== catalogue.opening) {
      opening = catalogue.opening;
      // In a root of its own, or its derived values would stop with the view that first asked for it.
      $effect.root(() => {
        state = make();
      });
    }
    return state;
  };
}
