// What a partition would gain by taking in one more set, the sets that it overlaps keeping what is left
// of them. This is no sampler's move: it finds good partitions, and tells which sets are worth keeping.
import type { Packing } from './packing';

/** A remnant that was never weighed is hoped to beat its even share of the whole by this much. */
const HOPE = 3;

export class Insertion {
  /** The change in log weight, and the change if the remnants that are missing turn out well. */
  gain = 0.5;
  hope = 0.5;
  /** The other sets of two or more that the insertion would make: the first `survivorCount` of these. */
  readonly survivors: Int32Array;
  survivorCount = 0;
  private count = 0;
  /** For each overlapped set: which it is, and the key, size and index of what is left of it. */
  private readonly overlapped: Int32Array;
  private readonly lows: Int32Array;
  private readonly highs: Int32Array;
  private readonly sizes: Int32Array;
  private readonly remnants: Int32Array;

  constructor(
    private readonly packing: Packing,
    private readonly owners: Int32Array,
  ) {
    const room = (): Int32Array => new Int32Array(packing.largest);
    this.survivors = room();
    this.overlapped = room();
    this.lows = room();
    this.highs = room();
    this.sizes = room();
    this.remnants = room();
  }

  weigh(set: number): number {
    const { packing, owners, overlapped, lows, highs, sizes, remnants, survivors } = this;
    const { starts, members, lnWeights } = packing;
    let count = 0;
    for (let at = starts[set]; at < starts[set + 1]; at++) {
      const owner = owners[members[at]];
      let i = 0;
      while (i < count && overlapped[i] !== owner) i++;
      if (i === count) {
        overlapped[count++] = owner;
        lows[i] = packing.lows[owner];
        highs[i] = packing.highs[owner];
        sizes[i] = packing.size(owner);
      }
      lows[i] = (lows[i] - packing.lows[members[at]]) | 0;
      highs[i] = (highs[i] - packing.highs[members[at]]) | 0;
      sizes[i]--;
    }
    this.count = count;
    this.survivorCount = 0;
    let lost = 0;
    let kept = 0;
    let hoped = 0;
    let low = 0;
    let high = 0;
    let pieces = 0;
    for (let i = 0; i < count; i++) {
      const whole = lnWeights[overlapped[i]];
      lost += whole;
      remnants[i] = sizes[i] > 1 ? packing.table.get(lows[i], highs[i]) : -1;
      if (remnants[i] >= 0 && lnWeights[remnants[i]] > 0)
        kept += lnWeights[(survivors[this.survivorCount++] = remnants[i])];
      else if (remnants[i] < 0 && sizes[i] > 1)
        hoped += (whole * (sizes[i] - 1)) / (packing.size(overlapped[i]) - 1) + HOPE;
      low = (low + lows[i]) | 0;
      high = (high + highs[i]) | 0;
      if (sizes[i] > 0) pieces++;
    }
    const union = pieces > 1 ? packing.table.get(low, high) : -1;
    // All the remnants together may make a set that is better than leaving them apart.
    const rejoined = union >= 0 && lnWeights[union] > kept;
    if (rejoined) [survivors[0], this.survivorCount] = [union, 1];
    this.gain = lnWeights[set] - lost + (rejoined ? lnWeights[union] : kept);
    this.hope = Math.max(this.gain, lnWeights[set] - lost + kept + hoped);
    return this.gain;
  }

  /** The remnants of the last insertion that are not among the sets, each with the set it is left from. */
  missingRemnants(set: number): { members: number[]; of: number }[] {
    const taken = this.packing.membersOf(set);
    return [...this.overlapped.subarray(0, this.count)].flatMap((of, i) => {
      if (this.sizes[i] < 2 || this.remnants[i] >= 0) return [];
      return [{ members: [...this.packing.membersOf(of)].filter((member) => !taken.includes(member)), of }];
    });
  }

  /** The elements that the last insertion leaves with nothing else of their sets. */
  stranded(set: number): number[] {
    const { packing } = this;
    const found: number[] = [];
    for (let i = 0; i < this.count; i++) {
      if (this.sizes[i] !== 1) continue;
      const taken = packing.membersOf(set);
      for (const member of packing.membersOf(this.overlapped[i]))
        if (!taken.includes(member)) found.push(member);
    }
    return found;
  }

  /** Inserts every set that gains more than `least`, until none does. */
  improve(least: number): void {
    const { packing, owners } = this;
    for (let pass = 0, changed = true; changed && pass < 8; pass++) {
      changed = false;
      for (let set = 0; set < packing.count; set++) {
        if (owners[packing.members[packing.starts[set]]] === set || !(this.weigh(set) > least)) continue;
        this.insert(set);
        changed = true;
      }
    }
  }

  /** Makes the insertion that was weighed last. */
  private insert(set: number): void {
    const { packing, owners } = this;
    for (let i = 0; i < this.count; i++) {
      for (const member of packing.membersOf(this.overlapped[i])) owners[member] = member;
    }
    for (let i = 0; i < this.survivorCount; i++) packing.assign(owners, this.survivors[i]);
    packing.assign(owners, set);
  }
}
