// The scale of the counts. A track's predicted path crosses later fields. The unrelated tracks found near
// it measure those crossings times the objects in orbit, and its true links measure the crossings alone,
// so their ratio is the number in orbit.
import { DEG, EARTH_RATE_RAD_S } from '../../../astro/constants';
import { Ellipse } from '../../../astro/kepler';
import { dot, unit } from '../../../astro/vector';
import { sum } from '../../numeric';
import { hasEnvelope, startsOf } from '../../orbit/fitting/record';
import { weighted, type Exposure, type Pointing } from './exposure';
import type { Candidate, Pool } from '../pool';
import { firstPatchFrom, indexSky, type FilledPatch } from '../proposing/sky-index';

const DECOY_RADIUS_RAD = 0.8 * DEG;
/** Gaps up to this long are used if they hold enough links, since predictions are then closest. */
const WINDOWS_S = [5400, 6 * 3600, 36 * 3600, 108 * 3600];
const ENOUGH_LINKS = 60;
const SHORTEST_GAP_S = 30;

const ellipse = new Ellipse();
const state = new Float64Array(6);

/** Pairs of a sampled track and a later one near its path, and the pointings that those paths cross. */
interface Encounters {
  pairs: number[];
  crossings: number;
}

interface Survey {
  /** The objects of each partition that was drawn, and the longest gap that has been searched. */
  draws: readonly Candidate[][];
  searchedS: number;
  /** The counts so far, and the tracks that they are to explain. */
  inOrbit: Float64Array;
  tracks: number;
}

export class Decoys {
  /** For each track, whether meeting it on another's path counts. */
  private readonly counts: boolean[];
  private patches?: FilledPatch[];
  private readonly byWindow = new Map<number, Encounters>();

  constructor(
    private readonly pool: Pool,
    private readonly exposure: Exposure,
    byChance: readonly boolean[],
  ) {
    this.counts = exposure.complete.map((complete, track) => complete && byChance[track]);
  }

  /** The links from the sampled tracks, and those that there would be if the counts were right. */
  links({ draws, searchedS, inOrbit, tracks }: Survey): { found: number; expected: number } {
    const { exposure } = this;
    const windows = [
      ...WINDOWS_S.filter((windowS) => windowS < searchedS),
      Math.min(searchedS, WINDOWS_S[WINDOWS_S.length - 1]),
    ];
    const owners = draws.map((objects) => this.objectOfEachTrack(objects));
    let [windowS, found] = [0, 0];
    for (windowS of windows) {
      found = sum(owners.map((owner) => this.linksWithin(windowS, owner))) / owners.length;
      if (found >= ENOUGH_LINKS) break;
    }
    const { pairs, crossings } = this.encountersWithin(windowS);
    const weights: number[] = [];
    for (let at = 0; at < pairs.length; at += 2) {
      let apart = 0;
      for (const owner of owners) if (owner[pairs[at]] !== owner[pairs[at + 1]]) apart += 1 / owners.length;
      const expectedNear =
        Math.PI * DECOY_RADIUS_RAD ** 2 * weighted(inOrbit, exposure.densitiesAt(pairs[at + 1]));
      if (apart > 0) weights.push((apart * exposure.stride) / expectedNear);
    }
    // One decoy in an empty part of the sky must not outweigh all the others.
    const cap = weights.sort((a, b) => b - a)[Math.min(weights.length - 1, 2)];
    const pointed = exposure.pointed ? (crossings * tracks) / weighted(inOrbit, exposure.pointed) : 0;
    return { found, expected: pointed + sum(weights.map((weight) => Math.min(weight, cap))) };
  }

  private objectOfEachTrack(objects: readonly Candidate[]): Candidate[] {
    const owner = this.pool.state.singles.slice();
    for (const object of objects) for (const track of object.tracks) owner[track] = object;
    return owner;
  }

  private linksWithin(windowS: number, owner: readonly Candidate[]): number {
    const {
      tracks,
      state: { singles },
    } = this.pool;
    let links = 0;
    for (const a of this.exposure.sampled) {
      if (!hasEnvelope(singles[a].record)) continue;
      for (const b of owner[a].tracks) {
        const { time } = tracks[b];
        if (this.counts[b] && time > tracks[a].end + SHORTEST_GAP_S && time < tracks[a].time + windowS)
          links++;
      }
    }
    return links;
  }

  private encountersWithin(windowS: number): Encounters {
    let found = this.byWindow.get(windowS);
    if (found) return found;
    const {
      tracks,
      state: { statuses },
    } = this.pool;
    const { pointed, pointings, sampled } = this.exposure;
    const fields = pointed
      ? pointings
      : (this.patches ??= indexSky(tracks, (t) => statuses[t] === 'ok' && this.counts[t]));
    this.byWindow.set(windowS, (found = { pairs: [], crossings: 0 }));
    for (const track of sampled) {
      const [from, to] = [tracks[track].end + SHORTEST_GAP_S, tracks[track].time + windowS];
      this.follow(track, fields.slice(firstPatchFrom(fields, from), firstPatchFrom(fields, to)), found);
    }
    return found;
  }

  private follow(
    track: number,
    fields: readonly (Pointing & Partial<FilledPatch>)[],
    found: Encounters,
  ): void {
    const { tracks } = this.pool;
    const [start] = startsOf(this.pool.state.singles[track].record);
    if (!start || !ellipse.set(start.x)) return;
    for (const field of fields) {
      ellipse.solve(start.x[3] + start.x[0] * EARTH_RATE_RAD_S * (field.time - start.epoch));
      ellipse.stateInto(state);
      const u = unit([state[0] - field.siteKm[0], state[1] - field.siteKm[1], state[2] - field.siteKm[2]]);
      const apart2 = 2 - 2 * dot(u, field.direction);
      if (!field.tracks) found.crossings += apart2 < field.radiusRad ** 2 ? 1 : 0;
      else if (apart2 < (field.radiusRad + DECOY_RADIUS_RAD) ** 2) {
        for (const other of field.tracks) {
          if (
            other % this.exposure.stride === 0 &&
            2 - 2 * dot(u, tracks[other].direction) < DECOY_RADIUS_RAD ** 2
          )
            found.pairs.push(track, other);
        }
      }
    }
  }
}
