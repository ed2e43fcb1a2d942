// Reading posterior samples and orbits: one draw, its place on the sky, and residuals.
import {
  lineOfSightKm,
  observerAt,
  skyOffsetArcsec,
  skyPosition,
  type SkyPosition,
} from '../../../astro/observe';
import { trajectory } from '../../../astro/propagate';
import type { Orbit, Site, Track } from '../../../astro/records';
import type { Instant } from '../../../astro/time';
import { SAMPLE_WIDTH, type OrbitModel, type OrbitSamples, type Residual } from '../../types';
import { takesErrorsAsStated } from '../track/prepare';
import { downWeightOutliers, toPoints } from '../track/smooth';

export function sampleAt({ epoch, values }: OrbitSamples, index: number): Orbit {
  const [aKm, h, k, lambdaRad, p, q, areaToMass] = values.subarray(
    index * SAMPLE_WIDTH,
    (index + 1) * SAMPLE_WIDTH,
  );
  return { epoch, elements: { aKm, h, k, lambdaRad, p, q }, areaToMass };
}

/** The astrometric direction of each sample. One whose orbit the forces break on the way is left out. */
export function predictSamples(
  samples: OrbitSamples,
  model: OrbitModel,
  site: Site,
  time: Instant,
): SkyPosition[] {
  const observer = observerAt(site, time, { eop: model.eop });
  const places: SkyPosition[] = [];
  for (let index = 0; index < samples.values.length / SAMPLE_WIDTH; index++) {
    try {
      places.push(skyPosition(trajectory(sampleAt(samples, index), model.dynamics)(time), observer));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return places;
}

export function residuals(tracks: readonly Track[], orbit: Orbit, model: OrbitModel): Residual[] {
  const stateAt = trajectory(orbit, model.dynamics);
  return tracks.flatMap((track, index) => {
    const scale = model.siteErrors?.find(({ site }) => site === track.site.code)?.scale ?? 1;
    const outliers = takesErrorsAsStated(model)
      ? []
      : downWeightOutliers(toPoints(track.observations, scale));
    return track.observations.map((seen, observation) => {
      const observer = observerAt(track.site, seen.time, { aberration: track.aberration, eop: model.eop });
      const offset = skyOffsetArcsec(seen, lineOfSightKm(stateAt(seen.time), observer));
      return {
        track: index,
        observation,
        time: seen.time,
        ...offset,
        outlier: outliers.includes(observation),
      };
    });
  });
}
