import { describe, expect, test } from 'vitest';
import {
  compareTracks,
  DEFAULT_LINK_SETTINGS,
  expectedObjects,
  linkTracks,
  reweigh,
} from '../../../core/inference';
import { SelectorChain } from '../../../core/inference/partition/chain';
import { sumExactly } from '../../../core/inference/partition/exact';
import { clusterMarginals, hasConverged, sampleCluster } from '../../../core/inference/partition/marginals';
import { Packing } from '../../../core/inference/partition/packing';
import { Transfers } from '../../../core/inference/partition/transfers';
import { Random } from '../../../core/inference/random';
import { observe, orbitOverhead } from '../../support/mock-tracks';

const model = { dynamics: 'two-body', orbitPrior: 'population' };

/** Three satellites within 10″ of each other, measured so poorly that any may be any other. */
function confusableTracks() {
  const looking = { random: new Random(11), sigmaArcsec: 6 };
  const visits = [
    [0, 2400, 4800],
    [0, 2400],
    [2400, 4800],
  ];
  return visits.flatMap((starts, i) =>
    observe(orbitOverhead({ eastDeg: 0.0012 * i, iDeg: 0.14 + 0.001 * i }), starts, looking),
  );
}

function* partitionsOf(items) {
  if (items.length === 0) return yield [];
  const [first, ...rest] = items;
  for (const partition of partitionsOf(rest)) {
    yield [[first], ...partition];
    for (let i = 0; i < partition.length; i++) yield partition.with(i, [first, ...partition[i]]);
  }
}

/** Every pair's probability, by listing every partition. */
function enumerate(count, lnWeightOf, allows = () => true) {
  const pairs = new Map();
  let total = 0;
  for (const partition of partitionsOf([...Array(count).keys()])) {
    if (!allows(partition)) continue;
    const weight = Math.exp(
      partition.reduce((sum, group) => sum + (group.length > 1 ? lnWeightOf(group) : 0), 0),
    );
    total += weight;
    for (const group of partition)
      for (const a of group)
        for (const b of group) if (a < b) pairs.set(`${a},${b}`, (pairs.get(`${a},${b}`) ?? 0) + weight);
  }
  return new Map([...pairs].map(([key, weight]) => [key, weight / total]));
}

const probabilityIn = (links, key) => links.find(({ a, b }) => `${Math.min(a, b)},${Math.max(a, b)}` === key);

