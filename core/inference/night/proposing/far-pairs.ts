// Proposes links far from GEO, where one track's posterior is no Gaussian: each admissible orbit of a
// track is tried against the other tracks that may be out there.
import type { Dynamics } from '../../../astro/records';
import { Revolutions } from '../../orbit/finding/revolutions';
import { SURVEY_LATTICE } from '../../orbit/finding/admissible';
import { OrbitLattice, type Effort } from '../../orbit/finding/lattice-pairs';
import { isStraight } from '../../orbit/fitting/clutter';
import { Lineup } from '../../orbit/finding/smooth-path';
import { shareExposure, type PreparedTrack } from '../../orbit/track/prepare';
import type { Prior } from '../../prior/prior';
import type { Proposal } from '../tasks/proposals';
import { ascending, hasSharedExposure } from '../rules';
import { objectOf, type Standings } from './standings';

const EFFORT: Effort = { worst: 9, each: 1, most: 4 };
/** Near apogee a transfer orbit can pass for GEO, so within this time every loose track is tried. */
export const NEAR_S = 2700;

export class FarPairer {
  /** Pairs that left more counts of revolutions open than were tried. */
  cappedTurns = 0;
  private readonly revolutions: Revolutions;
  private loose?: Lineup;
  private broad?: Lineup;

  constructor(
    private readonly tracks: readonly PreparedTrack[],
    private readonly standings: Standings,
    private readonly prior: Prior,
    dynamics: Dynamics,
  ) {
    this.revolutions = new Revolutions(prior, dynamics);
  }

  proposalsFor(own: number): Proposal[] {
    const { tracks, standings } = this;
    const { price } = standings;
    const track = tracks[own];
    const mates = objectOf(standings, own);
    const proposals: Proposal[] = [];
    let lattice: OrbitLattice | undefined;
    for (const other of this.partnersOf(own)) {
      if (mates.includes(other) || shareExposure(track, tracks[other])) continue;
      lattice ??= new OrbitLattice(track, SURVEY_LATTICE, this.prior, this.revolutions);
      this.revolutions.capped = false;
      const starts = lattice.startsTo(tracks[other], EFFORT);
      if (starts.length === 0) continue;
      if (this.revolutions.capped) this.cappedTurns++;
      // A pair of claimed tracks would stand too poorly to grow, so their objects are joined at once.
      const groups = [[...mates, ...objectOf(standings, other)]];
      if (groups[0].length > 2 && price[own] + price[other] < 2 * standings.loosePrice)
        groups.push([own, other]);
      for (const group of groups)
        if (!hasSharedExposure(group.sort(ascending), tracks)) proposals.push({ tracks: group, starts });
    }
    return proposals;
  }

  private partnersOf(own: number): Set<number> {
    const { tracks } = this;
    const { latticeHorizonS, broad, old, latticeReachedS, price, loosePrice, lnBackground, surelyBroad } =
      this.standings;
    const track = tracks[own];
    const partners = new Set<number>();
    for (const other of (this.broad ??= new Lineup(tracks, broad)).near(track, latticeHorizonS)) {
      const gapS = Math.abs(tracks[other].time - track.time);
      // A pair is left to its earlier track, unless that is old, has already looked so far without this one,
      // or is curved: the few orbits along a ridge can all miss.
      const isLeft =
        other < own && !old[other] && gapS >= latticeReachedS[other] && isStraight(tracks[other]);
      if (!old[own] && gapS >= latticeReachedS[own] && !isLeft) partners.add(other);
    }
    if (latticeReachedS[own] > 0 || !surelyBroad[own]) return partners;
    this.loose ??= new Lineup(
      tracks,
      [...tracks.keys()].filter(
        (other) => !tracks[other].lone && price[other] < loosePrice && lnBackground[other] < Infinity,
      ),
    );
    for (const other of this.loose.near(track, NEAR_S)) if (!(old[own] && old[other])) partners.add(other);
    return partners;
  }
}
