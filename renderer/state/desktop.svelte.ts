// Keeps the window's state in step with the main process, and carries out menu commands.
import type { MenuCommand, PickedFile, ShellState } from '../../electron/bridge';
import { call, onEvent } from '../lib/api';
import { isTyping } from '../lib/keys';
import { catalogue } from './catalogue.svelte';
import { edits } from './edits.svelte';
import { imports } from './imports.svelte';
import { linking } from './linking.svelte';
import { navigation, type ViewName } from './navigation.svelte';
import { selection } from './selection.svelte';
import { attempt, toasts } from './toasts.svelte';

class Desktop {
  /** Undefined until the main process has answered. */
  state = $state.raw<ShellState>();
  showingShortcuts = $state(false);

  /** Returns the function that disconnects. */
  connect(): () => void {
    const stops = [
      onEvent('shell.changed', (state) => this.#update(state)),
      onEvent('shell.command', (command) => void this.#obey(command)),
      onEvent('catalog.changed', () => this.state?.document && void catalogue.refresh()),
      onEvent('run.progress', (progress) => (linking.progress = progress)),
      onEvent('run.retrying', ({ reason }) => linking.retrying(reason)),
      onEvent('run.ended', (run) => linking.ended(run)),
    ];
    void attempt(async () => this.#update(await call('shell.state')));
    return () => stops.forEach((stop) => stop());
  }

  /** Imports the given files, or asks for some. With no catalogue open, it first asks where to make one. */
  async import(files?: PickedFile[]): Promise<void> {
    if (files?.length === 0) return;
    if (!this.state?.document) {
      if (!(await attempt(() => call('document.new')))) return;
      this.#update(await call('shell.state'));
    }
    if (files) imports.add(files);
    else await imports.pick();
  }

  #update(state: ShellState): void {
    const before = this.state;
    this.state = state;
    if (before && before.document?.path === state.document?.path) return;
    catalogue.close();
    // Insisting would carry the edit into the other catalogue, where its keys name other tracks.
    edits.refusal?.answer(false);
    selection.clear();
    toasts.clear();
    imports.pending = [];
    linking.progress = null;
    linking.asking = false;
    if (before) navigation.reset();
    if (!state.document) return;
    void catalogue.refresh();
    void linking.sync();
  }

  async #obey(command: MenuCommand): Promise<void> {
    const isHistory = command === 'undo' || command === 'redo';
    if (isHistory && isTyping(document.activeElement)) document.execCommand(command);
    else if (document.querySelector('dialog[open]')) return;
    else if (command === 'shortcuts') this.showingShortcuts = true;
    else if (command === 'import') await this.import();
    else if (!this.state?.document) return;
    else if (isHistory) await edits[command]();
    else if (command === 'link') linking.ask();
    else navigation.go(command.replace('view.', '') as ViewName);
  }
}

export const desktop = new Desktop();
