// The posterior of some tracks under new decisions, while the rest of their cluster stays as it was.
// Faint candidates can join a whole night into one cluster, but a decision's effect dies out within a
// few of them. A candidate that straddles the edge stands for all that lies beyond: its weight is
// fitted, by iterative proportional fitting, to give it its stored probability under the old decisions.
// That is exact where the candidates beyond do not meet again.
import type { Constraints } from '../types';
import { clusterMarginals, type ClusterMarginals } from './marginals';

export interface StoredCandidate {
  tracks: readonly number[];
  lnWeight: number;
  /** Under the old decisions. */
  probability: number;
  /** Its weight when `probability` was found, if it has been fitted again since. */
  formerLnWeight?: number;
}

export interface Neighbourhood {
  /** Whole objects of the best partition, with all that acceptances join to them. */
  tracks: readonly number[];
  inside: readonly StoredCandidate[];
  /** Candidates that hold tracks from beyond as well. */
  straddling: readonly StoredCandidate[];
  constraints: Constraints;
  seed: number;
}

export interface NeighbourhoodPosterior {
  /** Of each candidate inside. */
  probabilities: number[];
  /** How far the decisions move each straddling candidate. If far, the neighbourhood was too small. */
  shifts: number[];
  pairs: { a: number; b: number; probability: number; error: number }[];
  objects: { tracks: number[]; probability: number }[];
}

const SAMPLING = { chains: 4, sweeps: 200, exactBudget: 150_000, name: 'neighbourhood', start: [] };

/** Added for each track that may not stay alone, so that only partitions which place them all count. */
const LN_MUST_JOIN = 300;

/** From so low a weight a candidate's probability is proportional to it, and one step nearly finds it. */
const LN_FIRST_GUESS = -40;
const FITTING_STEPS = 12;
const FITTED_WITHIN = 0.002;

const logit = (p: number): number => Math.log(Math.max(p, 1e-300)) - Math.log(Math.max(1 - p, 1e-9));

/** A set to partition with. Negative members are stand-ins for the tracks beyond the edge. */
interface Part {
  members: readonly number[];
  lnWeight: number;
}

/** The straddling candidates that hold the same tracks inside, taken as one. */
interface Edge extends Part {
  probability: number;
}

interface Sum extends Pick<ClusterMarginals, 'exact' | 'pairs'> {
  probabilities: Map<Part, number>;
  alone: Map<number, number>;
  best: Part[];
}

/** The exact sum is short if few elements are half-placed at a time, so each step adds the fewest it can. */
function inSummingOrder(tracks: readonly number[], parts: readonly Part[]): number[] {
  const neighbours = new Map(tracks.map((track) => [track, new Set([track])]));
  for (const { members } of parts) {
    for (const x of members) {
      const own = neighbours.get(x) ?? new Set();
      for (const y of members) own.add(y);
      neighbours.set(x, own);
    }
  }
  const order: number[] = [];
  const reached = new Set<number>();
  const frontier = new Set<number>();
  const unreached = (element: number): number[] =>
    [...(neighbours.get(element) ?? [])].filter((x) => !reached.has(x));
  while (neighbours.size > 0) {
    const choices = [...(frontier.size > 0 ? frontier : neighbours.keys())];
    const costs = choices.map((element) => unreached(element).length);
    const next = choices[costs.indexOf(Math.min(...costs))];
    for (const element of unreached(next)) {
      reached.add(element);
      frontier.add(element);
    }
    frontier.delete(next);
    neighbours.delete(next);
    order.push(next);
  }
  return order;
}

function sum({ tracks, seed }: Neighbourhood, parts: readonly Part[], mustJoin: ReadonlySet<number>): Sum {
  const order = inSummingOrder(tracks, parts);
  const places = new Map(order.map((element, place) => [element, place]));
  const { exact, pairs, probabilities, best } = clusterMarginals({
    ...SAMPLING,
    seed,
    elements: order.length,
    sets: parts.map(({ members }) => members.map((member) => places.get(member) ?? 0).sort((x, y) => x - y)),
    lnWeights: parts.map(
      ({ members, lnWeight }) =>
        lnWeight + LN_MUST_JOIN * members.filter((member) => mustJoin.has(member)).length,
    ),
  });
  return {
    exact,
    pairs: pairs
      .map((pair) => ({ ...pair, a: order[pair.a], b: order[pair.b] }))
      .filter(({ a, b }) => a >= 0 && b >= 0),
    probabilities: new Map(parts.map((part, index) => [part, probabilities[order.length + index]])),
    alone: new Map(order.map((element, place) => [element, probabilities[place]])),
    best: [...new Set(best)].flatMap((set) => parts[set - order.length] ?? []),
  };
}

