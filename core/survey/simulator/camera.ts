// What one visit records: of an object that crosses its field, and of nothing at all.
import { isSunlit } from '../../astro/bodies';
import { ARCSEC, DEG } from '../../astro/constants';
import { lineOfSightKm, observerAt, type Observer } from '../../astro/observe';
import type { Trajectory } from '../../astro/propagate';
import type { EarthOrientation, Observation, Vector3, Visit } from '../../astro/records';
import { fromHorizontal } from '../../astro/sites';
import type { Instant } from '../../astro/time';
import { add, direction, dot, scale, skyAxes, toRaDec, unit } from '../../astro/vector';
import type { Random } from '../../inference/random';
import { sunElevationDeg } from '../darkness';
import { logNormal } from './draws';
import type { Cadence } from '../types';

/** One end of a streak, before noise. */
export interface Sighting {
  time: Instant;
  /** A unit vector. */
  towards: Vector3;
}

type CameraSettings = Pick<Cadence, 'exposures' | 'readoutS' | 'maxSunElevationDeg' | 'minElevationDeg'>;

export class Camera {
  /** False in twilight or daylight, when the visit records nothing. */
  readonly dark: boolean;
  private readonly exposures: { time: Instant; observer: Observer }[][];
  private readonly centre: Vector3;
  private readonly zenith: Vector3;
  private readonly cosRadius: number;
  private readonly sinMinElevation: number;

  /** The exposures share the visit's duration, less the readouts between them. */
  constructor(
    readonly visit: Visit,
    settings: CameraSettings,
    eop?: EarthOrientation,
  ) {
    const { site, start, end } = visit;
    const periodS = (end - start + settings.readoutS) / settings.exposures;
    this.exposures = Array.from({ length: settings.exposures }, (_, i) =>
      // Whole milliseconds, which is what the files keep.
      [i * periodS, (i + 1) * periodS - settings.readoutS].map((afterS) => {
        const time = Math.round((start + afterS) * 1000) / 1000;
        return { time, observer: observerAt(site, time, { eop }) };
      }),
    );
    this.dark = sunElevationDeg(site, start) <= settings.maxSunElevationDeg;
    this.centre = direction(visit.raDeg, visit.decDeg);
    this.zenith = fromHorizontal({ azimuthDeg: 0, elevationDeg: 90 }, site, start);
    this.cosRadius = Math.cos(visit.radiusDeg * DEG);
    this.sinMinElevation = Math.sin(settings.minElevationDeg * DEG);
  }

  /** The ends of the object's whole streaks. One cut by the field's edge or the shadow has no timed end and is lost. */
  sight(path: Trajectory): Sighting[] {
    return this.wholeStreaks((time, observer) => {
      const state = path(time);
      return isSunlit(state.positionKm, time) ? unit(lineOfSightKm(state, observer)) : null;
    });
  }

  /** Artefacts joined into a straight line. Half of them move eastwards like the belt, and so pass for real. */
  invent(random: Random): Sighting[] {
    const { east, north } = skyAxes(this.centre);
    const toward = (angleRad: number): Vector3 =>
      add(scale(east, Math.cos(angleRad)), north, Math.sin(angleRad));
    const offCentreRad = this.visit.radiusDeg * DEG * Math.sqrt(random.uniform());
    const origin = add(this.centre, toward(random.angleRad()), Math.tan(offCentreRad));
    const beltLike = random.uniform() < 0.5;
    const heading = toward(beltLike ? 12 * DEG * random.normal() : random.angleRad());
    const rateRadS = logNormal(random, 15, beltLike ? 0.05 : 0.3) * ARCSEC;
    return this.wholeStreaks((time) => unit(add(origin, heading, rateRadS * (time - this.visit.start))));
  }

  private wholeStreaks(look: (time: Instant, observer: Observer) => Vector3 | null): Sighting[] {
    if (!this.dark) return [];
    const sightings: Sighting[] = [];
    for (const ends of this.exposures) {
      const streak: Sighting[] = [];
      for (const { time, observer } of ends) {
        const towards = look(time, observer);
        if (!towards || dot(towards, this.centre) < this.cosRadius) break;
        if (dot(towards, this.zenith) >= this.sinMinElevation) streak.push({ time, towards });
      }
      if (streak.length === 2) sightings.push(...streak);
    }
    return sightings;
  }
}

export function measure({ time, towards }: Sighting, sigmaArcsec: number, random: Random): Observation {
  const { east, north } = skyAxes(towards);
  const sigmaRad = sigmaArcsec * ARCSEC;
  const seen = add(add(towards, east, sigmaRad * random.normal()), north, sigmaRad * random.normal());
  return { time, ...toRaDec(seen), sigmaRaArcsec: sigmaArcsec, sigmaDecArcsec: sigmaArcsec };
}
