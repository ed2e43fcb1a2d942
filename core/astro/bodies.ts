// The Sun, the Moon and the Earth's motion about the barycentre, from astronomy-engine.
import { AstroTime, BaryState, Body, GeoMoon, HelioVector } from 'astronomy-engine';
import { AU_KM, DAY_S, EARTH_RADIUS_KM } from './constants';
import type { Vector3 } from './records';
import { tabulate } from './tabulate';
import type { Instant } from './time';
import { dot, unit } from './vector';

export const astroTime = (time: Instant): AstroTime => AstroTime.FromTerrestrialTime(time / DAY_S);

/** Geometric GCRS positions in km: the Sun's, then the Moon's. Interpolation costs the Moon under 2 km. */
export const sunAndMoonInto = tabulate(DAY_S / 2, (time) => {
  const earth = HelioVector(Body.Earth, astroTime(time));
  const moon = GeoMoon(astroTime(time));
  return [-earth.x, -earth.y, -earth.z, moon.x, moon.y, moon.z].map((au) => au * AU_KM);
});

const earthVelocityInto = tabulate(DAY_S, (time) => {
  const { vx, vy, vz } = BaryState(Body.Earth, astroTime(time));
  return [vx, vy, vz].map((auPerDay) => (auPerDay * AU_KM) / DAY_S);
});

const scratch = new Float64Array(6);

export function sunPositionKm(time: Instant): Vector3 {
  sunAndMoonInto(time, scratch);
  return [scratch[0], scratch[1], scratch[2]];
}

export function earthVelocityKmS(time: Instant): Vector3 {
  earthVelocityInto(time, scratch);
  return [scratch[0], scratch[1], scratch[2]];
}

/** Whether a GCRS position is outside the Earth's shadow, taken as a cylinder. */
export function isSunlit(positionKm: Vector3, time: Instant): boolean {
  const sunward = dot(positionKm, unit(sunPositionKm(time)));
  return sunward > 0 || dot(positionKm, positionKm) - sunward * sunward > EARTH_RADIUS_KM ** 2;
}
