// Convergence diagnostics after Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021),
// "Rank-normalization, folding, and localization: an improved R-hat".
import { mean, searchTotals, variance } from './numeric';

type Chains = readonly ArrayLike<number>[];

/** Chains whose split R-hat exceeds this have not settled on one distribution. */
export const RHAT_LIMIT = 1.05;
const SLOW_THINNING = 8;

/**
 * Rank-normalised split R-hat: the larger of its bulk and its folded (tail) form. Null where nothing
 * varied or the chains are too short to say; Infinity where they are stuck at different values.
 */
export function splitRhat(chains: Chains): number | null {
  const halves = splitInHalves(chains);
  if (!halves) return null;
  const sorted = pooled(halves).sort();
  const median = (sorted[sorted.length / 2 - 1] + sorted[sorted.length / 2]) / 2;
  const folded = halves.map((half) => half.map((value) => Math.abs(value - median)));
  const bulk = scaleReduction(rankNormalised(halves));
  return isConstant(folded) ? bulk : Math.max(bulk, scaleReduction(rankNormalised(folded)));
}

/**
 * The number of independent draws that the chains are worth together (bulk form, by Geyer's initial
 * monotone sequence). Null where nothing varied or the chains are too short to say.
 */
export function effectiveSampleSize(chains: Chains): number | null {
  const halves = splitInHalves(chains);
  if (!halves) return null;
  const scores = rankNormalised(halves);
  const { means, within, overall } = variances(scores);
  const length = scores[0].length;
  const correlation = (lag: number): number => {
    let sum = 0;
    scores.forEach((half, c) => {
      const centre = means[c];
      for (let i = lag; i < length; i++) sum += (half[i] - centre) * (half[i - lag] - centre);
    });
    return 1 - (within - sum / (length * scores.length)) / overall;
  };

  // Summing a slow chain's correlations lag by lag takes quadratic time, and thinning it loses nothing.
  if (length > 1000 && correlation(8 * SLOW_THINNING) > 0.5) {
    return effectiveSampleSize(
      chains.map((chain) => Float64Array.from(chain).filter((_, i) => i % SLOW_THINNING === 0)),
    );
  }
  let pair = 1 + correlation(1);
  let correlationTime = -1;
  for (let lag = 2; pair > 0; lag += 2) {
    correlationTime += 2 * pair;
    if (lag + 1 >= length) break;
    pair = Math.min(pair, correlation(lag) + correlation(lag + 1));
  }
  const draws = length * scores.length;
  // The floor keeps the estimate for an alternating chain finite, as in the paper's section 3.2.
  return draws / Math.max(correlationTime, 1 / Math.log10(draws));
}

/** How often an indicator changed its value, summed over the chains. */
export function countFlips(chains: Chains): number {
  let flips = 0;
  for (const chain of chains) {
    for (let i = 1; i < chain.length; i++) if (chain[i] !== chain[i - 1]) flips++;
  }
  return flips;
}

function splitInHalves(chains: Chains): Float64Array[] | null {
  const length = Math.min(...chains.map((chain) => chain.length));
  if (chains.length === 0 || length < 4) return null;
  const half = Math.floor(length / 2);
  const halves = chains.flatMap((chain) => {
    const values = Float64Array.from(chain);
    return [values.subarray(0, half), values.subarray(length - half, length)];
  });
  const usable = halves.every((values) => values.every(Number.isFinite)) && !isConstant(halves);
  return usable ? halves : null;
}

function isConstant(chains: Float64Array[]): boolean {
  const first = chains[0][0];
  return chains.every((chain) => chain.every((value) => value === first));
}

function pooled(chains: Float64Array[]): Float64Array {
  const all = new Float64Array(chains.length * chains[0].length);
  chains.forEach((chain, c) => all.set(chain, c * chain.length));
  return all;
}

/** Replaces each value by the normal score of its rank; ties share their mean rank. */
function rankNormalised(chains: Float64Array[]): Float64Array[] {
  const sorted = pooled(chains).sort();
  const distinct: number[] = [];
  const scores: number[] = [];
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (end < sorted.length && sorted[end] === sorted[start]) end++;
    const rank = (start + 1 + end) / 2;
    distinct.push(sorted[start]);
    scores.push(normalQuantile((rank - 3 / 8) / (sorted.length + 1 / 4)));
  }
  distinct.push(Infinity);
  return chains.map((chain) => chain.map((value) => scores[searchTotals(distinct, value) - 1]));
}

/** Abramowitz and Stegun 26.2.23. Its error, below 4.5e-4, does not matter to a rank score. */
function normalQuantile(probability: number): number {
  const t = Math.sqrt(-2 * Math.log(Math.min(probability, 1 - probability)));
  const magnitude =
    t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  return probability < 0.5 ? -magnitude : magnitude;
}

function variances(chains: Float64Array[]): { means: number[]; within: number; overall: number } {
  const length = chains[0].length;
  const means = chains.map(mean);
  const within = mean(chains.map(variance));
  return { means, within, overall: (within * (length - 1)) / length + variance(means) };
}

function scaleReduction(chains: Float64Array[]): number {
  if (chains.every((chain) => isConstant([chain]))) return Infinity;
  const { within, overall } = variances(chains);
  return Math.sqrt(overall / within);
}
