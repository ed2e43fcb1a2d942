// Draws a few partitions from the pool as it is, and finds how each candidate stands against them.
import { startsOf } from '../orbit/record';
import { SelectorChain } from '../partition/chain';
import { Insertion } from '../partition/insertion';
import { TRAP_DEPTH } from '../partition/marginals';
import { Packing, type WeightedSets } from '../partition/packing';
import { SetTable } from '../partition/set-table';
import type { Random } from '../random';
import type { Candidate, Pool } from './pool';
import type { Proposal } from './work/proposals';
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
  /** For each track, the least that its object would lose without it. */
  prices: Float64Array;
  /** Groups that were never fitted, and would be what is left of an object beside a fair candidate. */
  remnants: Proposal[];
  /** The candidates that might stand well once their remnants are known. */
  hopeful: Set<Candidate>;
}

const COOLING = [0.5, 0.8];
const DRAWS = 3;
const FAIR_HOPE = -9;

/** Sets each candidate's `standing` and `chosen`. */
export function assess(pool: Pool, rules: Rules, random: Random): Assessment {
  const allowed = allowedSets(pool, rules);
  const { candidates } = allowed;
  const packing = new Packing(allowed);
  const owners = packing.apart();
  candidates.forEach((candidate, set) => candidate.chosen && packing.assign(owners, set));
  for (const candidate of pool.state.groups.concat(pool.state.singles)) {
    candidate.chosen = false;
    candidate.standing = -Infinity;
  }

  const chain = new SelectorChain(packing, owners, random);
  const insertion = new Insertion(packing, owners);
  insertion.improve(2);
  chain.anneal(COOLING);
  insertion.improve(TRAP_DEPTH / 2);

  const assessment: Assessment = {
    draws: [],
    prices: new Float64Array(pool.tracks.length).fill(Infinity),
    remnants: [],
    hopeful: new Set(),
  };
  const asked = new SetTable();
  for (let draw = 0; draw < DRAWS; draw++) {
    chain.sweep();
    const objects: Candidate[] = [];
    packing.eachSet(owners, (set) => objects.push(candidates[set]));
    assessment.draws.push(objects);
    for (let set = 0; set < packing.count; set++) {
      const candidate = candidates[set];
      const gain = Math.min(0, insertion.weigh(set));
      candidate.standing = Math.max(candidate.standing, gain);
      if (gain > 2 * FAIR_HOPE)
        insertion.eachRemnant(
          (remnant) => (candidates[remnant].standing = Math.max(candidates[remnant].standing, gain)),
        );
      if (set < packing.elements) {
        for (const track of candidate.tracks)
          assessment.prices[track] = Math.min(assessment.prices[track], Math.max(0, -insertion.hope));
      }
      if (insertion.hope < FAIR_HOPE || insertion.hope === insertion.gain) continue;
      assessment.hopeful.add(candidate);
      for (const { members, of } of insertion.missingRemnants(set)) {
        if (asked.of(members) >= 0) continue;
        asked.put(members, 0);
        assessment.remnants.push({
          tracks: rules.tracksOf(members),
          starts: startsOf(candidates[of].record),
        });
      }
    }
  }
  for (const candidate of assessment.draws[DRAWS - 1]) candidate.chosen = true;
  return assessment;
}
