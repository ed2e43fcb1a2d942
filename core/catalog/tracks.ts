// Reading tracks: as rows for the analyst, and as input for the linker.
import type { Aberration, Observation, Track } from '../astro/records';
import { IN_LIST, list, type Catalog } from './catalog';
import { DamagedValue } from './errors';
import { anyLike, Conditions, direction, searchPattern, selectPage } from './paging';
import type { TrackQuery } from './queries';
import type { Measurement, Page, Pair, TrackDetail, TrackRow } from './records';
import { sitesByKey } from './sites';
import { fromJson, keys } from './values';

const COLUMNS = `t.id, t.name, t.label, s.code AS site, t.start_time AS start, t.end_time AS end, t.points,
  t.ra_deg AS raDeg, t.dec_deg AS decDeg, t.magnitude, r.status, m.object_id AS objectId`;

const FROM = `tracks t LEFT JOIN sites s ON s.id = t.site_id LEFT JOIN memberships m ON m.track_id = t.id
  LEFT JOIN track_results r ON r.track_id = t.id`;

const SORTS = {
  time: 't.start_time',
  name: 't.name',
  site: 's.code',
  points: 't.points',
  ra: 't.ra_deg',
  dec: 't.dec_deg',
  object: 'm.object_id',
};

export function listTracks(catalog: Catalog, query: TrackQuery): Page<TrackRow> {
  const where = new Conditions('t.live')
    .and(anyLike('t.name', 't.label'), searchPattern(query.search))
    .and('s.code = ?', query.site)
    .and('r.status = ?', query.status)
    .and(`t.id ${IN_LIST}`, query.trackIds)
    .and(`m.object_id ${IN_LIST}`, query.objectIds);
  const orderBy = `${SORTS[query.sort ?? 'time']} ${direction(query.descending)}, t.id`;
  const countFrom = where.values.length > 0 ? FROM : 'tracks t';
  return selectPage(catalog, { columns: COLUMNS, from: FROM, countFrom, where, orderBy }, query);
}

/** In time order. Throws unless each is in the catalogue. */
export function trackRows(catalog: Catalog, ids: Iterable<number>): TrackRow[] {
  const wanted = new Set(ids);
  const rows = catalog
    .sql<TrackRow>(
      `SELECT ${COLUMNS} FROM ${FROM} WHERE t.id ${IN_LIST} AND +t.live ORDER BY t.start_time, t.id`,
    )
    .all(list(wanted));
  if (rows.length < wanted.size) {
    throw catalog.refuse('A track is not in the catalogue.', 'Its import may have been undone or withdrawn.');
  }
  return rows;
}

export function trackDetail(catalog: Catalog, row: TrackRow): TrackDetail {
  const [aberration] = catalog.column<Aberration>('SELECT aberration FROM tracks WHERE id = ?', row.id);
  const [flagged = '[]'] = catalog.column<string>(
    'SELECT outliers FROM track_results WHERE track_id = ?',
    row.id,
  );
  const outliers = new Set(fromJson(keys, flagged));
  const measurements = catalog
    .sql<Omit<Measurement, 'excluded' | 'outlier'> & { excluded: number }>(
      `SELECT point AS "index", time, ra_deg AS raDeg, dec_deg AS decDeg, sigma_ra_arcsec AS sigmaRaArcsec,
              sigma_dec_arcsec AS sigmaDecArcsec, magnitude, x.point IS NOT NULL AS excluded
       FROM observations LEFT JOIN exclusions x USING (track_id, point) WHERE track_id = ? ORDER BY point`,
    )
    .all(row.id)
    .map((each) => ({ ...each, excluded: each.excluded === 1, outlier: outliers.has(each.index) }));
  return { ...row, aberration, measurements };
}

/** Ascending, which is the order of import. */
export function liveTrackIds(catalog: Catalog, among?: Iterable<number>): number[] {
  return among
    ? catalog.column(`SELECT id FROM tracks WHERE id ${IN_LIST} AND +live ORDER BY id`, list(among))
    : catalog.column('SELECT id FROM tracks WHERE live ORDER BY id');
}

export function findTrack(catalog: Catalog, name: string): number | undefined {
  return catalog.column<number>('SELECT id FROM tracks WHERE name = ? AND live', name)[0];
}

