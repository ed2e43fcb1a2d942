import type { RunProgress, RunRow } from '../../core/api/contract';
import type { LinkSettings } from '../../core/inference/types';
import { call } from '../lib/api';
import { plural } from '../lib/format';
import { navigation } from './navigation.svelte';
import { attempt, toasts } from './toasts.svelte';

/** The run that the app is working on. */
class Linking {
  progress = $state.raw<RunProgress | null>(null);
  /** Whether the dialog of settings is open. */
  asking = $state(false);
  #ended: RunRow | undefined;

  /** Opens the dialog that starts a run. */
  ask(): void {
    this.asking = !this.progress;
  }

  start(settings?: Partial<LinkSettings>, fresh?: boolean): Promise<void> {
    return this.#follow(() => call('runs.start', { settings, fresh }));
  }

  resume(runId: number): Promise<void> {
    return this.#follow(() => call('runs.resume', { runId }));
  }

  cancel(): Promise<void> {
    return attempt(() => call('runs.cancel'));
  }

  /** Picks up a run that began before this window did. */
  async sync(): Promise<void> {
    this.#ended = undefined;
    const progress = await attempt(() => call('runs.progress'));
    if (!this.#ended) this.progress = progress ?? null;
  }

  retrying(reason: string): void {
    toasts.show(`A worker process crashed and its work is being tried again. ${reason}`, { tone: 'warn' });
  }

  ended(run: RunRow): void {
    this.#ended = run;
    this.progress = null;
    const details = { label: 'Details', run: () => navigation.go('runs') };
    if (run.status === 'failed') {
      toasts.show(`Run ${run.id} failed. ${run.error ?? ''}`, { tone: 'bad', topic: 'run', action: details });
    } else if (run.status !== 'finished') {
      toasts.show(`Run ${run.id} was stopped.`, {
        topic: 'run',
        action: { label: 'Resume', run: () => this.resume(run.id) },
      });
    } else if (run.diagnostics?.converged === false) {
      toasts.show(`Run ${run.id} finished, but its chains did not converge.`, {
        tone: 'warn',
        topic: 'run',
        action: details,
      });
    } else {
      const found = `${plural(run.linkedObjects ?? 0, 'linked object')}, ${plural(run.uncertainLinks ?? 0, 'uncertain link')}`;
      toasts.show(`Run ${run.id} finished: ${found}.`, { tone: 'good', topic: 'run', action: details });
    }
  }

  async #follow(begin: () => Promise<RunRow>): Promise<void> {
    toasts.dismissTopic('run');
    if (await attempt(begin)) await this.sync();
  }
}

export const linking = new Linking();
