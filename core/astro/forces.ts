// The perturbing accelerations: the Earth's gravity to degree and order 4, the Sun, the Moon, and
// radiation pressure on a sphere, which fades through the Earth's penumbra.
import { sunAndMoonInto } from './bodies';
import { AU_KM, EARTH_RADIUS_KM, EARTH_RATE_RAD_S, MU_KM3_S2 } from './constants';
import { earthRotationAngleRad, intermediateToGcrsInto } from './frames';
import { harmonicsAt, J2 } from './geopotential';
import type { Ellipse } from './kepler';
import { tabulate } from './tabulate';
import type { Instant } from './time';
import { wrapSigned } from './vector';

const MU_SUN_KM3_S2 = 1.32712440018e11;
const MU_MOON_KM3_S2 = 4902.800066;
/** 4.56 µN/m² at 1 au: the acceleration in km/s² for each m²/kg, times the distance squared. */
const PRESSURE_KM3_S2 = 4.56e-9 * AU_KM * AU_KM;
const SUN_RADIUS_KM = 695700;

const bodies = new Float64Array(6);
const frame = new Float64Array(9);
const fixed = new Float64Array(3);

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

/** Where `accelerationsInto` writes: J2, all other gravity but the central term, and sunlight's push on 1 m²/kg. */
export const [OBLATENESS, GRAVITY, SUNLIGHT, ACCELERATIONS] = [0, 3, 6, 9];

/** The forces at one instant. */
export class ForceField {
  /** Half the width of the penumbra at the position that `shadowClearanceKm` was last given. */
  penumbraKm = 0.5;
  private time = NaN;
  private readonly around = new Float64Array(13);
  /** Of the Earth rotation angle. */
  private cos = 0.5;
  private sin = 0.5;
  private perSunKm = 0.5;

  moveTo(time: Instant): void {
    if (time === this.time) return;
    this.time = time;
    const s = this.around;
    surroundingsInto(time, s);
    const angleRad = wrapSigned(EARTH_RATE_RAD_S * time + s[12]);
    this.cos = Math.cos(angleRad);
    this.sin = Math.sin(angleRad);
    this.perSunKm = 1 / Math.sqrt(s[0] * s[0] + s[1] * s[1] + s[2] * s[2]);
  }

  /** How far a position is outside the middle of the penumbra, in km; negative inside. */
  shadowClearanceKm(r: Float64Array): number {
    const s = this.around;
    const depthKm = Math.max(0, -(r[0] * s[0] + r[1] * s[1] + r[2] * s[2]) * this.perSunKm);
    this.penumbraKm = depthKm * SUN_RADIUS_KM * this.perSunKm;
    return (
      Math.sqrt(Math.max(0, r[0] * r[0] + r[1] * r[1] + r[2] * r[2] - depthKm * depthKm)) - EARTH_RADIUS_KM
    );
  }

  /**
   * When a straight flight from `state`, a position and a velocity, would next be `marginKm` either side of
   * the middle of the penumbra: the first such time past `afterS` in the direction `sign`. If it passes the
   * shadow narrowly, the time at which it is nearest; otherwise an infinite one.
   */
  shadowEdgeS(state: Float64Array, marginKm: number, afterS: number, sign: number): number {
    const s = this.around;
    const depth = -(state[0] * s[0] + state[1] * s[1] + state[2] * s[2]) * this.perSunKm;
    const sinking = -(state[3] * s[0] + state[4] * s[1] + state[5] * s[2]) * this.perSunKm;
    const aside2 = state[0] * state[0] + state[1] * state[1] + state[2] * state[2] - depth * depth;
    const speed2 = state[3] * state[3] + state[4] * state[4] + state[5] * state[5] - sinking * sinking;
    const nearestS = (depth * sinking - state[0] * state[3] - state[1] * state[4] - state[2] * state[5]) / speed2;
    const nearest2 = aside2 - speed2 * nearestS * nearestS;
    if (nearest2 > (1.3 * EARTH_RADIUS_KM) ** 2) return sign * Infinity;
    // In to the outer edge, in to the inner one, and out through both.
    for (let edge = 0; edge < 4; edge++) {
      const radiusKm = EARTH_RADIUS_KM + (edge === 0 || edge === 3 ? marginKm : -marginKm);
      const halfS = Math.sqrt(Math.max(0, radiusKm * radiusKm - nearest2) / speed2);
      const timeS = nearestS + sign * (edge < 2 ? -halfS : halfS);
      if (sign * timeS > sign * afterS && depth + sinking * timeS > 0) return timeS;
    }
    return sign * Infinity;
  }

