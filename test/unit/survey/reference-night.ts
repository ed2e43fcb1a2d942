import { readFileSync } from 'node:fs';
import { sunPositionKm } from '../../../core/astro/bodies';
import { EARTH_RADIUS_KM } from '../../../core/astro/constants';
import { fromState } from '../../../core/astro/elements';
import { skyOffsetArcsec } from '../../../core/astro/observe';
import { trajectory } from '../../../core/astro/propagate';
import { cross, direction, norm, unit } from '../../../core/astro/vector';
import { readEarthOrientation, readTracks, readVisits } from '../../../core/formats';
import { DEFAULT_SURVEY, NO_OBJECTS } from '../../../core/survey/presets';
import { simulateSurvey } from '../../../core/survey/simulate';
import type { OrbitingObject } from '../../../core/survey/types';
import { sharedTruth } from '../../support/reference-data';
import { sharedPath } from '../../support/shared';

export const rms = (values: number[]) =>
  Math.sqrt(values.reduce((total, x) => total + x * x, 0) / values.length);

const source = (...parts: string[]) => ({
  name: parts.join('/'),
  bytes: readFileSync(sharedPath('data', ...parts)),
});

/**
 * Runs the whole simulator, without noise, on the reference night's pointings and on each object's first true
 * state, and compares every reference measurement with ours. Later tracks so test the propagation too.
 */
export async function crowdedNightResidualsArcsec() {
  const night = (name: string) => source('simulated', 'crowded-night', name);
  const rows = sharedTruth('simulated/crowded-night');
  const objects = new Map<string, OrbitingObject>();
  for (const { objectId, time, state, areaToMass } of rows.toReversed()) {
    const orbit = { epoch: time, elements: fromState(state)!, areaToMass };
    objects.set(objectId!, { id: objectId!, family: 'catalogue', orbit });
  }
  const ours = simulateSurvey({
    ...DEFAULT_SURVEY,
    cadence: { ...DEFAULT_SURVEY.cadence, minElevationDeg: 0 },
    population: NO_OBJECTS,
    objects: [...objects.values()],
    pointings: readVisits(night('visits.csv')),
    detector: { sigmaArcsec: 0, detectionRate: 1, falseTracksPerVisit: 0 },
    eop: readEarthOrientation(source('reference', 'finals2000A.txt')),
  });
  const key = (objectId: unknown, time: number) => `${objectId} ${time.toFixed(2)}`;
  const ourPoints = new Map(
    ours.tracks.flatMap((track, i) =>
      track.observations.map((point) => [key(ours.truth[i].objectId, point.time), point] as const),
    ),
  );
  const owners = new Map(rows.map((row) => [row.trackId, row.objectId]));
  const residualsArcsec: number[] = [];
  // For each reference point that we did not see, how far the object was from the edge of the Earth's shadow.
  const missedFromShadowKm: number[] = [];
  for (const track of (await readTracks(night('tracks.csv'))).tracks) {
    for (const point of track.observations) {
      const our = ourPoints.get(key(owners.get(track.id), point.time));
      if (our)
        residualsArcsec.push(...Object.values(skyOffsetArcsec(point, direction(our.raDeg, our.decDeg))));
      else {
        const { positionKm } = trajectory(objects.get(owners.get(track.id)!)!.orbit, 'perturbed')(point.time);
        missedFromShadowKm.push(norm(cross(positionKm, unit(sunPositionKm(point.time)))) - EARTH_RADIUS_KM);
      }
    }
  }
  return { residualsArcsec, missedFromShadowKm };
}
