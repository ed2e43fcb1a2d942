// The perturbing accelerations: degree-2 gravity, the Sun, the Moon, and radiation pressure on a sphere.
import { sunAndMoonInto } from './bodies';
import { AU_KM, EARTH_RADIUS_KM, EARTH_RATE_RAD_S, MU_KM3_S2 } from './constants';
import { earthRotationAngleRad, intermediateToGcrsInto } from './frames';
import type { Ellipse } from './kepler';
import { tabulate } from './tabulate';
import type { Instant } from './time';
import { wrapSigned } from './vector';

/** EGM96, unnormalised. */
export const J2 = 1.08262668e-3;
const C22 = 1.57446037e-6;
const S22 = -9.03803807e-7;
const MU_SUN_KM3_S2 = 1.32712440018e11;
const MU_MOON_KM3_S2 = 4902.800066;
/** 4.56 µN/m² at 1 au: the acceleration in km/s² for each m²/kg, times the distance squared. */
const PRESSURE_KM3_S2 = 4.56e-9 * AU_KM * AU_KM;

const bodies = new Float64Array(6);
const frame = new Float64Array(9);

/**
 * The Sun (0–2), the Moon (3–5), the Earth's pole (6–8), the origin of the rotation angle (9–11), and
 * that angle less uniform rotation (12). UT1 − UTC moves the equator's bulge by too little to matter.
 */
const surroundingsInto = tabulate(43200, (time) => {
  sunAndMoonInto(time, bodies);
  intermediateToGcrsInto(time, frame);
  const lag = wrapSigned(earthRotationAngleRad(time) - EARTH_RATE_RAD_S * time);
  return [...bodies, frame[2], frame[5], frame[8], frame[0], frame[3], frame[6], lag];
});

/** The forces at one instant. */
export class ForceField {
  private time = NaN;
  private readonly around = new Float64Array(13);
  /** C22 and S22 turned into the intermediate frame. */
  private c22 = 0.5;
  private s22 = 0.5;

  moveTo(time: Instant): void {
    if (time === this.time) return;
    this.time = time;
    surroundingsInto(time, this.around);
    const twice = 2 * wrapSigned(EARTH_RATE_RAD_S * time + this.around[12]);
    const cos = Math.cos(twice);
    const sin = Math.sin(twice);
    this.c22 = C22 * cos - S22 * sin;
    this.s22 = C22 * sin + S22 * cos;
  }

  /** How far a position is outside the Earth's cylindrical shadow, in km; negative inside. */
  shadowClearanceKm(r: Float64Array): number {
    const s = this.around;
    const sunward =
      (r[0] * s[0] + r[1] * s[1] + r[2] * s[2]) / Math.sqrt(s[0] * s[0] + s[1] * s[1] + s[2] * s[2]);
    const r2 = r[0] * r[0] + r[1] * r[1] + r[2] * r[2];
    return Math.sqrt(Math.max(0, sunward > 0 ? r2 : r2 - sunward * sunward)) - EARTH_RADIUS_KM;
  }

  /** Whether the Sun is so far from the orbit's plane that even the perigee passes beside the shadow. */
  missesShadow({ wx, wy, wz, aKm, h, k }: Ellipse): boolean {
    const s = this.around;
    const lift2 = (wx * s[0] + wy * s[1] + wz * s[2]) ** 2 / (s[0] * s[0] + s[1] * s[1] + s[2] * s[2]);
    return lift2 * (aKm * (1 - Math.sqrt(h * h + k * k))) ** 2 > (1.05 * EARTH_RADIUS_KM) ** 2;
  }

  /** Writes, in km/s², gravity less its central term (0–2) and sunlight's push on 1 m²/kg (3–5). */
  accelerationsInto(r: Float64Array, out: Float64Array): void {
    const s = this.around;
    const x = r[0];
    const y = r[1];
    const z = r[2];
    const inverseR2 = 1 / (x * x + y * y + z * z);
    const strength =
      MU_KM3_S2 * EARTH_RADIUS_KM * EARTH_RADIUS_KM * inverseR2 * inverseR2 * Math.sqrt(inverseR2);
    const yx = s[7] * s[11] - s[8] * s[10];
    const yy = s[8] * s[9] - s[6] * s[11];
    const yz = s[6] * s[10] - s[7] * s[9];
    const u = x * s[9] + y * s[10] + z * s[11];
    const v = x * yx + y * yy + z * yz;
    const w = x * s[6] + y * s[7] + z * s[8];
    const sectoral = this.c22 * (u * u - v * v) + 2 * this.s22 * u * v;
    const outward = strength * (1.5 * J2 * (5 * w * w * inverseR2 - 1) - 15 * sectoral * inverseR2);
    const alongU = 6 * strength * (this.c22 * u + this.s22 * v);
    const alongV = 6 * strength * (this.s22 * u - this.c22 * v);
    const alongW = -3 * strength * J2 * w;
    out[0] = outward * x + alongU * s[9] + alongV * yx + alongW * s[6];
    out[1] = outward * y + alongU * s[10] + alongV * yy + alongW * s[7];
    out[2] = outward * z + alongU * s[11] + alongV * yz + alongW * s[8];
    for (let body = 3; body >= 0; body -= 3) {
      const bx = s[body];
      const by = s[body + 1];
      const bz = s[body + 2];
      const d2 = (bx - x) * (bx - x) + (by - y) * (by - y) + (bz - z) * (bz - z);
      const b2 = bx * bx + by * by + bz * bz;
      const near = 1 / (d2 * Math.sqrt(d2));
      const far = 1 / (b2 * Math.sqrt(b2));
      const mu = body === 0 ? MU_SUN_KM3_S2 : MU_MOON_KM3_S2;
      out[0] += mu * ((bx - x) * near - bx * far);
      out[1] += mu * ((by - y) * near - by * far);
      out[2] += mu * ((bz - z) * near - bz * far);
      if (body === 0) {
        out[3] = PRESSURE_KM3_S2 * near * (x - bx);
        out[4] = PRESSURE_KM3_S2 * near * (y - by);
        out[5] = PRESSURE_KM3_S2 * near * (z - bz);
      }
    }
  }
}
