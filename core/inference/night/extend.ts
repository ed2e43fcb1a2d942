// Proposes larger groups: a candidate object predicts where it should be in every patch of sky, and each
// track that it could plausibly claim, or that track's whole object, makes a proposal with it.
import { EARTH_RATE_RAD_S } from '../../astro/constants';
import { dot } from '../../astro/vector';
import { Gate, patchOf } from '../orbit/gate';
import { couldBeOnePath } from '../orbit/lattice-pairs';
import type { PreparedTrack } from '../orbit/prepare';
import { WIDEST } from '../orbit/single';
import { envelopesOf, type Envelope, type FitRecord, type Start } from '../orbit/record';
import type { Dynamics } from '../../astro/records';
import type { Prior } from '../prior/prior';
import type { Proposal } from './proposals';
import { ascending, hasSharedExposure } from './rules';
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
  private readonly outcome: Extension = { proposals: [], gated: 0, crowdedSeeds: 0, cappedTurns: 0 };

  constructor(
    private readonly tracks: readonly PreparedTrack[],
    private readonly patches: readonly FilledPatch[],
    private readonly standings: Standings,
    private readonly prior: Prior,
    dynamics: Dynamics,
  ) {
    this.gate = new Gate(dynamics);
  }

  extend(seeds: readonly Seed[]): Extension {
    for (const seed of seeds) {
      this.gate.capped = false;
      const hits = new Map<number, Hit>();
      const joined = new Map<number, Hit>();
      for (const envelope of envelopesOf(seed.record)) {
        const vague = this.isVague(envelope);
        if (vague && (seed.tracks.length === 1 || envelope.share < 0.3)) continue;
        this.gate.load(envelope);
        this.sweep(seed, { hits, joined }, vague && isShapeless(envelope));
      }
      this.propose(seed, [...hits.values()], [...joined.values()]);
      if (this.gate.capped) this.outcome.cappedTurns++;
    }
    return this.outcome;
  }

  /** Far from GEO a short arc's Gaussian passes nearly every track, so its tracks' lattices serve instead. */
  private isVague({ shape, covariance }: Envelope): boolean {
    return !this.prior.flat && shape === WIDEST && covariance[0] + covariance[8] + covariance[16] > 0.005;
  }

  /** Whether a pair of single tracks is this seed's to propose. */
  private owns(seed: number, other: number): boolean {
    const { seeding } = this.standings;
    return !(seeding[other] === 1 && seeding[seed] === 1 && other < seed);
  }

  private sweep(
    seed: Seed,
    { hits, joined }: Record<'hits' | 'joined', Map<number, Hit>>,
    nearOnly: boolean,
  ): void {
    const { tracks, patches, gate } = this;
    const { lnBackground, price, loosePrice, next, old } = this.standings;
    const horizonS = Math.min(this.standings.horizonS, nearOnly ? VAGUE_REACH_S : Infinity);
    const own = seed.tracks;
    const single = own.length === 1;
    const allOld = own.every((track) => old[track]);
    const members: { track: number; start: Start; lnOdds: number }[] = [];
    let patch = patches[0];
    const predicted = (): void => {
      for (let i = 0; i < patch.tracks.length; i++) {
        const track = patch.tracks[i];
        if (single && (price[track] > loosePrice || !this.owns(own[0], track))) continue;
        const chi2 = gate.chi2(patch.directions[i], tracks[track].rateRadS);
        if (chi2 > GATE_CHI2 || (allOld && old[track]) || own.includes(track)) continue;
        if (nearOnly && !couldBeOnePath(tracks[own[0]], tracks[track])) continue;
        this.outcome.gated++;
        const lnOdds = gate.lnDensity(chi2) - lnBackground[track];
        const worthTaking = lnOdds + seed.standing - price[track] > LEAST_ODDS;
        const worthJoining = !single && next[track] !== track && lnOdds + seed.standing > LEAST_ODDS;
        if (!worthTaking && !worthJoining) continue;
        const start = gate.start();
        if (worthTaking) note(hits, track, start, lnOdds - price[track]);
        if (worthJoining) members.push({ track, start, lnOdds });
      }
    };
    const lastTime = tracks[own[own.length - 1]].time + horizonS + PATCH_S;
    let nearest = 0;
    for (let p = firstPatchFrom(patches, tracks[own[0]].time - horizonS - PATCH_S); p < patches.length; p++) {
      patch = patches[p];
      if (patch.time > lastTime) break;
      const gapS = (member: number): number => Math.abs(tracks[own[member]].time - patch.time);
      while (nearest + 1 < own.length && gapS(nearest + 1) <= gapS(nearest)) nearest++;
      if (gapS(nearest) < seed.reachedS - PATCH_S || gapS(nearest) >= horizonS + PATCH_S) continue;
      if (isOutOfReach(tracks[own[nearest]], patch)) continue;
      if (!(allOld && patch.tracks.every((track) => old[track]))) gate.sweep(patch, predicted);
    }
    for (const { track, start, lnOdds } of members) {
      const object = objectOf(this.standings, track);
      const farthest = object.reduce((a, b) =>
        Math.abs(tracks[b].time - tracks[track].time) > Math.abs(tracks[a].time - tracks[track].time) ? b : a,
      );
      if (joined.get(object[0])?.starts.some((known) => isSameTurn(known.start, start, tracks[track].time)))
        continue;
      if (own.includes(farthest) || this.admits(tracks[farthest])) note(joined, object[0], start, lnOdds);
    }
  }

  private admits(track: PreparedTrack): boolean {
    let admitted = false;
    this.gate.sweep(
      patchOf(track),
      () => (admitted ||= this.gate.chi2(track.direction, track.rateRadS) < GATE_CHI2),
    );
    return admitted;
  }

  private propose(seed: Seed, hits: Hit[], joined: Hit[]): void {
    const groups = [
      ...joined.map((hit) => ({ hit, added: objectOf(this.standings, hit.track) })),
      ...hits.map((hit) => ({ hit, added: [hit.track] })),
    ].sort((a, b) => b.hit.lnOdds - a.hit.lnOdds);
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
