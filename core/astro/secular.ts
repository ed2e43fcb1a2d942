// The steady part of what the Earth's oblateness does to an orbit, to first order (Brouwer, 1959).
import { EARTH_RADIUS_KM, EARTH_RATE_RAD_S, J2 } from './constants';
import { Ellipse, semiMajorAxisKm } from './kepler';

const ellipse = new Ellipse();

/**
 * The ν that belongs to the energy, J2's potential included, of an object where `at` stands. It is also the
 * mean rate of the mean anomaly. At a low perigee it differs from the osculating ν by a part in a hundred.
 */
export function energyNu(at: Ellipse, poleX: number, poleY: number, poleZ: number): number {
  const { x, y, rKm, aKm } = at;
  const sinLatitude =
    (x * (at.fx * poleX + at.fy * poleY + at.fz * poleZ) +
      y * (at.gx * poleX + at.gy * poleY + at.gz * poleZ)) /
    rKm;
  const ratio = 1 - (aKm / rKm) * J2 * (EARTH_RADIUS_KM / rKm) ** 2 * (3 * sinLatitude * sinLatitude - 1);
  return at.nu * ratio * Math.sqrt(ratio);
}

/** The same for an element vector, with the pole of J2000; NaN if it is no ellipse. */
export function meanNu(x: Float64Array): number {
  if (!ellipse.set(x)) return NaN;
  ellipse.solve(x[3]);
  return energyNu(ellipse, 0, 0, 1);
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
