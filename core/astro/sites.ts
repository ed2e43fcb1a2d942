import { DEG, EARTH_FLATTENING, EARTH_RADIUS_KM, EARTH_RATE_RAD_S } from './constants';
import { itrsToGcrs } from './frames';
import type { EarthOrientation, Site, State, Vector3 } from './records';
import type { Instant } from './time';
import { add, direction, dot, rotate, scale, skyAxes, transpose, unit, wrapPositive } from './vector';

export function siteItrsKm(site: Site): Vector3 {
  const eccentricity2 = EARTH_FLATTENING * (2 - EARTH_FLATTENING);
  const up = direction(site.lonDeg, site.latDeg);
  const normalKm = EARTH_RADIUS_KM / Math.sqrt(1 - eccentricity2 * up[2] ** 2);
  const [x, y, z] = scale(up, normalKm + site.heightM / 1000);
  return [x, y, z - eccentricity2 * normalKm * up[2]];
}

export function siteState(site: Site, time: Instant, eop?: EarthOrientation): State {
  const toGcrs = itrsToGcrs(time, eop);
  const fixed = siteItrsKm(site);
  return {
    positionKm: rotate(toGcrs, fixed),
    velocityKmS: rotate(toGcrs, [-EARTH_RATE_RAD_S * fixed[1], EARTH_RATE_RAD_S * fixed[0], 0]),
  };
}

/** Azimuth from north through east, and geometric elevation: there is no refraction. */
export interface Horizontal {
  azimuthDeg: number;
  elevationDeg: number;
}

export function toHorizontal(gcrs: Vector3, site: Site, time: Instant, eop?: EarthOrientation): Horizontal {
  const fixed = unit(rotate(transpose(itrsToGcrs(time, eop)), gcrs));
  const up = direction(site.lonDeg, site.latDeg);
  const { east, north } = skyAxes(up);
  const [e, n] = [dot(fixed, east), dot(fixed, north)];
  return {
    azimuthDeg: wrapPositive(Math.atan2(e, n)) / DEG,
    elevationDeg: Math.atan2(dot(fixed, up), Math.hypot(e, n)) / DEG,
  };
}

/** The unit vector in GCRS. */
export function fromHorizontal(
  angles: Horizontal,
  site: Site,
  time: Instant,
  eop?: EarthOrientation,
): Vector3 {
  const up = direction(site.lonDeg, site.latDeg);
  const { east, north } = skyAxes(up);
  const [n, e, u] = direction(angles.azimuthDeg, angles.elevationDeg);
  return rotate(itrsToGcrs(time, eop), add(add(scale(north, n), east, e), up, u));
}
