// The paper's chain over orbits, orbit selectors and their Dirichlet weights, with the joint jump added.
import type { Random } from '../random';
import { firstOf, isSingle, membersOf, type Rules, type TrackSet } from './admission';
import { proposeExchange } from './exchange';
import type { Group, Groups } from './group';
import { shiftedOrbit, type OrbitVector } from './likelihood';
import { drawFromPseudoPrior } from './pseudo-prior';
import type { SelectorPrior } from './selectors';
import type { ChainSettings, PseudoPrior } from './types';
import { Walker, type Tally } from './walker';

/** What the chains of one run share. Tracks are in time order. */
export interface Target {
  groups: Groups;
  rules: Rules;
  selectorPrior: SelectorPrior;
  pseudoPriors: PseudoPrior[];
  settings: ChainSettings;
}

export interface Tallies {
  orbit: Tally;
  jump: Tally;
  selector: Tally;
}

/** One of the chain's orbits and the tracks that select it. An orbit of two or more tracks has a walker. */
interface Slot {
  tracks: TrackSet;
  /** The posterior that it follows: its tracks', or for an empty orbit that of the track of its number. */
  group: Group;
  orbit: OrbitVector;
  walker?: Walker;
}

export class Chain {
  /** For each track, the logarithms of its Dirichlet weights. */
  lnWeights: number[][] = [];
  private slots: Slot[] = [];

  /** Starts with every track apart, but for the units of the rules, which must each have an orbit. */
  constructor(
    private readonly target: Target,
    private readonly random: Random,
  ) {
    this.install(
      target.rules.units.map((unit) =>
        isSingle(unit)
          ? this.pseudoSlot(unit, firstOf(unit))
          : slotOf(unit, Walker.started(this.groupOf(unit), random)!),
      ),
    );
    this.updateWeights();
  }

  /** The number of the orbit that a track selects. */
  selector(track: number): number {
    return this.slots.findIndex(({ tracks }) => (tracks >> track) & 1);
  }

  orbitOf(track: number): OrbitVector {
    return this.slots[this.selector(track)].orbit;
  }

  sweep(tallies: Tallies): void {
    const count = this.slots.length;
    if (this.target.selectorPrior.drawLnWeights) {
      for (let track = 1; track < count; track++) this.updateSelector(track, tallies.selector);
    }
    if (this.target.settings.selectorUpdate === 'joint') this.jump(count * (count - 1), tallies.jump);
    // The jump integrates the weights out, so they are drawn afresh before anything reads them.
    this.updateWeights();
    this.updateOrbits(tallies.orbit);
  }

  /** The paper's step 1: a draw from likelihood times weight, corrected by the ratio of the orbits' priors. */
  private updateSelector(track: number, tally: Tally): void {
    const { random, slots } = this;
    const own = this.groupOf(1 << track).likelihood;
    const lnFits = slots
      .slice(0, track + 1)
      .map(({ orbit, group }) => own.lnValue(shiftedOrbit(orbit, own.epoch - group.likelihood.epoch)));
    // The largest of the log probabilities, each plus Gumbel noise, is a draw from them.
    const scores = lnFits.map(
      (lnFit, j) => lnFit + this.lnWeights[track][j] - Math.log(-Math.log(random.uniform())),
    );
    const [from, to] = [this.selector(track), scores.indexOf(Math.max(...scores))];
    if (from === to || to < 0) return;

    const [left, joined] = [from, to].map((j) => this.withTracks(j, slots[j].tracks ^ (1 << track)));
    const lnRatio =
      left && joined
        ? this.lnDensity(left, from) -
          this.lnDensity(slots[from], from) +
          lnFits[from] +
          (this.lnDensity(joined, to) - this.lnDensity(slots[to], to) - lnFits[to])
        : -Infinity;
    if (tally.decide(lnRatio, random) && left && joined) [slots[from], slots[to]] = [left, joined];
  }

  /** Orbit `j` as it stands, selected by other tracks. Null if that is forbidden or no orbit fits them. */
  private withTracks(j: number, tracks: TrackSet): Slot | null {
    if (!this.target.rules.allows(tracks)) return null;
    const group = this.groupOf(tracks || 1 << j);
    const orbit = shiftedOrbit(
      this.slots[j].orbit,
      group.likelihood.epoch - this.slots[j].group.likelihood.epoch,
    );
    if (isSingle(tracks)) return { tracks, group, orbit };
    return group.tuned && slotOf(tracks, new Walker(group, group.tuned, orbit));
  }

