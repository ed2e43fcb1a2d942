import type { PickedFile } from '../../electron/bridge';
import { call } from '../lib/api';
import { navigation } from './navigation.svelte';
import { attempt } from './toasts.svelte';

/** Files that were picked or dropped, on their way to the import view. */
class Imports {
  pending = $state.raw<PickedFile[]>([]);

  async pick(): Promise<void> {
    this.add(
      (await attempt(() => call('files.pick', { title: 'Import observations', multiple: true }))) ?? [],
    );
  }

  add(files: PickedFile[]): void {
    if (files.length === 0) return;
    this.pending = [...this.pending, ...files];
    navigation.go('import');
  }
}

export const imports = new Imports();
