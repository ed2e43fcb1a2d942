// The prior on the orbit selectors. Track i selects one of the orbits 0 to i: the paper's lower triangle.
import type { Random } from '../random';
import { firstOf, isSingle, membersOf, type TrackSet } from './admission';

/** Groups are always given in the order of their first tracks. */
export interface SelectorPrior {
  /** Summed over the ways to give the groups their orbits, with any Dirichlet weights integrated out. */
  lnPartition(groups: TrackSet[]): number;
  /** Draws each group's orbit, given the partition. */
  assignOrbits(groups: TrackSet[], random: Random): number[];
  /** The Gibbs update of one track's Dirichlet weights, as logarithms. Absent where there are none. */
  drawLnWeights?(track: number, selected: number, random: Random): number[];
}

export function dirichletPrior({ priorOdds, alpha }: { priorOdds: number; alpha: number }): SelectorPrior {
  return {
    // Group g takes the orbit of its first track f, or one of the f − g earlier orbits that are still free.
    // Each track that selects an orbit other than its own costs the prior odds.
    lnPartition: (groups) =>
      groups.reduce(
        (sum, group, g) =>
          sum +
          (membersOf(group).length - 1) * Math.log(priorOdds) +
          Math.log1p(priorOdds * (firstOf(group) - g)),
        0,
      ),

    assignOrbits(groups, random) {
      const orbits: number[] = [];
      for (const group of groups) {
        const own = firstOf(group);
        const free = [...Array(own).keys()].filter((orbit) => !orbits.includes(orbit));
        const takesOwn = random.uniform() * (1 + priorOdds * free.length) < 1;
        orbits.push(takesOwn ? own : free[random.below(free.length)]);
      }
      return orbits;
    },

    drawLnWeights(track, selected, random) {
      // A gamma draw of a tiny shape underflows; its logarithm, taken through shape + 1, does not.
      const draws = Array.from({ length: track + 1 }, (_, orbit) => {
        const shape = (orbit === track ? alpha : alpha * priorOdds) + (orbit === selected ? 1 : 0);
        return Math.log(random.gamma(shape + 1)) + Math.log(random.uniform()) / shape;
      });
      const largest = Math.max(...draws);
      const lnTotal = largest + Math.log(draws.reduce((sum, draw) => sum + Math.exp(draw - largest), 0));
      return draws.map((draw) => draw - lnTotal);
    },
  };
}

/**
 * Objects as a Poisson process. `clutterOdds` are each track's odds of being false against being an object
 * by itself, and `lnReturns` gives what a group's sites add. Each group keeps the orbit of its first track.
 */
export function poissonPrior(
  count: number,
  clutterOdds: number[],
  lnReturns: (group: TrackSet) => number = () => 0,
): SelectorPrior {
  return {
    lnPartition: (groups) =>
      groups.reduce(
        (sum, group) => sum + (isSingle(group) ? Math.log1p(clutterOdds[firstOf(group)]) : lnReturns(group)),
        groups.length * Math.log(count),
      ),
    assignOrbits: (groups) => groups.map(firstOf),
  };
}
