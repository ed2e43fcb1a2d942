// The collapsed selector chain. A move takes a few anchor elements, pools the sets that hold them, and
// draws among all ways to divide that pool so that every set has an anchor. Each such division leads
// back to the same pool, so the draw is an exact Gibbs step and needs no Hastings ratio.
import type { Random } from '../random';
import type { Packing } from './packing';
import type { Transfers } from './transfers';

const MOST_ANCHORS = 4;
/** The share of moves that take a third anchor, and of those a fourth: they turn cycles of rivals. */
const WIDER = 0.25;

/**
 * A move with more than two anchors is given up once it has looked at this many sets. The search is the
 * same from each division of a pool, so that leaves the chain's target as it is.
 */
const MOST_LOOKS = 4000;

export class SelectorChain {
  /** Multiplies the log weights; below 1 the chain crosses barriers more freely. */
  coolness = 1;
  private readonly anchors = new Int32Array(MOST_ANCHORS);
  private anchorCount = 0;
  /** `stamp` marks an element of the pool that is still to be placed. */
  private readonly marks: Int32Array;
  private stamp = 0;
  private mask = 0;
  private readonly path = new Int32Array(MOST_ANCHORS);
  /** The divisions found: `MOST_ANCHORS` sets each, padded with −1, and their log weights. */
  private readonly divisions: number[] = [];
  private readonly lnWeights: number[] = [0.5];
  private found = 0;
  private looksLeft = 0;

  constructor(
    protected readonly packing: Packing,
    readonly owners: Int32Array,
    protected readonly random: Random,
  ) {
    this.marks = new Int32Array(packing.elements);
  }

  /** One move for each edge; or for every `period`th, from `first` on. The anchors never depend on the state. */
  sweep(first = 0, period = 1): void {
    const { anchors, random } = this;
    const { edges, neighbours } = this.packing;
    for (let at = 2 * first; at < edges.length; at += 2 * period) {
      anchors[0] = edges[at];
      anchors[1] = edges[at + 1];
      this.anchorCount = 2;
      while (
        this.anchorCount < MOST_ANCHORS &&
        random.uniform() < (this.anchorCount === 2 ? WIDER : 2 * WIDER)
      ) {
        const around = neighbours[anchors[random.below(this.anchorCount)]];
        const extra = around[random.below(around.length)];
        if (extra === anchors[0] || extra === anchors[1] || (this.anchorCount > 2 && extra === anchors[2]))
          break;
        anchors[this.anchorCount++] = extra;
      }
      this.move();
    }
  }

  private move(): void {
    const { packing, owners, anchors, marks } = this;
    const stamp = ++this.stamp;
    let low = 0;
    let high = 0;
    let size = 0;
    this.mask = 0;
    for (let i = 0; i < this.anchorCount; i++) {
      if (marks[anchors[i]] === stamp) continue;
      const set = owners[anchors[i]];
      this.mark(set, stamp);
      low = (low + packing.lows[set]) | 0;
      high = (high + packing.highs[set]) | 0;
      size += packing.size(set);
      this.mask |= packing.masks[set];
    }
    this.found = 0;
    this.looksLeft = this.anchorCount > 2 ? MOST_LOOKS : packing.count;
    this.divide(0, low, high, size);
    if (this.found < 2 || this.looksLeft < 0) return;
    const chosen = this.choose(this.lnWeights, this.found) * MOST_ANCHORS;
    for (let i = 0; i < MOST_ANCHORS && this.divisions[chosen + i] >= 0; i++)
      packing.assign(owners, this.divisions[chosen + i]);
  }

  /** Draws one of the first `count` divisions in proportion to its weight. */
  protected choose(lnWeights: number[], count: number): number {
    let largest = -Infinity;
    for (let i = 0; i < count; i++) largest = Math.max(largest, lnWeights[i]);
    let total = 0;
    for (let i = 0; i < count; i++) {
      const lnShare = this.coolness * (lnWeights[i] - largest);
      total += lnWeights[i] = lnShare < -30 ? 0 : Math.exp(lnShare);
    }
    let left = total * this.random.uniform();
    for (let i = 0; i < count - 1; i++) if ((left -= lnWeights[i]) < 0) return i;
    return count - 1;
  }

  private mark(set: number, value: number): void {
    const { starts, members } = this.packing;
    for (let at = starts[set]; at < starts[set + 1]; at++) this.marks[members[at]] = value;
  }

  private isFree(set: number): boolean {
    const { starts, members } = this.packing;
    for (let at = starts[set]; at < starts[set + 1]; at++)
      if (this.marks[members[at]] !== this.stamp) return false;
    return true;
  }

  /** Lists the divisions of the `size` elements still to be placed, whose key is (low, high). */
  private divide(depth: number, low: number, high: number, size: number): void {
    const { packing, anchors } = this;
    const { holderStarts, holders, holderMasks } = packing;
    let anchor = -1;
    let waiting = 0;
    let fewest = 0x3fffffff;
    for (let i = 0; i < this.anchorCount; i++) {
      if (this.marks[anchors[i]] !== this.stamp) continue;
      waiting++;
      const held = holderStarts[anchors[i] + 1] - holderStarts[anchors[i]];
      if (held >= fewest) continue;
      anchor = anchors[i];
      fewest = held;
    }
    if (waiting === 0) {
      if (size === 0) this.record(depth);
    } else if (waiting === 1) {
      if ((this.path[depth] = packing.table.get(low, high)) >= 0) this.record(depth + 1);
    } else {
      const outside = ~this.mask;
      this.looksLeft -= fewest;
      for (let at = holderStarts[anchor], end = at + fewest; at < end && this.looksLeft >= 0; at++) {
        if ((holderMasks[at] & outside) !== 0) continue;
        const set = holders[at];
        if (!this.isFree(set)) continue;
        this.path[depth] = set;
        this.mark(set, 0);
        this.divide(
          depth + 1,
          (low - packing.lows[set]) | 0,
          (high - packing.highs[set]) | 0,
          size - packing.size(set),
        );
        this.mark(set, this.stamp);
      }
    }
  }

  private record(length: number): void {
    let lnWeight = 0;
    for (let i = 0; i < MOST_ANCHORS; i++) {
      this.divisions[this.found * MOST_ANCHORS + i] = i < length ? this.path[i] : -1;
      if (i < length) lnWeight += this.packing.lnWeights[this.path[i]];
    }
    this.lnWeights[this.found++] = lnWeight;
  }

  /** The cheap moves, which make most of the changes in a sparse cluster. */
  transfer(transfers: Transfers): void {
    transfers.sweep(this.owners, this.random);
  }

  /** Sweeps once at each coolness in turn, and leaves it at 1. */
  anneal(schedule: readonly number[]): void {
    for (const coolness of schedule) {
      this.coolness = coolness;
      this.sweep();
    }
    this.coolness = 1;
  }
}
