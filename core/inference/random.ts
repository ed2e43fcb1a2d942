import seedrandom from 'seedrandom';
import { TWO_PI } from '../astro/constants';

/**
 * A stream that depends on its seed and its name alone, so that work can be shared out in any way.
 * It keeps no spare normal: the draws that follow depend only on the generator's state.
 */
export class Random {
  private readonly generator: seedrandom.PRNG;

  constructor(seed: number, stream = '') {
    this.generator = seedrandom.xor4096(`${seed}/${stream}`);
  }

  /** In (0, 1), on a grid of 2⁻³². */
  uniform(): number {
    return ((this.generator.int32() >>> 0) + 0.5) / 2 ** 32;
  }

  /** From 0 to `count` − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Leva's ratio of uniforms (1992), which seldom needs a logarithm. */
  normal(): number {
    for (;;) {
      const u = this.uniform();
      const v = 1.7156 * (this.uniform() - 0.5);
      const x = u - 0.449871;
      const y = Math.abs(v) + 0.386595;
      const q = x * x + y * (0.196 * y - 0.25472 * x);
      if (q < 0.27597 || (q <= 0.27846 && v * v <= -4 * u * u * Math.log(u))) return v / u;
    }
  }

  angleRad(): number {
    return TWO_PI * this.uniform();
  }

  /** With unit scale, by Marsaglia and Tsang (2000). */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const z = this.normal();
      const v = (1 + z / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < 0.5 * z * z + d - d * v + d * Math.log(v)) return d * v;
    }
  }
}
