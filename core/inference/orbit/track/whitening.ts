// Errors that several measurements share, taken out so that what is left is independent again.

/** Replaces the misses from `start` on by r − u (u·r), for each of the vectors u in turn. */
export function whiten(misses: number[] | Float64Array, start: number, vectors: readonly number[][]): void {
  for (const vector of vectors) {
    let along = 0;
    for (let i = 0; i < vector.length; i++) along += vector[i] * misses[start + i];
    for (let i = 0; i < vector.length; i++) misses[start + i] -= along * vector[i];
  }
}

/**
 * Each column is what one standard deviation of a shared error does to measurements of unit error. Gives
 * the vectors for `whiten`, and the log of the factor by which those errors lower the likelihood's peak.
 */
export function whiteningVectors(columns: readonly number[][]): { vectors: number[][]; lnFactor: number } {
  const vectors: number[][] = [];
  let lnFactor = 0;
  for (const column of columns.map((each) => [...each])) {
    whiten(column, 0, vectors);
    const size2 = column.reduce((total, value) => total + value * value, 0);
    if (!(size2 > 0)) continue;
    const gain = Math.sqrt((1 - 1 / Math.sqrt(1 + size2)) / size2);
    vectors.push(column.map((value) => value * gain));
    lnFactor -= 0.5 * Math.log1p(size2);
  }
  return { vectors, lnFactor };
}
