// What the current run found about each track by itself.
import { SAMPLE_WIDTH, type OrbitSamples, type TrackResult } from '../inference/types';
import { list, type Catalog } from './catalog';
import { fromBlob, fromJson, keys, toBlob } from './values';

export function loadPseudoPrior(catalog: Catalog, trackId: number): OrbitSamples | null {
  const row = catalog
    .sql<{ epoch: number; samples: Buffer }>('SELECT epoch, samples FROM pseudo_priors WHERE track_id = ?')
    .get(trackId);
  return row ? { epoch: row.epoch, values: fromBlob(row.samples, SAMPLE_WIDTH) } : null;
}

/** Undefined once a measurement has been excluded or included since. */
export function loadTrackFit(catalog: Catalog, trackId: number): Float64Array | undefined {
  const [blob] = catalog.column<Buffer | undefined>(
    `SELECT fit FROM track_fits f WHERE track_id = ?
       AND excluded = (SELECT json_group_array(point ORDER BY point) FROM exclusions WHERE track_id = f.track_id)`,
    trackId,
  );
  return blob && fromBlob(blob);
}

/** The linker counts the points that it was given; the catalogue counts the excluded ones too. */
export function storedPoint(given: number, excluded: readonly number[] = []): number {
  return excluded.reduce((point, skipped) => (skipped <= point ? point + 1 : point), given);
}

function givenPoint(stored: number, excluded: readonly number[] = []): number {
  return stored - excluded.filter((skipped) => skipped < stored).length;
}

type Exclusions = ReadonlyMap<number, number[]>;

export function clearTrackResults(catalog: Catalog): void {
  catalog.db.exec('DELETE FROM track_results; DELETE FROM track_fits; DELETE FROM pseudo_priors');
}

export function saveTrackResults(
  catalog: Catalog,
  results: { trackIds: readonly number[]; tracks: readonly TrackResult[]; exclusions: Exclusions },
): void {
  const insertResult = catalog.sql('INSERT OR REPLACE INTO track_results VALUES (?, ?, ?, ?)');
  const insertFit = catalog.sql('INSERT OR REPLACE INTO track_fits VALUES (?, ?, ?)');
  const insertSamples = catalog.sql(
    `INSERT INTO pseudo_priors VALUES (?, ?, ?)
     ON CONFLICT DO UPDATE SET epoch = excluded.epoch, samples = excluded.samples WHERE samples <> excluded.samples`,
  );
  results.tracks.forEach(({ status, lnEvidence, outliers, pseudoPrior, fit }, index) => {
    const id = results.trackIds[index];
    const points = outliers.map((point) => storedPoint(point, results.exclusions.get(id)));
    insertResult.run(id, status, lnEvidence, list(points));
    if (fit) insertFit.run(id, list(results.exclusions.get(id) ?? []), toBlob(fit));
    if (pseudoPrior) insertSamples.run(id, pseudoPrior.epoch, toBlob(pseudoPrior.values));
  });
}

/** Outliers are counted among the points that are not excluded, as the linker counts them. */
export function loadTrackFindings(
  catalog: Catalog,
  trackIds: readonly number[],
  exclusions: Exclusions,
): Omit<TrackResult, 'pseudoPrior' | 'fit'>[] {
  const select = catalog.sql<Pick<TrackResult, 'status' | 'lnEvidence'> & { outliers: string }>(
    'SELECT status, ln_evidence AS lnEvidence, outliers FROM track_results WHERE track_id = ?',
  );
  return trackIds.map((id) => {
    const row = select.get(id) ?? { status: 'failed', lnEvidence: null, outliers: '[]' };
    const excluded = exclusions.get(id);
    const outliers = fromJson(keys, row.outliers).filter((point) => !excluded?.includes(point));
    return { ...row, outliers: outliers.map((point) => givenPoint(point, excluded)) };
  });
}

export function loadTrackResults(
  catalog: Catalog,
  trackIds: readonly number[],
  exclusions: Exclusions,
): TrackResult[] {
  return loadTrackFindings(catalog, trackIds, exclusions).map((findings, index) => ({
    ...findings,
    pseudoPrior: loadPseudoPrior(catalog, trackIds[index]),
    fit: loadTrackFit(catalog, trackIds[index]),
  }));
}
