// The steady turning of an orbit by the Earth's oblateness, to first order (Brouwer, 1959).
import { EARTH_RADIUS_KM, EARTH_RATE_RAD_S } from './constants';
import { J2 } from './geopotential';
import { semiMajorAxisKm } from './kepler';

/** Writes the change of an element vector after `afterS`, beyond Kepler motion. False if it is no ellipse. */
export function secularDriftInto(x: Float64Array, afterS: number, out: Float64Array): boolean {
  const b2 = 1 - x[1] * x[1] - x[2] * x[2];
  if (!(x[0] > 0 && b2 > 1e-4)) return false;
  const cosI = 2 / (1 + x[4] * x[4] + x[5] * x[5]) - 1;
  const unitRad =
    0.75 * J2 * (EARTH_RADIUS_KM / (semiMajorAxisKm(x[0]) * b2)) ** 2 * x[0] * EARTH_RATE_RAD_S * afterS;
  const nodeRad = -2 * cosI * unitRad;
  const perigeeRad = nodeRad + (5 * cosI * cosI - 1) * unitRad;
  out[0] = 0;
  out[3] = perigeeRad + Math.sqrt(b2) * (3 * cosI * cosI - 1) * unitRad;
  for (let i = 1; i < 6; i += 3) {
    const sin = Math.sin(i === 1 ? perigeeRad : nodeRad);
    const cos = Math.cos(i === 1 ? perigeeRad : nodeRad);
    out[i] = x[i] * (cos - 1) + x[i + 1] * sin;
    out[i + 1] = x[i + 1] * (cos - 1) - x[i] * sin;
  }
  return true;
}
