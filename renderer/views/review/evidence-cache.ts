import type { Candidate, Evidence } from '../../../core/api/contract';
import { call } from '../../lib/api';

const MOST_KEPT = 50;

/** Evidence rests on the two arcs, their measurements and the run's model, and not on other decisions. */
export function evidenceKey(
  { first, second, firstArc, secondArc }: Candidate,
  runId: number | undefined,
): string {
  const excluded = [first, second].map(({ measurements }) =>
    measurements.filter((point) => point.excluded).map(({ index }) => index),
  );
  return JSON.stringify([
    runId,
    first.id,
    second.id,
    [firstArc, secondArc].map((arc) => arc.map(({ id }) => id)),
    excluded,
  ]);
}

/** Lets the next link's evidence be computed while the analyst is still reading this one. */
export class EvidenceCache {
  #entries = new Map<string, Promise<Evidence>>();

  get(candidate: Candidate, runId: number | undefined): Promise<Evidence> {
    const key = evidenceKey(candidate, runId);
    let entry = this.#entries.get(key);
    if (!entry) {
      entry = call('review.evidence', { a: candidate.link.a, b: candidate.link.b });
      entry.catch(() => this.#entries.delete(key));
      this.#entries.set(key, entry);
      for (const old of [...this.#entries.keys()].slice(0, -MOST_KEPT)) this.#entries.delete(old);
    }
    return entry;
  }

  clear(): void {
    this.#entries.clear();
  }
}
