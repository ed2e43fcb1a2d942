// Reading objects, their labels and their lineage.
import type { LinkedObject } from '../inference/types';
import { IN_LIST, list, type Catalog } from './catalog';
import { designation, DESIGNATION_SQL } from './designation';
import { anyLike, Conditions, direction, mapPage, searchPattern, selectPage } from './paging';
import type { ObjectQuery } from './queries';
import type { LineageStep, ObjectRow, Page } from './records';
import { fromJson, keys, orbitSummary, texts } from './values';

const COLUMNS = `o.id, coalesce(n.name, '') AS name, coalesce(n.tags, '[]') AS tags, coalesce(n.note, '') AS note,
  o.confirmed, o.probability, o.track_count AS trackCount, o.first_seen AS firstSeen, o.last_seen AS lastSeen,
  o.orbit, o.longitude_deg AS longitudeDeg, o.drift_deg_day AS driftDegDay, o.node_deg AS nodeDeg`;

const FROM = 'objects o LEFT JOIN object_labels n ON n.object_id = o.id';
const TAGS = "json_each(iif(json_valid(n.tags), n.tags, '[]'))";

const SORTS = {
  id: 'o.id',
  name: "nullif(n.name, '') COLLATE NOCASE",
  status: 'o.confirmed',
  probability: 'o.probability',
  tracks: 'o.track_count',
  firstSeen: 'o.first_seen',
  lastSeen: 'o.last_seen',
  a: 'o.a_km',
  e: 'o.e',
  i: 'o.i_deg',
  longitude: 'o.longitude_deg',
  drift: 'o.drift_deg_day',
  rms: 'o.rms_arcsec',
  family: 'o.family',
};

const SEARCH = `${anyLike(DESIGNATION_SQL, 'n.name', 'n.note')}
  OR (n.tags IS NOT NULL AND EXISTS (SELECT 1 FROM ${TAGS} WHERE ${anyLike('value')}))
  OR o.id IN (SELECT m.object_id FROM tracks t CROSS JOIN memberships m ON m.track_id = t.id
              WHERE ${anyLike('t.name', 't.label')})`;

type StoredObject = Omit<ObjectRow, 'designation' | 'tags' | 'labels' | 'status' | 'orbit'> & {
  tags: string;
  confirmed: number;
  orbit: string | null;
};

function toObjectRow(catalog: Catalog, { confirmed, ...row }: StoredObject): ObjectRow {
  return {
    ...row,
    designation: designation(row.id),
    tags: fromJson(texts, row.tags),
    labels: catalog.column(
      `SELECT DISTINCT t.label FROM memberships m CROSS JOIN tracks t ON t.id = m.track_id
       WHERE m.object_id = ? AND t.label IS NOT NULL ORDER BY 1`,
      row.id,
    ),
    status: confirmed ? 'confirmed' : 'proposed',
    orbit: row.orbit === null ? null : fromJson(orbitSummary, row.orbit),
  };
}

export function listObjects(catalog: Catalog, query: ObjectQuery): Page<ObjectRow> {
  const where = new Conditions('+o.track_count > 0')
    .and(SEARCH, searchPattern(query.search))
    .and('o.confirmed = ?', query.status && Number(query.status === 'confirmed'))
    .and(`EXISTS (SELECT 1 FROM ${TAGS} WHERE value = ?)`, query.tag)
    .and('o.family = ?', query.family)
    .and('o.track_count >= ?', query.minTracks)
    .and('o.track_count <= ?', query.maxTracks)
    .and('o.probability >= ?', query.minProbability)
    .and('o.probability <= ?', query.maxProbability)
    .and(`o.id ${IN_LIST}`, query.objectIds);
  const orderBy = `${SORTS[query.sort ?? 'id']} ${direction(query.descending)}, o.id`;
  // Only keys are sorted; the orbits are read for the one page.
  const select = { columns: 'o.id', from: FROM, where, orderBy };
  return catalog.read(() =>
    mapPage(selectPage<{ id: number }>(catalog, select, query), ({ id }) => getObject(catalog, id)),
  );
}

