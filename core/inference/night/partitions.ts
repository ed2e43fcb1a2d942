// The posterior over partitions of a finished pool: links, the best partition, and refined weights.
import { burnShareOf, rescale } from '../orbit/fitting/record';
import { NEGLIGIBLE_SHARE } from '../orbit/sampling/posterior-draws';
import { hasConverged, type ClusterMarginals, type ClusterTask } from '../partition/marginals';
import { clustersOf } from '../partition/packing';
import { SMALLEST_LINK, type Link, type RunDiagnostics } from '../types';
import { allowedSets } from './assess';
import type { Candidate, Pool } from './pool';
import type { Rules } from './rules';
import { batches, each, type Steps } from './tasks/steps';

/** Candidates that stand worse than this are left out of the sums; each has under e⁻¹³ of the weight. */
const WEIGHED = -13;
/** A candidate whose probability is this far from 0 and 1 has its evidence found by sampling. */
const CONTESTED = 0.01;
/** Sampling goes on until a weight's error moves its probability by this much, with at least so many effective draws. */
const [PROBABILITY_ERROR, FEWEST_EFFECTIVE] = [0.009, 60];
export const MOST_REFINED = 8000;

export type Sampling = Pick<ClusterTask, 'seed' | 'chains' | 'sweeps' | 'exactBudget' | 'persistent'>;

export interface Partitions extends Pick<RunDiagnostics, 'worstRhat' | 'smallestEss' | 'unconverged'> {
  probabilities: Map<Candidate, number>;
  best: Candidate[];
  links: Link[];
  sampledClusters: number;
}

/** Tasks of about equal size, the largest first so that threads finish together. */
function bundle(tasks: ClusterTask[]): ClusterTask[][] {
  const bundles: ClusterTask[][] = [];
  let room = 0;
  for (const task of tasks) {
    if (room <= 0) [bundles[bundles.length], room] = [[], 600];
    bundles[bundles.length - 1].push(task);
    room -= task.sets.length + 1;
  }
  return bundles;
}

export function* weighPartitions(pool: Pool, rules: Rules, sampling: Sampling): Steps<Partitions> {
  const allowed = allowedSets(pool, rules, (candidate) => candidate.standing > WEIGHED);
  const { candidates, elements } = allowed;
  const clusters = clustersOf(allowed).sort((a, b) => b.sets.length - a.sets.length);
  const tasks = clusters.map(({ from, setsFrom, ...sets }): ClusterTask => {
    const start = setsFrom.flatMap((set, i) => (candidates[elements + set].chosen ? [i] : []));
    return { ...sets, ...sampling, start, name: `cluster/${from[0]}` };
  });
  const results = (yield* each('marginals', bundle(tasks))).flat();

  const outcome: Partitions = {
    probabilities: new Map(),
    best: [],
    links: [],
    worstRhat: null,
    smallestEss: null,
    unconverged: [],
    sampledClusters: 0,
  };
  const pairs: ClusterMarginals['pairs'] = [];
  clusters.forEach(({ from, setsFrom }, c) => {
    const { probabilities, best, exact } = results[c];
    const candidateOf = (set: number): Candidate =>
      candidates[set < from.length ? from[set] : elements + setsFrom[set - from.length]];
    probabilities.forEach((probability, set) =>
      outcome.probabilities.set(candidateOf(set), Math.min(1, probability)),
    );
    for (const set of new Set(best)) outcome.best.push(candidateOf(set));
    for (const pair of results[c].pairs) pairs.push({ ...pair, a: from[pair.a], b: from[pair.b] });
    if (!exact) outcome.sampledClusters++;
  });
  outcome.best.sort((a, b) => a.tracks[0] - b.tracks[0]);
  for (const pair of pairs) {
    const { a, b, rhat, ess } = pair;
    if (rhat === null || ess === null) continue;
    if (!hasConverged(pair)) outcome.unconverged.push([rules.units[a][0], rules.units[b][0]]);
    outcome.worstRhat = Math.max(outcome.worstRhat ?? 0, Math.min(rhat, 99));
    outcome.smallestEss = Math.min(outcome.smallestEss ?? Infinity, ess);
  }
  outcome.links = linksOf(pool, rules, pairs, outcome.probabilities);
  return outcome;
}

