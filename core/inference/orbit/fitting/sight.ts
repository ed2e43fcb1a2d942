// How a direction on the sky depends on the elements: the analytic partial derivatives of Kepler motion
// (Broucke and Cefola 1972), taken along two axes at once.
import { LIGHT_KM_S } from '../../../astro/constants';
import type { Ellipse } from '../../../astro/kepler';
import { newVector } from '../../matrix';

/** What an observer sees of the place at which an `Ellipse` stands. */
export class Sight {
  /** The unit vector's components along the two axes. */
  first = 0.5;
  second = 0.5;
  /** The unit vector itself, and the range. */
  ux = 0.5;
  uy = 0.5;
  uz = 0.5;
  rangeKm = 0.5;
  /** The derivatives of `first` and `second` by the osculating element vector. */
  readonly firstBy = newVector();
  readonly secondBy = newVector();
  /** How much further the Earth has turned than the nodes say. */
  spinRad = -0;
  private bx = 0.5;
  private by = 0.5;
  private bz = 0.5;

  /** `node` from `at` on is laid out as in `prepare.ts`: it gives the observer and the two axes. */
  look(ellipse: Ellipse, node: Float64Array, at: number): void {
    const { x, y, vx, vy } = ellipse;
    let dx = x * ellipse.fx + y * ellipse.gx - node[at + 1] + this.spinRad * node[at + 2];
    let dy = x * ellipse.fy + y * ellipse.gy - node[at + 2] - this.spinRad * node[at + 1];
    let dz = x * ellipse.fz + y * ellipse.gz - node[at + 3];
    const geometricKm = Math.sqrt(dx * dx + dy * dy + dz * dz);
    dx -= geometricKm * (this.bx = (vx * ellipse.fx + vy * ellipse.gx + node[at + 4]) * (1 / LIGHT_KM_S));
    dy -= geometricKm * (this.by = (vx * ellipse.fy + vy * ellipse.gy + node[at + 5]) * (1 / LIGHT_KM_S));
    dz -= geometricKm * (this.bz = (vx * ellipse.fz + vy * ellipse.gz + node[at + 6]) * (1 / LIGHT_KM_S));
    const inverse = 1 / (this.rangeKm = Math.sqrt(dx * dx + dy * dy + dz * dz));
    const ux = (this.ux = dx * inverse);
    const uy = (this.uy = dy * inverse);
    const uz = (this.uz = dz * inverse);
    this.first = ux * node[at + 7] + uy * node[at + 8] + uz * node[at + 9];
    this.second = ux * node[at + 10] + uy * node[at + 11] + uz * node[at + 12];
  }

  /** Fills `firstBy` and `secondBy`, after `look`. */
  differentiate(ellipse: Ellipse, node: Float64Array, at: number): void {
    const { x, y, vx, vy, h, k, p, q, aKm } = ellipse;
    const { ux, uy, uz } = this;
    const perRate = 1 / ellipse.rateRadS;
    const slide = perRate / (1 + ellipse.b);
    const turn = perRate / (aKm * ellipse.b);
    const xByH = -k * vx * slide + y * vy * turn;
    const yByH = -k * vy * slide - x * vy * turn - aKm;
    const xByK = h * vx * slide + y * vx * turn - aKm;
    const yByK = h * vy * slide - x * vx * turn;
    const tilt = 2 / (1 + p * p + q * q);
    const shrink = -2 / (3 * ellipse.nu);
    const perKm = 1 / this.rangeKm;
    for (let axis = 0; axis < 2; axis++) {
      const along = axis ? this.second : this.first;
      const out = axis ? this.secondBy : this.firstBy;
      const from = at + 7 + 3 * axis;
      let mx = (node[from] - along * ux) * perKm;
      let my = (node[from + 1] - along * uy) * perKm;
      let mz = (node[from + 2] - along * uz) * perKm;
      // The light time grows with the range. Left out, that would tilt a pair's long ridge.
      const delay = mx * this.bx + my * this.by + mz * this.bz;
      mx -= delay * ux;
      my -= delay * uy;
      mz -= delay * uz;
      const f = mx * ellipse.fx + my * ellipse.fy + mz * ellipse.fz;
      const g = mx * ellipse.gx + my * ellipse.gy + mz * ellipse.gz;
      const w = mx * ellipse.wx + my * ellipse.wy + mz * ellipse.wz;
      const spin = y * f - x * g;
      out[0] = shrink * (x * f + y * g);
      out[1] = xByH * f + yByH * g;
      out[2] = xByK * f + yByK * g;
      out[3] = (vx * f + vy * g) * perRate;
      out[4] = tilt * (q * spin - x * w);
      out[5] = tilt * (y * w - p * spin);
    }
  }
}