/** One for each straddling candidate; several may share one. */
function edgesOf({ tracks, straddling }: Neighbourhood): Edge[] {
  const inside = new Set(tracks);
  const edges = new Map<string, Edge>();
  return straddling.map((candidate) => {
    const members = candidate.tracks.filter((track) => inside.has(track));
    const key = members.join();
    const edge = edges.get(key) ?? {
      members: [...members, -1 - edges.size],
      lnWeight: LN_FIRST_GUESS,
      probability: 0,
    };
    edges.set(key, edge);
    edge.probability += candidate.probability;
    return edge;
  });
}

/** Sets the edges' weights. Returns the probabilities that they then have, or null if the sum is too long. */
function fitEdges(neighbourhood: Neighbourhood, edges: readonly Edge[]): Sum['probabilities'] | null {
  const { inside, straddling } = neighbourhood;
  // What the old decisions ruled out shows in the stored probabilities.
  const parts = inside
    .filter(({ probability }) => probability > 0)
    .map(({ tracks, lnWeight, formerLnWeight }) => ({
      members: tracks,
      lnWeight: formerLnWeight ?? lnWeight,
    }));
  const joined = new Map<number, number>();
  for (const { tracks, probability } of [...inside, ...straddling]) {
    for (const track of tracks) joined.set(track, (joined.get(track) ?? 0) + probability);
  }
  const mustJoin = new Set(neighbourhood.tracks.filter((track) => (joined.get(track) ?? 0) > 1 - 1e-9));
  for (let step = 1; ; step++) {
    const { exact, probabilities } = sum(neighbourhood, [...parts, ...edges], mustJoin);
    if (!exact) return null;
    const found = (edge: Edge): number => probabilities.get(edge) ?? 0;
    const fitted =
      step > 1 && edges.every((edge) => Math.abs(found(edge) - edge.probability) < FITTED_WITHIN);
    if (fitted || step === FITTING_STEPS) return probabilities;
    for (const edge of edges) edge.lnWeight += logit(edge.probability) - logit(found(edge));
  }
}

/** Null where there are straddling candidates and the sum cannot be exact, as their weights need. */
export function weighNeighbourhood(neighbourhood: Neighbourhood): NeighbourhoodPosterior | null {
  const { tracks, inside, straddling, constraints } = neighbourhood;
  const edgeOf = edgesOf(neighbourhood);
  const edges = [...new Set(edgeOf)];
  const before = edges.length > 0 ? fitEdges(neighbourhood, edges) : new Map<Part, number>();
  if (!before) return null;

  const allowed = ({ members }: Part): boolean =>
    constraints.together.every(([a, b]) => members.includes(a) === members.includes(b)) &&
    !constraints.apart.some(([a, b]) => members.includes(a) && members.includes(b));
  const mustJoin = new Set(constraints.together.flat());
  const parts = inside.map(({ tracks: members, lnWeight }) => ({ members, lnWeight }));
  const after = sum(neighbourhood, [...parts, ...edges].filter(allowed), mustJoin);
  if (edges.length > 0 && !after.exact) return null;
  const probabilityOf = (part: Part): number => Math.min(1, after.probabilities.get(part) ?? 0);

  // The best partition beyond the edge stays, and it holds no straddling candidate.
  const { best } = edges.length > 0 ? sum(neighbourhood, parts.filter(allowed), mustJoin) : after;
  const placed = new Set(best.flatMap(({ members }) => members));
  return {
    probabilities: parts.map(probabilityOf),
    shifts: edgeOf.map(
      (edge, index) =>
        ((probabilityOf(edge) - (before.get(edge) ?? 0)) * straddling[index].probability) / edge.probability,
    ),
    pairs: after.pairs,
    objects: [
      ...best.map((part) => ({ tracks: [...part.members], probability: probabilityOf(part) })),
      ...tracks
        .filter((track) => !placed.has(track))
        .map((track) => ({ tracks: [track], probability: Math.min(1, after.alone.get(track) ?? 0) })),
    ],
  };
}
