// Follows an object through its tracks, with room for a burn in every gap. A *story* is one account of the
// flight so far, with a Gaussian orbit. Stories whose latest burn is of one kind and in one gap are merged,
// so that the sum over all histories takes a time in proportion to the tracks.
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import { Departure, DEPARTURE_WIDTH } from '../../../astro/departure';
import type { Instant } from '../../../astro/time';
import { dailyKicksInto, noKicks, walkedDays } from '../../../astro/unmodelled';
import { copyVector, DIM, dotRows, newMatrix, newVector } from '../../matrix';
import { lnSum } from '../../numeric';
import { HABITS_S, LEVELS_M_S, type Motion } from '../../prior/motions';
import { absorb, addKicks, transform } from '../fitting/kalman';
import { isFarFromGeo, sizeRad, STRAIGHT_SIGMAS } from '../fitting/likelihood';
import { SLOPES, turningSlopesInto } from '../fitting/precession';
import { MISS, ROW, Rows } from '../fitting/rows';
import { NODE, type PreparedTrack } from '../track/prepare';
import { BURN_KINDS, heldShare, holdingSds, kicksOf, type BurnKind } from './kinds';

/** The osculating elements and Cr·A/m at a track. */
export interface GaussianOrbit {
  x: Float64Array;
  covariance: Float64Array;
}

/** The burns in the gap before one track, as the stories at one level of unmodelled acceleration have them. */
export interface BurnEvent {
  track: number;
  level: number;
  /** The orbit at the track before the gap. */
  before: GaussianOrbit;
  /** The latest earlier burn of each story that was merged here, and that story's share. */
  earlier: { event: BurnEvent | null; share: number }[];
}

export interface Story extends GaussianOrbit {
  level: number;
  /** The log of its prior chance times the likelihood of the tracks that it has followed. */
  lnWeight: number;
  /** The chance of each habit, given this story. */
  habits: number[];
  latest: BurnEvent | null;
}

/** Stories this far below the best, in log weight, are dropped, and so are all but the best few. */
const [NEGLIGIBLE, MOST_STORIES] = [9, 10];
/** Holding a station narrows a prediction over a long gap, which raises its peak by at most about this log factor. */
const HOLDING_GAIN = 6;
/** A track that every story misses by this χ², and three more for each measurement, is of another object. */
const HOPELESS_CHI2 = 45;

const departure = new Departure();
const rows = new Rows();
const daily = noKicks();
const [atTrack, atNode] = [0, 1].map(() => new Float64Array(DEPARTURE_WIDTH));
const slopes = new Float64Array(SLOPES);
const [free, map, trialCovariance] = [newMatrix(), newMatrix(), newMatrix()];
const [flown, gain, offset, trial] = [0, 1, 2, 3].map(newVector);

const copyOf = ({ x, covariance }: GaussianOrbit): GaussianOrbit => ({
  x: x.slice(),
  covariance: covariance.slice(),
});

/** A story is tried here before it is given room of its own. */
const spare: Story = {
  x: newVector(),
  covariance: newMatrix(),
  level: 0,
  lnWeight: 0.5,
  habits: [],
  latest: null,
};

/** One gap and the track that ends it. Every story is carried across as a small departure from the best one. */
class Crossing {
  private readonly reference: Float64Array;
  readonly gapS: number;
  /** The orbit about which `rows` were last filled. */
  private readonly about = newVector().fill(NaN);

  constructor(
    private readonly track: PreparedTrack,
    private readonly from: Instant,
    best: Story,
  ) {
    this.reference = best.x.slice();
    this.gapS = track.time - from;
  }

  /** False if the best story's orbit does not last. */
  integrate(): boolean {
    const { reference, gapS, track } = this;
    departure.reset(reference, reference[6], this.from);
    if (!rows.begin(reference) || !departure.at(gapS, atTrack)) return false;
    const departures = new Float64Array((DEPARTURE_WIDTH * track.nodes.length) / NODE);
    for (let at = 0, to = 0; at < track.nodes.length; at += NODE, to += DEPARTURE_WIDTH) {
      if (!departure.at(track.nodes[at] - this.from, atNode)) return false;
      for (let i = 0; i < 6; i++) departures[to + i] = atNode[i] - atTrack[i];
      departures[to + 3] -= atTrack[0] * EARTH_RATE_RAD_S * (track.nodes[at] - track.time);
    }
    rows.departures = departures;
    dailyKicksInto(reference, daily);
    if (isFarFromGeo(reference)) turningSlopesInto(reference, gapS, slopes);
    else slopes.fill(0);
    free.fill(0);
    for (let i = 0; i < 6; i++) {
      for (let j = 0; j < 6; j++) free[i * DIM + j] = slopes[j * 6 + i];
      free[i * DIM + 6] = atTrack[6 + i];
    }
    for (let i = 0; i < DIM; i++) free[i * DIM + i] += 1;
    free[3 * DIM] += EARTH_RATE_RAD_S * gapS;
    return true;
  }

