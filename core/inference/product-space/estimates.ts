// From the selectors' traces to probabilities, their errors, and whether they can be trusted.
import { countFlips, effectiveSampleSize, RHAT_LIMIT, splitRhat } from '../diagnostics';
import type { ChainEstimate, ChainSettings, ChainSummary, ChainTrace } from './types';

/** Fewer flips or effective samples than these give no trustworthy error. */
const LEAST_FLIPS = 20;
const LEAST_EFFECTIVE_SAMPLES = 100;
/** The stay that a bound allows for in a state that was never seen. The jump leaves rare states in a few sweeps. */
const ASSUMED_STAY_SWEEPS = 10;
/** A state seen seldom and for less than this share of the sweeps is rare; one seen for more was hard to leave. */
const RARE_SHARE = 0.01;
/** Stands for the infinite R-hat of chains stuck apart, which JSON cannot hold. */
const LARGEST_RHAT = 99;
const LISTED_PARTITIONS = 8;

/** For each sweep, 1 if all of `tracks` select one orbit. */
export function sharedOrbit(
  selectors: Uint8Array,
  trackCount: number,
  tracks: readonly number[],
): Uint8Array {
  return Uint8Array.from({ length: selectors.length / trackCount }, (_, sweep) => {
    const row = sweep * trackCount;
    return tracks.every((track) => selectors[row + track] === selectors[row + tracks[0]]) ? 1 : 0;
  });
}

export class Estimator {
  private readonly trackCount: number;
  private readonly alone: Uint8Array[][];

  constructor(
    private readonly traces: ChainTrace[],
    /** By track. */
    private readonly normalisationErrors: number[],
    private readonly selectorUpdate: ChainSettings['selectorUpdate'],
  ) {
    const count = (this.trackCount = normalisationErrors.length);
    this.alone = normalisationErrors.map((_, track) =>
      traces.map(({ selectors }) =>
        Uint8Array.from({ length: selectors.length / count }, (_, sweep) => {
          const row = selectors.subarray(sweep * count, (sweep + 1) * count);
          return row.indexOf(row[track]) === row.lastIndexOf(row[track]) ? 1 : 0;
        }),
      ),
    );
  }

  /** `settled` is what the rules alone say of these tracks. */
  estimate(tracks: readonly number[], settled: boolean | null): ChainEstimate {
    const unflipped = { error: null, flips: 0, rhat: null, effectiveSamples: null };
    if (settled !== null)
      return { status: 'fixed', probability: +settled, low: +settled, high: +settled, ...unflipped };

    const chains = this.traces.map(({ selectors }) => sharedOrbit(selectors, this.trackCount, tracks));
    const probability = meanProduct(chains, chains);
    const flips = countFlips(chains);
    const rhat = splitRhat(chains);
    const effectiveSamples = flips > 0 ? effectiveSampleSize(chains) : null;
    const error =
      effectiveSamples &&
      Math.sqrt((probability * (1 - probability)) / effectiveSamples + this.normalisationVariance(chains));
    const found = { probability, error, flips, rhat: rhat && Math.min(rhat, LARGEST_RHAT), effectiveSamples };

    if (flips < LEAST_FLIPS && Math.min(probability, 1 - probability) < RARE_SHARE) {
      return {
        status: 'bound',
        ...found,
        ...this.bound(probability, flips, chains.length * chains[0].length),
      };
    }
    const settledDown =
      flips >= LEAST_FLIPS &&
      (rhat ?? Infinity) < RHAT_LIMIT &&
      (effectiveSamples ?? 0) >= LEAST_EFFECTIVE_SAMPLES;
    const margin = settledDown && error ? 2 * error : 1;
    const limits = { low: Math.max(0, probability - margin), high: Math.min(1, probability + margin) };
    return { status: settledDown ? 'converged' : 'unconverged', ...found, ...limits };
  }

  partitions(): ChainSummary['partitions'] {
    const { trackCount } = this;
    const visits = new Map<string, number>();
    let total = 0;
    for (const { selectors } of this.traces) {
      for (let start = 0; start < selectors.length; start += trackCount, total++) {
        const row = selectors.subarray(start, start + trackCount);
        const key = row.map((orbit) => row.indexOf(orbit)).join();
        visits.set(key, (visits.get(key) ?? 0) + 1);
      }
    }
    const commonest = [...visits].sort((a, b) => b[1] - a[1]).slice(0, LISTED_PARTITIONS);
    return commonest.map(([key, count]) => {
      const leaders = key.split(',').map(Number);
      const groups = [...new Set(leaders)].map((leader) =>
        [...leaders.keys()].filter((i) => leaders[i] === leader),
      );
      return { groups, probability: count / total };
    });
  }

  /** Visits to the rare state are a Poisson count, whose upper 95% limit is 3 where none was seen. */
  private bound(probability: number, flips: number, sweeps: number): { low: number; high: number } {
    // The paper's update alone fails to flip at any probability, so its silence excludes nothing.
    if (this.selectorUpdate === 'literal') return { low: 0, high: 1 };
    const visits = Math.ceil(flips / 2);
    const seenStay = visits > 0 ? (Math.min(probability, 1 - probability) * sweeps) / visits : 0;
    const most = Math.min(
      1,
      ((3 + visits + 2 * Math.sqrt(visits)) * Math.max(ASSUMED_STAY_SWEEPS, seenStay)) / sweeps,
    );
    return probability < 0.5 ? { low: 0, high: most } : { low: 1 - most, high: 1 };
  }

  /** The derivative of a probability by a track's ln normalisation is its covariance with that track being alone. */
  private normalisationVariance(chains: Uint8Array[]): number {
    const probability = meanProduct(chains, chains);
    return this.alone.reduce((sum, alone, track) => {
      const covariance = meanProduct(chains, alone) - probability * meanProduct(alone, alone);
      return sum + (covariance * this.normalisationErrors[track]) ** 2;
    }, 0);
  }
}

function meanProduct(a: Uint8Array[], b: Uint8Array[]): number {
  let sum = 0;
  a.forEach((chain, c) => {
    for (let i = 0; i < chain.length; i++) sum += chain[i] * b[c][i];
  });
  return sum / (a.length * a[0].length);
}
