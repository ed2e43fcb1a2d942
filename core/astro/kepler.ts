// Kepler motion on flat arrays, for hot loops. An element vector is (ν, h, k, λ, p, q), where ν is the
// mean motion in units of the Earth's rotation rate: the phase of an orbit is linear in it, so fits
// across many revolutions stay well behaved. Formulas: Broucke and Cefola (1972).
import { EARTH_RATE_RAD_S, GEO_RADIUS_KM, MU_KM3_S2, TWO_PI } from './constants';

export const semiMajorAxisKm = (nu: number): number => GEO_RADIUS_KM / Math.cbrt(nu * nu);
export const relativeMeanMotion = (aKm: number): number => (GEO_RADIUS_KM / aKm) ** 1.5;

/** Below this angle the series in `solve` give sine and cosine to the last bit. */
const SMALL_RAD = 0.06;

/** An iteration may go on from any nearby angle, so it takes one whose sine and cosine are tabulated. */
const GRID = 512;
const GRID_RAD = TWO_PI / GRID;
const SINES = Float64Array.from({ length: GRID }, (_, i) => Math.sin(i * GRID_RAD));

/** One ellipse and a place on it, held in fields so that nothing is allocated. */
export class Ellipse {
  nu = 0.5;
  aKm = 0.5;
  rateRadS = 0.5;
  h = 0.5;
  k = 0.5;
  p = 0.5;
  q = 0.5;
  /** √(1 − e²). */
  b = 0.5;
  /** The axes of the equinoctial frame: f and g span the plane, w is its pole. */
  fx = 0.5;
  fy = 0.5;
  fz = 0.5;
  gx = 0.5;
  gy = 0.5;
  gz = 0.5;
  wx = 0.5;
  wy = 0.5;
  wz = 0.5;
  /** Position (km) and velocity (km/s) along f and g. */
  x = 0.5;
  y = 0.5;
  vx = 0.5;
  vy = 0.5;
  rKm = 0.5;
  /** The last eccentric longitude, from which a nearby one is quickly found. */
  private eccentric = 0.5;
  private sin = 0.5;
  private cos = 0.5;
  private warm = false;

  /** False unless the elements describe an ellipse. Results never depend on an earlier `set`. */
  set(elements: Float64Array): boolean {
    this.warm = false;
    this.nu = NaN;
    return this.adjust(elements);
  }

  /** As `set`, for elements near the present ones. */
  adjust(elements: Float64Array): boolean {
    const nu = elements[0];
    const h = (this.h = elements[1]);
    const k = (this.k = elements[2]);
    const p = (this.p = elements[4]);
    const q = (this.q = elements[5]);
    const b2 = 1 - h * h - k * k;
    if (!(nu > 0 && b2 > 1e-4)) return false;
    const change = nu / this.nu - 1;
    if (Math.abs(change) < 1e-4) this.aKm *= 1 + change * (-2 / 3 + change * (5 / 9 - (change * 40) / 81));
    else this.aKm = semiMajorAxisKm(nu);
    this.nu = nu;
    this.rateRadS = nu * EARTH_RATE_RAD_S;
    this.b = Math.sqrt(b2);
    const s = 1 / (1 + p * p + q * q);
    this.fx = s * (1 - p * p + q * q);
    this.fy = this.gx = 2 * s * p * q;
    this.fz = -2 * s * p;
    this.gy = s * (1 + p * p - q * q);
    this.gz = 2 * s * q;
    this.wx = 2 * s * p;
    this.wy = -2 * s * q;
    this.wz = s * (1 - p * p - q * q);
    return true;
  }