  /** Moves a story to the track's time, through burns of one kind or through none. */
  carry({ x, covariance, level }: Story, kind: BurnKind | null): void {
    const { reference, gapS } = this;
    const sweptRad = EARTH_RATE_RAD_S * gapS;
    for (let i = 0; i < DIM; i++) offset[i] = x[i] - reference[i];
    for (let i = 0; i < DIM; i++)
      flown[i] = reference[i] + (i < 6 ? atTrack[i] : 0) + dotRows(free, i * DIM, offset, 0);
    flown[3] += reference[0] * sweptRad;
    map.set(free);
    const held = kind ? heldShare(kind, x, gapS) : 0;
    const heldElements = held > 0 ? (kind?.holdsPlane ? 6 : 4) : 0;
    for (let i = 0; i < heldElements; i++) {
      // On station the mean motion is the Earth's, whatever it was; the rest stays as it was over the ground.
      flown[i] += held * ((i === 0 ? 1 : x[i] + (i === 3 ? sweptRad : 0)) - flown[i]);
      for (let j = 0; j < DIM; j++)
        map[i * DIM + j] += held * ((i === j && i > 0 ? 1 : 0) - map[i * DIM + j]);
    }
    copyVector(flown, x);
    transform(covariance, map);
    const walked = LEVELS_M_S[level] ** 2 * walkedDays(reference[0], gapS);
    addKicks(covariance, daily, (1 - held) ** 2 * walked, sweptRad);
    if (!kind) return;
    const kicks = kicksOf(kind, reference);
    if (heldElements === 4) kicks.plane /= 1 - held;
    addKicks(covariance, kicks, (1 - held) ** 2, sweptRad);
    const sds = holdingSds(kind, gapS);
    for (let i = 0; i < heldElements; i++) covariance[i * DIM + i] += (held * sds[i]) ** 2;
  }

  private isNear(x: Float64Array): boolean {
    for (let i = 0; i < 6; i++) offset[i] = x[i] - this.about[i];
    return sizeRad(offset, 0) ** 2 < STRAIGHT_SIGMAS * Math.sqrt(this.track.variance);
  }

  /** Updates a story by the track. Returns what it would have added to its log weight had it not missed at all. */
  meet(story: Story): number {
    const { track, about } = this;
    const lnPeak = track.lnPeak + track.lnShared;
    const limit = HOPELESS_CHI2 + (6 * track.nodes.length) / NODE;
    copyVector(story.x, trial);
    for (let pass = 0; pass < 6; pass++) {
      // The rows that served the last story serve this one too, unless it ends far from them.
      if (pass > 0 || Number.isNaN(about[0])) {
        copyVector(trial, about);
        if (!rows.fill(track, about, 0, true)) about[0] = NaN;
      }
      if (Number.isNaN(about[0])) break;
      copyVector(story.x, trial);
      trialCovariance.set(story.covariance);
      let [chi2, widening] = [0, 1];
      for (let at = 0; at < rows.end; at += ROW) {
        for (let i = 0; i < DIM; i++) offset[i] = trial[i] - about[i];
        const miss = rows.values[at + MISS] + dotRows(rows.values, at, offset, 0);
        const variance = absorb(trialCovariance, rows.values, at, gain);
        for (let i = 0; i < DIM; i++) trial[i] -= gain[i] * miss;
        chi2 += (miss * miss) / variance;
        widening *= variance;
      }
      const lnWidening = Math.log(widening);
      if (chi2 > 30 * limit) break;
      if (!this.isNear(trial)) continue;
      if (chi2 > limit) break;
      copyVector(trial, story.x);
      story.covariance.set(trialCovariance);
      story.lnWeight += lnPeak - 0.5 * (chi2 + lnWidening);
      return lnPeak - 0.5 * lnWidening;
    }
    story.lnWeight = -Infinity;
    return lnPeak;
  }
}

/** A story's weight and habits, given that it burns in a gap or given that it does not. */
function given(story: Story, burns: boolean, gapS: number): Pick<Story, 'lnWeight' | 'habits'> {
  const joint = story.habits.map((chance, i) => {
    const quiet = Math.exp(-gapS / HABITS_S[i]);
    return chance * (burns ? 1 - quiet : quiet);
  });
  const total = joint.reduce((a, b) => a + b);
  return { lnWeight: story.lnWeight + Math.log(total), habits: joint.map((chance) => chance / total) };
}

