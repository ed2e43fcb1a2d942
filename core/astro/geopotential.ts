// The Earth's gravity beyond its central term and J2, to degree and order 4. It is summed in direction
// cosines (Pines, 1973), which need no angles and are not singular at the poles.
import { EARTH_RADIUS_KM, MU_KM3_S2 } from './constants';

/** EGM96, unnormalised. */
export const J2 = 1.08262668e-3;

const DEGREE = 4;

/** The other terms of EGM96: degree, order, and the fully normalised C and S in millionths. */
export const HARMONICS = [
  [2, 2, 2.43914352398, -1.40016683654],
  [3, 0, 0.957254173792, 0],
  [3, 1, 2.02998882184, 0.248513158716],
  [3, 2, 0.904627768605, -0.619025944205],
  [3, 3, 0.721072657057, 1.41435626958],
  [4, 0, 0.539873863789, 0],
  [4, 1, -0.536321616971, -0.473440265853],
  [4, 2, 0.350694105785, 0.66267157254],
  [4, 3, 0.990771803829, -0.200928369177],
  [4, 4, -0.188560802735, 0.308853169333],
];

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** Tables are by degree and order, with one order to spare. */
const ROW = DEGREE + 2;
const [cosines, sines, legendre] = [0, 1, 2].map(() => new Float64Array((DEGREE + 1) * ROW));
for (const [n, m, c, s] of HARMONICS) {
  const scale = 1e-6 * Math.sqrt(((m > 0 ? 2 : 1) * (2 * n + 1) * factorial(n - m)) / factorial(n + m));
  cosines[n * ROW + m] = scale * c;
  sines[n * ROW + m] = scale * s;
}

/** The m-th derivatives of Legendre's polynomials at the sine of the latitude. */
function fillLegendre(s: number): void {
  const s2 = s * s;
  legendre[2 * ROW + 2] = 3;
  legendre[3 * ROW] = s * (2.5 * s2 - 1.5);
  legendre[3 * ROW + 1] = 7.5 * s2 - 1.5;
  legendre[3 * ROW + 2] = 15 * s;
  legendre[3 * ROW + 3] = 15;
  legendre[4 * ROW] = (4.375 * s2 - 3.75) * s2 + 0.375;
  legendre[4 * ROW + 1] = s * (17.5 * s2 - 7.5);
  legendre[4 * ROW + 2] = 52.5 * s2 - 7.5;
  legendre[4 * ROW + 3] = 105 * s;
  legendre[4 * ROW + 4] = 105;
}

/** Replaces an Earth-fixed position in km by the acceleration there, in km/s². */
export function harmonicsAt(v: Float64Array): void {
  const perR = 1 / Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  const ux = v[0] * perR;
  const uy = v[1] * perR;
  const uz = v[2] * perR;
  fillLegendre(uz);
  const ratio = EARTH_RADIUS_KM * perR;
  let x = 0;
  let y = 0;
  let z = 0;
  let radial = 0;
  // (ux + i uy) to the powers m and m − 1.
  let real = 1;
  let imaginary = 0;
  let lastReal = 0;
  let lastImaginary = 0;
  for (let m = 0; m <= DEGREE; m++) {
    let n = m === 2 ? 2 : Math.max(3, m);
    let strength = n === 2 ? 1 : n === 3 ? ratio : ratio * ratio;
    for (; n <= DEGREE; n++, strength *= ratio) {
      const at = n * ROW + m;
      const c = strength * cosines[at];
      const s = strength * sines[at];
      const term = c * real + s * imaginary;
      x += m * legendre[at] * (c * lastReal + s * lastImaginary);
      y += m * legendre[at] * (s * lastReal - c * lastImaginary);
      z += legendre[at + 1] * term;
      radial -= (n + m + 1) * legendre[at] * term;
    }
    lastReal = real;
    lastImaginary = imaginary;
    real = ux * lastReal - uy * lastImaginary;
    imaginary = ux * lastImaginary + uy * lastReal;
  }
  radial -= uz * z;
  const scale = MU_KM3_S2 * perR * perR * ratio * ratio;
  v[0] = scale * (x + radial * ux);
  v[1] = scale * (y + radial * uy);
  v[2] = scale * (z + radial * uz);
}