  /** Orbit `j`'s factor in the target: prior times likelihood, or the normalised pseudo-prior. */
  private lnDensity({ tracks, group, orbit }: Slot, j: number): number {
    return group.lnPosterior(orbit) - (tracks ? 0 : this.target.pseudoPriors[j].lnNormalisation);
  }

  /**
   * Reversible jumps that change the selectors and draw the changed groups' orbits together. Which orbit a
   * group holds, and the empty orbits, are drawn from their exact conditionals afterwards, and so cancel.
   */
  private jump(attempts: number, tally: Tally): void {
    const { random } = this;
    const { rules, selectorPrior } = this.target;
    let held = this.slots.filter(({ tracks }) => tracks !== 0).sort(byFirstTrack);
    let groups = held.map(({ tracks }) => tracks);
    for (let attempt = 0; attempt < attempts; attempt++) {
      const exchange = proposeExchange(groups, rules.units, random);
      if (!exchange?.after.every((tracks) => rules.allows(tracks))) continue;
      const drawn = this.drawSlots(exchange.after);
      const givenUp = held.filter(({ tracks }) => exchange.before.includes(tracks));
      const lnRatio = drawn
        ? this.lnJumpWeight(drawn) -
          this.lnJumpWeight(givenUp) +
          exchange.lnHastings +
          (selectorPrior.lnPartition(exchange.partition) - selectorPrior.lnPartition(groups))
        : -Infinity;
      if (!tally.decide(lnRatio, random) || !drawn) continue;
      held = [...held.filter((slot) => !givenUp.includes(slot)), ...drawn].sort(byFirstTrack);
      groups = exchange.partition;
    }
    this.install(held);
  }

  private drawSlots(groups: TrackSet[]): Slot[] | null {
    if (groups.some((tracks) => !isSingle(tracks) && this.groupOf(tracks).modes.length === 0)) return null;
    const slots: Slot[] = [];
    for (const tracks of groups) {
      if (isSingle(tracks)) {
        slots.push(this.pseudoSlot(tracks, firstOf(tracks)));
        continue;
      }
      const walker = Walker.drawn(this.groupOf(tracks), this.random);
      if (!walker) return null;
      slots.push(slotOf(tracks, walker));
    }
    return slots;
  }

  /** Posterior over proposal. A single track's orbit comes from its pseudo-prior, so there it is a constant. */
  private lnJumpWeight(slots: Slot[]): number {
    const { pseudoPriors } = this.target;
    return slots.reduce(
      (sum, { tracks, walker }) => sum + (walker?.lnWeight ?? pseudoPriors[firstOf(tracks)].lnNormalisation),
      0,
    );
  }

  private install(held: Slot[]): void {
    const numbers = this.target.selectorPrior.assignOrbits(
      held.map(({ tracks }) => tracks),
      this.random,
    );
    this.slots = this.target.pseudoPriors.map((_, j) => held[numbers.indexOf(j)] ?? this.pseudoSlot(0, j));
  }

  /** The paper's step 2. */
  private updateWeights(): void {
    const { drawLnWeights } = this.target.selectorPrior;
    if (drawLnWeights)
      this.lnWeights = this.slots.map((_, track) => drawLnWeights(track, this.selector(track), this.random));
  }

  /** The paper's step 3. */
  private updateOrbits(tally: Tally): void {
    const { orbitUpdates, ranging } = this.target.settings;
    const context = { ranging, random: this.random, tally };
    this.slots = this.slots.map(({ tracks, walker }, j) => {
      if (!walker) return this.pseudoSlot(tracks, tracks ? firstOf(tracks) : j);
      for (let update = 0; update < orbitUpdates; update++) walker.update(context);
      return slotOf(tracks, walker);
    });
  }

  private pseudoSlot(tracks: TrackSet, source: number): Slot {
    return {
      tracks,
      group: this.groupOf(1 << source),
      orbit: drawFromPseudoPrior(this.target.pseudoPriors[source], this.random),
    };
  }

  private groupOf(tracks: TrackSet): Group {
    return this.target.groups.of(membersOf(tracks));
  }
}

const slotOf = (tracks: TrackSet, walker: Walker): Slot => ({
  tracks,
  group: walker.group,
  orbit: walker.orbit,
  walker,
});
const byFirstTrack = (a: Slot, b: Slot): number => firstOf(a.tracks) - firstOf(b.tracks);