/** The stories at one level as one Gaussian, given that they burn before this track; null if that weighs less than `lnLeast`. */
function merged(stories: readonly Story[], track: number, gapS: number, lnLeast: number): Story | null {
  const burning = stories.map((story) => given(story, true, gapS));
  const lnWeight = burning.reduce((total, each) => lnSum(total, each.lnWeight), -Infinity);
  if (!(lnWeight > lnLeast)) return null;
  const shares = burning.map((each) => Math.exp(each.lnWeight - lnWeight));
  const [x, covariance, habits] = [newVector(), newMatrix(), HABITS_S.map(() => 0)];
  stories.forEach((story, s) => {
    for (let i = 0; i < DIM; i++) x[i] += shares[s] * story.x[i];
    burning[s].habits.forEach((chance, i) => (habits[i] += shares[s] * chance));
  });
  stories.forEach((story, s) => {
    for (let i = 0; i < DIM; i++) offset[i] = story.x[i] - x[i];
    for (let at = 0; at < DIM * DIM; at++)
      covariance[at] += shares[s] * (story.covariance[at] + offset[(at / DIM) | 0] * offset[at % DIM]);
  });
  const { level } = stories[0];
  const earlier = stories.map(({ latest }, s) => ({ event: latest, share: shares[s] }));
  return {
    x,
    covariance,
    level,
    lnWeight,
    habits,
    latest: { track, level, before: { x, covariance }, earlier },
  };
}

/** The best stories, which take over the weight of the rest. One without a burn takes and gives none. */
function pruned(stories: Story[]): Story[] {
  stories.sort((a, b) => b.lnWeight - a.lnWeight);
  const least = stories[0].lnWeight - NEGLIGIBLE;
  const burnt = stories.filter(({ latest }) => latest);
  const kept = burnt.filter(
    ({ lnWeight }, i) => i < MOST_STORIES && lnWeight > (i === 0 ? -Infinity : least),
  );
  const lnGain = lnTotalOf(burnt) - lnTotalOf(kept);
  for (const story of kept) story.lnWeight += lnGain;
  const quiet = stories.filter(({ latest, lnWeight }) => !latest && lnWeight > least);
  return [...kept, ...quiet].sort((a, b) => b.lnWeight - a.lnWeight);
}

export const lnTotalOf = (stories: readonly Story[]): number =>
  stories.reduce((total, { lnWeight }) => lnSum(total, lnWeight), -Infinity);

/**
 * The stories with at least one burn, heaviest first, at the last of `tracks`. `start` is the orbit at
 * `tracks[first − 1]`, given the tracks until then.
 */
export function followStories(
  tracks: readonly PreparedTrack[],
  first: number,
  start: GaussianOrbit,
  motion: Motion,
): Story[] {
  let stories = motion.levels.map((share, level): Story => ({
    ...copyOf(start),
    level,
    lnWeight: Math.log(share),
    habits: motion.habits,
    latest: null,
  }));
  for (let t = first; t < tracks.length && stories.length > 0; t++) {
    const crossing = new Crossing(tracks[t], tracks[t - 1].time, stories[0]);
    if (!crossing.integrate()) return [];
    const { gapS } = crossing;
    const quiet = stories.map((story) => ({ ...story, ...copyOf(story), ...given(story, false, gapS) }));
    // Holding aside, a burn only widens a prediction, so it can do no better than a story without one that did not miss.
    const lnBestCase = LEVELS_M_S.map(() => -Infinity);
    let best = -Infinity;
    for (const story of quiet) {
      crossing.carry(story, null);
      lnBestCase[story.level] = Math.max(
        lnBestCase[story.level],
        crossing.meet(story) + HOLDING_GAIN * heldShare(BURN_KINDS[0], story.x, gapS),
      );
      best = Math.max(best, story.lnWeight);
    }
    const burnt: Story[] = [];
    for (const level of new Set(stories.map((story) => story.level))) {
      const before = merged(
        stories.filter((story) => story.level === level),
        t,
        gapS,
        best - NEGLIGIBLE - lnBestCase[level],
      );
      if (!before) continue;
      for (const kind of BURN_KINDS) {
        Object.assign(spare, before, { x: spare.x, covariance: spare.covariance });
        spare.lnWeight += Math.log(kind.share);
        if (spare.lnWeight + lnBestCase[level] < best - NEGLIGIBLE) continue;
        copyVector(before.x, spare.x);
        spare.covariance.set(before.covariance);
        crossing.carry(spare, kind);
        crossing.meet(spare);
        if (spare.lnWeight > best - NEGLIGIBLE) burnt.push({ ...spare, ...copyOf(spare) });
        best = Math.max(best, spare.lnWeight);
      }
    }
    stories = [...quiet, ...burnt];
    stories = pruned(stories);
  }
  return stories.filter(({ latest }) => latest);
}
