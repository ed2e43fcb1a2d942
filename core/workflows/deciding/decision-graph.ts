// Acceptances chain tracks together, and a rejection forbids a chain between its ends.
import type { Catalog } from '../../catalog/catalog';
import { rulingsOn, type Ruling } from '../../catalog/decisions';
import type { Pair } from '../../catalog/records';

/** The stored decisions, read as they are needed, with planned ones laid over them. */
export class DecisionGraph {
  readonly #catalog: Catalog;
  readonly #edges = new Map<number, Map<number, Ruling>>();

  /** The decisions around `pairs` are read at once. */
  constructor(catalog: Catalog, pairs: readonly Pair[]) {
    this.#catalog = catalog;
    this.#read(pairs.flatMap(({ a, b }) => [a, b]));
  }

  get({ a, b }: Pair): Ruling | undefined {
    return this.#edgesOf(a).get(b);
  }

  set(ruling: Ruling): void {
    this.#edgesOf(ruling.a).set(ruling.b, ruling);
    this.#edgesOf(ruling.b).set(ruling.a, ruling);
  }

  delete({ a, b }: Pair): void {
    this.#edgesOf(a).delete(b);
    this.#edgesOf(b).delete(a);
  }

  /** The tracks that acceptances join to this one, each with a shortest chain of them. */
  chainsFrom(track: number): Map<number, Ruling[]> {
    const chains = new Map<number, Ruling[]>([[track, []]]);
    for (const [reached, chain] of chains) {
      for (const [other, ruling] of this.#edgesOf(reached)) {
        if (ruling.verdict === 'accepted' && !chains.has(other)) chains.set(other, [...chain, ruling]);
      }
    }
    return chains;
  }

  /** For an acceptance, the rejections that it would break; for a rejection, a chain that defies it. */
  conflicts({ a, b, verdict }: Ruling): Ruling[] {
    if (verdict === 'deferred') return [];
    const fromA = this.chainsFrom(a);
    if (verdict === 'rejected') return fromA.get(b) ?? [];
    if (fromA.has(b)) return [];
    return [...this.chainsFrom(b).keys()].flatMap((track) =>
      [...this.#edgesOf(track)].flatMap(([other, ruling]) =>
        ruling.verdict === 'rejected' && fromA.has(other) ? [ruling] : [],
      ),
    );
  }

  #read(tracks: Iterable<number>): void {
    const unread = new Map([...tracks].map((track) => [track, new Map<number, Ruling>()]));
    for (const ruling of rulingsOn(this.#catalog, unread.keys())) {
      unread.get(ruling.a)?.set(ruling.b, ruling);
      unread.get(ruling.b)?.set(ruling.a, ruling);
    }
    for (const [track, edges] of unread) this.#edges.set(track, edges);
  }

  #edgesOf(track: number): Map<number, Ruling> {
    if (!this.#edges.has(track)) this.#read([track]);
    return this.#edges.get(track)!;
  }
}
