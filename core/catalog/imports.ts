// Storing files of tracks. A track belongs to every import that held it, and is stored once.
import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Track } from '../astro/records';
import { distinctTrackId, withDistinctLabels } from '../formats/tracks/combine';
import type { FileTrack } from '../formats/types';
import { IN_LIST, now, type Catalog } from './catalog';
import { earthFixedPlace } from './plot-coordinates';
import type { ImportRow } from './records';
import { listSites, siteKey } from './sites';
import { findTrack } from './tracks';

/** Kept with an import's options. It goes up with each release whose readers make other tracks of some files. */
const READERS = 2;

export interface ImportedFile {
  fileName: string;
  format: string;
  sha256: string;
  /** The reading options, kept as JSON. */
  choices: object;
  /** With the identifiers that the file gives them. */
  tracks: FileTrack[];
}

/**
 * One for each track. Identical tracks of one file are told apart by their order. Errors of time are
 * left out, so that a track which was stored without them is still recognised.
 */
export function trackDigests(tracks: readonly Track[]): string[] {
  const seen = new Map<string, number>();
  return tracks.map(({ site, aberration, observations }) => {
    const numbers = [site.latDeg, site.lonDeg, site.heightM];
    for (const o of observations) numbers.push(o.time, o.raDeg, o.decDeg, o.sigmaRaArcsec, o.sigmaDecArcsec);
    // Adding 0 turns −0 into 0, as SQLite does.
    const hash = createHash('sha256')
      .update(aberration)
      .update(Float64Array.from(numbers, (value) => value + 0));
    const digest = hash.digest('base64url').slice(0, 22);
    const copies = seen.get(digest) ?? 0;
    seen.set(digest, copies + 1);
    return copies === 0 ? digest : `${digest}.${copies}`;
  });
}

export function liveTrackWith(catalog: Catalog, digest: string): number | undefined {
  return catalog.column<number>('SELECT id FROM tracks WHERE digest = ? AND +live', digest)[0];
}

/**
 * A withdrawn track that is imported again comes back with the decisions that were made about it, and
 * with its label as now read. It keeps its name, prefix and all, unless another track has taken that.
 */
function revive(catalog: Catalog, track: Track, read: { digest: string; name: string }): number | undefined {
  const stored = catalog
    .sql<{ id: number; name: string }>('SELECT id, name FROM tracks WHERE digest = ? ORDER BY id DESC')
    .all(read.digest)
    .find(({ name }) => name === track.id || name.endsWith(`:${track.id}`));
  if (!stored) return undefined;
  const name = findTrack(catalog, stored.name) === undefined ? stored.name : read.name;
  catalog
    .sql('UPDATE tracks SET live = 1, name = ?, label = ? WHERE id = ?')
    .run(name, track.label ?? null, stored.id);
  return stored.id;
}

/** The import of these very bytes that is in use, if there is one. */
export function findImport(catalog: Catalog, sha256: string): number | undefined {
  return catalog.column<number>('SELECT id FROM imports WHERE sha256 = ? AND NOT withdrawn', sha256)[0];
}

/** Whether an earlier release made this import of the file, with the same options and sites. */
export function isOlderReading(catalog: Catalog, importId: number, file: ImportedFile): boolean {
  const [stored] = catalog.column<string>('SELECT choices FROM imports WHERE id = ?', importId);
  const { readers = 1, ...choices } = JSON.parse(stored) as { readers?: number };
  if (readers >= READERS || !isDeepStrictEqual(choices, JSON.parse(JSON.stringify(file.choices))))
    return false;
  const known = listSites(catalog);
  // The heights of coarsely listed sites are among what the readers have come to mend.
  return file.tracks.every(({ site }) =>
    known.some(({ latDeg, lonDeg }) => latDeg === site.latDeg && lonDeg === site.lonDeg),
  );
}

function insertTrack(catalog: Catalog, track: Track, digest: string): number {
  const { observations } = track;
  const [first, last] = [observations[0], observations[observations.length - 1]];
  const magnitudes = observations.flatMap(({ magnitude }) => magnitude ?? []);
  const id = catalog
    .sql(
      `INSERT INTO tracks (name, label, site_id, aberration, digest, live, points, start_time, end_time,
         ra_deg, dec_deg, end_ra_deg, end_dec_deg, longitude_deg, latitude_deg, magnitude)
       VALUES (:name, :label, :site, :aberration, :digest, 1, :points, :start, :end,
         :ra, :dec, :endRa, :endDec, :longitudeDeg, :latitudeDeg, :magnitude)`,
    )
    .run({
      name: track.id,
      label: track.label ?? null,
      site: siteKey(catalog, track.site),
      aberration: track.aberration,
      digest,
      points: observations.length,
      start: first.time,
      end: last.time,
      ra: first.raDeg,
      dec: first.decDeg,
      endRa: last.raDeg,
      endDec: last.decDeg,
      magnitude:
        magnitudes.length > 0 ? magnitudes.reduce((sum, each) => sum + each) / magnitudes.length : null,
      ...earthFixedPlace(track),
    }).lastInsertRowid;
  const insert = catalog.sql('INSERT INTO observations VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)');
  observations.forEach((o, point) =>
    insert.run(
      id,
      point,
      o.time,
      o.raDeg,
      o.decDeg,
      o.sigmaRaArcsec,
      o.sigmaDecArcsec,
      o.magnitude ?? null,
      o.sigmaTimeS ?? null,
    ),
  );
  return Number(id);
}

/** Call inside a transaction. `digests` are those of the file's tracks. */
export function insertImport(catalog: Catalog, file: ImportedFile, digests: readonly string[]): number {
  const observationCount = file.tracks.reduce((sum, track) => sum + track.observations.length, 0);
  const choices = JSON.stringify({ ...file.choices, readers: READERS });
  const { lastInsertRowid: importId } = catalog
    .sql('INSERT INTO imports VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, 0)')
    .run(file.fileName, file.format, file.sha256, choices, now(), file.tracks.length, observationCount);
  const taken = { has: (name: string): boolean => findTrack(catalog, name) !== undefined };
  // A file that has grown holds some of the catalogue's tracks, and goes on with their labels.
  const labels = new Set(
    file.tracks.some(({ localLabel }) => localLabel)
      ? catalog.column<string>(
          `SELECT label FROM tracks WHERE live GROUP BY label HAVING NOT max(digest ${IN_LIST})`,
          JSON.stringify(digests),
        )
      : [],
  );
  withDistinctLabels(file.tracks, file.fileName, labels).forEach((track, index) => {
    const digest = digests[index];
    let id = liveTrackWith(catalog, digest);
    if (id === undefined) {
      const name = distinctTrackId(track.id, file.fileName, taken);
      id = revive(catalog, track, { digest, name }) ?? insertTrack(catalog, { ...track, id: name }, digest);
    }
    catalog.sql('INSERT INTO import_tracks VALUES (?, ?)').run(importId, id);
  });
  return Number(importId);
}

/** The newest first. */
export function listImports(catalog: Catalog): ImportRow[] {
  return catalog
    .sql<Omit<ImportRow, 'withdrawn'> & { withdrawn: number }>(
      `SELECT id, file_name AS fileName, format, imported_at AS importedAt, track_count AS trackCount,
              observation_count AS observationCount, withdrawn
       FROM imports ORDER BY id DESC`,
    )
    .all()
    .map((row) => ({ ...row, withdrawn: row.withdrawn !== 0 }));
}
