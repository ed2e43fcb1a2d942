import type { Candidate, Evidence, LinkRow, Pair, Verdict } from '../../../core/api/contract';
import { call } from '../../lib/api';
import { errorMessage } from '../../lib/errors';
import { perCatalogue } from '../../state/catalogue.svelte';
import { edits } from '../../state/edits.svelte';
import { attempt } from '../../state/toasts.svelte';
import { EvidenceCache, evidenceKey } from './evidence-cache';
import { QueueFilters } from './filters.svelte';

export const pairKey = ({ a, b }: Pair): string => `${a} ${b}`;

/** A link and its row in the queue. */
interface Stop {
  row: number;
  pair: Pair | undefined;
}

/** How far either side of the cursor a link is looked for, when the queue has changed under it. */
const SEARCH_ROWS = 100;
/** Prefetching waits until the link on show has been drawn. */
const PREFETCH_DELAY_MS = 120;

/** The analyst's place in the queue, the link on show, and the decisions on it. */
export class ReviewSession {
  readonly filters = new QueueFilters();
  /** The link's row in the queue, or −1 if it is not listed. */
  cursor = $state(-1);
  /** Null when the queue is empty. */
  candidate = $state.raw<Candidate | null>();
  evidence = $state.raw<Evidence>();
  evidenceError = $state<string>();
  /** Notes that were typed but not yet stored, by link. */
  drafts = $state<Record<string, string>>({});
  /** The last decision in words. */
  lastDone = $state('');

  #cache = new EvidenceCache();
  #shownEvidence = '';
  /** The row to return to after a detour to a link that is not listed. */
  #place = 0;
  #turn = 0;
  #moving = false;
  #deciding = false;

  /** Shows the link in a row of the queue, or in its last row. */
  goToRow(index: number, passing?: Pair): Promise<void> {
    return this.#move(() => this.#rowAt(index, passing));
  }

  step(rows: 1 | -1): Promise<void> {
    const from = this.cursor < 0 && rows > 0 ? this.#place - 1 : this.#place;
    this.#place = Math.max(0, from + rows);
    return this.goToRow(this.#place);
  }

  pick(link: LinkRow): Promise<void> {
    return this.#move(() => Promise.resolve({ row: this.cursor, pair: link }));
  }

  /** Shows any link, listed or not. */
  goToLink(pair: Pair): Promise<void> {
    return this.#move(() => this.#locate(pair));
  }

  /** After a change from elsewhere. The link on show stays, so that a key never lands on one unseen. */
  refresh(): void {
    if (this.#deciding || this.#moving) return;
    const shown = this.candidate?.link;
    if (!shown) return void this.goToRow(0);
    void this.#move(
      async () => {
        // Its tracks are gone if their import was withdrawn.
        const { total } = await call('tracks.list', { trackIds: [shown.a, shown.b], limit: 2 });
        return total === 2 ? this.#locate(shown) : this.#rowAt(0);
      },
      { inPlace: true },
    );
  }

  forgetEvidence(): void {
    this.#cache.clear();
  }

  get note(): string {
    return this.candidate ? (this.drafts[pairKey(this.candidate.link)] ?? this.candidate.link.note) : '';
  }

  set note(text: string) {
    if (this.candidate) this.drafts[pairKey(this.candidate.link)] = text;
  }

  /** Ignored until the previous decision is stored and the next link is on show. */
  async decide(verdict: Verdict | 'open'): Promise<void> {
    if (!this.candidate || this.#deciding || this.#moving) return;
    const { a, b, state } = this.candidate.link;
    if (state === verdict) return verdict === 'open' ? undefined : this.step(1);
    const note = this.note.trim();
    this.#deciding = true;
    try {
      const done = await edits.make((replace) => call('review.decide', { a, b, verdict, note, replace }), {
        quiet: true,
      });
      // A refusal may come of a change from elsewhere, which was not shown while the answer was awaited.
      if (!done) return await this.goToLink({ a, b });
      delete this.drafts[pairKey({ a, b })];
      this.lastDone = done.entry.summary;
      await (verdict === 'open' ? this.goToLink({ a, b }) : this.goToRow(this.#place, { a, b }));
    } finally {
      this.#deciding = false;
    }
  }

  /** Stores the note of a decided link. That of an open link waits for its decision. */
  async saveNote(): Promise<void> {
    const link = this.candidate?.link;
    const note = this.note.trim();
    if (!link || link.state === 'open' || note === link.note) return;
    if (await edits.make(() => call('review.note', { a: link.a, b: link.b, note })))
      delete this.drafts[pairKey(link)];
  }

  async #rowAt(offset: number, passing?: Pair): Promise<Stop> {
    const { query } = this.filters;
    const { total, rows } = await call('review.queue', { ...query, offset, limit: 2 });
    const skip = passing && rows.length > 1 && pairKey(rows[0]) === pairKey(passing) ? 1 : 0;
    if (rows[skip]) return { row: offset + skip, pair: rows[skip] };
    return total > 0 && offset >= total ? this.#rowAt(total - 1) : { row: -1, pair: undefined };
  }

  async #locate(pair: Pair): Promise<Stop> {
    const offset = Math.max(0, this.#place - SEARCH_ROWS);
    const { rows } = await call('review.queue', { ...this.filters.query, offset, limit: 2 * SEARCH_ROWS });
    const index = rows.findIndex((row) => pairKey(row) === pairKey(pair));
    return { row: index < 0 ? -1 : offset + index, pair };
  }

  /** No decision is taken during a move, unless it only reloads the link `inPlace`. */
  async #move(find: () => Promise<Stop>, { inPlace = false } = {}): Promise<void> {
    const turn = ++this.#turn;
    this.#moving = !inPlace;
    await attempt(async () => {
      const { row, pair } = await find();
      if (turn !== this.#turn) return;
      const candidate = pair ? await call('review.candidate', { a: pair.a, b: pair.b }) : null;
      if (turn !== this.#turn) return;
      this.cursor = row;
      if (row >= 0) this.#place = row;
      this.candidate = candidate;
      if (candidate) void this.#loadEvidence(candidate);
    });
    if (turn === this.#turn) this.#moving = false;
  }

  async #loadEvidence(candidate: Candidate): Promise<void> {
    const key = evidenceKey(candidate);
    const wanted = (): boolean => key === this.#shownEvidence;
    if (!wanted()) this.evidence = this.#cache.peek(key);
    this.#shownEvidence = key;
    this.evidenceError = undefined;
    try {
      const evidence = this.#cache.peek(key) ?? (await this.#cache.fetch(key, candidate.link, wanted));
      if (!wanted()) return;
      this.evidence = evidence;
      // A prefetch that fails costs nothing: the error is reported if its link comes on show.
      setTimeout(() => void this.#prefetch(candidate).catch(() => {}), PREFETCH_DELAY_MS);
    } catch (error) {
      if (wanted()) this.evidenceError = errorMessage(error);
    }
  }

  /** Deciding a link often settles its rivals too, so more than one row ahead is prepared. */
  async #prefetch(from: Candidate): Promise<void> {
    const wanted = (): boolean => from === this.candidate && !this.#deciding;
    if (!wanted()) return;
    const { rows } = await call('review.queue', { ...this.filters.query, offset: this.#place + 1, limit: 2 });
    for (const { a, b } of rows) {
      if (!wanted()) return;
      await this.#cache.fetch(evidenceKey(await call('review.candidate', { a, b })), { a, b }, wanted);
    }
  }
}

export const keptSession = perCatalogue(() => new ReviewSession());
