// The steps of a Kalman filter on the parameters of an orbit. Covariances here have both triangles filled.
import type { Kicks } from '../../../astro/unmodelled';
import { DIM, dotRows, newMatrix, newVector, subtractScaled } from '../../matrix';

const [NU, LAMBDA] = [0, 3];
const before = newVector();

/** Kepler motion while the Earth turns by `sweptRad`: a change of ν becomes one of λ. */
export function shear(c: Float64Array, sweptRad: number): void {
  for (let j = 0; j < DIM; j++) c[LAMBDA * DIM + j] += sweptRad * c[NU * DIM + j];
  for (let j = 0; j < DIM; j++) c[j * DIM + LAMBDA] += sweptRad * c[j * DIM + NU];
}

/** Adds to the six numbers v[at], v[at + stride], … their product with the slopes from `slopes[from]` on. */
export function turnVector(
  v: Float64Array,
  at: number,
  stride: number,
  slopes: Float64Array,
  from: number,
): void {
  for (let j = 0; j < 6; j++) before[j] = v[at + j * stride];
  for (let j = 0; j < 6; j++) for (let i = 0; i < 6; i++) v[at + i * stride] += slopes[from++] * before[j];
}

export function turnCovariance(c: Float64Array, slopes: Float64Array, from: number): void {
  for (let j = 0; j < DIM; j++) turnVector(c, j, DIM, slopes, from);
  for (let j = 0; j < DIM; j++) turnVector(c, j * DIM, 1, slopes, from);
}

/** Adds `times` the variances of `kicks`, which come at unknown moments while the Earth turns by `sweptRad`. */
export function addKicks(c: Float64Array, kicks: Kicks, times: number, sweptRad: number): void {
  const { drag } = kicks;
  for (let i = 0; i < 3; i++) {
    const own = times * (i === NU ? kicks.nu * kicks.nu : kicks.e * kicks.e);
    const withNu = times * drag[i] * drag[NU] + (i === NU ? own : 0);
    c[i * DIM + i] += own;
    for (let j = 0; j < 3; j++) c[i * DIM + j] += times * drag[i] * drag[j];
    c[i * DIM + LAMBDA] += 0.5 * sweptRad * withNu;
    c[LAMBDA * DIM + i] += 0.5 * sweptRad * withNu;
    if (i === NU) c[LAMBDA * DIM + LAMBDA] += (sweptRad * sweptRad * withNu) / 3;
  }
  c[LAMBDA * DIM + LAMBDA] += times * kicks.lambda * kicks.lambda;
  c[4 * DIM + 4] += times * kicks.plane * kicks.plane;
  c[5 * DIM + 5] += times * kicks.plane * kicks.plane;
}

/**
 * Takes in one measurement of unit error, whose derivatives are `rows[at]` on. It writes the gain, and
 * returns the variance that the measurement had beforehand.
 */
export function absorb(c: Float64Array, rows: Float64Array, at: number, gain: Float64Array): number {
  for (let i = 0; i < DIM; i++) before[i] = dotRows(c, i * DIM, rows, at);
  const variance = 1 + Math.max(0, dotRows(before, 0, rows, at));
  for (let i = 0; i < DIM; i++) subtractScaled(c, i * DIM, before, (gain[i] = before[i] / variance));
  return variance;
}

const product = newMatrix();

/** Replaces the covariance of x by that of `map` · x. */
export function transform(c: Float64Array, map: Float64Array): void {
  for (let i = 0; i < DIM; i++)
    for (let j = 0; j < DIM; j++) product[i * DIM + j] = dotRows(map, i * DIM, c, j * DIM);
  for (let i = 0; i < DIM; i++)
    for (let j = 0; j <= i; j++) c[i * DIM + j] = c[j * DIM + i] = dotRows(product, i * DIM, map, j * DIM);
}
