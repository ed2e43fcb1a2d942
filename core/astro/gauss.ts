// Gauss's equations in equinoctial elements: what a push does to an orbit.
import { MU_KM3_S2 } from './constants';
import type { Ellipse } from './kepler';

/**
 * Writes, from `out[at]` on, the rates of the element vector under the GCRS acceleration at `push[from]`,
 * at the place where `ellipse` stands. Given a small change of velocity, it writes the change of the elements.
 */
export function elementRatesInto(
  ellipse: Ellipse,
  push: Float64Array,
  from: number,
  out: Float64Array,
  at: number,
): void {
  const { x, y, vx, vy, h, k, p, q, b, aKm } = ellipse;
  const f = push[from] * ellipse.fx + push[from + 1] * ellipse.fy + push[from + 2] * ellipse.fz;
  const g = push[from] * ellipse.gx + push[from + 1] * ellipse.gy + push[from + 2] * ellipse.gz;
  const w = push[from] * ellipse.wx + push[from + 1] * ellipse.wy + push[from + 2] * ellipse.wz;
  const perSpin = 1 / (ellipse.rateRadS * aKm * aKm * b);
  const twist = (q * y - p * x) * w * perSpin;
  const hRate = ((2 * vx * y - x * vy) * f - x * vx * g) * (1 / MU_KM3_S2) + k * twist;
  const kRate = ((2 * x * vy - vx * y) * g - y * vy * f) * (1 / MU_KM3_S2) - h * twist;
  const tilt = 0.5 * (1 + p * p + q * q) * w * perSpin;
  out[at] = (-3 / MU_KM3_S2) * ellipse.nu * aKm * (vx * f + vy * g);
  out[at + 1] = hRate;
  out[at + 2] = kRate;
  out[at + 3] = -2 * (x * f + y * g) * perSpin * b + (k * hRate - h * kRate) / (1 + b) + twist * b;
  out[at + 4] = tilt * y;
  out[at + 5] = tilt * x;
}
