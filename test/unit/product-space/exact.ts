// The reference pairs of the shared data, for tests and benchmarks.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import type { Site, Track } from '../../../core/astro/records';
import { parseIso } from '../../../core/astro/time';
import { sharedPath } from '../../support/shared';

const SITES: Record<string, Site> = {
  X05: { code: 'X05', latDeg: -30.2446, lonDeg: -70.74942, heightM: 2684 },
  NORTH: { code: 'NORTH', latDeg: 44.3, lonDeg: 0, heightM: 0 },
};

const rowsOf = (path: string) => parse<Record<string, string>>(readFileSync(path), { columns: true });

export function readSharedTracks(...path: string[]): Track[] {
  const tracks = new Map<string, Track>();
  for (const row of rowsOf(sharedPath(...path))) {
    const id = row.track_id;
    if (!tracks.has(id))
      tracks.set(id, { id, site: SITES[row.site], aberration: 'astrometric', observations: [] });
    tracks.get(id)!.observations.push({
      time: parseIso(row.time),
      raDeg: Number(row.ra_deg),
      decDeg: Number(row.dec_deg),
      sigmaRaArcsec: Number(row.sigma_arcsec),
      sigmaDecArcsec: Number(row.sigma_arcsec),
    });
  }
  return [...tracks.values()];
}

export function exactCases() {
  return ['paper', 'pairs'].flatMap((folder) =>
    rowsOf(sharedPath('data', 'exact', folder, 'expected.csv')).map((row) => ({
      name: row.case,
      file: sharedPath('data', 'exact', folder, `${row.case}.csv`),
      gapS: Number(row.gap_s),
      lnBayesFactor: row.ln_bayes_factor === '-inf' ? -Infinity : Number(row.ln_bayes_factor),
      aloneMoments: ['a_km', 'e', 'i_deg'].map((name) => ({
        mean: Number(row[`a_only_${name}_mean`]),
        sd: Number(row[`a_only_${name}_sd`]),
      })),
      tracks: readSharedTracks('data', 'exact', folder, `${row.case}.csv`),
    })),
  );
}
