// The sets from which partitions may be made, indexed for sampling. A partition's weight is the product
// of its sets' weights. Each element alone is a set of weight 1, and these are the first sets.
import { highKey, lowKey, SetTable } from './set-table';

export interface WeightedSets {
  elements: number;
  /** Each ascending, with two members or more. */
  sets: readonly (readonly number[])[];
  lnWeights: readonly number[];
}

export class Packing {
  readonly elements: number;
  readonly count: number;
  /** The size of the largest set. */
  largest = 1;
  /** Set s has members[starts[s]] up to members[starts[s + 1]]. */
  readonly starts: Int32Array;
  readonly members: Int32Array;
  readonly lnWeights: Float64Array;
  readonly lows: Int32Array;
  readonly highs: Int32Array;
  /** One bit for each member, so that most tests for a subset take one operation. */
  readonly masks: Int32Array;
  readonly table: SetTable;
  /** Element e is in holders[holderStarts[e]] up to holders[holderStarts[e + 1]], with these masks. */
  readonly holderStarts: Int32Array;
  readonly holders: Int32Array;
  readonly holderMasks: Int32Array;
  /** Pairs of elements that follow each other in some set, and each element's partners in them. */
  readonly edges: number[] = [];
  readonly neighbours: number[][];

  constructor({ elements, sets, lnWeights }: WeightedSets) {
    this.elements = elements;
    const count = (this.count = elements + sets.length);
    const total = sets.reduce((size, set) => size + set.length, elements);
    this.starts = new Int32Array(count + 1);
    this.members = new Int32Array(total);
    this.lnWeights = new Float64Array(count);
    this.lnWeights.set(lnWeights, elements);
    this.lows = new Int32Array(count);
    this.highs = new Int32Array(count);
    this.masks = new Int32Array(count);
    this.table = new SetTable(count);
    this.holderStarts = new Int32Array(elements + 1);
    this.neighbours = Array.from({ length: elements }, () => []);
    this.holders = new Int32Array(total);
    this.holderMasks = new Int32Array(total);
    for (let element = 0; element < elements; element++) this.addElement(element);
    const known = new SetTable(sets.length);
    sets.forEach((set, index) => this.addSet(elements + index, set, known));
    for (let e = 0; e < elements; e++) this.holderStarts[e + 1] += this.holderStarts[e];
    const next = this.holderStarts.slice();
    for (let set = 0; set < count; set++) this.addHolder(set, next);
  }

  private addElement(element: number): void {
    this.members[element] = element;
    this.starts[element + 1] = element + 1;
    this.lows[element] = lowKey(element);
    this.highs[element] = highKey(element);
    this.masks[element] = 1 << (this.highs[element] & 31);
    this.holderStarts[element + 1] = 1;
    this.table.set(this.lows[element], this.highs[element], element);
  }

  private addSet(set: number, members: readonly number[], knownEdges: SetTable): void {
    const { lows, highs, masks, starts } = this;
    for (let i = 0; i < members.length; i++) {
      const member = (this.members[starts[set] + i] = members[i]);
      lows[set] += lows[member];
      highs[set] += highs[member];
      masks[set] |= masks[member];
      this.holderStarts[member + 1]++;
      if (i > 0) this.addEdge(members[i - 1], member, knownEdges);
    }
    starts[set + 1] = starts[set] + members.length;
    this.largest = Math.max(this.largest, members.length);
    this.table.set(lows[set], highs[set], set);
  }

  private addEdge(a: number, b: number, known: SetTable): void {
    const low = (this.lows[a] + this.lows[b]) | 0;
    const high = (this.highs[a] + this.highs[b]) | 0;
    if (known.get(low, high) >= 0) return;
    known.set(low, high, 0);
    this.edges.push(a, b);
    this.neighbours[a].push(b);
    this.neighbours[b].push(a);
  }

  /** `next` holds each element's next free place among the holders. */
  private addHolder(set: number, next: Int32Array): void {
    for (let at = this.starts[set]; at < this.starts[set + 1]; at++) {
      const place = next[this.members[at]]++;
      this.holders[place] = set;
      this.holderMasks[place] = this.masks[set];
    }
  }

  size(set: number): number {
    return this.starts[set + 1] - this.starts[set];
  }

  membersOf(set: number): Int32Array {
    return this.members.subarray(this.starts[set], this.starts[set + 1]);
  }

  /** Makes `set` the owner of its members. A partition is the array of its elements' owners. */
  assign(owners: Int32Array, set: number): void {
    for (let at = this.starts[set]; at < this.starts[set + 1]; at++) owners[this.members[at]] = set;
  }

  /** The partition in which every element is alone. */
  apart(): Int32Array {
    return Int32Array.from({ length: this.elements }, (_, element) => element);
  }

  /** Calls `visit` once for each set of a partition. */
  eachSet(owners: Int32Array, visit: (set: number) => void): void {
    for (let e = 0; e < this.elements; e++) if (this.members[this.starts[owners[e]]] === e) visit(owners[e]);
  }

  lnWeightOf(owners: Int32Array): number {
    let total = 0;
    this.eachSet(owners, (set) => (total += this.lnWeights[set]));
    return total;
  }
}

/** Splits sets into clusters that share no element. Each is renumbered, and says what it came from. */
export function clustersOf({
  elements,
  sets,
  lnWeights,
}: WeightedSets): (WeightedSets & { from: number[]; setsFrom: number[] })[] {
  const parents = Int32Array.from({ length: elements }, (_, element) => element);
  const root = (element: number): number => {
    while (parents[element] !== element) element = parents[element] = parents[parents[element]];
    return element;
  };
  for (const set of sets) for (const member of set) parents[root(member)] = root(set[0]);
  const clusters = new Map<
    number,
    { elements: number; sets: number[][]; lnWeights: number[]; from: number[]; setsFrom: number[] }
  >();
  const renumbered = new Int32Array(elements);
  for (let element = 0; element < elements; element++) {
    let cluster = clusters.get(root(element));
    if (!cluster)
      clusters.set(
        root(element),
        (cluster = { elements: 0, sets: [], lnWeights: [], from: [], setsFrom: [] }),
      );
    renumbered[element] = cluster.elements++;
    cluster.from.push(element);
  }
  sets.forEach((set, index) => {
    const cluster = clusters.get(root(set[0]));
    cluster?.sets.push(set.map((member) => renumbered[member]));
    cluster?.lnWeights.push(lnWeights[index]);
    cluster?.setsFrom.push(index);
  });
  return [...clusters.values()];
}
