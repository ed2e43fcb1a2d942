// The selector chain's cheap move. A part, which is one element or a set, leaves its object and is
// given to any object that it makes a set with, or left alone. The choices are the same from each of
// them, so this is an exact Gibbs step; and they are listed once, so it needs no search.
import type { Random } from '../random';
import type { Packing } from './packing';

export class Transfers {
  /** The sets that are parts. Part p has the choices from starts[p] up to starts[p + 1]. */
  private readonly parts: number[] = [];
  private readonly starts: number[] = [0];
  /** For each choice: the whole, the rest of it, one member of that rest, and its odds against being apart. */
  private readonly wholes: Int32Array;
  private readonly rests: Int32Array;
  private readonly witnesses: Int32Array;
  private readonly odds: Float64Array;
  private readonly open: Int32Array;

  constructor(private readonly packing: Packing) {
    const { members, holderStarts, holders, holderMasks, masks, lows, highs, lnWeights, table } = packing;
    const wholes: number[] = [];
    const rests: number[] = [];
    const odds: number[] = [];
    for (let part = 0; part < packing.count; part++) {
      const first = members[packing.starts[part]];
      for (let at = holderStarts[first]; at < holderStarts[first + 1]; at++) {
        if ((masks[part] & ~holderMasks[at]) !== 0) continue;
        const whole = holders[at];
        const rest = table.get((lows[whole] - lows[part]) | 0, (highs[whole] - highs[part]) | 0);
        if (rest < 0) continue;
        wholes.push(whole);
        rests.push(rest);
        odds.push(Math.exp(Math.min(600, lnWeights[whole] - lnWeights[rest] - lnWeights[part])));
      }
      if (wholes.length === this.starts[this.parts.length]) continue;
      this.parts.push(part);
      this.starts.push(wholes.length);
    }
    this.wholes = Int32Array.from(wholes);
    this.rests = Int32Array.from(rests);
    this.witnesses = this.rests.map((rest) => members[packing.starts[rest]]);
    this.odds = Float64Array.from(odds);
    this.open = new Int32Array(packing.elements + 1);
  }

  /** One move for each part. It does nothing to a part that is divided, or whose object would not stand without it. */
  sweep(owners: Int32Array, random: Random): void {
    const { packing, parts, starts, wholes, rests, witnesses, odds, open } = this;
    for (let p = 0; p < parts.length; p++) {
      const part = parts[p];
      const owner = owners[packing.members[packing.starts[part]]];
      let present = -1;
      let count = 0;
      let total = 1;
      for (let choice = starts[p], end = starts[p + 1]; choice < end; choice++) {
        if (wholes[choice] === owner) present = choice;
        else if (owners[witnesses[choice]] !== rests[choice]) continue;
        open[count++] = choice;
        total += odds[choice];
      }
      if (count === 0 || (present < 0 && owner !== part)) continue;
      let chosen = -1;
      for (let left = total * random.uniform() - 1, i = 0; left >= 0 && i < count; left -= odds[chosen])
        chosen = open[i++];
      if (chosen === present) continue;
      if (present >= 0) packing.assign(owners, rests[present]);
      packing.assign(owners, chosen >= 0 ? wholes[chosen] : part);
    }
  }
}