/** A retired object too. */
export function getObject(catalog: Catalog, objectId: number): ObjectRow {
  const row = catalog.sql<StoredObject>(`SELECT ${COLUMNS} FROM ${FROM} WHERE o.id = ?`).get(objectId);
  if (!row)
    throw catalog.refuse(`There is no object ${designation(objectId)}.`, 'An undo may have removed it.');
  return toObjectRow(catalog, row);
}

/** In time order. */
export function objectTrackIds(catalog: Catalog, objectId: number): number[] {
  return catalog.column(
    `SELECT t.id FROM memberships m CROSS JOIN tracks t ON t.id = m.track_id
     WHERE m.object_id = ? ORDER BY t.start_time, t.id`,
    objectId,
  );
}

export function objectOfTrack(catalog: Catalog, trackId: number): number | undefined {
  return catalog.column<number>('SELECT object_id FROM memberships WHERE track_id = ?', trackId)[0];
}

/** The objects that hold these tracks, the largest first. */
export function objectsOfTracks(catalog: Catalog, trackIds: Iterable<number>): number[] {
  return catalog.column(
    `SELECT id FROM objects WHERE id IN (SELECT object_id FROM memberships WHERE track_id ${IN_LIST})
     ORDER BY track_count DESC, id`,
    list(trackIds),
  );
}

/** Those that were first seen before `to`, and last seen after `from`. */
export function objectsSeenBetween(catalog: Catalog, from: number, to: number): number[] {
  return catalog.column(
    'SELECT id FROM objects WHERE +track_count > 0 AND last_seen >= ? AND first_seen <= ?',
    from,
    to,
  );
}

/** In the linker's form, with tracks by catalogue key: those of `objectIds`, or all. */
export function loadObjects(
  catalog: Catalog,
  objectIds?: Iterable<number>,
): (LinkedObject & { id: number })[] {
  const where = new Conditions('+o.track_count > 0').and(`o.id ${IN_LIST}`, objectIds && [...objectIds]);
  return catalog
    .sql<{ id: number; probability: number; orbit: string | null; tracks: string }>(
      `SELECT id, probability, orbit,
         (SELECT json_group_array(track_id ORDER BY track_id) FROM memberships WHERE object_id = o.id) AS tracks
       FROM objects o WHERE ${where.text} ORDER BY id`,
    )
    .all(...where.values)
    .map((row) => ({
      ...row,
      tracks: fromJson(keys, row.tracks),
      orbit: row.orbit === null ? null : fromJson(orbitSummary, row.orbit),
    }));
}

export function listTags(catalog: Catalog): { tag: string; count: number }[] {
  return catalog
    .sql<{ tag: string; count: number }>(
      `SELECT CAST(value AS TEXT) AS tag, count(*) AS count
       FROM object_labels n CROSS JOIN objects o ON o.id = n.object_id, ${TAGS}
       WHERE o.track_count > 0 GROUP BY 1 ORDER BY 1 COLLATE NOCASE`,
    )
    .all();
}

/** The newest first. */
export function lineageOf(catalog: Catalog, objectId: number): LineageStep[] {
  return catalog
    .sql<Omit<LineageStep, 'fromDesignation' | 'toDesignation'>>(
      `SELECT from_object AS fromObject, to_object AS toObject, track_count AS trackCount, moved_at AS at, cause
       FROM lineage WHERE from_object = ? OR to_object = ? ORDER BY id DESC`,
    )
    .all(objectId, objectId)
    .map((step) => ({
      ...step,
      fromDesignation: designation(step.fromObject),
      toDesignation: designation(step.toObject),
    }));
}

/** The tracks of the partition: those still in use, or those whose import was withdrawn since. */
export function partitionTracks(catalog: Catalog, which: 'live' | 'withdrawn'): number[] {
  return catalog.column(
    'SELECT t.id FROM memberships m CROSS JOIN tracks t ON t.id = m.track_id WHERE t.live = ? ORDER BY m.track_id',
    Number(which === 'live'),
  );
}