  /** Solves Kepler's equation λ = F + h cos F − k sin F and moves to that place. */
  solve(lambdaRad: number): void {
    const { h, k, aKm } = this;
    let { eccentric, sin, cos } = this;
    if (!this.warm || Math.abs(lambdaRad - (eccentric + h * cos - k * sin)) > SMALL_RAD) {
      const node = Math.round(lambdaRad * (1 / GRID_RAD)) | 0;
      eccentric = node * GRID_RAD;
      sin = SINES[node & (GRID - 1)];
      cos = SINES[(node + GRID / 4) & (GRID - 1)];
      this.warm = true;
    }
    for (let iteration = 0; iteration < 40; iteration++) {
      const bend = k * sin - h * cos;
      const miss = eccentric - bend - lambdaRad;
      const slope = 1 - h * sin - k * cos;
      // Halley's step, kept within a radian, which converges for every e below 1.
      const step = Math.max(
        -1,
        Math.min(1, -miss / Math.max(0.5 * slope, slope - (0.5 * miss * bend) / slope)),
      );
      eccentric += step;
      if (Math.abs(step) < SMALL_RAD) {
        const s2 = step * step;
        const stepSin = step * (1 - s2 * (1 / 6 - s2 * (1 / 120 - s2 * (1 / 5040))));
        const stepCos = 1 - s2 * (0.5 - s2 * (1 / 24 - s2 * (1 / 720 - s2 * (1 / 40320))));
        const turned = sin * stepCos + cos * stepSin;
        cos = cos * stepCos - sin * stepSin;
        sin = turned;
        if (Math.abs(step) < 1e-4 * slope) break;
      } else {
        const node = Math.round(eccentric * (1 / GRID_RAD)) | 0;
        eccentric = node * GRID_RAD;
        sin = SINES[node & (GRID - 1)];
        cos = SINES[(node + GRID / 4) & (GRID - 1)];
      }
    }
    this.eccentric = eccentric;
    this.sin = sin;
    this.cos = cos;
    const beta = 1 / (1 + this.b);
    const hk = h * k * beta;
    const hh = 1 - h * h * beta;
    const kk = 1 - k * k * beta;
    this.x = aKm * (hh * cos + hk * sin - k);
    this.y = aKm * (kk * sin + hk * cos - h);
    this.rKm = aKm * (1 - k * cos - h * sin);
    const speed = (this.rateRadS * aKm * aKm) / this.rKm;
    this.vx = speed * (hk * cos - hh * sin);
    this.vy = speed * (kk * cos - hk * sin);
  }

  get eccentricRad(): number {
    return this.eccentric;
  }

  /** The mean longitude less the eccentric one. */
  get bendRad(): number {
    return this.h * this.cos - this.k * this.sin;
  }

  /** Writes GCRS position and velocity. */
  stateInto(out: Float64Array): void {
    const { x, y, vx, vy } = this;
    out[0] = x * this.fx + y * this.gx;
    out[1] = x * this.fy + y * this.gy;
    out[2] = x * this.fz + y * this.gz;
    out[3] = vx * this.fx + vy * this.gx;
    out[4] = vx * this.fy + vy * this.gy;
    out[5] = vx * this.fz + vy * this.gz;
  }
}

/** The cosine and sine of the eccentric longitude that `eccentricLongitudeAt` last gave. */
const found = new Float64Array(2);

/** At the place (x, y) km in the plane of the ellipse with these a, h and k. */
export function eccentricLongitudeAt(x: number, y: number, aKm: number, h: number, k: number): number {
  const b = Math.sqrt(1 - h * h - k * k);
  const beta = 1 / (1 + b);
  found[0] = k + ((1 - k * k * beta) * x - h * k * beta * y) / (aKm * b);
  found[1] = h + ((1 - h * h * beta) * y - h * k * beta * x) / (aKm * b);
  return Math.atan2(found[1], found[0]);
}

export function meanLongitudeAt(x: number, y: number, aKm: number, h: number, k: number): number {
  return eccentricLongitudeAt(x, y, aKm, h, k) + h * found[0] - k * found[1];
}

/** Position and velocity to an element vector. False for an unbound or exactly retrograde orbit. */
export function elementsInto(state: Float64Array, out: Float64Array): boolean {
  const rx = state[0];
  const ry = state[1];
  const rz = state[2];
  const vx = state[3];
  const vy = state[4];
  const vz = state[5];
  const r = Math.sqrt(rx * rx + ry * ry + rz * rz);
  const inverseA = 2 / r - (vx * vx + vy * vy + vz * vz) / MU_KM3_S2;
  const lx = ry * vz - rz * vy;
  const ly = rz * vx - rx * vz;
  const lz = rx * vy - ry * vx;
  const spin = Math.sqrt(lx * lx + ly * ly + lz * lz);
  if (!(inverseA > 0 && spin + lz > 1e-9 * spin)) return false;
  const p = lx / (spin + lz);
  const q = -ly / (spin + lz);
  const s = 1 / (1 + p * p + q * q);
  const x = s * ((1 - p * p + q * q) * rx + 2 * p * q * ry - 2 * p * rz);
  const y = s * (2 * p * q * rx + (1 + p * p - q * q) * ry + 2 * q * rz);
  const alongF = s * ((1 - p * p + q * q) * vx + 2 * p * q * vy - 2 * p * vz);
  const alongG = s * (2 * p * q * vx + (1 + p * p - q * q) * vy + 2 * q * vz);
  const k = (spin * alongG) / MU_KM3_S2 - x / r;
  const h = (-spin * alongF) / MU_KM3_S2 - y / r;
  if (!(h * h + k * k < 1)) return false;
  const ratio = GEO_RADIUS_KM * inverseA;
  out[0] = ratio * Math.sqrt(ratio);
  out[1] = h;
  out[2] = k;
  out[3] = meanLongitudeAt(x, y, 1 / inverseA, h, k);
  out[4] = p;
  out[5] = q;
  return true;
}