  /** The share of the Sun's disc that is seen past the Earth's limb, which is taken as straight. */
  sunlitShare(r: Float64Array): number {
    const clearanceKm = this.shadowClearanceKm(r);
    if (Math.abs(clearanceKm) >= this.penumbraKm) return clearanceKm > 0 ? 1 : 0;
    const u = clearanceKm / this.penumbraKm;
    return 0.5 + (Math.asin(u) + u * Math.sqrt(1 - u * u)) / Math.PI;
  }

  /** Whether the Sun is so far from the orbit's plane that even the perigee passes beside the shadow. */
  missesShadow({ wx, wy, wz, aKm, h, k }: Ellipse): boolean {
    const s = this.around;
    const lift = Math.abs(wx * s[0] + wy * s[1] + wz * s[2]) * this.perSunKm;
    return lift * aKm * (1 - Math.sqrt(h * h + k * k)) > 1.1 * EARTH_RADIUS_KM;
  }

  /** The potential of J2 at a position, over μ/2: by so much, in 1/km, it raises the osculating 1/a. */
  oblatenessPerKm(r: Float64Array): number {
    const s = this.around;
    const perR2 = 1 / (r[0] * r[0] + r[1] * r[1] + r[2] * r[2]);
    const w = r[0] * s[6] + r[1] * s[7] + r[2] * s[8];
    return J2 * EARTH_RADIUS_KM * EARTH_RADIUS_KM * perR2 * Math.sqrt(perR2) * (3 * w * w * perR2 - 1);
  }

  /** In km/s², at a GCRS position. */
  accelerationsInto(r: Float64Array, out: Float64Array): void {
    const { around: s, cos, sin } = this;
    const x = r[0];
    const y = r[1];
    const z = r[2];
    const yx = s[7] * s[11] - s[8] * s[10];
    const yy = s[8] * s[9] - s[6] * s[11];
    const yz = s[6] * s[10] - s[7] * s[9];
    const u = x * s[9] + y * s[10] + z * s[11];
    const v = x * yx + y * yy + z * yz;
    const w = x * s[6] + y * s[7] + z * s[8];

    const perR2 = 1 / (x * x + y * y + z * z);
    const strength = J2 * MU_KM3_S2 * EARTH_RADIUS_KM * EARTH_RADIUS_KM * perR2 * perR2 * Math.sqrt(perR2);
    const outward = 1.5 * strength * (5 * w * w * perR2 - 1);
    for (let i = 0; i < 3; i++) out[OBLATENESS + i] = outward * r[i] - 3 * strength * w * s[6 + i];

    fixed[0] = cos * u + sin * v;
    fixed[1] = cos * v - sin * u;
    fixed[2] = w;
    harmonicsAt(fixed);
    const alongU = cos * fixed[0] - sin * fixed[1];
    const alongV = sin * fixed[0] + cos * fixed[1];
    out[GRAVITY] = alongU * s[9] + alongV * yx + fixed[2] * s[6];
    out[GRAVITY + 1] = alongU * s[10] + alongV * yy + fixed[2] * s[7];
    out[GRAVITY + 2] = alongU * s[11] + alongV * yz + fixed[2] * s[8];

    for (let body = 3; body >= 0; body -= 3) {
      const bx = s[body];
      const by = s[body + 1];
      const bz = s[body + 2];
      const d2 = (bx - x) * (bx - x) + (by - y) * (by - y) + (bz - z) * (bz - z);
      const b2 = bx * bx + by * by + bz * bz;
      const near = 1 / (d2 * Math.sqrt(d2));
      const far = 1 / (b2 * Math.sqrt(b2));
      const mu = body === 0 ? MU_SUN_KM3_S2 : MU_MOON_KM3_S2;
      out[GRAVITY] += mu * ((bx - x) * near - bx * far);
      out[GRAVITY + 1] += mu * ((by - y) * near - by * far);
      out[GRAVITY + 2] += mu * ((bz - z) * near - bz * far);
      if (body === 0) {
        const pressure = PRESSURE_KM3_S2 * near * this.sunlitShare(r);
        out[SUNLIGHT] = pressure * (x - bx);
        out[SUNLIGHT + 1] = pressure * (y - by);
        out[SUNLIGHT + 2] = pressure * (z - bz);
      }
    }
  }
}
