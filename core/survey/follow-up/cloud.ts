// Posterior samples of an orbit, as one telescope sees them.
import { isSunlit } from '../../astro/bodies';
import { ARCSEC, DEG } from '../../astro/constants';
import { lineOfSightKm, observerAt, type Observer } from '../../astro/observe';
import { trajectory, type Trajectory } from '../../astro/propagate';
import type { Dynamics, EarthOrientation, State, Vector3 } from '../../astro/records';
import { fromHorizontal, siteState } from '../../astro/sites';
import type { Instant } from '../../astro/time';
import { add, dot, norm, scale, subtract, unit } from '../../astro/vector';
import { sampleAt } from '../../inference';
import { SAMPLE_WIDTH, type OrbitSamples } from '../../inference/types';
import { sunElevationDeg } from '../darkness';
import type { Telescope } from './types';

/** What is the same for every sample at one time. */
export interface Moment {
  time: Instant;
  observer: Observer;
  siteVelocityKmS: Vector3;
  zenith: Vector3;
  sinMinElevation: number;
  sunElevationDeg: number;
  dark: boolean;
}

export interface Glimpse {
  /** A unit vector, and its rate of change. */
  towards: Vector3;
  motionArcsecS: Vector3;
  rangeKm: number;
  up: boolean;
  sunlit: boolean;
  /** Up, sunlit and in a dark sky. */
  observable: boolean;
}

export function momentAt(telescope: Telescope, time: Instant, eop?: EarthOrientation): Moment {
  const { site } = telescope;
  const sunDeg = sunElevationDeg(site, time);
  return {
    time,
    observer: observerAt(site, time, { eop }),
    siteVelocityKmS: siteState(site, time, eop).velocityKmS,
    zenith: fromHorizontal({ azimuthDeg: 0, elevationDeg: 90 }, site, time),
    sinMinElevation: Math.sin(telescope.minElevationDeg * DEG),
    sunElevationDeg: sunDeg,
    dark: sunDeg <= telescope.maxSunElevationDeg,
  };
}

export function momentsFrom(
  telescope: Telescope,
  span: { start: Instant; hours: number; stepMin: number },
  eop?: EarthOrientation,
): Moment[] {
  const length = Math.floor((span.hours * 60) / span.stepMin) + 1;
  return Array.from({ length }, (_, step) => momentAt(telescope, span.start + step * span.stepMin * 60, eop));
}

export const elevationDegAt = (moment: Moment, towards: Vector3): number =>
  Math.asin(Math.min(1, dot(towards, moment.zenith))) / DEG;

function stateOrNull(path: Trajectory, time: Instant): State | null {
  try {
    return path(time);
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

export class Cloud {
  private readonly paths: Trajectory[];

  constructor(samples: OrbitSamples, dynamics: Dynamics) {
    const length = samples.values.length / SAMPLE_WIDTH;
    this.paths = Array.from({ length }, (_, i) => trajectory(sampleAt(samples, i), dynamics));
  }

  /** Chances are shares of this, so that a sample whose orbit has broken down counts as not caught. */
  get size(): number {
    return this.paths.length;
  }

  at(moment: Moment): Glimpse[] {
    const glimpses: Glimpse[] = [];
    for (const path of this.paths) {
      const state = stateOrNull(path, moment.time);
      if (!state) continue;
      const sightKm = lineOfSightKm(state, moment.observer);
      const towards = unit(sightKm);
      const rangeKm = norm(sightKm);
      const relativeKmS = subtract(state.velocityKmS, moment.siteVelocityKmS);
      const motionArcsecS = scale(
        add(relativeKmS, towards, -dot(relativeKmS, towards)),
        1 / (rangeKm * ARCSEC),
      );
      const up = dot(towards, moment.zenith) >= moment.sinMinElevation;
      const sunlit = isSunlit(state.positionKm, moment.time);
      glimpses.push({ towards, motionArcsecS, rangeKm, up, sunlit, observable: moment.dark && up && sunlit });
    }
    return glimpses;
  }
}
