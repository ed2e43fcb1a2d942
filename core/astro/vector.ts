import { DEG, TWO_PI } from './constants';
import type { Vector3 } from './records';

/** Three rows. */
export type Matrix3 = [Vector3, Vector3, Vector3];

export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector3): number => Math.sqrt(dot(a, a));
export const scale = (a: Vector3, by: number): Vector3 => [a[0] * by, a[1] * by, a[2] * by];
export const unit = (a: Vector3): Vector3 => scale(a, 1 / norm(a));

/** a + times · b. */
export function add(a: Vector3, b: Vector3, times = 1): Vector3 {
  return [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];
}

export const subtract = (a: Vector3, b: Vector3): Vector3 => add(a, b, -1);

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** In radians; accurate for tiny angles too. */
export const angleBetween = (a: Vector3, b: Vector3): number => Math.atan2(norm(cross(a, b)), dot(a, b));

export const rotate = (m: Matrix3, v: Vector3): Vector3 => [dot(m[0], v), dot(m[1], v), dot(m[2], v)];

export function transpose(m: Matrix3): Matrix3 {
  const column = (j: number): Vector3 => [m[0][j], m[1][j], m[2][j]];
  return [column(0), column(1), column(2)];
}

export function multiply(a: Matrix3, b: Matrix3): Matrix3 {
  const columns = transpose(b);
  return [rotate(columns, a[0]), rotate(columns, a[1]), rotate(columns, a[2])];
}

/** Turns a vector anticlockwise about z. */
export function turnAboutZ(angleRad: number): Matrix3 {
  const c = Math.cos(angleRad);
  const s = Math.sin(angleRad);
  return [
    [c, -s, 0],
    [s, c, 0],
    [0, 0, 1],
  ];
}

/** Into [0, 2π). */
export const wrapPositive = (rad: number): number => rad - TWO_PI * Math.floor(rad / TWO_PI);
/** Into [−π, π). */
export const wrapSigned = (rad: number): number => rad - TWO_PI * Math.floor(rad / TWO_PI + 0.5);

export function direction(raDeg: number, decDeg: number): Vector3 {
  const cosDec = Math.cos(decDeg * DEG);
  return [cosDec * Math.cos(raDeg * DEG), cosDec * Math.sin(raDeg * DEG), Math.sin(decDeg * DEG)];
}

export function toRaDec(v: Vector3): { raDeg: number; decDeg: number } {
  return {
    raDeg: wrapPositive(Math.atan2(v[1], v[0])) / DEG,
    decDeg: Math.atan2(v[2], Math.sqrt(v[0] * v[0] + v[1] * v[1])) / DEG,
  };
}

/** Unit vectors towards increasing right ascension and declination at the unit vector `u`. */
export function skyAxes(u: Vector3): { east: Vector3; north: Vector3 } {
  const across = Math.sqrt(u[0] * u[0] + u[1] * u[1]);
  const east: Vector3 = across > 0 ? [-u[1] / across, u[0] / across, 0] : [0, 1, 0];
  return { east, north: cross(u, east) };
}
