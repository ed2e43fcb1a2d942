// The steady part of what the Earth's oblateness does to an orbit, to first order (Brouwer, 1959).
import { EARTH_RADIUS_KM, EARTH_RATE_RAD_S } from './constants';
import { J2 } from './geopotential';
import { Ellipse, semiMajorAxisKm } from './kepler';

const ellipse = new Ellipse();

/**
 * The mean rate of the mean anomaly, as a ν, for an osculating element vector: it is the Kepler rate
 * for the orbit's energy. At a low perigee the two differ by a part in a hundred. NaN if x is no ellipse.
 */
export function meanNu(x: Float64Array): number {
  if (!ellipse.set(x)) return NaN;
  ellipse.solve(x[3]);
  const { rKm, aKm } = ellipse;
  const sinLatitude = (ellipse.x * ellipse.fz + ellipse.y * ellipse.gz) / rKm;
  const ratio = 1 - (aKm / rKm) * J2 * (EARTH_RADIUS_KM / rKm) ** 2 * (3 * sinLatitude * sinLatitude - 1);
  return x[0] * ratio * Math.sqrt(ratio);
}

/** Writes how the node and the perigee change an element vector in `afterS`. False if it is no ellipse. */
export function secularDriftInto(x: Float64Array, afterS: number, out: Float64Array): boolean {
  const b2 = 1 - x[1] * x[1] - x[2] * x[2];
  if (!(x[0] > 0 && b2 > 1e-4)) return false;
  const cosI = 2 / (1 + x[4] * x[4] + x[5] * x[5]) - 1;
  const unitRad =
    0.75 * J2 * (EARTH_RADIUS_KM / (semiMajorAxisKm(x[0]) * b2)) ** 2 * x[0] * EARTH_RATE_RAD_S * afterS;
  const nodeRad = -2 * cosI * unitRad;
  const perigeeRad = nodeRad + (5 * cosI * cosI - 1) * unitRad;
  out[0] = 0;
  out[3] = perigeeRad;
  for (let i = 1; i < 6; i += 3) {
    const sin = Math.sin(i === 1 ? perigeeRad : nodeRad);
    const cos = Math.cos(i === 1 ? perigeeRad : nodeRad);
    out[i] = x[i] * (cos - 1) + x[i + 1] * sin;
    out[i + 1] = x[i + 1] * (cos - 1) - x[i] * sin;
  }
  return true;
}
