// The tracks of a run, gathered into patches of sky at one instant. A survey's patches are its visits,
// so a prediction is made once for each visit, however many tracks it holds.
import { DEG } from '../../../astro/constants';
import { add, angleBetween, dot, unit } from '../../../astro/vector';
import { patchOf, type Patch } from '../../orbit/finding/gate';
import { SIGHTING } from '../../orbit/finding/prediction';
import type { PreparedTrack } from '../../orbit/track/prepare';

export interface FilledPatch extends Patch {
  site: string;
  tracks: number[];
  /** Each track's direction at the patch's time, and its rate. */
  sightings: Float64Array;
}

/** The most by which the times of a patch's tracks differ. */
export const PATCH_S = 12;
const WIDEST_COS = Math.cos(3.6 * DEG);
/** The angular acceleration of a high orbit, in rad/s², for moving a track to its patch's time. */
const ACCELERATION = 5e-9;

function fill(members: number[], tracks: readonly PreparedTrack[]): FilledPatch {
  const middle = tracks[members[members.length >> 1]];
  const { site, time, rateRadS, siteKm, siteKmS, earthKmS } = middle;
  const directions = members.map((t) =>
    unit(add(tracks[t].direction, tracks[t].rateRadS, time - tracks[t].time)),
  );
  const direction = unit(directions.reduce((total, each) => add(total, each)));
  let [variance, rateVariance, radiusRad] = [0, 0, 0.002];
  const sightings = new Float64Array(SIGHTING * members.length);
  members.forEach((t, i) => {
    const track = patchOf(tracks[t]);
    sightings.set(directions[i], SIGHTING * i);
    sightings.set(track.rateRadS, SIGHTING * i + 3);
    const apartS = time - track.time;
    variance = Math.max(variance, track.variance + track.rateVariance * apartS ** 2);
    rateVariance = Math.max(rateVariance, track.rateVariance + (ACCELERATION * apartS) ** 2);
    radiusRad = Math.max(radiusRad, angleBetween(direction, directions[i]));
  });

  return {
    time,
    direction,
    rateRadS,
    siteKm,
    siteKmS,
    earthKmS,
    variance,
    rateVariance,
    radiusRad,
    site,
    tracks: members,
    sightings,
  };
}

/** `tracks` are in time order, and so are the patches. Only those that `usable` passes are indexed. */
export function indexSky(
  tracks: readonly PreparedTrack[],
  usable: (track: number) => boolean,
): FilledPatch[] {
  const groups: number[][] = [];
  const open: number[][] = [];
  tracks.forEach((track, index) => {
    if (!usable(index)) return;
    while (open.length > 0 && track.time - tracks[open[0][0]].time >= PATCH_S) open.shift();
    const home = open.find(([first]) => {
      const other = tracks[first];
      const alike = Math.abs(Math.log(track.rateVariance / other.rateVariance)) < 1.2;
      // A lone point has no rate by which to move it to another time.
      if (track.lone && track.time !== other.time) return false;
      const sameAberration = (track.earthKmS[0] === 0) === (other.earthKmS[0] === 0);
      return (
        other.site === track.site &&
        alike &&
        sameAberration &&
        dot(other.direction, track.direction) > WIDEST_COS
      );
    });
    if (home) home.push(index);
    else open.push((groups[groups.length] = [index]));
  });
  return groups.map((members) => fill(members, tracks)).sort((a, b) => a.time - b.time);
}

/** The index of the first patch at or after `time`. */
export function firstPatchFrom(patches: readonly { time: number }[], time: number): number {
  let low = 0;
  for (let high = patches.length; low < high;) {
    const middle = (low + high) >> 1;
    if (patches[middle].time < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
