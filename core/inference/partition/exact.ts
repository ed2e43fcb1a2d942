// Sums over all partitions of a small cluster. The first element that is still free is placed at each
// step, and partial partitions that leave the same elements free share their sum.
import { lnSum } from '../numeric';
import type { Packing } from './packing';
import { SetTable } from './set-table';

export interface ExactSum {
  /** Of each set. */
  probabilities: Float64Array;
  /** The heaviest partition. */
  best: Int32Array;
}

interface Node {
  lnTotal: number;
  lnBest: number;
  /** Pairs of a set and the node that it leads to; and the place of the best pair. */
  ways: number[];
  bestWay: number;
}

const DEEPEST = 1000;

/** Null if it would take more than `budget` steps. */
export function sumExactly(packing: Packing, budget: number): ExactSum | null {
  const { elements, starts, members, holderStarts, holders, lnWeights } = packing;
  if (elements > DEEPEST) return null;
  const taken = new Uint8Array(elements);
  const seen = new SetTable();
  const nodes: Node[] = [{ lnTotal: 0, lnBest: 0, ways: [], bestWay: 0 }];
  const take = (set: number, value: number): void => {
    for (let at = starts[set]; at < starts[set + 1]; at++) taken[members[at]] = value;
  };
  const isFree = (set: number): boolean => {
    for (let at = starts[set]; at < starts[set + 1]; at++) if (taken[members[at]]) return false;
    return true;
  };

  const visit = (first: number, low: number, high: number): number => {
    while (first < elements && taken[first]) first++;
    if (first === elements) return 0;
    const known = seen.get(low, high);
    if (known >= 0) return known;
    const node: Node = { lnTotal: -Infinity, lnBest: -Infinity, ways: [], bestWay: 0 };
    for (let at = holderStarts[first]; at < holderStarts[first + 1] && budget > 0; at++) {
      const set = holders[at];
      if (!isFree(set)) continue;
      budget--;
      take(set, 1);
      const next = visit(first + 1, (low + packing.lows[set]) | 0, (high + packing.highs[set]) | 0);
      take(set, 0);
      node.lnTotal = lnSum(node.lnTotal, lnWeights[set] + nodes[next].lnTotal);
      if (lnWeights[set] + nodes[next].lnBest > node.lnBest) {
        node.lnBest = lnWeights[set] + nodes[next].lnBest;
        node.bestWay = node.ways.length;
      }
      node.ways.push(set, next);
    }
    seen.set(low, high, nodes.length);
    return nodes.push(node) - 1;
  };
  const root = visit(0, 0, 0);
  if (budget <= 0) return null;

  const probabilities = new Float64Array(packing.count);
  const reached = new Float64Array(nodes.length);
  reached[root] = 1;
  for (let index = root; index > 0; index--) {
    const { ways, lnTotal } = nodes[index];
    for (let at = 0; at < ways.length; at += 2) {
      const flow = reached[index] * Math.exp(lnWeights[ways[at]] + nodes[ways[at + 1]].lnTotal - lnTotal);
      probabilities[ways[at]] += flow;
      reached[ways[at + 1]] += flow;
    }
  }
  const best = packing.apart();
  for (let index = root; index > 0; index = nodes[index].ways[nodes[index].bestWay + 1]) {
    packing.assign(best, nodes[index].ways[nodes[index].bestWay]);
  }
  return { probabilities, best };
}
