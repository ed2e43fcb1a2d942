// Draws a few partitions from the pool as it is, and finds how each candidate stands against them.
import { startsOf } from '../orbit/fitting/record';
import { SelectorChain } from '../partition/chain';
import { Insertion } from '../partition/insertion';
import { TRAP_DEPTH } from '../partition/marginals';
import { Packing, type WeightedSets } from '../partition/packing';
import { SetTable } from '../partition/set-table';
import type { Random } from '../random';
import type { Candidate, Pool } from './pool';
import type { Proposal } from './tasks/proposals';
import type { Rules } from './rules';

/** The candidates that the rules allow, as sets of the rules' units. */
export interface Allowed extends WeightedSets {
  /** The candidate of each unit alone, then of each set. */
  candidates: Candidate[];
}

export function allowedSets(
  pool: Pool,
  rules: Rules,
  takes: (candidate: Candidate) => boolean = () => true,
): Allowed {
  const bases = rules.units.map(([first]) => pool.state.singles[first]);
  const groups = pool.state.groups.filter((candidate) => {
    if (!rules.allows(candidate.tracks)) return false;
    const unit = rules.unitOf[candidate.tracks[0]];
    if (candidate.tracks.length > rules.units[unit].length) return takes(candidate);
    bases[unit] = candidate;
    return false;
  });
  const sets = groups.map(({ tracks }) => rules.unitsOf(tracks));
  const lnWeights = groups.map(({ lnWeight }, i) =>
    sets[i].reduce((left, unit) => left - bases[unit].lnWeight, lnWeight),
  );
  return { elements: bases.length, sets, lnWeights, candidates: bases.concat(groups) };
}

export interface Assessment {
  /** The objects of each partition that was drawn. */
  draws: Candidate[][];
  /** For each track, the least that the partition would lose by leaving it alone. */
  prices: Float64Array;
  /** Groups that were never fitted, and would be what is left of an object beside a fair candidate. */
  remnants: Proposal[];
  /** The candidates that might stand well once their remnants are known. */
  hopeful: Set<Candidate>;
}

const COOLING = [0.5, 0.8];
const DRAWS = 3;
const FAIR_HOPE = -9;

class Assessor implements Assessment {
  readonly draws: Candidate[][] = [];
  readonly prices: Float64Array;
  readonly remnants: Proposal[] = [];
  readonly hopeful = new Set<Candidate>();
  private readonly candidates: Candidate[];
  private readonly packing: Packing;
  private readonly owners: Int32Array;
  private readonly insertion: Insertion;
  private readonly standings: Float64Array;
  /** For each unit, the least loss at which some insertion leaves it alone. */
  private readonly freeing: Float64Array;
  private readonly asked = new SetTable();

  constructor(
    private readonly pool: Pool,
    private readonly rules: Rules,
  ) {
    const allowed = allowedSets(pool, rules);
    this.candidates = allowed.candidates;
    this.packing = new Packing(allowed);
    this.owners = this.packing.apart();
    this.candidates.forEach((candidate, set) => candidate.chosen && this.packing.assign(this.owners, set));
    this.insertion = new Insertion(this.packing, this.owners);
    this.standings = new Float64Array(this.packing.count).fill(-Infinity);
    this.freeing = new Float64Array(this.packing.elements).fill(Infinity);
    this.prices = new Float64Array(pool.tracks.length).fill(Infinity);
  }

  run(random: Random): void {
    const { packing, owners, insertion, candidates } = this;
    const chain = new SelectorChain(packing, owners, random);
    insertion.improve(2);
    chain.anneal(COOLING);
    insertion.improve(TRAP_DEPTH / 2);
    for (let draw = 0; draw < DRAWS; draw++) {
      chain.sweep();
      const objects: Candidate[] = [];
      packing.eachSet(owners, (set) => objects.push(candidates[set]));
      this.draws.push(objects);
      candidates.forEach((_, set) => this.weigh(set));
    }
    // A set may stand well only together with the rival that frees its tracks.
    candidates.forEach((_, set) => {
      let gain = packing.lnWeights[set];
      for (let at = packing.starts[set]; at < packing.starts[set + 1]; at++)
        gain -= this.freeing[packing.members[at]];
      this.standings[set] = Math.max(this.standings[set], Math.min(0, gain));
    });
    this.pool.state.groups.concat(this.pool.state.singles).forEach((candidate) => {
      candidate.chosen = false;
      candidate.standing = -Infinity;
    });
    candidates.forEach((candidate, set) => (candidate.standing = this.standings[set]));
    this.draws[DRAWS - 1].forEach((object) => (object.chosen = true));
  }

  private weigh(set: number): void {
    const { insertion, standings, prices } = this;
    const gain = Math.min(0, insertion.weigh(set));
    standings[set] = Math.max(standings[set], gain);
    for (let i = 0; gain > 2 * FAIR_HOPE && i < insertion.survivorCount; i++) {
      const survivor = insertion.survivors[i];
      standings[survivor] = Math.max(standings[survivor], gain);
    }
    if (set < this.packing.elements) {
      for (const track of this.rules.units[set])
        prices[track] = Math.min(prices[track], Math.max(0, -insertion.hope));
    }
    // A track also comes free when a rival takes the rest of its object.
    const freed = set < this.packing.elements ? [set] : gain > FAIR_HOPE ? insertion.stranded(set) : [];
    for (const unit of freed) {
      this.freeing[unit] = Math.min(this.freeing[unit], -gain);
      for (const track of this.rules.units[unit]) prices[track] = Math.min(prices[track], -gain);
    }
    if (insertion.hope >= FAIR_HOPE && insertion.hope !== insertion.gain) this.askForRemnants(set);
  }

  private askForRemnants(set: number): void {
    this.hopeful.add(this.candidates[set]);
    for (const { members, of } of this.insertion.missingRemnants(set)) {
      if (this.asked.of(members) >= 0) continue;
      this.asked.put(members, 0);
      this.remnants.push({
        tracks: this.rules.tracksOf(members),
        starts: startsOf(this.candidates[of].record),
      });
    }
  }
}

/** Sets each candidate's `standing` and `chosen`. */
export function assess(pool: Pool, rules: Rules, random: Random): Assessment {
  const assessor = new Assessor(pool, rules);
  assessor.run(random);
  const { draws, prices, remnants, hopeful } = assessor;
  return { draws, prices, remnants, hopeful };
}
