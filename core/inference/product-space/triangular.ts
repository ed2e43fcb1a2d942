// Lower-triangular matrices of the orbit vector's size, stored by rows.
import { ORBIT_WIDTH } from './likelihood';

const N = ORBIT_WIDTH;

export type Triangular = Float64Array;

/**
 * The L with L Lᵀ = A Aᵀ, for the `N` rows of A, which are overwritten. Modified Gram-Schmidt never forms
 * A Aᵀ, whose condition passes 1e16 for an arc of several nights. Null if the rows are dependent.
 */
export function triangularFactor(rows: Float64Array[]): Triangular | null {
  const factor = new Float64Array(N * N);
  for (let i = 0; i < N; i++) {
    const row = rows[i];
    let size2 = 0;
    for (let at = 0; at < row.length; at++) size2 += row[at] * row[at];
    if (!(size2 > 0 && size2 < Infinity)) return null;
    const size = Math.sqrt(size2);
    factor[i * N + i] = size;
    for (let j = i + 1; j < N; j++) {
      const later = rows[j];
      let along = 0;
      for (let at = 0; at < row.length; at++) along += later[at] * row[at];
      factor[j * N + i] = along / size;
      const share = along / size2;
      for (let at = 0; at < row.length; at++) later[at] -= share * row[at];
    }
  }
  return factor;
}

/** Replaces `vector` by L⁻¹ `vector`. */
export function solveLower(factor: Triangular, vector: Float64Array): Float64Array {
  for (let i = 0; i < N; i++) {
    for (let j = 0; j < i; j++) vector[i] -= factor[i * N + j] * vector[j];
    vector[i] /= factor[i * N + i];
  }
  return vector;
}

/** Replaces `vector` by L⁻ᵀ `vector`. */
export function solveTransposed(factor: Triangular, vector: Float64Array): Float64Array {
  for (let i = N - 1; i >= 0; i--) {
    for (let j = i + 1; j < N; j++) vector[i] -= factor[j * N + i] * vector[j];
    vector[i] /= factor[i * N + i];
  }
  return vector;
}

/** `origin` + `times` · L `vector`. */
export function offsetBy(
  origin: Float64Array,
  factor: Triangular,
  vector: Float64Array,
  times: number,
): Float64Array {
  const moved = origin.slice();
  for (let i = 0; i < N; i++) for (let j = 0; j <= i; j++) moved[i] += times * factor[i * N + j] * vector[j];
  return moved;
}

export function lnDeterminant(factor: Triangular): number {
  let sum = 0;
  for (let i = 0; i < N; i++) sum += Math.log(factor[i * N + i]);
  return sum;
}
