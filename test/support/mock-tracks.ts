// Tracks of chosen orbits, for tests that need a particular scene.
import { DEG, GEO_RADIUS_KM } from '../../core/astro/constants';
import { fromKeplerian, fromState, type Keplerian } from '../../core/astro/elements';
import { observerAt, skyPosition } from '../../core/astro/observe';
import { trajectory } from '../../core/astro/propagate';
import type { Dynamics, Orbit, Site, Track, Vector3 } from '../../core/astro/records';
import { siteState } from '../../core/astro/sites';
import { parseIso } from '../../core/astro/time';
import { add, toRaDec, unit } from '../../core/astro/vector';
import type { Random } from '../../core/inference/random';

export const SITE: Site = { code: 'X05', latDeg: -30.2446, lonDeg: -70.74942, heightM: 2684 };
export const EVENING = parseIso('2025-06-01T01:00:00Z');

/** An orbit whose mean longitude at `EVENING` is `eastDeg` from the site's meridian. */
export function orbitOverhead(
  shape: Partial<Keplerian> & { eastDeg?: number; areaToMass?: number } = {},
): Orbit {
  const {
    eastDeg = 0,
    areaToMass = 0.02,
    aKm = GEO_RADIUS_KM + 1,
    e = 0.0002,
    iDeg = 0.14,
    nodeDeg = 0,
    perigeeDeg = 0,
  } = shape;
  const meanAnomalyDeg = toRaDec(siteState(SITE, EVENING).positionKm).raDeg + eastDeg - nodeDeg - perigeeDeg;
  return {
    epoch: EVENING,
    elements: fromKeplerian({ aKm, e, iDeg, nodeDeg, perigeeDeg, meanAnomalyDeg }),
    areaToMass,
  };
}

/** The orbit after a burn, by default along its motion. */
export function burn(orbit: Orbit, afterS: number, speedMS: number, towards?: Vector3): Orbit {
  const { positionKm, velocityKmS } = trajectory(orbit, 'perturbed')(EVENING + afterS);
  const elements = fromState({
    positionKm,
    velocityKmS: add(velocityKmS, towards ?? unit(velocityKmS), speedMS / 1000),
  })!;
  return { ...orbit, epoch: EVENING + afterS, elements };
}

interface Looking {
  random: Random;
  dynamics?: Dynamics;
  sigmaArcsec?: number;
  offsetsS?: number[];
}

/** One track at each of `startsS` after `EVENING`. */
export function observe(orbit: Orbit, startsS: number[], looking: Looking): Track[] {
  const { random, dynamics = 'two-body', sigmaArcsec = 0.8, offsetsS = [0, 15, 19, 34] } = looking;
  const stateAt = trajectory(orbit, dynamics);
  return startsS.map((startS) => ({
    id: `T${random.below(1e9)}`,
    site: SITE,
    aberration: 'astrometric',
    observations: offsetsS.map((offsetS) => {
      const time = EVENING + startS + offsetS;
      const { raDeg, decDeg } = skyPosition(stateAt(time), observerAt(SITE, time));
      const noiseDeg = () => (sigmaArcsec / 3600) * random.normal();
      return {
        time,
        raDeg: raDeg + noiseDeg() / Math.cos(decDeg * DEG),
        decDeg: decDeg + noiseDeg(),
        sigmaRaArcsec: sigmaArcsec,
        sigmaDecArcsec: sigmaArcsec,
      };
    }),
  }));
}
