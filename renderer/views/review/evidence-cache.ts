import type { Candidate, Evidence, Pair } from '../../../core/api/contract';
import { call } from '../../lib/api';
import { catalogue } from '../../state/catalogue.svelte';

const MOST_KEPT = 50;

/** Evidence rests on the two arcs, their measurements and the run's model, and not on other decisions. */
export function evidenceKey({ first, second, firstArc, secondArc }: Candidate): string {
  const excluded = [first, second].map(({ measurements }) =>
    measurements.filter((point) => point.excluded).map(({ index }) => index),
  );
  return JSON.stringify([
    catalogue.summary?.currentRun?.id,
    first.id,
    second.id,
    [firstArc, secondArc].map((arc) => arc.map(({ id }) => id)),
    excluded,
  ]);
}

/** Lets the next link's evidence be computed while the analyst is still reading this one. */
export class EvidenceCache {
  #entries = new Map<string, Evidence>();
  #working: Promise<unknown> = Promise.resolve();

  peek(key: string): Evidence | undefined {
    return this.#entries.get(key);
  }

  /** One at a time. A request not `wanted` by its turn is dropped, so that skimming builds no backlog. */
  fetch(key: string, { a, b }: Pair, wanted: () => boolean): Promise<Evidence | undefined> {
    const answer = this.#working.then(async () => {
      const entries = this.#entries;
      if (!entries.has(key) && wanted()) entries.set(key, await call('review.evidence', { a, b }));
      for (const old of [...entries.keys()].slice(0, -MOST_KEPT)) entries.delete(old);
      return entries.get(key);
    });
    // The caller hears of an error through `answer`.
    this.#working = answer.catch(() => {});
    return answer;
  }

  clear(): void {
    this.#entries = new Map();
  }
}
