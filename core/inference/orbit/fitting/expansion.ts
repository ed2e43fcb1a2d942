import { copyVector, DIM, newMatrix, newVector } from '../../matrix';

/** The log likelihood near x is lnPeak − χ²/2, where χ²(x + δ) ≈ chi2 − 2 pull·δ + δᵀ information δ. */
export class Expansion {
  readonly x = newVector();
  lnPeak = 0.5;
  chi2 = 0.5;
  readonly pull = newVector();
  /** Its lower triangle. */
  readonly information = newMatrix();

  copy(from: Expansion): void {
    copyVector(from.x, this.x);
    copyVector(from.pull, this.pull);
    this.information.set(from.information);
    this.lnPeak = from.lnPeak;
    this.chi2 = from.chi2;
  }

  clear(x: Float64Array): void {
    copyVector(x, this.x);
    this.pull.fill(0);
    this.information.fill(0);
  }

  /** Adds a measurement that is missed by `miss`, with these derivatives, and with `weight` for 1/σ². */
  add(by: Float64Array, miss: number, weight: number): void {
    const { information, pull } = this;
    for (let i = 0; i < DIM; i++) {
      const weighted = weight * by[i];
      pull[i] -= weighted * miss;
      for (let j = 0; j <= i; j++) information[i * DIM + j] += weighted * by[j];
    }
  }
}
