import { describe, expect, it } from 'vitest';
import { countFlips, effectiveSampleSize, splitRhat } from '../../../core/inference/diagnostics';
import { Random } from '../../../core/inference/random';

/** Four stationary first-order autoregressions, whose correlation time is (1 + φ) / (1 − φ). */
function autoregressions(phi: number, length = 4000) {
  return [0, 1, 2, 3].map((chain) => {
    const random = new Random(1, `chain ${chain}`);
    let value = random.normal();
    return Array.from({ length }, () => (value = phi * value + Math.sqrt(1 - phi * phi) * random.normal()));
  });
}

describe('the effective sample size', () => {
  it.each([0, 0.5, 0.9, -0.3])('follows the theory for a correlation of %f', (phi) => {
    const ratio = effectiveSampleSize(autoregressions(phi, 25_000))! / ((100_000 * (1 - phi)) / (1 + phi));
    expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
  });

  it('follows the theory for a very slow chain', () => {
    const ratio = effectiveSampleSize(autoregressions(0.992, 80_000))! / ((320_000 * 0.008) / 1.992);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
  });

  it('follows the theory for a selector that flips one time in ten', () => {
    const random = new Random(2);
    const chains = [0, 1, 0, 1].map((state) =>
      Array.from({ length: 5000 }, () => (state ^= +(random.uniform() < 0.1))),
    );
    expect(Math.abs(effectiveSampleSize(chains)! / (20_000 / 9) - 1)).toBeLessThan(0.15);
    expect(Math.abs(countFlips(chains) - 2000)).toBeLessThan(150);
  });
});

describe('R-hat', () => {
  const mixed = autoregressions(0.5);
  const withFirst = (change: (value: number, i: number) => number) => [
    mixed[0].map(change),
    ...mixed.slice(1),
  ];

  it('is near 1 for chains that agree, whatever their tails', () => {
    expect(splitRhat(mixed)).toBeLessThan(1.005);
    expect(splitRhat(mixed.map((chain) => chain.map((value) => Math.sinh(5 * value))))).toBeLessThan(1.005);
  });

  it('sees a chain that is shifted, one that is wider, and a drift that all share', () => {
    expect(splitRhat(withFirst((value) => value + 1))).toBeGreaterThan(1.05);
    expect(splitRhat(withFirst((value) => 3 * value))).toBeGreaterThan(1.05);
    expect(splitRhat(mixed.map((chain) => chain.map((value, i) => value + i / 2000)))).toBeGreaterThan(1.05);
  });

  it('is never reassuring about chains that did not move', () => {
    const [zeros, ones] = [new Uint8Array(50), new Uint8Array(50).fill(1)];
    expect(splitRhat([ones, ones])).toBeNull();
    expect(effectiveSampleSize([ones, ones])).toBeNull();
    expect(splitRhat([zeros, ones])).toBe(Infinity);
    expect(splitRhat([[1, 2, 3]])).toBeNull();
    expect(splitRhat([])).toBeNull();
  });
});
