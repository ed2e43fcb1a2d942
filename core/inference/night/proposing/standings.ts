import { ascending } from '../rules';

/** How the tracks stand in the present partition. */
export interface Standings {
  /** Tracks are tried up to this time from a seed's nearest track. */
  horizonS: number;
  /** And on a lattice, up to this time from its track. */
  latticeHorizonS: number;
  /** For each track: the log of the density of other objects at its position and rate. */
  lnBackground: Float64Array;
  /** The log weight that its object would lose without it. */
  price: Float64Array;
  /** A track dearer than this is not offered to a single track. */
  loosePrice: number;
  /** The next track of its object, round to the first again. */
  next: Int32Array;
  /** 1 for the single seeds of this round that have all looked equally far: their pairs are found from one end. */
  seeding: Uint8Array;
  /** Whether it was part of an earlier run, which has tried all such tracks with each other. */
  old: Uint8Array;
  /** The tracks that may be far from GEO, ascending. */
  broad: number[];
  /** 1 for each of those that is fairly likely to be. */
  surelyBroad: Uint8Array;
  /** For each track, how far it has been tried on every admissible orbit. */
  latticeReachedS: Float64Array;
}

/** The tracks of the object that holds this one, ascending. */
export function objectOf({ next }: Standings, track: number): number[] {
  const object = [track];
  for (let other = next[track]; other !== track; other = next[other]) object.push(other);
  return object.sort(ascending);
}
