import type { Candidate, Evidence, Pair } from '../../../core/api/contract';
import { call } from '../../lib/api';
import { errorMessage } from '../../lib/errors';
import { EvidenceCache, evidenceKey } from './evidence-cache';

/** The prediction and the fit of the link on show, which take longer than its stored figures. */
export class ShownEvidence {
  value = $state.raw<Evidence>();
  error = $state<string>();
  #cache = new EvidenceCache();
  #key = '';

  /** Resolves to whether the evidence came while its link was still on show. */
  async show(candidate: Candidate): Promise<boolean> {
    const key = evidenceKey(candidate);
    const wanted = (): boolean => key === this.#key;
    if (!wanted()) this.value = this.#cache.peek(key);
    this.#key = key;
    this.error = undefined;
    try {
      const evidence = this.#cache.peek(key) ?? (await this.#cache.fetch(key, candidate.link, wanted));
      if (wanted()) this.value = evidence;
      return wanted();
    } catch (error) {
      if (wanted()) this.error = errorMessage(error);
      return false;
    }
  }

  /** Computes the evidence of links that may be shown next, for as long as it is `wanted`. */
  async prepare(links: readonly Pair[], wanted: () => boolean): Promise<void> {
    for (const { a, b } of links) {
      if (!wanted()) return;
      await this.#cache.fetch(evidenceKey(await call('review.candidate', { a, b })), { a, b }, wanted);
    }
  }

  forget(): void {
    this.#cache.clear();
  }
}