function linksOf(
  pool: Pool,
  rules: Rules,
  pairs: ClusterMarginals['pairs'],
  probabilities: Map<Candidate, number>,
): Link[] {
  const keyOf = (a: number, b: number): number => a * pool.tracks.length + b;
  const adjacent = new Map<number, number>();
  /** For each track, the mean error of the log weights that compete for it. */
  const weightErrors = new Float64Array(pool.tracks.length);
  for (const [{ tracks, error }, probability] of probabilities) {
    tracks.forEach((track, i) => {
      weightErrors[track] += probability * error;
      if (i > 0)
        adjacent.set(
          keyOf(tracks[i - 1], track),
          (adjacent.get(keyOf(tracks[i - 1], track)) ?? 0) + probability,
        );
    });
  }
  const lnTotal = Math.log(pool.prior.total);
  const fittedPairs = pool.state.groups.filter(
    ({ tracks, record }) =>
      tracks.length === 2 && record.length > 0 && tracks.every((t) => pool.state.statuses[t] === 'ok'),
  );
  const factors = new Map(
    fittedPairs.map(({ tracks: [a, b], lnWeight }) => [
      keyOf(a, b),
      lnWeight + lnTotal - pool.lnReturn(a, b),
    ]),
  );
  const link = (first: number, second: number, probability: number, error: number): Link => {
    const [a, b] = [Math.min(first, second), Math.max(first, second)];
    const fromWeights =
      probability * (1 - probability) * Math.hypot(weightErrors[a], weightErrors[b]) * Math.SQRT2;
    const adjacentProbability = Math.min(probability, adjacent.get(keyOf(a, b)) ?? 0);
    return {
      a,
      b,
      probability,
      error: Math.hypot(error, fromWeights),
      adjacentProbability,
      lnBayesFactor: factors.get(keyOf(a, b)) ?? null,
    };
  };
  const across = pairs
    .filter(({ probability }) => probability >= SMALLEST_LINK)
    .flatMap(({ a, b, probability, error }) =>
      rules.units[a].flatMap((x) => rules.units[b].map((y) => link(x, y, probability, error))),
    );
  const accepted = rules.units.flatMap((tracks) =>
    tracks.flatMap((x, i) => tracks.slice(i + 1).map((y) => link(x, y, 1, 0))),
  );
  return [...across, ...accepted].sort((x, y) => x.a - y.a || x.b - y.b);
}

/** Replaces Laplace's evidence by importance sampling for contested candidates. Returns how many were left. */
export function* refineContested(pool: Pool, { probabilities }: Partitions, old: Uint8Array): Steps<number> {
  const doubt = (candidate: Candidate): number => {
    const probability = probabilities.get(candidate) ?? 0;
    return Math.min(probability, 1 - probability);
  };
  const contested = [...probabilities.keys()]
    .filter(
      (candidate) =>
        doubt(candidate) > CONTESTED &&
        candidate.record.length > 0 &&
        burnShareOf(candidate.record) < NEGLIGIBLE_SHARE,
    )
    .filter(({ tracks }) => !tracks.every((track) => old[track] || pool.tracks[track].lone))
    .sort((a, b) => doubt(b) - doubt(a));
  const chosen = contested.slice(0, MOST_REFINED);
  const groups = chosen.map((candidate) => {
    const slope = doubt(candidate) * (1 - doubt(candidate));
    const effective = Math.max(FEWEST_EFFECTIVE, (slope / PROBABILITY_ERROR) ** 2);
    return { tracks: candidate.tracks, record: candidate.record, effective };
  });
  (yield* each('refine', batches(groups, 20))).flat().forEach(({ lnFactor, error }, i) => {
    rescale(chosen[i].record, lnFactor);
    chosen[i].error = error;
  });
  pool.weighAll();
  pool.count('groupsRefined', chosen.length);
  return contested.length - chosen.length;
}
