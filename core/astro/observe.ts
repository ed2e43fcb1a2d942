// The measurement model. With site R, light time τ and the Earth's barycentric velocity V, the direction
// of an object at r is r(t − τ) − R(t) − τV. Angles with annual aberration removed lack the last term.
import { earthVelocityKmS } from './bodies';
import { ARCSEC, LIGHT_KM_S } from './constants';
import type { Aberration, EarthOrientation, Site, State, Vector3 } from './records';
import { siteState } from './sites';
import type { Instant } from './time';
import { add, direction, dot, norm, skyAxes, subtract, toRaDec } from './vector';

export interface Observer {
  positionKm: Vector3;
  /** Zero where annual aberration was removed. */
  earthVelocityKmS: Vector3;
}

export interface SkyPosition {
  raDeg: number;
  decDeg: number;
  rangeKm: number;
}

export function observerAt(
  site: Site,
  time: Instant,
  options: { aberration?: Aberration; eop?: EarthOrientation } = {},
): Observer {
  return {
    positionKm: siteState(site, time, options.eop).positionKm,
    earthVelocityKmS: options.aberration === 'removed' ? [0, 0, 0] : earthVelocityKmS(time),
  };
}

/**
 * From the observer towards an object whose state at the time of reception is given, in km. The path
 * is taken as straight during the light time, which at GEO is out by 2 mm.
 */
export function lineOfSightKm(state: State, observer: Observer): Vector3 {
  const geometric = subtract(state.positionKm, observer.positionKm);
  const motion = add(state.velocityKmS, observer.earthVelocityKmS);
  return add(geometric, motion, -norm(geometric) / LIGHT_KM_S);
}

export function skyPosition(state: State, observer: Observer): SkyPosition {
  const sight = lineOfSightKm(state, observer);
  return { ...toRaDec(sight), rangeKm: norm(sight) };
}

/** Observed minus computed, along the observed direction's east and north. */
export function skyOffsetArcsec(
  observed: { raDeg: number; decDeg: number },
  computed: Vector3,
): { raArcsec: number; decArcsec: number } {
  const seen = direction(observed.raDeg, observed.decDeg);
  const { east, north } = skyAxes(seen);
  const [e, n] = [dot(computed, east), dot(computed, north)];
  const aside = Math.sqrt(e * e + n * n);
  const perKm = aside > 0 ? Math.atan2(aside, dot(computed, seen)) / aside / ARCSEC : 0;
  return { raArcsec: -e * perKm, decArcsec: -n * perKm };
}
