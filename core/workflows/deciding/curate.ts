// Edits of objects. Merging, splitting and confirming are decisions on links, so every run obeys them.
import type { Catalog } from '../../catalog/catalog';
import type { Ruling } from '../../catalog/decisions';
import { designation } from '../../catalog/designation';
import { getObject, objectTrackIds } from '../../catalog/objects';
import type { TrackRow } from '../../catalog/records';
import { trackDetail, trackRows } from '../../catalog/tracks';
import { counted } from '../../formats/errors';
import { linkedTrackRows, rule, type Why } from './decide';
import { edit } from './edits';
import type { EditOutcome } from '../records';
import { inWords } from './refusal';

function tracksOf(catalog: Catalog, objectIds: readonly number[]): TrackRow[] {
  const trackIds = objectIds.flatMap((objectId) => {
    const own = objectTrackIds(catalog, objectId);
    if (own.length > 0) return own;
    throw catalog.refuse(`${designation(objectId)} has no tracks.`, 'Its lineage says where they went.');
  });
  return trackRows(catalog, trackIds);
}

function chain(tracks: readonly TrackRow[]): Ruling[] {
  return tracks.slice(1).map(({ id }, before) => ({ a: tracks[before].id, b: id, verdict: 'accepted' }));
}

function partFrom(catalog: Catalog, objectId: number, leaving: ReadonlySet<number>): Ruling[] {
  const ids = tracksOf(catalog, [objectId]).map(({ id }) => id);
  if (leaving.size === 0 || leaving.size >= ids.length || [...leaving].some((id) => !ids.includes(id))) {
    throw catalog.refuse(
      `${designation(objectId)} cannot be parted that way.`,
      'Choose some of its tracks, not all.',
    );
  }
  return ids.flatMap((a, index) =>
    ids
      .slice(index + 1)
      .filter((b) => leaving.has(a) !== leaving.has(b))
      .map((b): Ruling => ({ a, b, verdict: 'rejected' })),
  );
}

export function confirmObject(catalog: Catalog, request: Why & { objectId: number }): EditOutcome {
  return edit(catalog, (writer) => {
    rule(catalog, writer, { ...request, rulings: chain(tracksOf(catalog, [request.objectId])) });
    return { kind: 'confirm', summary: `Confirmed ${designation(request.objectId)}`, note: request.note };
  });
}

/** Says that all their tracks are one object, which is thereby confirmed. */
export function mergeObjects(catalog: Catalog, request: Why & { objectIds: number[] }): EditOutcome {
  const objectIds = [...new Set(request.objectIds)];
  if (objectIds.length < 2) throw catalog.refuse('A merge needs two objects or more.', 'Choose another.');
  return edit(catalog, (writer) => {
    rule(catalog, writer, { ...request, rulings: chain(tracksOf(catalog, objectIds)) });
    return { kind: 'merge', summary: `Merged ${inWords(objectIds.map(designation))}`, note: request.note };
  });
}

export function splitObject(
  catalog: Catalog,
  request: Why & { objectId: number; trackIds: number[] },
): EditOutcome {
  return edit(catalog, (writer) => {
    const leaving = new Set(request.trackIds);
    rule(catalog, writer, { ...request, rulings: partFrom(catalog, request.objectId, leaving) });
    const summary = `Split ${counted(leaving.size, 'track')} from ${designation(request.objectId)}`;
    return { kind: 'split', summary, note: request.note };
  });
}

export function detachTrack(catalog: Catalog, request: Why & { trackId: number }): EditOutcome {
  return edit(catalog, (writer) => {
    const [{ id, name, objectId }] = linkedTrackRows(catalog, [request.trackId]);
    const from = objectId ?? 0;
    if (objectTrackIds(catalog, from).length > 1) {
      rule(catalog, writer, { ...request, rulings: partFrom(catalog, from, new Set([id])) });
    }
    return { kind: 'detach', summary: `Detached ${name} from ${designation(from)}`, note: request.note };
  });
}

export function excludeMeasurement(
  catalog: Catalog,
  request: { trackId: number; index: number; excluded: boolean; note?: string },
): EditOutcome {
  return edit(catalog, (writer) => {
    const { trackId, index, excluded, note } = request;
    const { name, measurements } = trackDetail(catalog, trackRows(catalog, [trackId])[0]);
    const which = `measurement ${index + 1} of ${name}`;
    if (!measurements[index]) throw catalog.refuse(`There is no ${which}.`, 'Choose another.');
    if (!excluded) {
      writer.remove('exclusions', [trackId, index]);
      return { kind: 'include', summary: `Included ${which}`, note };
    }
    if (measurements.filter((each) => !each.excluded && each.index !== index).length < 2) {
      throw catalog.refuse(
        `${name} would have fewer than two measurements left.`,
        'Detach the track instead.',
      );
    }
    writer.put('exclusions', [trackId, index], {});
    return { kind: 'exclude', summary: `Excluded ${which}`, note };
  });
}

export function labelObject(
  catalog: Catalog,
  request: { objectId: number; name?: string; tags?: string[]; note?: string },
): EditOutcome {
  return edit(catalog, (writer) => {
    const old = getObject(catalog, request.objectId);
    const name = (request.name ?? old.name).trim();
    const tags = [...new Set((request.tags ?? old.tags).map((tag) => tag.trim()).filter(Boolean))];
    const note = request.note ?? old.note;
    if (!name && !note && tags.length === 0) writer.remove('object_labels', [old.id]);
    else writer.put('object_labels', [old.id], { name, tags: JSON.stringify(tags), note });
    const what = [
      name !== old.name && 'name',
      tags.join('\n') !== old.tags.join('\n') && 'tags',
      note !== old.note && 'note',
    ].filter((field) => field !== false);
    return { kind: 'label', summary: `Changed the ${inWords(what)} of ${old.designation}` };
  });
}
