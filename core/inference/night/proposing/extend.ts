// Proposes larger groups: a candidate object predicts where it should be in every patch of sky, and each
// track that it could plausibly claim, or that track's whole object, makes a proposal with it.
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import type { Dynamics } from '../../../astro/records';
import type { Instant } from '../../../astro/time';
import { dot } from '../../../astro/vector';
import { Gate, patchOf } from '../../orbit/finding/gate';
import { SIGHTING } from '../../orbit/finding/prediction';
import type { PreparedTrack } from '../../orbit/track/prepare';
import { WIDEST } from '../../prior/families';
import { couldBeOnePath } from '../../orbit/finding/smooth-path';
import {
  envelopesOf,
  loosestLevel,
  type Envelope,
  type FitRecord,
  type Start,
} from '../../orbit/fitting/record';
import { LEVELS_M_S } from '../../prior/motions';
import type { Prior } from '../../prior/prior';
import type { Offer, Offers } from './offers';
import type { Proposal } from '../tasks/proposals';
import { ascending, hasSharedExposure } from '../rules';
import { firstPatchFrom, PATCH_S, type FilledPatch } from './sky-index';
import { objectOf, type Standings } from './standings';

export interface Seed {
  tracks: number[];
  record: FitRecord;
  /** It has been tried against every track within this time of one of its own. */
  reachedS: number;
  /** The log odds of having it in the partition, at most 0. */
  standing: number;
}

export interface Extension {
  proposals: Proposal[];
  /** Tracks that passed a gate, and seeds that found more than they may propose. */
  gated: number;
  crowdedSeeds: number;
  cappedTurns: number;
}

const GATE_CHI2 = 28;
/** A wide envelope underrates a link whose orbit is of a narrow family, so the bar is set low. */
const LEAST_ODDS = -14;
export const MOST_PROPOSALS = 400;
/** Where chance offers many tracks at odds below this, only the best few of them are fitted. */
const [LONG_SHOT, MOST_LONG_SHOTS] = [-8, 20];
const MOST_STARTS = 8;
/** A vague arc far from GEO looks for tracks only this near in time, along a smooth path. */
const VAGUE_REACH_S = 5400;

interface Hit {
  track: number;
  lnOdds: number;
  starts: { start: Start; lnOdds: number }[];
}

export class Extender {
  private readonly gate: Gate;
  private readonly tracks: readonly PreparedTrack[];
  private readonly standings: Standings;
  private readonly outcome: Extension = { proposals: [], gated: 0, crowdedSeeds: 0, cappedTurns: 0 };
  /** The tracks that the present seed might take, and the objects that it might join, by their first tracks. */
  private readonly taken = new Map<number, Hit>();
  private readonly joined = new Map<number, Hit>();
  /** The tracks of objects that the present envelope has met. */
  private readonly met: { track: number; start: Start; lnOdds: number }[] = [];
  /** Whether the present envelope looks only nearby, along a smooth path. */
  private nearOnly = false;

  constructor(
    private readonly offers: Offers,
    private readonly prior: Prior,
    dynamics: Dynamics,
  ) {
    this.gate = new Gate(dynamics);
    this.tracks = offers.tracks;
    this.standings = offers.standings;
  }

  extend(seeds: readonly Seed[]): Extension {
    for (const seed of seeds) {
      this.gate.capped = false;
      this.taken.clear();
      this.joined.clear();
      for (const envelope of envelopesOf(seed.record)) {
        const vague = this.isVague(envelope);
        if (vague && (seed.tracks.length === 1 || envelope.share < 0.3)) continue;
        this.gate.load(envelope, LEVELS_M_S[loosestLevel(seed.record)]);
        this.nearOnly = vague && isShapeless(envelope);
        this.lookAround(seed);
        this.joinObjects(seed);
      }
      this.propose(seed);
      if (this.gate.capped) this.outcome.cappedTurns++;
    }
    return this.outcome;
  }

  /** Far from GEO a short arc's Gaussian passes nearly every track, so its tracks' lattices serve instead. */
  private isVague({ shape, covariance }: Envelope): boolean {
    return !this.prior.flat && shape === WIDEST && covariance[0] + covariance[8] + covariance[16] > 0.005;
  }

  private lookAround(seed: Seed): void {
    const { old, seeding } = this.standings;
    const own = seed.tracks;
    if (own.length > 1 || old[own[0]])
      return this.sweep(seed, own.every((track) => old[track]) ? 'new' : 'all', -Infinity, Infinity);
    if (seeding[own[0]] === 0) return this.sweep(seed, 'loose', -Infinity, Infinity);
    // A pair of seeds is left to the earlier one.
    const { time } = this.tracks[own[0]];
    this.sweep(seed, 'passive', -Infinity, time);
    this.sweep(seed, 'loose', time - 2 * PATCH_S, Infinity);
  }

  private sweep(seed: Seed, offer: Offer, from: Instant, to: Instant): void {
    const { tracks, gate } = this;
    const patches = this.offers.patches(offer);
    const reachS = Math.min(this.standings.horizonS, this.nearOnly ? VAGUE_REACH_S : Infinity) + PATCH_S;
    const own = seed.tracks;
    const end = firstPatchFrom(patches, Math.min(to, tracks[own[own.length - 1]].time + reachS));
    let patch = patches[0];
    const predicted = (): void => this.claim(seed, patch);
    let nearest = 0;
    for (let p = firstPatchFrom(patches, Math.max(from, tracks[own[0]].time - reachS)); p < end; p++) {
      patch = patches[p];
      while (
        nearest + 1 < own.length &&
        2 * patch.time >= tracks[own[nearest]].time + tracks[own[nearest + 1]].time
      )
        nearest++;
      const near = tracks[own[nearest]];
      const gapS = Math.abs(near.time - patch.time);
      if (gapS >= seed.reachedS - PATCH_S && gapS < reachS && !isOutOfReach(near, patch))
        gate.sweep(patch, predicted);
    }
  }

