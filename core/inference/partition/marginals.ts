// The probabilities of a cluster's sets and pairs: exact where the sum is short, else from several chains.
import { effectiveSampleSize, RHAT_LIMIT } from '../diagnostics';
import { mean, variance } from '../numeric';
import { Random } from '../random';
import { SelectorChain } from './chain';
import { sumExactly } from './exact';
import { Insertion } from './insertion';
import { Packing, type WeightedSets } from './packing';

export interface ClusterTask extends WeightedSets {
  /** The sets of a good partition, as indices into `sets`. */
  start: number[];
  seed: number;
  /** Names the cluster's random streams. */
  name: string;
  chains: number;
  sweeps: number;
  /** The most steps that an exact sum may take. */
  exactBudget: number;
  /** Whether it is so large that moves are spent mostly where they change something. */
  huge?: boolean;
}

export interface PairMarginal {
  a: number;
  b: number;
  probability: number;
  error: number;
  /** Null where the sum was exact or nothing varied. */
  rhat: number | null;
  ess: number | null;
}

export interface ClusterMarginals {
  /** Of each element alone, then of each set. */
  probabilities: Float64Array;
  best: Int32Array;
  pairs: PairMarginal[];
  exact: boolean;
}

/** Each chain's sweeps are averaged in this many batches, from which the errors are estimated. */
const BATCHES = 20;
const LARGEST_ERROR = 0.06;
/** Each chain is first heated, so that it forgets the common start. */
const HEATING = [0.25, 0.25, 0.35, 0.35, 0.5, 0.5, 0.7, 0.85];
/** A chain that has cooled into a partition this much worse than its neighbour is lifted out. */
export const TRAP_DEPTH = 9;

/** Adds `values` of each set to each pair of its members. */
function byPair(
  packing: Packing,
  valuesOf: (set: number) => ArrayLike<number> | undefined,
): Map<number, Float64Array> {
  const pairs = new Map<number, Float64Array>();
  for (let set = packing.elements; set < packing.count; set++) {
    const values = valuesOf(set);
    if (!values) continue;
    const members = packing.membersOf(set);
    for (let i = 0; i < members.length; i++) {
      for (let j = i + 1; j < members.length; j++) {
        const key = members[i] * packing.elements + members[j];
        let totals = pairs.get(key);
        if (!totals) pairs.set(key, (totals = new Float64Array(values.length)));
        for (let k = 0; k < totals.length; k++) totals[k] += values[k];
      }
    }
  }
  return pairs;
}

/** Split R-hat of a selector from its batch means: a half chain of zeros and ones has variance m(1 − m). */
function selectorRhat(batches: Float64Array): number {
  const half = BATCHES / 2;
  const means = Array.from({ length: batches.length / half }, (_, i) =>
    mean(batches.subarray(i * half, (i + 1) * half)),
  );
  const within = mean(means.map((each) => each * (1 - each)));
  return Math.sqrt(1 + variance(means) / Math.max(within, 1e-5));
}

function judge(batches: Float64Array, chains: number, draws: number): Omit<PairMarginal, 'a' | 'b'> {
  const probability = Math.min(1, mean(batches));
  const spread = variance(batches);
  // A link that seldom or never flipped is known only to within a few draws.
  const floor = 1 / draws;
  if (Math.min(probability, 1 - probability) < 0.02) {
    return {
      probability,
      error: Math.hypot(Math.sqrt(spread / batches.length), floor),
      rhat: null,
      ess: null,
    };
  }
  const byChain = Array.from({ length: chains }, (_, c) => batches.subarray(c * BATCHES, (c + 1) * BATCHES));
  const independent = Math.min(batches.length, effectiveSampleSize(byChain) ?? 1);
  const error = Math.max(floor, Math.sqrt(spread / independent));
  const ess = Math.min(draws, (probability * (1 - probability)) / error ** 2);
  return { probability, error, rhat: selectorRhat(batches), ess };
}

/** Whether a link's chains agree, and have pinned it down. */
export const hasConverged = ({ rhat, error }: PairMarginal): boolean =>
  (rhat ?? 1) < RHAT_LIMIT && error < LARGEST_ERROR;

/** `Chain` lets a test put a faulty sampler through the same checks. */
export function sampleCluster(packing: Packing, task: ClusterTask, Chain = SelectorChain): ClusterMarginals {
  const start = packing.apart();
  for (const index of task.start) packing.assign(start, packing.elements + index);
  const perBatch = Math.ceil(task.sweeps / BATCHES);
  const width = task.chains * BATCHES;
  const visits: (Float64Array | undefined)[] = new Array<undefined>(packing.count);
  const polished = (owners: Int32Array): Int32Array => {
    const cold = new SelectorChain(packing, owners.slice(), new Random(task.seed, `${task.name}/best`));
    cold.anneal([1.5, 2, 3, 5, 10, 1000, 1000]);
    new Insertion(packing, cold.owners).improve(1e-9);
    return cold.owners;
  };
  let best = polished(start);
  for (let c = 0; c < task.chains; c++) {
    const chain = new Chain(packing, start.slice(), new Random(task.seed, `${task.name}/${c}`));
    chain.anneal(HEATING);
    new Insertion(packing, chain.owners).improve(TRAP_DEPTH);
    for (let sweep = 0; sweep < 2 * perBatch; sweep++) chain.sweep();
    if (task.huge) chain.passOverQuietEdges();
    for (let sweep = 0; sweep < BATCHES * perBatch; sweep++) {
      chain.sweep();
      const batch = c * BATCHES + Math.floor(sweep / perBatch);
      packing.eachSet(
        chain.owners,
        (set) => ((visits[set] ??= new Float64Array(width))[batch] += 1 / perBatch),
      );
    }
    const rival = polished(chain.owners);
    if (packing.lnWeightOf(rival) > packing.lnWeightOf(best)) best = rival;
  }
  return {
    probabilities: Float64Array.from(visits, (batches) => (batches?.reduce((a, b) => a + b) ?? 0) / width),
    best,
    pairs: [...byPair(packing, (set) => visits[set])].map(([key, batches]) => ({
      a: Math.floor(key / packing.elements),
      b: key % packing.elements,
      ...judge(batches, task.chains, width * perBatch),
    })),
    exact: false,
  };
}

export function clusterMarginals(task: ClusterTask): ClusterMarginals {
  const packing = new Packing(task);
  const exact = sumExactly(packing, task.exactBudget);
  if (!exact) return sampleCluster(packing, task);
  const pairs = [...byPair(packing, (set) => [exact.probabilities[set]])].map(([key, [probability]]) => ({
    a: Math.floor(key / packing.elements),
    b: key % packing.elements,
    probability: Math.min(1, probability),
    error: 0,
    rhat: null,
    ess: null,
  }));
  return { ...exact, pairs, exact: true };
}
