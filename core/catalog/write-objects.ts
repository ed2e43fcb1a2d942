// Storing the best partition, with stable identifiers and their lineage.
import type { LinkedObject, OrbitSummary } from '../inference/types';
import { IN_LIST, list, now, type Catalog } from './catalog';
import { rulingsAmong } from './decisions';
import { assignIdentifiers, overlaps } from './identifiers';
import type { Row, RowWriter } from './journal';
import { objectTrackIds } from './objects';
import { beltPlace } from './plot-coordinates';

const ascending = (tracks: readonly number[]): number[] => tracks.toSorted((x, y) => x - y);

function isConfirmed(catalog: Catalog, tracks: readonly number[]): boolean {
  if (tracks.length < 2) return false;
  const arcOf = new Map(tracks.map((track) => [track, [track]]));
  for (const { a, b, verdict } of rulingsAmong(catalog, new Set(tracks))) {
    const [first, second] = [arcOf.get(a) ?? [], arcOf.get(b) ?? []];
    if (verdict !== 'accepted' || first === second) continue;
    first.push(...second);
    for (const track of second) arcOf.set(track, first);
  }
  return arcOf.get(tracks[0])?.length === tracks.length;
}

function orbitColumns(orbit: OrbitSummary | null): Row {
  const place = orbit && beltPlace(orbit.best);
  return {
    a_km: orbit?.aKm.mean ?? null,
    e: orbit?.e.mean ?? null,
    i_deg: orbit?.iDeg.mean ?? null,
    node_deg: place?.nodeDeg ?? null,
    longitude_deg: place?.longitudeDeg ?? null,
    drift_deg_day: place?.driftDegDay ?? null,
    rms_arcsec: orbit?.rmsArcsec ?? null,
    family: orbit?.family ?? null,
    orbit: orbit && JSON.stringify(orbit),
  };
}

function objectColumns(catalog: Catalog, { tracks, probability, orbit }: LinkedObject): Row {
  const span = catalog
    .sql<Row>(
      `SELECT min(start_time) AS first_seen, max(end_time) AS last_seen FROM tracks WHERE id ${IN_LIST}`,
    )
    .get(list(tracks));
  const confirmed = Number(isConfirmed(catalog, tracks));
  return {
    track_count: tracks.length,
    last_tracks: null,
    confirmed,
    probability,
    ...span,
    ...orbitColumns(orbit),
  };
}

/**
 * Replaces the objects of `tracks`, which must be whole objects. A track that is in none of the new
 * `objects` leaves the partition. `cause` goes into the lineage.
 */
export function replaceObjects(
  catalog: Catalog,
  writer: RowWriter,
  part: { tracks: Iterable<number>; objects: readonly LinkedObject[]; cause: string },
): void {
  const objectOf = new Map(
    catalog
      .sql<[number, number]>(`SELECT track_id, object_id FROM memberships WHERE track_id ${IN_LIST}`)
      .raw()
      .all(list(part.tracks)),
  );
  const oldIds = new Set(objectOf.values());
  const objects = part.objects
    .map((object) => ({ ...object, tracks: ascending(object.tracks) }))
    .sort((x, y) => x.tracks[0] - y.tracks[0]);
  const ids = assignIdentifiers(
    objects.map(({ tracks }) => tracks),
    {
      objectOf,
      labelled: new Set(
        catalog.column(`SELECT object_id FROM object_labels WHERE object_id ${IN_LIST}`, list(oldIds)),
      ),
      retiredWith: (tracks) =>
        catalog.column<number>('SELECT id FROM objects WHERE last_tracks = ? ORDER BY id', list(tracks))[0],
      nextId: catalog.count("SELECT seq FROM sqlite_sequence WHERE name = 'objects'") + 1,
    },
  );

  for (const id of ids) oldIds.delete(id);
  for (const id of oldIds) {
    const last_tracks = list(ascending(objectTrackIds(catalog, id)));
    writer.put('objects', [id], {
      track_count: 0,
      last_tracks,
      confirmed: 0,
      probability: 0,
      ...orbitColumns(null),
    });
  }

  let step = catalog.count('SELECT max(id) FROM lineage');
  const left = new Set(objectOf.keys());
  objects.forEach((object, index) => {
    const id = ids[index];
    writer.put('objects', [id], objectColumns(catalog, object));
    for (const track of object.tracks) {
      left.delete(track);
      if (objectOf.get(track) !== id) writer.put('memberships', [track], { object_id: id });
    }
    for (const [from_object, track_count] of overlaps(object.tracks, objectOf)) {
      if (from_object === id) continue;
      writer.put('lineage', [++step], {
        from_object,
        to_object: id,
        track_count,
        moved_at: now(),
        cause: part.cause,
      });
    }
  });
  for (const track of left) writer.remove('memberships', [track]);
}

/** For a decision that moved no track. */
export function restateObject(catalog: Catalog, writer: RowWriter, objectId: number): void {
  writer.put('objects', [objectId], {
    confirmed: Number(isConfirmed(catalog, objectTrackIds(catalog, objectId))),
  });
}