  /** Notes the patch's tracks that pass the gate's present prediction. */
  private claim(seed: Seed, { tracks: members, sightings }: FilledPatch): void {
    const { tracks, gate } = this;
    const { prediction } = gate;
    const { lnBackground, price, next } = this.standings;
    const own = seed.tracks;
    for (
      let at = prediction.nextNear(sightings, 0);
      at >= 0;
      at = prediction.nextNear(sightings, at + SIGHTING)
    ) {
      const chi2 = prediction.chi2At(sightings, at);
      if (chi2 > GATE_CHI2) continue;
      const track = members[at / SIGHTING];
      if (own.includes(track) || (this.nearOnly && !couldBeOnePath(tracks[own[0]], tracks[track]))) continue;
      this.outcome.gated++;
      const lnOdds = prediction.lnDensity(chi2) - lnBackground[track];
      const worthTaking = lnOdds + seed.standing - price[track] > LEAST_ODDS;
      const worthJoining = own.length > 1 && next[track] !== track && lnOdds + seed.standing > LEAST_ODDS;
      if (!worthTaking && !worthJoining) continue;
      const start = gate.start();
      if (worthTaking) note(this.taken, track, start, lnOdds - price[track]);
      if (worthJoining) this.met.push({ track, start, lnOdds });
    }
  }

  /** An object that was met is joined if its track farthest in time passes the gate too. */
  private joinObjects(seed: Seed): void {
    const { tracks, joined } = this;
    for (const { track, start, lnOdds } of this.met) {
      const object = objectOf(this.standings, track);
      const { time } = tracks[track];
      const [first, last] = [object[0], object[object.length - 1]];
      const farthest = tracks[last].time - time > time - tracks[first].time ? last : first;
      if (joined.get(first)?.starts.some((known) => isSameTurn(known.start, start, time))) continue;
      if (seed.tracks.includes(farthest) || this.admits(tracks[farthest])) note(joined, first, start, lnOdds);
    }
    this.met.length = 0;
  }

  private admits(track: PreparedTrack): boolean {
    let admitted = false;
    this.gate.sweep(patchOf(track), () => (admitted ||= this.gate.prediction.chi2(track) < GATE_CHI2));
    return admitted;
  }

  private propose(seed: Seed): void {
    const groups: { hit: Hit; added: number[] }[] = [];
    for (const hit of this.joined.values()) groups.push({ hit, added: objectOf(this.standings, hit.track) });
    for (const hit of this.taken.values()) groups.push({ hit, added: [hit.track] });
    groups.sort((a, b) => b.hit.lnOdds - a.hit.lnOdds);
    let room = MOST_PROPOSALS;
    for (const { hit, added } of groups) {
      const tracks = [...seed.tracks, ...added.filter((track) => !seed.tracks.includes(track))].sort(
        ascending,
      );
      if (hasSharedExposure(tracks, this.tracks)) continue;
      if (MOST_PROPOSALS - room >= MOST_LONG_SHOTS && hit.lnOdds + seed.standing < LONG_SHOT) break;
      if (room-- === 0) {
        this.outcome.crowdedSeeds++;
        break;
      }
      const starts = hit.starts.sort((a, b) => b.lnOdds - a.lnOdds).slice(0, MOST_STARTS);
      this.outcome.proposals.push({ tracks, starts: starts.map(({ start }) => start) });
    }
  }
}

/** Over a short gap a track strays from straight motion only at second order, whatever its orbit. */
function isOutOfReach(track: PreparedTrack, patch: FilledPatch): boolean {
  const { direction: u, rateRadS: rate } = track;
  const gapS = patch.time - track.time;
  const swept2 = gapS * gapS * Math.max(dot(rate, rate), EARTH_RATE_RAD_S * EARTH_RATE_RAD_S);
  if (swept2 > 0.3 || patch.site !== track.site) return false;
  let apart2 = 0;
  for (let i = 0; i < 3; i++) apart2 += (patch.direction[i] - u[i] - gapS * rate[i]) ** 2;
  return (
    apart2 > (patch.radiusRad + 0.002 + 2 * swept2 + 6 * Math.abs(gapS) * Math.sqrt(track.rateVariance)) ** 2
  );
}

const isShapeless = ({ covariance }: Envelope): boolean =>
  covariance[0] + covariance[8] + covariance[16] > 0.1;

function isSameTurn(a: Start, b: Start, time: number): boolean {
  return a.shape === b.shape && Math.abs((a.x[0] - b.x[0]) * (time - a.epoch)) < 40000;
}

function note(hits: Map<number, Hit>, track: number, start: Start, lnOdds: number): void {
  let hit = hits.get(track);
  if (!hit) hits.set(track, (hit = { track, lnOdds, starts: [] }));
  hit.lnOdds = Math.max(hit.lnOdds, lnOdds);
  hit.starts.push({ start, lnOdds });
}