function byKey(catalog: Catalog, column: string, ids: Iterable<number>): Map<number, number> {
  const select = catalog.sql<[number, number]>(`SELECT id, ${column} FROM tracks WHERE id ${IN_LIST}`);
  return new Map(select.raw().all(list(ids)));
}

export const startTimes = (catalog: Catalog, ids: Iterable<number>): Map<number, number> =>
  byKey(catalog, 'start_time', ids);

/** Of the tracks in use; null if there are none. */
export function observedSpan(catalog: Catalog): { start: number; end: number } | null {
  const select =
    'SELECT min(start_time) AS start, max(end_time) AS end FROM tracks WHERE +live HAVING count(*)';
  return catalog.sql<{ start: number; end: number }>(select).get() ?? null;
}

/** Earth-fixed, in degrees. */
export const trackLongitudes = (catalog: Catalog, ids: Iterable<number>): Map<number, number> =>
  byKey(catalog, 'longitude_deg', ids);

/** The first and last start in each interval of `everyS`, of the tracks in use up to the key `lastId`. */
export function sampleTimes(
  catalog: Catalog,
  { everyS, lastId = Infinity }: { everyS: number; lastId?: number },
): number[] {
  return catalog
    .sql<number[]>(
      `SELECT min(start_time), max(start_time) FROM tracks WHERE live AND +id <= ?
       GROUP BY CAST(start_time / ? AS INTEGER)`,
    )
    .raw()
    .all(lastId, everyS)
    .flat();
}

/** The one order in which a pair is stored: by start, and then by key. */
export function orderPair(x: number, y: number, startOf: (id: number) => number): Pair {
  return (startOf(x) - startOf(y) || x - y) < 0 ? { a: x, b: y } : { a: y, b: x };
}

/** The excluded points of each track that has any, ascending. */
export function loadExclusions(catalog: Catalog): Map<number, number[]> {
  const rows = catalog
    .sql<[number, string]>(
      'SELECT track_id, json_group_array(point ORDER BY point) FROM exclusions GROUP BY 1',
    )
    .raw()
    .all();
  return new Map(rows.map(([id, points]) => [id, fromJson(keys, points)]));
}

type StoredPoint = [number, number, number, number, number, number | null, number | null];

function toObservation(point: StoredPoint): Observation {
  const [time, raDeg, decDeg, sigmaRaArcsec, sigmaDecArcsec, magnitude, sigmaTimeS] = point;
  if (!Number.isFinite(time + raDeg + decDeg + sigmaRaArcsec + sigmaDecArcsec + (sigmaTimeS ?? 0))) {
    throw new DamagedValue('a measurement is not finite');
  }
  const observation: Observation = { time, raDeg, decDeg, sigmaRaArcsec, sigmaDecArcsec };
  if (magnitude !== null) observation.magnitude = magnitude;
  if (sigmaTimeS !== null) observation.sigmaTimeS = sigmaTimeS;
  return observation;
}

/** In the order of `ids`, without the points that the analyst excluded unless `whole` is set. */
export function loadTracks(catalog: Catalog, ids: readonly number[], { whole = false } = {}): Track[] {
  const heading = catalog.sql<{ name: string; label: string | null; siteId: number; aberration: Aberration }>(
    'SELECT name, label, site_id AS siteId, aberration FROM tracks WHERE id = ?',
  );
  const points = catalog
    .sql<StoredPoint>(
      `SELECT time, ra_deg, dec_deg, sigma_ra_arcsec, sigma_dec_arcsec, magnitude, sigma_time_s
       FROM observations LEFT JOIN exclusions x USING (track_id, point)
       WHERE track_id = ? AND (? OR x.point IS NULL) ORDER BY point`,
    )
    .raw();
  return catalog.read(() => {
    const sites = sitesByKey(catalog);
    return ids.map((id) => {
      const row = heading.get(id);
      if (!row) throw catalog.refuse(`There is no track with the key ${id}.`, 'Choose another.');
      const site = sites.get(row.siteId);
      const observations = points.all(id, Number(whole)).map(toObservation);
      if (!site || observations.length === 0) throw new DamagedValue('a track has no site or no measurement');
      const track = { id: row.name, site, aberration: row.aberration, observations };
      return row.label === null ? track : { ...track, label: row.label };
    });
  });
}
