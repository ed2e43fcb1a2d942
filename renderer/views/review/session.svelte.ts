import { tick } from 'svelte';
import type { Candidate, LinkRow, Pair, Verdict } from '../../../core/api/contract';
import { call } from '../../lib/api';
import { pairKey } from '../../lib/pair';
import { catalogue, perCatalogue } from '../../state/catalogue.svelte';
import { edits } from '../../state/edits.svelte';
import { attempt, toasts } from '../../state/toasts.svelte';
import { ShownEvidence } from './evidence.svelte';
import { QueueFilters } from './filters.svelte';

/** A link and its row in the queue. */
interface Stop {
  row: number;
  pair: Pair | undefined;
}

/** How far either side of the cursor a link is looked for, when the queue has changed under it. */
const SEARCH_ROWS = 100;
/** Looking ahead waits until the link on show has been drawn. */
const LOOK_AHEAD_DELAY_MS = 120;

/** The analyst's place in the queue, the link on show, and the decisions on it. */
export class ReviewSession {
  readonly filters = new QueueFilters();
  readonly evidence = new ShownEvidence();
  /** The link's row in the queue, or −1 if it is not listed. */
  cursor = $state(-1);
  /** Null when the queue is empty. */
  candidate = $state.raw<Candidate | null>();
  /** Notes that were typed but not yet stored, by link. */
  drafts = $state<Record<string, string>>({});
  /** The last decision in words. */
  lastDone = $state('');

  /** The row to return to after a detour to a link that is not listed. */
  #place = 0;
  readonly #opening = catalogue.opening;
  #turn = 0;
  #moving = false;
  #deciding = false;
  /** When the link on show took the place of another, on the clock of events. */
  #shownAtMs = 0;
  #rehearsed = false;
  #lookingAhead: ReturnType<typeof setTimeout> | undefined;

  /** Shows the link in a row of the queue, or in its last row. */
  goToRow(index: number, passing?: Pair): Promise<void> {
    return this.#move(() => this.#rowAt(index, passing));
  }

  step(rows: number): Promise<void> {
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

  get note(): string {
    return this.candidate ? (this.drafts[pairKey(this.candidate.link)] ?? this.candidate.link.note) : '';
  }

  set note(text: string) {
    if (this.candidate) this.drafts[pairKey(this.candidate.link)] = text;
  }

  /** A key or click that came before the link was on show was meant for another, and decides nothing. */
  async decide(verdict: Verdict | 'open', pressedAtMs: number): Promise<void> {
    if (!this.candidate) return;
    if (this.#deciding || this.#moving || edits.travelling || pressedAtMs < this.#shownAtMs) {
      return toasts.show('That came before the next link was on show, so it decided nothing.', {
        tone: 'warn',
        topic: 'haste',
      });
    }
    toasts.dismissTopic('haste');
    const { a, b, state } = this.candidate.link;
    if (state === verdict) return verdict === 'open' ? undefined : this.step(1);
    this.#deciding = true;
    try {
      await catalogue.refreshAfter(() => this.#store({ a, b }, verdict));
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

  async #store(pair: Pair, verdict: Verdict | 'open'): Promise<void> {
    const note = this.note.trim();
    const done = await edits.make((replace) => call('review.decide', { ...pair, verdict, note, replace }), {
      quiet: true,
    });
    // A refusal may come of a change from elsewhere, which was not shown while the answer was awaited.
    if (!done) return this.#opening === catalogue.opening ? this.goToLink(pair) : undefined;
    delete this.drafts[pairKey(pair)];
    this.lastDone = done.entry.summary;
    await (verdict === 'open' ? this.goToLink(pair) : this.goToRow(this.#place, pair));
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
      await this.#show(candidate);
    });
    if (turn === this.#turn) this.#moving = false;
  }

  async #show(candidate: Candidate | null): Promise<void> {
    const before = this.candidate;
    // A link that has not changed is not drawn again, so its plots keep their zoom.
    if (JSON.stringify(candidate) !== JSON.stringify(before)) this.candidate = candidate;
    if (!this.candidate) return;
    void this.#loadEvidence(this.candidate);
    if (before && pairKey(before.link) === pairKey(this.candidate.link)) return;
    await tick();
    this.#shownAtMs = performance.now();
  }

  async #loadEvidence(candidate: Candidate): Promise<void> {
    if (!(await this.evidence.show(candidate))) return;
    clearTimeout(this.#lookingAhead);
    // A failure here costs nothing: the error is reported if its link is shown or decided.
    this.#lookingAhead = setTimeout(
      () => void this.#lookAhead(candidate).catch(() => {}),
      LOOK_AHEAD_DELAY_MS,
    );
  }

  /** Uses the time in which the analyst reads this link. */
  async #lookAhead(from: Candidate): Promise<void> {
    const wanted = (): boolean => from === this.candidate && !this.#deciding;
    if (wanted() && !this.#rehearsed) {
      this.#rehearsed = true;
      await call('review.rehearse', { a: from.link.a, b: from.link.b });
    }
    if (!wanted()) return;
    // Deciding a link often settles its rivals too, so more than one row ahead is prepared.
    const { rows } = await call('review.queue', { ...this.filters.query, offset: this.#place + 1, limit: 2 });
    await this.evidence.prepare(rows, wanted);
  }
}

export const keptSession = perCatalogue(() => new ReviewSession());
