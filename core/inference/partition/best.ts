// The search for a cluster's heaviest partition.
import type { Random } from '../random';
import { SelectorChain } from './chain';
import { Insertion } from './insertion';
import type { Packing } from './packing';

const FREEZING = [1.5, 2, 3, 5, 10, 1000, 1000];

export class BestPartition {
  private readonly seen: Uint8Array;

  constructor(
    private readonly packing: Packing,
    readonly owners: Int32Array,
  ) {
    this.seen = new Uint8Array(packing.elements);
  }

  /** Two partitions differ in separate patches of elements. This takes each patch in which `other` is heavier. */
  learnFrom(other: Int32Array): void {
    const { packing, owners, seen } = this;
    const { starts, members, lnWeights } = packing;
    seen.fill(0);
    for (let first = 0; first < packing.elements; first++) {
      if (seen[first] || owners[first] === other[first]) continue;
      const patch = [first];
      seen[first] = 1;
      let gain = 0;
      for (const element of patch) {
        for (let side = -1; side <= 1; side += 2) {
          const set = (side > 0 ? other : owners)[element];
          if (members[starts[set]] === element) gain += side * lnWeights[set];
          for (let at = starts[set]; at < starts[set + 1]; at++) {
            if (!seen[members[at]]) patch.push(members[at]);
            seen[members[at]] = 1;
          }
        }
      }
      if (gain > 0) for (const element of patch) owners[element] = other[element];
    }
  }

  /** Climbs from the present partition, and keeps what is gained. */
  polish(random: Random): void {
    const cold = new SelectorChain(this.packing, this.owners.slice(), random);
    cold.anneal(FREEZING);
    this.learnFrom(cold.owners);
    new Insertion(this.packing, this.owners).improve(1e-9);
  }
}
