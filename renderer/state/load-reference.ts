import type { ReferenceKind } from '../../core/formats/references';
import type { PickedFile } from '../../electron/bridge';
import { call } from '../lib/api';
import { withoutFlags } from '../lib/errors';
import { attempt, toasts } from './toasts.svelte';

const TITLES: Record<ReferenceKind, string> = {
  sites: 'Load a site list (CSV, ObsCodes or sattools)',
  eop: 'Load Earth orientation (IERS finals or CelesTrak)',
  'leap-seconds': 'Load leap seconds',
  known: 'Load known objects (TLE or OMM)',
  visits: 'Load pointings',
};

/**
 * Asks for the file unless it is given. One that is given was previewed, with the lines that it would lose.
 * Resolves to whether it was loaded.
 */
export async function loadReference(kind: ReferenceKind, given?: PickedFile): Promise<boolean> {
  const loaded = await attempt(async () => {
    const file = given ?? (await call('files.pick', { title: TITLES[kind] })).at(0);
    return file && call('references.load', { token: file.token, kind, skipBadLines: given !== undefined });
  });
  if (loaded)
    toasts.show(withoutFlags(`Loaded ${loaded.summary}. ${given ? '' : loaded.notes.join(' ')}`.trim()), {
      tone: 'good',
    });
  return loaded !== undefined;
}
