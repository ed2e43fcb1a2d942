import type { Catalog } from '../../core/catalog/catalog';
import { listLinks } from '../../core/catalog/links';
import { listObjects, objectTrackIds } from '../../core/catalog/objects';
import { InputError } from '../../core/formats/errors';
import type { Random } from '../../core/inference/random';
import { decideBulk } from '../../core/workflows/deciding/bulk';
import * as curate from '../../core/workflows/deciding/curate';
import { annotate, decide } from '../../core/workflows/deciding/decide';
import { redo, undo } from '../../core/workflows/deciding/edits';
import type { EditOutcome } from '../../core/workflows/records';

/** Any edit, undo or redo that an analyst could ask for, sensible or not. */
export function randomEdit(catalog: Catalog, random: Random): EditOutcome {
  const pick = <T>(choices: readonly T[]): T => choices[Math.floor(random.uniform() * choices.length)];
  const link = pick(listLinks(catalog, { neighbours: true, limit: Infinity }).rows);
  const objectId = pick(listObjects(catalog, { minTracks: 2, limit: Infinity }).rows).id;
  const trackId = pick(objectTrackIds(catalog, objectId));
  const replace = random.uniform() < 0.5;
  const { a, b } = link;
  const edits = [
    () => decide(catalog, { a, b, replace, verdict: 'accepted' }),
    () => decide(catalog, { a, b, replace, verdict: 'rejected' }),
    () => decide(catalog, { a, b, replace, verdict: pick(['deferred', 'open'] as const) }),
    () => annotate(catalog, { a, b, note: `note ${random.uniform()}` }),
    () =>
      decideBulk(catalog, {
        filter: { objectIds: [objectId] },
        verdict: pick(['accepted', 'rejected'] as const),
      }),
    () => curate.confirmObject(catalog, { objectId, replace }),
    () => curate.mergeObjects(catalog, { objectIds: [link.objectA!, link.objectB!], replace }),
    () => curate.splitObject(catalog, { objectId, trackIds: [trackId], replace }),
    () => curate.detachTrack(catalog, { trackId, replace }),
    () =>
      curate.excludeMeasurement(catalog, { trackId, index: pick([0, 1]), excluded: random.uniform() < 0.7 }),
    () => curate.labelObject(catalog, { objectId, name: pick(['', 'one', 'two']), tags: [pick(['x', 'y'])] }),
    () => undo(catalog),
    () => undo(catalog),
    () => redo(catalog),
    () => redo(catalog),
  ];
  try {
    return pick(edits)();
  } catch (error) {
    if (error instanceof InputError && !error.message.includes('damaged')) return { status: 'unchanged' };
    throw error;
  }
}
