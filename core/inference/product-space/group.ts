// The posterior of one orbit given a set of tracks, and the store that makes each such group once.
import type { Track } from '../../astro/records';
import { Random } from '../random';
import type { OrbitModel } from '../types';
import type { Fit } from './fit';
import { Likelihood, prepareTrack, type OrbitVector, type PreparedTrack } from './likelihood';
import { circularStart, findModes, inheritedStarts, phasedStarts, rangedStarts } from './modes';
import { orbitPrior, type Prior } from './prior';
import { tuneProposal, type Tuned } from './tuning';

/** A group whose best fit costs this much more than its tracks' own fits has no orbit: ln B is below −20. */
const HOPELESS_CHI_SQUARED = 120;
const HOPELESS_PER_TRACK = 20;

export class Group {
  private tuning: Tuned | null | undefined;

  constructor(
    readonly likelihood: Likelihood,
    readonly prior: Prior,
    readonly modes: Fit[],
    private readonly random: () => Random,
  ) {}

  /** Null if no orbit fits. */
  get tuned(): Tuned | null {
    if (this.tuning === undefined)
      this.tuning = this.modes.length > 0 ? tuneProposal(this, this.random()) : null;
    return this.tuning;
  }

  /** Prior times likelihood, not normalised. */
  lnPosterior(orbit: OrbitVector): number {
    // Tuning chooses the stored departures, which are part of a perturbed likelihood.
    if (this.likelihood.perturbed && !this.tuned) return -Infinity;
    const lnPrior = this.prior.lnDensity(orbit);
    return lnPrior > -Infinity ? lnPrior + this.likelihood.lnValue(orbit) : -Infinity;
  }
}

export class Groups {
  readonly prior: Prior;
  readonly prepared: PreparedTrack[];
  private readonly made = new Map<string, Group>();

  /** `tracks` are in time order. */
  constructor(
    tracks: Track[],
    readonly model: OrbitModel,
    private readonly seed: number,
  ) {
    this.prior = orbitPrior(model, tracks[0].observations[0].time);
    this.prepared = tracks.map((track) => prepareTrack(track, model));
  }

  /** `members` ascend. */
  of(members: readonly number[]): Group {
    const key = members.join();
    let group = this.made.get(key);
    if (!group) {
      const likelihood = new Likelihood(
        members.map((i) => this.prepared[i]),
        this.model,
      );
      group = new Group(
        likelihood,
        this.prior,
        this.search(members, likelihood),
        () => new Random(this.seed, `tune ${key}`),
      );
      this.made.set(key, group);
    }
    return group;
  }

  private search(members: readonly number[], likelihood: Likelihood): Fit[] {
    const { prior } = this;
    if (members.length === 1) {
      return findModes(likelihood, prior, [
        ...rangedStarts(likelihood, prior),
        ...circularStart(likelihood, prior),
      ]);
    }
    const singles = members.map((i) => this.of([i]));
    if (singles.some(({ modes }) => modes.length === 0)) return [];
    // A larger group starts from two of its parts: one that keeps its whole span, and one with a short gap.
    const starts =
      members.length === 2
        ? [
            ...rangedStarts(likelihood, prior),
            ...phasedStarts(likelihood, prior, singles),
            ...inheritedStarts(likelihood, singles),
          ]
        : inheritedStarts(likelihood, [this.of(members.toSpliced(-2, 1)), this.of(members.slice(0, -1))]);
    const limit = singles.reduce(
      (sum, { modes }) => sum + modes[0].chiSquared + HOPELESS_PER_TRACK,
      HOPELESS_CHI_SQUARED,
    );
    return findModes(likelihood, prior, starts).filter(({ cost }) => cost < limit);
  }
}
