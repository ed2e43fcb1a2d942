// The project's own tracks CSV.
import { earthVelocityKmS } from '../astro/bodies';
import { LIGHT_KM_S } from '../astro/constants';
import type { Observation, Track } from '../astro/records';
import { formatIso } from '../astro/time';
import { add, direction, toRaDec } from '../astro/vector';
import { writeCsv, type Cell } from './csv-writer';

/** Puts back the Earth's barycentric motion during the light time, which does not depend on the range. */
export function astrometricAngles(track: Track, observation: Observation): { raDeg: number; decDeg: number } {
  if (track.aberration === 'astrometric') return observation;
  const { raDeg, decDeg, time } = observation;
  return toRaDec(add(direction(raDeg, decDeg), earthVelocityKmS(time), -1 / LIGHT_KM_S));
}

const short = (value: number): number => Number(value.toPrecision(6));

/**
 * One row for each measurement, in time order, with astrometric angles. Columns for unequal errors,
 * magnitudes, labels and errors of time are added only where some track has them.
 */
export function tracksTable(tracks: readonly Track[]): { header: string[]; rows: Iterable<Cell[]> } {
  const points = tracks.flatMap(({ observations }) => observations);
  const owners = new Uint32Array(points.length);
  let filled = 0;
  tracks.forEach(({ observations }, at) => owners.fill(at, filled, (filled += observations.length)));
  const order = points.map((_, at) => at).sort((a, b) => points[a].time - points[b].time);
  const perAxis = points.some((point) => point.sigmaRaArcsec !== point.sigmaDecArcsec);
  const magnitudes = points.some((point) => point.magnitude !== undefined);
  const labels = tracks.some((track) => track.label !== undefined);
  const timeErrors = points.some((point) => point.sigmaTimeS !== undefined);
  const header = ['track_id', 'time', 'ra_deg', 'dec_deg', 'sigma_arcsec', 'site'];
  if (perAxis) header.push('sigma_ra_arcsec', 'sigma_dec_arcsec');
  if (magnitudes) header.push('mag');
  if (labels) header.push('label');
  if (timeErrors) header.push('sigma_time_s');
  function* rows(): Generator<Cell[]> {
    let last = { time: NaN, text: '' };
    for (const at of order) {
      const [track, point] = [tracks[owners[at]], points[at]];
      if (point.time !== last.time)
        last = { time: point.time, text: formatIso(point.time, 6).replace(/000Z$/, 'Z') };
      const { raDeg, decDeg } = astrometricAngles(track, point);
      const { sigmaRaArcsec, sigmaDecArcsec } = point;
      const row: Cell[] = [
        track.id,
        last.text,
        raDeg.toFixed(7).replace(/^360/, '0'),
        decDeg.toFixed(7),
        short(Math.hypot(sigmaRaArcsec, sigmaDecArcsec) / Math.SQRT2),
        track.site.code,
      ];
      if (perAxis) row.push(short(sigmaRaArcsec), short(sigmaDecArcsec));
      if (magnitudes) row.push(point.magnitude);
      if (labels) row.push(track.label);
      if (timeErrors) row.push(point.sigmaTimeS);
      yield row;
    }
  }
  return { header, rows: rows() };
}

export function writeTracksCsv(tracks: readonly Track[]): string {
  const { header, rows } = tracksTable(tracks);
  return writeCsv(header, rows);
}
