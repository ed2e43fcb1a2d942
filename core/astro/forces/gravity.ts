// The Earth's gravity to degree and order 4, from EGM96.
import { EARTH_RADIUS_KM, MU_KM3_S2 } from '../constants';

/** The terms besides J2: degree, order, and the fully normalised C and S in millionths. */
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

/** By degree, Legendre's polynomial and its derivatives at uz, the sine of the latitude. */
const LEGENDRE: Record<number, string[]> = {
  2: ['', '', '3', '0'],
  3: ['uz * (2.5 * uz2 - 1.5)', '7.5 * uz2 - 1.5', '15 * uz', '15', '0'],
  4: [
    '(4.375 * uz2 - 3.75) * uz2 + 0.375',
    'uz * (17.5 * uz2 - 7.5)',
    '52.5 * uz2 - 7.5',
    '105 * uz',
    '105',
    '0',
  ],
};

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

function term([n, m, ...normalised]: number[]): string {
  const scale = 1e-6 * Math.sqrt(((m > 0 ? 2 : 1) * (2 * n + 1) * factorial(n - m)) / factorial(n + m));
  const [c, s] = normalised.map((value) => scale * value);
  const tesseral = `
    pullX = pullX + size * (${m * c} * re${m - 1} + ${m * s} * im${m - 1})
    pullY = pullY + size * (${m * s} * re${m - 1} - ${m * c} * im${m - 1})`;
  return `
    size = strength${n} * (${LEGENDRE[n][m]})
    wave = ${c} * re${m} + ${s} * im${m}
    pullZ = pullZ + strength${n} * (${LEGENDRE[n][m + 1]}) * wave
    pullOut = pullOut - ${n + m + 1} * size * wave
    ${m > 0 ? tesseral : ''}`;
}

/**
 * Formulas for the acceleration by those terms, in km/s², as pullX, pullY and pullZ. They need the Earth-fixed
 * unit vector ux, uy, uz and perR, one over the distance. Direction cosines (Pines, 1973) need no angles.
 */
export const HARMONIC_PULL = `
  uz2 = uz * uz
  ratio = ${EARTH_RADIUS_KM} * perR
  strength2 = ${MU_KM3_S2} * perR * perR * ratio * ratio
  strength3 = strength2 * ratio
  strength4 = strength3 * ratio
  # The powers of ux + i uy.
  re0 = 1
  im0 = 0
  re1 = ux
  im1 = uy
  ${[2, 3, 4].map((m) => `re${m} = ux * re${m - 1} - uy * im${m - 1}\nim${m} = ux * im${m - 1} + uy * re${m - 1}`).join('\n')}
  pullX = 0
  pullY = 0
  pullZ = 0
  pullOut = 0
  ${HARMONICS.map(term).join('')}
  pullOut = pullOut - uz * pullZ
  pullX = pullX + pullOut * ux
  pullY = pullY + pullOut * uy
  pullZ = pullZ + pullOut * uz`;
