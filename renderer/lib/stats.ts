export function median(values: readonly number[]): number | undefined {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** The least and greatest values once a share of each tail is dropped. */
export function bulkRange(values: readonly number[], tail: number): number[] {
  const sorted = Float64Array.from(values).sort();
  const dropped = Math.floor(tail * sorted.length);
  return sorted.length > 0 ? [sorted[dropped], sorted[sorted.length - 1 - dropped]] : [];
}
