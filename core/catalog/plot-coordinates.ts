// Coordinates that are stored beside tracks and objects, so that SQL can sort and plot by them.
import { DAY_S, DEG, EARTH_RATE_RAD_S, GEO_RADIUS_KM } from '../astro/constants';
import { meanMotionRadS, toKeplerian } from '../astro/elements';
import { earthRotationAngleRad, itrsToGcrs } from '../astro/frames';
import type { Orbit, Track } from '../astro/records';
import { siteItrsKm } from '../astro/sites';
import { direction, dot, rotate, transpose, wrapSigned } from '../astro/vector';

/** Where a track's first line of sight meets the sphere of the geostationary radius. */
export function earthFixedPlace({ site, observations }: Track): {
  longitudeDeg: number;
  latitudeDeg: number;
} {
  const { time, raDeg, decDeg } = observations[0];
  const sight = rotate(transpose(itrsToGcrs(time)), direction(raDeg, decDeg));
  const siteKm = siteItrsKm(site);
  const alongKm = dot(siteKm, sight);
  const rangeKm = Math.sqrt(Math.max(0, alongKm ** 2 + GEO_RADIUS_KM ** 2 - dot(siteKm, siteKm))) - alongKm;
  const [x, y, z] = siteKm.map((km, axis) => km + rangeKm * sight[axis]);
  return { longitudeDeg: Math.atan2(y, x) / DEG, latitudeDeg: Math.atan2(z, Math.hypot(x, y)) / DEG };
}

/** From the osculating elements. The origin of the Earth rotation angle stays at GCRS's x axis. */
export function beltPlace({ epoch, elements }: Orbit): {
  longitudeDeg: number;
  driftDegDay: number;
  nodeDeg: number;
} {
  return {
    longitudeDeg: wrapSigned(elements.lambdaRad - earthRotationAngleRad(epoch)) / DEG,
    driftDegDay: ((meanMotionRadS(elements.aKm) - EARTH_RATE_RAD_S) * DAY_S) / DEG,
    nodeDeg: toKeplerian(elements).nodeDeg,
  };
}
