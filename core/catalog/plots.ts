// Whole columns for the plots, as typed arrays, which cross to the window without parsing.
import type { Catalog } from './catalog';
import type { PopulationData, SkyData } from './records';

function columnReader(
  catalog: Catalog,
  select: string,
): <Typed>(Kind: new (values: number[]) => Typed) => Typed {
  const rows = catalog.sql<(number | null)[]>(select).raw().all();
  let next = 0;
  return (Kind) => {
    const column = next++;
    return new Kind(rows.map((row) => row[column] ?? NaN));
  };
}

export function skyData(catalog: Catalog): SkyData {
  const next = columnReader(
    catalog,
    `SELECT t.id, m.object_id, o.track_count, o.probability, t.start_time, t.ra_deg, t.dec_deg, t.end_ra_deg,
            t.end_dec_deg, t.longitude_deg, t.latitude_deg
     FROM tracks t LEFT JOIN memberships m ON m.track_id = t.id LEFT JOIN objects o ON o.id = m.object_id
     WHERE t.live ORDER BY t.start_time, t.id`,
  );
  return {
    trackId: next(Int32Array),
    objectId: next(Int32Array),
    objectSize: next(Int32Array),
    probability: next(Float32Array),
    time: next(Float64Array),
    raDeg: next(Float64Array),
    decDeg: next(Float64Array),
    endRaDeg: next(Float64Array),
    endDecDeg: next(Float64Array),
    longitudeDeg: next(Float32Array),
    latitudeDeg: next(Float32Array),
  };
}

export function populationData(catalog: Catalog): PopulationData {
  const next = columnReader(
    catalog,
    `SELECT id, track_count, probability, confirmed, longitude_deg, drift_deg_day, i_deg, node_deg, a_km, e
     FROM objects WHERE track_count > 1 AND a_km IS NOT NULL ORDER BY id`,
  );
  return {
    objectId: next(Int32Array),
    trackCount: next(Int32Array),
    probability: next(Float32Array),
    confirmed: next(Uint8Array),
    longitudeDeg: next(Float32Array),
    driftDegDay: next(Float32Array),
    iDeg: next(Float32Array),
    nodeDeg: next(Float32Array),
    aKm: next(Float32Array),
    e: next(Float32Array),
  };
}
