// The probabilities of a cluster's sets and pairs: exact where the sum is short, else from several chains.
import { effectiveSampleSize, RHAT_LIMIT } from '../diagnostics';
import { mean, variance } from '../numeric';
import { Random } from '../random';
import { BestPartition } from './best';
import { SelectorChain } from './chain';
import { sumExactly } from './exact';
import { Insertion } from './insertion';
import { Packing, type WeightedSets } from './packing';
import { Transfers } from './transfers';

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
  /** Whether chains that have not converged go on, for as long as the cluster's size allows. */
  persistent?: boolean;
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
/** A sweep is this many steps, each a round of transfers and a share of the pooling moves. */
const STEPS = 4;
/** In a cluster of more sets, a sweep makes only a quarter of the pooling moves, which cost far more. */
const LARGE = 1500;
/** A run is doubled at most this often, and only while its sets times its length so far are within this. */
const [MOST_DOUBLINGS, DOUBLED_SETS] = [3, 12000];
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

/** For each set that was visited, its share of each batch of each chain. */
type Visits = (Float64Array | undefined)[];

/** Joins the batches of each chain in pairs, which leaves its second half free for as many steps again. */
function makeRoom(visits: Visits): void {
  for (const batches of visits) {
    for (let first = 0; batches && first < batches.length; first += BATCHES) {
      for (let i = 0; i < BATCHES; i++)
        batches[first + i] = 2 * i < BATCHES ? (batches[first + 2 * i] + batches[first + 2 * i + 1]) / 2 : 0;
    }
  }
}

/** `Chain` lets a test put a faulty sampler through the same checks. */
export function sampleCluster(packing: Packing, task: ClusterTask, Chain = SelectorChain): ClusterMarginals {
  const start = packing.apart();
  for (const index of task.start) packing.assign(start, packing.elements + index);
  const best = new BestPartition(packing, start.slice());
  const transfers = new Transfers(packing);
  const period = task.sets.length > LARGE ? 4 * STEPS : STEPS;
  const width = task.chains * BATCHES;
  const visits: Visits = new Array<undefined>(packing.count);
  let perBatch = STEPS * Math.ceil(task.sweeps / BATCHES);

  const walkers = Array.from({ length: task.chains }, (_, c) => {
    const chain = new Chain(packing, start.slice(), new Random(task.seed, `${task.name}/${c}`));
    let steps = 0;
    const step = (): void => {
      chain.sweep(steps++ % period, period);
      chain.transfer(transfers);
    };
    chain.anneal(HEATING);
    new Insertion(packing, chain.owners).improve(TRAP_DEPTH);
    while (steps < 2 * perBatch) step();
    return { owners: chain.owners, step };
  });

  for (let doublings = 0; ; doublings++) {
    walkers.forEach(({ owners, step }, c) => {
      for (let batch = c * BATCHES + (doublings > 0 ? BATCHES / 2 : 0); batch < (c + 1) * BATCHES; batch++) {
        const note = (set: number): void =>
          void ((visits[set] ??= new Float64Array(width))[batch] += 1 / perBatch);
        for (let i = 0; i < perBatch; i++) {
          step();
          packing.eachSet(owners, note);
        }
        best.learnFrom(owners);
      }
    });
    const pairs = [...byPair(packing, (set) => visits[set])].map(([key, batches]) => ({
      a: Math.floor(key / packing.elements),
      b: key % packing.elements,
      ...judge(batches, task.chains, (width * perBatch) / STEPS),
    }));
    const affordable = doublings < MOST_DOUBLINGS && task.sets.length * 2 ** doublings <= DOUBLED_SETS;
    if (!task.persistent || !affordable || pairs.every(hasConverged)) {
      best.polish(new Random(task.seed, `${task.name}/best`));
      const probabilities = Float64Array.from(visits, (batches) => (batches ? mean(batches) : 0));
      return { probabilities, best: best.owners, pairs, exact: false };
    }
    makeRoom(visits);
    perBatch *= 2;
  }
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
