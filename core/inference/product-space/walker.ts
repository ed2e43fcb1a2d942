// One orbit's place in a chain, and its Metropolis-Hastings update.
import type { Random } from '../random';
import type { Group } from './group';
import type { OrbitVector } from './likelihood';
import type { Proposal } from './mixture';
import type { Tuned } from './tuning';
import type { RangingSettings } from './types';

/** The other tuned updates are independent draws. These let a chain leave a place that those cover thinly. */
const WALK_SHARE = 0.2;

export class Tally {
  private tried = 0;
  private accepted = 0;

  /** Accepts or rejects by the logarithm of the Metropolis-Hastings ratio. */
  decide(lnRatio: number, random: Random): boolean {
    const accept = lnRatio >= 0 || Math.log(random.uniform()) < lnRatio;
    this.tried++;
    if (accept) this.accepted++;
    return accept;
  }

  get share(): number | null {
    return this.tried > 0 ? this.accepted / this.tried : null;
  }
}

export interface UpdateContext {
  ranging: RangingSettings;
  random: Random;
  tally: Tally;
}

export class Walker {
  lnPosterior: number;
  private knownLnProposal = NaN;

  constructor(
    readonly group: Group,
    readonly tuned: Tuned,
    public orbit: OrbitVector,
  ) {
    this.lnPosterior = group.lnPosterior(orbit);
  }

  /** A draw from the group's tuned proposal. Null where it has no posterior density. */
  static drawn(group: Group, random: Random): Walker | null {
    const { tuned } = group;
    const orbit = tuned?.mixture.draw(random);
    const walker = tuned && orbit ? new Walker(group, tuned, orbit) : null;
    return walker && Number.isFinite(walker.lnPosterior) && Number.isFinite(walker.lnWeight) ? walker : null;
  }

  /** A starting point, dispersed like the proposal. Null if no orbit fits the group. */
  static started(group: Group, random: Random): Walker | null {
    const { tuned } = group;
    return tuned && (Walker.drawn(group, random) ?? new Walker(group, tuned, tuned.best));
  }

  /** Posterior over tuned proposal: this orbit's factor in the ratio of a move that draws it or gives it up. */
  get lnWeight(): number {
    if (Number.isNaN(this.knownLnProposal))
      this.knownLnProposal = Math.log(this.tuned.mixture.density(this.orbit));
    return this.lnPosterior - this.knownLnProposal;
  }

  update({ ranging, random, tally }: UpdateContext): void {
    if (ranging.proposal === 'paper') {
      this.consider(this.tuned.paper.propose(this.orbit, ranging, random), random, tally);
    } else if (random.uniform() < WALK_SHARE) {
      this.consider(this.tuned.mixture.walk(this.orbit, random), random, tally);
    } else {
      const next = Walker.drawn(this.group, random);
      if (tally.decide(next ? next.lnWeight - this.lnWeight : -Infinity, random) && next) this.become(next);
    }
  }

  private consider(proposal: Proposal | null, random: Random, tally: Tally): void {
    const next = proposal && new Walker(this.group, this.tuned, proposal.orbit);
    const lnRatio = next ? next.lnPosterior - this.lnPosterior + proposal.lnHastings : -Infinity;
    if (tally.decide(lnRatio, random) && next) this.become(next);
  }

  private become(next: Walker): void {
    this.orbit = next.orbit;
    this.lnPosterior = next.lnPosterior;
    this.knownLnProposal = next.knownLnProposal;
  }
}
