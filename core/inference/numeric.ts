import type { Estimate } from './types';

export const LN_TWO_PI = Math.log(2 * Math.PI);

export function lnSum(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export function mean(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total / values.length;
}

/** Of a sample, so divided by n − 1. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2;
  return total / (values.length - 1);
}

export function normalDensity(offset: number, variance: number): number {
  return Math.exp((-0.5 * offset * offset) / variance) / Math.sqrt(2 * Math.PI * variance);
}

/** The standard normal distribution function, within 1e-5 (Abramowitz and Stegun 26.2.16). */
export function normalShareBelow(z: number): number {
  if (z > 6) return 1;
  const t = 1 / (1 + 0.33267 * Math.abs(z));
  const tail = normalDensity(z, 1) * t * (0.4361836 + t * (-0.1201676 + t * 0.937298));
  return z < 0 ? tail : 1 - tail;
}

/** The density in the plane, at `distance` from the centre, of a circle blurred by a round Gaussian. */
export function ringDensity(distance: number, radius: number, variance: number): number {
  const exponent = (0.5 * (distance - radius) * (distance - radius)) / variance;
  if (exponent > 200) return 0;
  const x = (distance * radius) / variance;
  // I₀(x) e⁻ˣ within 0.05%, after Olivares, Martin and Valero (2018).
  const bessel =
    ((x > 12 ? 0.5 : 0.5 + 0.5 * Math.exp(-2 * x)) * (1 + 0.24273 * x * x)) /
    (Math.sqrt(Math.sqrt(1 + (x * x) / 4)) * (1 + 0.43023 * x * x));
  return (Math.exp(-exponent) * bessel) / (2 * Math.PI * variance);
}

/** The value below which `share` of the ascending `sorted` lies. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const place = share * (sorted.length - 1);
  const low = Math.floor(place);
  return sorted[low] + (place - low) * (sorted[Math.min(low + 1, sorted.length - 1)] - sorted[low]);
}

/**
 * Of equally weighted draws, which it sorts, and which are worth `effective` independent ones. The interval
 * is a little wider than their own central 90%, so that it holds a further draw nine times in ten.
 */
export function estimateOf(draws: Float64Array, effective = draws.length): Estimate {
  draws.sort();
  const tail = Math.max(0, 0.05 - 0.9 / (Math.min(effective, draws.length) + 1));
  return {
    mean: mean(draws),
    sd: Math.sqrt(variance(draws) || 0),
    low: quantile(draws, tail),
    high: quantile(draws, 1 - tail),
  };
}

/** The index of the first running total above `value`. */
export function searchTotals(totals: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = totals.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (totals[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
