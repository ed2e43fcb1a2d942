import { formatIso } from '../../astro/time';
import { writeCsv } from '../../formats/csv-writer';
import type { MockSurvey } from '../types';

const HEADER = [
  'track_id',
  'object_id',
  'time',
  'cr_area_to_mass',
  'x_km',
  'y_km',
  'z_km',
  'vx_km_s',
  'vy_km_s',
  'vz_km_s',
  'family',
];

/** Each track's object and its GCRS state at the track's first point. A false track has only its name and time. */
export function writeTruthCsv({ truth, objects }: MockSurvey): string {
  const byId = new Map(objects.map((object) => [object.id, object]));
  const rows = truth.map(({ trackId, objectId, time, state }) => {
    const object = objectId === null ? undefined : byId.get(objectId);
    const motion = state
      ? [...state.positionKm.map((km) => km.toFixed(6)), ...state.velocityKmS.map((kmS) => kmS.toFixed(9))]
      : Array<null>(6).fill(null);
    return [
      trackId,
      objectId,
      formatIso(time),
      object && Number(object.orbit.areaToMass.toPrecision(6)),
      ...motion,
      object?.family,
    ];
  });
  return writeCsv(HEADER, rows);
}
