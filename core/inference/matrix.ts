// Small symmetric matrices for hot loops. Each is stored by rows with a stride of DIM, whatever its
// size, and only its lower triangle is read.

/** The parameters of a fit: the element vector (ν, h, k, λ, p, q), then the area-to-mass ratio. */
export const DIM = 7;

export const newVector = (): Float64Array => new Float64Array(DIM);
export const newMatrix = (): Float64Array => new Float64Array(DIM * DIM);

/** Replaces the leading block by its Cholesky factor L and returns ln det L; NaN if there is none. */
export function cholesky(m: Float64Array, size: number): number {
  let determinant = 1;
  for (let j = 0; j < size; j++) {
    const row = j * DIM;
    let pivot = m[row + j];
    for (let k = 0; k < j; k++) pivot -= m[row + k] * m[row + k];
    if (!(pivot > 0)) return NaN;
    const root = Math.sqrt(pivot);
    const inverse = 1 / root;
    m[row + j] = root;
    determinant *= root;
    for (let other = row + DIM; other < size * DIM; other += DIM) {
      let value = m[other + j];
      for (let k = 0; k < j; k++) value -= m[other + k] * m[row + k];
      m[other + j] = value * inverse;
    }
  }
  return Math.log(determinant);
}

/** Replaces v by L⁻¹v and returns its squared length. */
export function forwardSolve(factor: Float64Array, v: Float64Array, size: number): number {
  let squared = 0;
  for (let i = 0; i < size; i++) {
    let value = v[i];
    for (let k = 0; k < i; k++) value -= factor[i * DIM + k] * v[k];
    value /= factor[i * DIM + i];
    v[i] = value;
    squared += value * value;
  }
  return squared;
}

/** Replaces v by L⁻ᵀv. */
export function backSolve(factor: Float64Array, v: Float64Array, size: number): void {
  for (let i = size - 1; i >= 0; i--) {
    let value = v[i];
    for (let k = i + 1; k < size; k++) value -= factor[k * DIM + i] * v[k];
    v[i] = value / factor[i * DIM + i];
  }
}

const inverseFactor = newMatrix();

/** Writes both triangles of (LLᵀ)⁻¹, in the rows and columns from `first` on. */
export function covarianceInto(factor: Float64Array, out: Float64Array, first = 0): void {
  for (let j = first; j < DIM; j++) {
    for (let i = j; i < DIM; i++) {
      let value = i === j ? 1 : 0;
      for (let k = j; k < i; k++) value -= factor[i * DIM + k] * inverseFactor[k * DIM + j];
      inverseFactor[i * DIM + j] = value / factor[i * DIM + i];
    }
  }
  for (let i = first; i < DIM; i++) {
    for (let j = first; j <= i; j++) {
      let value = 0;
      for (let k = i; k < DIM; k++) value += inverseFactor[k * DIM + i] * inverseFactor[k * DIM + j];
      out[i * DIM + j] = out[j * DIM + i] = value;
    }
  }
}

/** The product of the `DIM` numbers from a[i] on with those from b[j] on. */
export function dotRows(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return (
    a[i] * b[j] +
    a[i + 1] * b[j + 1] +
    a[i + 2] * b[j + 2] +
    a[i + 3] * b[j + 3] +
    a[i + 4] * b[j + 4] +
    a[i + 5] * b[j + 5] +
    a[i + 6] * b[j + 6]
  );
}

/** Takes `scale` times `v` from the row that starts at a[i]. */
export function subtractScaled(a: Float64Array, i: number, v: Float64Array, scale: number): void {
  a[i] -= scale * v[0];
  a[i + 1] -= scale * v[1];
  a[i + 2] -= scale * v[2];
  a[i + 3] -= scale * v[3];
  a[i + 4] -= scale * v[4];
  a[i + 5] -= scale * v[5];
  a[i + 6] -= scale * v[6];
}

/** A copy that, for so few numbers, is quicker than `set`. */
export function copyVector(from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < DIM; i++) to[i] = from[i];
}