describe('seven confusable tracks', () => {
  const tracks = confusableTracks();
  // Every subset is weighed on its own, by importance sampling and with no search.
  const weights = new Map();
  for (let mask = 1; mask < 2 ** tracks.length; mask++) {
    const group = [...tracks.keys()].filter((i) => mask & (1 << i));
    const times = new Set(group.map((i) => tracks[i].observations[0].time));
    if (group.length < 2 || times.size < group.length) continue;
    const { lnBayesFactor } = compareTracks(
      group.map((i) => tracks[i]),
      model,
      { seed: mask },
    );
    weights.set(group.join(), lnBayesFactor - (group.length - 1) * Math.log(expectedObjects(model)));
  }
  const lnWeightOf = (group) => weights.get(group.join()) ?? -Infinity;
  const expected = enumerate(tracks.length, lnWeightOf);
  const task = {
    elements: tracks.length,
    sets: [...weights.keys()].map((key) => key.split(',').map(Number)),
    lnWeights: [...weights.values()],
    ...{ start: [], seed: 1, name: 'test', chains: 4, sweeps: 3000, exactBudget: 0 },
  };
  const worstMiss = ({ pairs }) =>
    Math.max(
      ...[...expected].map(([key, p]) => {
        const { probability = 0, error = 1e-3 } = probabilityIn(pairs, key) ?? {};
        return Math.abs(probability - p) / error;
      }),
    );

  test('are truly in doubt', () => {
    expect([...expected.values()].filter((p) => p > 0.1 && p < 0.9).length).toBeGreaterThan(8);
  });

  test('the chain finds every probability within its Monte Carlo error', () => {
    const sampled = clusterMarginals(task);
    expect(sampled.exact).toBe(false);
    expect(worstMiss(sampled)).toBeLessThan(3.5);
    expect(Math.max(...sampled.pairs.map(({ error }) => error))).toBeLessThan(0.015);
    expect(sampled.pairs.every(hasConverged)).toBe(true);
  });

  test('so do the transfers by themselves, given enough of them', () => {
    class Transferring extends SelectorChain {
      sweep() {}
    }
    const sampled = sampleCluster(new Packing(task), { ...task, sweeps: 40000 }, Transferring);
    expect(worstMiss(sampled)).toBeLessThan(3.5);
    expect(Math.max(...sampled.pairs.map(({ error }) => error))).toBeLessThan(0.05);
  });

  test('chains that are too short go on until they converge', () => {
    const short = { ...task, chains: 2, sweeps: 20 };
    expect(clusterMarginals(short).pairs.every(hasConverged)).toBe(false);
    const longer = clusterMarginals({ ...short, persistent: true });
    expect(longer.pairs.every(hasConverged)).toBe(true);
    expect(worstMiss(longer)).toBeLessThan(3.5);
  });

  test('the chains find the heaviest partition', () => {
    expect(clusterMarginals({ ...task, sweeps: 40 }).best).toEqual(sumExactly(new Packing(task), 1e6).best);
  });

  test('a move that favours the heavier division too much fails the same check', () => {
    class Greedy extends SelectorChain {
      choose(lnWeights, count) {
        return super.choose(
          lnWeights.map((lnWeight) => 1.5 * lnWeight),
          count,
        );
      }
    }
    expect(worstMiss(sampleCluster(new Packing(task), task, Greedy))).toBeGreaterThan(3.5);
  });

  test('chains that stay where they were cooled are not called converged', () => {
    class Stuck extends SelectorChain {
      sweep() {
        if (this.coolness < 1) super.sweep();
      }
      transfer() {}
    }
    expect(sampleCluster(new Packing(task), task, Stuck).pairs.every(hasConverged)).toBe(false);
  });

  test('the exact sum is the enumeration', () => {
    const { pairs } = clusterMarginals({ ...task, exactBudget: 1e6 });
    for (const [key, p] of expected) expect(probabilityIn(pairs, key)?.probability ?? 0).toBeCloseTo(p, 10);
    expect(sumExactly(new Packing(task), 20)).toBeNull();
  });

  test('a whole run agrees, and so does a decision, made at once or before a new run', async () => {
    const problem = { tracks, settings: { ...DEFAULT_LINK_SETTINGS, ...model }, model: {} };
    const agrees = ({ links }, truth) => {
      for (const [key, p] of truth)
        expect(Math.abs((probabilityIn(links, key)?.probability ?? 0) - p), key).toBeLessThan(0.04);
    };
    const run = await linkTracks(problem);
    agrees(run, expected);
    const constraints = { together: [[0, 4]], apart: [[1, 2]] };
    const joins = (partition, [a, b]) => partition.some((group) => group.includes(a) && group.includes(b));
    const decided = enumerate(
      tracks.length,
      lnWeightOf,
      (partition) => joins(partition, [0, 4]) && !joins(partition, [1, 2]),
    );
    agrees(reweigh({ tracks, hypotheses: run.hypotheses, model: run.model, constraints, seed: 1 }), decided);
    agrees(await linkTracks({ ...problem, constraints }), decided);
  });
});

test('transfers carry a vacancy along a row of heavy pairs, as the exact sum has it', () => {
  // Nine arcs of two elements; each may join its neighbour, so one is always left over.
  const arcs = Array.from({ length: 9 }, (_, i) => [2 * i, 2 * i + 1]);
  const joins = arcs.slice(1).map((arc, i) => [...arcs[i], ...arc]);
  const sets = {
    elements: 18,
    sets: [...arcs, ...joins],
    lnWeights: [...arcs.map(() => 15), ...joins.map((_, i) => 42 + 0.3 * (i % 3))],
  };
  const packing = new Packing(sets);
  const transfers = new Transfers(packing);
  const [owners, random] = [packing.apart(), new Random(3)];
  const visits = new Float64Array(packing.count);
  for (let sweep = 0; sweep < 40000; sweep++) {
    transfers.sweep(owners, random);
    packing.eachSet(owners, (set) => (visits[set] += 1 / 40000));
  }
  const { probabilities } = sumExactly(packing, 1e6);
  expect(probabilities.filter((p) => p > 0.1 && p < 0.9).length).toBeGreaterThan(8);
  probabilities.forEach((p, set) => expect(Math.abs(visits[set] - p)).toBeLessThan(0.02));
});
