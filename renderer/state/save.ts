import { attempt, toasts } from './toasts.svelte';
import { call } from '../lib/api';

type Contents = string | Uint8Array;

/** Asks where to save something, under a name made from its title. */
export async function saveFile(
  title: string,
  extension: string,
  contents: () => Contents | Promise<Contents>,
): Promise<void> {
  const suggestedName = `${
    title
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-') ?? 'streaklink'
  }.${extension}`;
  const saved = await attempt(async () => call('files.save', { suggestedName, data: await contents() }));
  if (saved) toasts.show(`Saved ${saved.path}`, { tone: 'good', topic: 'saved' });
}
