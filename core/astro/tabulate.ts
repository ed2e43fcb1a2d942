import type { Instant } from './time';

/** Writes a function's values at `time` into `out`. */
export type Tabulated = (time: Instant, out: Float64Array) => void;

/**
 * Makes a slow, smooth function of time cheap by cubic interpolation on a fixed grid that is filled on
 * demand. The grid does not depend on the order of the calls, so neither do the results.
 */
export function tabulate(stepS: number, valuesAt: (time: Instant) => number[]): Tabulated {
  const nodes = new Map<number, Float64Array>();
  const node = (index: number): Float64Array => {
    let values = nodes.get(index);
    if (!values) nodes.set(index, (values = Float64Array.from(valuesAt(index * stepS))));
    return values;
  };
  let cell = NaN;
  let around: Float64Array[] = [];
  const cells = new Map<number, Float64Array[]>();
  return (time, out) => {
    const index = Math.floor(time / stepS);
    if (index !== cell) {
      let found = cells.get(index);
      if (!found) cells.set(index, (found = [-1, 0, 1, 2].map((offset) => node(index + offset))));
      around = found;
      cell = index;
    }
    const u = time / stepS - index;
    const w0 = (-u * (u - 1) * (u - 2)) / 6;
    const w1 = ((u + 1) * (u - 1) * (u - 2)) / 2;
    const w2 = (-(u + 1) * u * (u - 2)) / 2;
    const w3 = ((u + 1) * u * (u - 1)) / 6;
    const a = around[0];
    const b = around[1];
    const c = around[2];
    const d = around[3];
    for (let i = 0; i < a.length; i++) out[i] = w0 * a[i] + w1 * b[i] + w2 * c[i] + w3 * d[i];
  };
}
