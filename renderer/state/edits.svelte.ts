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
    if (!quiet)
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
    const outcome = await attempt(() => call(name));
    if (outcome?.status === 'unchanged') toasts.show(nothing, { topic: 'edit' });
    if (outcome?.status === 'refused') await this.#ask({ ...outcome, conflicts: [] });
    if (outcome?.status !== 'done') return false;
    this.revisited = outcome.entry;
    toasts.show(`${done}: ${outcome.entry.summary}`, { topic: 'edit' });
    return true;
  }

  async #ask(refusal: Refusal): Promise<boolean> {
    const replace = await new Promise<boolean>((answer) => (this.refusal = { ...refusal, answer }));
    this.refusal = undefined;
    return replace;
  }
}

export const edits = new Edits();
