// Proposes links far from GEO, where one track's posterior is no Gaussian: each admissible orbit of a
// track is tried against the other tracks that may be out there.
import { SURVEY_LATTICE } from '../orbit/admissible';
import { admittedBy } from '../orbit/find-modes';
import { couldBeOnePath, OrbitLattice, type Effort } from '../orbit/lattice-pairs';
import { shareExposure, type PreparedTrack } from '../orbit/prepare';
import type { Prior } from '../prior/prior';
import type { Proposal } from './proposals';
import { ascending, hasSharedExposure } from './rules';
import { firstPatchFrom } from './sky-index';
import { objectOf, type Standings } from './standings';

const EFFORT: Effort = { worst: 9, each: 1, most: 4 };
/** Near apogee a transfer orbit can pass for GEO, so within this time every loose track is tried. */
const NEAR_S = 2700;

function partnersOf(own: number, tracks: readonly PreparedTrack[], standings: Standings): number[] {
  const { horizonS, broad, old, latticeReachedS, price, lnBackground } = standings;
  const track = tracks[own];
  const partners: number[] = [];
  const consider = (other: number): void => {
    if (old[own] && old[other]) return;
    if (track.site !== tracks[other].site || couldBeOnePath(track, tracks[other])) partners.push(other);
  };
  for (const other of broad) {
    const gapS = Math.abs(tracks[other].time - track.time);
    // A pair is left to its earlier track, unless that has already looked so far without this one.
    if (gapS >= latticeReachedS[own] && gapS < horizonS && (other > own || gapS < latticeReachedS[other]))
      consider(other);
  }
  if (latticeReachedS[own] > 0 || !standings.surelyBroad[own]) return partners;
  const end = firstPatchFrom(tracks, track.time + NEAR_S);
  for (let other = firstPatchFrom(tracks, track.time - NEAR_S); other < end; other++) {
    if (price[other] < standings.loosePrice && lnBackground[other] < Infinity) consider(other);
  }
  return partners;
}

export function farPairs(
  own: number,
  tracks: readonly PreparedTrack[],
  standings: Standings,
  prior: Prior,
): Proposal[] {
  const { price } = standings;
  const track = tracks[own];
  const mates = objectOf(standings, own);
  const proposals: Proposal[] = [];
  let lattice: OrbitLattice | undefined;
  for (const other of new Set(partnersOf(own, tracks, standings))) {
    if (mates.includes(other) || shareExposure(track, tracks[other])) continue;
    lattice ??= new OrbitLattice(track, SURVEY_LATTICE, admittedBy(prior));
    const starts = lattice.startsTo(tracks[other], EFFORT);
    if (starts.length === 0) continue;
    // A pair of claimed tracks would stand too poorly to grow, so their objects are joined at once.
    const groups = [[...mates, ...objectOf(standings, other)]];
    if (groups[0].length > 2 && price[own] + price[other] < 2 * standings.loosePrice)
      groups.push([own, other]);
    for (const group of groups)
      if (!hasSharedExposure(group.sort(ascending), tracks)) proposals.push({ tracks: group, starts });
  }
  return proposals;
}
