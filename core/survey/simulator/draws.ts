import { DEG } from '../../astro/constants';
import type { Vector3 } from '../../astro/records';
import { direction } from '../../astro/vector';
import type { Random } from '../../inference/random';

export const between = (random: Random, low: number, high: number): number =>
  low + (high - low) * random.uniform();

export const logNormal = (random: Random, median: number, sigmaDex: number): number =>
  median * 10 ** (sigmaDex * random.normal());

export const oneOf = <T>(random: Random, items: readonly T[]): T => items[random.below(items.length)];

export const anyDirection = (random: Random): Vector3 =>
  direction(between(random, 0, 360), Math.asin(between(random, -1, 1)) / DEG);

/** Counts arrivals in unit time, which unlike a product of uniforms cannot underflow. */
export function poisson(random: Random, mean: number): number {
  let count = 0;
  for (let time = -Math.log(random.uniform()); time < mean; time -= Math.log(random.uniform())) count++;
  return count;
}

export function shuffle<T>(random: Random, items: T[]): T[] {
  for (let i = items.length - 1; i > 0; i--) {
    const j = random.below(i + 1);
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}
