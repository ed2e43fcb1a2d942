// Exports from a catalogue.
import { designation } from '../../catalog/designation';
import { getObject, loadObjects } from '../../catalog/objects';
import { currentModel, currentSeed } from '../../catalog/runs';
import { listTracks, loadTracks } from '../../catalog/tracks';
import type { ElementSet } from '../../formats/elements/element-set';
import { counted } from '../../formats/errors';
import { tracksTable } from '../../formats/tracks-csv';
import { writeObservations } from '../../formats/writers/observations';
import type { ExportedObject } from '../../jobs/export-orbits';
import { isOrbitKind, type ExportSettings } from '../../formats/export-kinds';
import { exportObjects, oneFile, tableFile, type Exported, type Watcher } from './export-orbits';
import { identitiesOf, type Bench, type IdentityRow } from '../viewing/known';
import { analystNumber } from './numbering';
import { storedTable } from './tables';

export interface ExportRequest extends ExportSettings {
  /** By default all; for orbits, all of two or more tracks, since one track hardly gives an orbit. */
  objectIds?: number[] | undefined;
  uncorrelated?: boolean | undefined;
}

function identitiesFile(request: ExportRequest, rows: readonly IdentityRow[]): Exported {
  return tableFile(
    request,
    [
      'object_id',
      'standing',
      'known_id',
      'likeliest_id',
      'name',
      'designator',
      'probability',
      'offset_arcsec',
      'age_days',
      'tracks',
      'labels',
    ],
    rows.map(({ designation: objectId, standing, candidates, trackCount, labels }) => {
      const best = candidates.at(0);
      const figures = [
        best && Number(best.probability.toFixed(4)),
        best?.offsetArcsec.toFixed(1),
        best?.ageDays.toFixed(2),
      ];
      const knownId = standing === 'named' ? best?.knownId : null;
      return [
        objectId,
        standing,
        knownId,
        best?.knownId,
        best?.name,
        best?.designator,
        ...figures,
        trackCount,
        labels.join('; '),
      ];
    }),
  );
}

function measurementsFile(
  { catalog }: Bench,
  request: ExportRequest,
  objectIds: number[] | undefined,
): Exported {
  const { rows } = listTracks(catalog, { objectIds, limit: Infinity });
  if (rows.length === 0)
    throw catalog.refuse('There are no tracks to export.', 'Import some, or choose other objects.');
  const tracks = loadTracks(
    catalog,
    rows.map(({ id }) => id),
  );
  if (request.kind === 'observations') {
    const table = tracksTable(tracks);
    return tableFile(request, table.header, [...table.rows]);
  }
  const named = tracks.map((track, at) => {
    const { objectId } = rows[at];
    return objectId === null ? track : { ...track, label: designation(objectId) };
  });
  const { text, notes } = writeObservations(named, 'tdm', new Date());
  return { ...oneFile(request, text, counted(tracks.length, 'track')), notes };
}

function objectsToWrite(
  { catalog }: Bench,
  objectIds: number[] | undefined,
  identities: readonly IdentityRow[],
  lone: boolean,
): ExportedObject[] {
  const names = new Map(
    identities.filter(({ standing }) => standing === 'named').map((row) => [row.objectId, row.candidates[0]]),
  );
  return loadObjects(catalog, objectIds)
    .filter(({ tracks }) => lone || tracks.length > 1)
    .map(({ id, tracks, orbit }) => ({
      identifier: designation(id),
      knownId: names.get(id)?.knownId ?? analystNumber(id),
      name: getObject(catalog, id).name || (names.get(id)?.name ?? ''),
      designator: names.get(id)?.designator ?? '',
      tracks: loadTracks(catalog, tracks).sort((a, b) => a.observations[0].time - b.observations[0].time),
      orbit,
    }));
}

/** `sets` are known objects to use besides the catalogue's own. */
export async function exportCatalog(
  bench: Bench,
  request: ExportRequest & Watcher,
  sets: readonly ElementSet[] = [],
): Promise<Exported> {
  const { catalog, jobs } = bench;
  const { kind, uncorrelated } = request;
  const needsNames = uncorrelated === true || kind === 'identities';
  const identities = needsNames || isOrbitKind(kind) ? await identitiesOf(bench, sets) : undefined;
  if (needsNames && !identities?.span) {
    throw catalog.refuse('No known objects are loaded.', 'Load a TLE or OMM file first (--known FILE).');
  }
  const chosen = request.objectIds && new Set(request.objectIds);
  const rows = (identities?.rows ?? []).filter(
    (row) => (chosen?.has(row.objectId) ?? true) && (!uncorrelated || row.standing === 'uncorrelated'),
  );
  const objectIds = uncorrelated ? rows.map(({ objectId }) => objectId) : request.objectIds;
  const warned = (exported: Exported): Exported =>
    identities?.warning ? { ...exported, notes: [identities.warning, ...exported.notes] } : exported;

  if (kind === 'identities') return warned(identitiesFile(request, rows));
  if (kind === 'tdm' || kind === 'observations')
    return warned(catalog.read(() => measurementsFile(bench, request, objectIds)));
  if (!isOrbitKind(kind)) {
    const table = storedTable(catalog, { table: kind, query: { objectIds } });
    return warned(tableFile(request, table.header, table.rows));
  }
  const subject = catalog.read(() => ({
    objects: objectsToWrite(bench, objectIds, rows, chosen !== undefined),
    model: currentModel(catalog),
    seed: currentSeed(catalog),
  }));
  if (subject.objects.length === 0)
    throw catalog.refuse(
      'There is no such object of two or more tracks.',
      'Link the tracks first, or name the objects.',
    );
  return warned(await exportObjects(jobs, subject, request));
}
