import type { EditOutcome, HistoryEntry, Refusal } from '../../core/api/contract';
import { call } from '../lib/api';
import { attempt, toasts } from './toasts.svelte';

type Done = Extract<EditOutcome, { status: 'done' }>;

/** The way every edit goes, so that refusals, confirmations and undo look alike everywhere. */
class Edits {
  /** An edit that was stopped, waiting for the analyst to give way or to insist. */
  refusal = $state.raw<Refusal & { answer: (replace: boolean) => void }>();
  /** The entry that was last undone or redone, so that a view can show what it was about. */
  revisited = $state.raw<HistoryEntry>();
  #steps = 0;

  /** An undo or a redo is under way, and is about to change what is on show. */
  get travelling(): boolean {
    return this.#steps > 0;
  }

  /** `replace` is true on a second try, once the analyst has chosen to withdraw the decisions in the way. */
  async make(
    edit: (replace: boolean) => Promise<EditOutcome>,
    { quiet = false } = {},
  ): Promise<Done | undefined> {
    let outcome = await attempt(() => edit(false));
    while (outcome?.status === 'refused') {
      if (!(await this.#ask(outcome))) return undefined;
      outcome = await attempt(() => edit(true));
    }
    if (outcome?.status !== 'done') return undefined;
    // The Undo of an earlier edit's message would now undo this one.
    if (quiet) toasts.dismissTopic('edit');
    else
      toasts.show(outcome.entry.summary, {
        tone: 'good',
        topic: 'edit',
        action: { label: 'Undo', run: () => this.undo() },
      });
    return outcome;
  }

  /** Undoes or redoes, a step at a time, until the given entry is the last in force. */
  async travelTo(entryId: number): Promise<void> {
    for (let moved = true; moved;) {
      const summary = await attempt(() => call('catalog.summary'));
      if (summary?.undo && summary.undo.id > entryId) moved = await this.undo();
      else if (summary?.redo && summary.redo.id <= entryId) moved = await this.redo();
      else return;
    }
  }

  undo(): Promise<boolean> {
    return this.#step('history.undo', 'Undone', 'There is nothing to undo.');
  }

  redo(): Promise<boolean> {
    return this.#step('history.redo', 'Redone', 'There is nothing to redo.');
  }

  async #step(name: 'history.undo' | 'history.redo', done: string, nothing: string): Promise<boolean> {
    this.#steps++;
    const outcome = await attempt(() => call(name));
    this.#steps--;
    if (outcome?.status === 'unchanged') toasts.show(nothing, { topic: 'edit' });
    if (outcome?.status === 'refused') await this.#ask({ ...outcome, conflicts: [] });
    if (outcome?.status !== 'done') return false;
    this.revisited = outcome.entry;
    toasts.show(`${done}: ${outcome.entry.summary}`, { topic: 'edit' });
    return true;
  }

  #ask(refusal: Refusal): Promise<boolean> {
    this.refusal?.answer(false);
    return new Promise((resolve) => {
      const answer = (replace: boolean): void => {
        this.refusal = undefined;
        resolve(replace);
      };
      this.refusal = { ...refusal, answer };
    });
  }
}

export const edits = new Edits();
