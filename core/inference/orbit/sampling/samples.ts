// Reading posterior samples and orbits: one draw, its place on the sky, and residuals.
import {
  lineOfSightKm,
  observerAt,
  skyOffsetArcsec,
  skyPosition,
  type SkyPosition,
} from '../../../astro/observe';
import { trajectory, type Trajectory } from '../../../astro/propagate';
import type { Orbit, Site, Track } from '../../../astro/records';
import type { Instant } from '../../../astro/time';
import { searchTotals } from '../../numeric';
import { SAMPLE_WIDTH, type OrbitModel, type OrbitSamples, type Residual } from '../../types';
import { passesOf } from '../track/passes';
import { takesErrorsAsStated } from '../track/prepare';
import { downWeightOutliers, toPoints } from '../track/smooth';

export function sampleAt({ epoch, values, unmodelledMS }: OrbitSamples, index: number): Orbit {
  const [aKm, h, k, lambdaRad, p, q, areaToMass] = values.subarray(
    index * SAMPLE_WIDTH,
    (index + 1) * SAMPLE_WIDTH,
  );
  const orbit = { epoch, elements: { aKm, h, k, lambdaRad, p, q }, areaToMass };
  return unmodelledMS ? { ...orbit, wander: { dailyMS: unmodelledMS[index], seed: index } } : orbit;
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

/** The orbit of `path`, which is in time order, whose epoch is nearest to each time. */
function along(path: readonly Orbit[], { dynamics }: OrbitModel): Trajectory {
  const boundaries = path.map(({ epoch }, i) => (epoch + (path[i + 1]?.epoch ?? Infinity)) / 2);
  let last: { at: number; stateAt: Trajectory } | undefined;
  return (time) => {
    const at = searchTotals(boundaries, time);
    if (last?.at !== at) last = { at, stateAt: trajectory(path[at], dynamics) };
    return last.stateAt(time);
  };
}

/** The indices of a track's points that fits take for outliers. */
export function outliersOf(track: Track, model: OrbitModel): number[] {
  if (takesErrorsAsStated(model)) return [];
  const errors = model.siteErrors?.find(({ site }) => site === track.site.code);
  let first = 0;
  return passesOf(track).flatMap(({ observations }) => {
    const own = downWeightOutliers(toPoints(observations, errors)).map((index) => first + index);
    first += observations.length;
    return own;
  });
}

/** Against one orbit, or against a path: each point then has the orbit of its own pass. */
export function residuals(
  tracks: readonly Track[],
  orbit: Orbit | readonly Orbit[],
  model: OrbitModel,
): Residual[] {
  const stateAt = along([orbit].flat(), model);
  return tracks.flatMap((track, index) => {
    const outliers = outliersOf(track, model);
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
