// The slow turning of orbit planes near GEO, for nearly circular orbits. Earth's bulge turns a plane about
// the celestial pole; the Sun, the Moon and sunlight turn it about the ecliptic pole. Together they turn it
// about a pole between the two: that of the Laplace plane, tilted 7.4° at GEO, once in 53 years.
import { AU_KM, DAY_S, DEG, EARTH_RADIUS_KM, TWO_PI } from '../../astro/constants';
import { meanMotionRadS } from '../../astro/elements';
import type { Vector3 } from '../../astro/records';
import { add, cross, dot, scale } from '../../astro/vector';

const YEAR_S = 365.25 * DAY_S;
const SUN_RATE_RAD_S = TWO_PI / YEAR_S;
const OBLIQUITY_RAD = 23.44 * DEG;
const J2 = 1.08263e-3;
/** GM / distance³ of the Sun and of the Moon, in s⁻². */
const TIDE_PER_S2 = 1.32712e11 / AU_KM ** 3 + 4902.8 / 384400 ** 3;
/** The acceleration by sunlight of 1 m²/kg. */
const SUNLIGHT_KM_S2 = 4.56e-9;

/** The eccentricity, with its perigee towards the Sun, that sunlight holds an orbit at. */
export function forcedEccentricity(aKm: number, areaToMass: number): number {
  const speedKmS = aKm * meanMotionRadS(aKm);
  return Math.sin(Math.atan((1.5 * SUNLIGHT_KM_S2 * areaToMass) / (speedKmS * SUN_RATE_RAD_S)));
}

/** Where an orbit's pole, given on the equator's axes, has moved to after some years. */
export function precessPole(
  pole: Vector3,
  years: number,
  orbit: { aKm: number; areaToMass: number },
): Vector3 {
  const rateRadS = meanMotionRadS(orbit.aKm);
  const bulge = 1.5 * rateRadS * J2 * (EARTH_RADIUS_KM / orbit.aKm) ** 2;
  const sunlight =
    SUN_RATE_RAD_S * (1 / Math.sqrt(1 - forcedEccentricity(orbit.aKm, orbit.areaToMass) ** 2) - 1);
  const ecliptic = (0.75 * TIDE_PER_S2) / rateRadS + sunlight;
  const tilt =
    Math.atan2(ecliptic * Math.sin(2 * OBLIQUITY_RAD), bulge + ecliptic * Math.cos(2 * OBLIQUITY_RAD)) / 2;
  const axis: Vector3 = [0, -Math.sin(tilt), Math.cos(tilt)];
  const along = dot(pole, axis);
  const turnRadS = (bulge * Math.cos(tilt) ** 2 + ecliptic * Math.cos(OBLIQUITY_RAD - tilt) ** 2) * along;
  const angle = -turnRadS * years * YEAR_S;
  const turned = add(scale(pole, Math.cos(angle)), cross(axis, pole), Math.sin(angle));
  return add(turned, axis, along * (1 - Math.cos(angle)));
}
