// The evidence that a group of tracks is one object that burned among them. The stories need an orbit to
// start from that is nearly Gaussian: one track gives that for a satellite on station, and a few for any other.
import { DAY_S, DEG, EARTH_RATE_RAD_S } from '../../../astro/constants';
import { wrapSigned } from '../../../astro/vector';
import { covarianceInto, newMatrix } from '../../matrix';
import { LEVELS_M_S, quietChance } from '../../prior/motions';
import type { Prior } from '../../prior/prior';
import { findModes } from '../finding/find-modes';
import { Fit, regulariser } from '../fitting/fit';
import type { GroupFitter } from '../fitting/group-fit';
import { componentFactor, narrowingFactor } from '../fitting/laplace';
import { moveStart } from '../fitting/near';
import { lnWeightOf, packRecord, type FitRecord, type Start } from '../fitting/record';
import { geostationaryStart } from '../fitting/single';
import type { PreparedTrack } from '../track/prepare';
import { followStories, lnTotalOf, type BurnEvent, type GaussianOrbit, type Story } from './stories';

/** The widest difference of longitude within a slot, and the fastest relocation. */
export const SLOT_RAD = 1 * DEG;
export const RELOCATION_RAD_S = (4 * DEG) / DAY_S;
/** The largest change of (p, q) by a burn: 1.2° of inclination. */
export const WIDEST_TILT = 0.0105;
/** Fewer tracks than this cannot show a relocation or such a tilt, nor a burn of an object that is not on station. */
export const [FEWEST_RELOCATING, FEWEST_ELSEWHERE] = [4, 5];
/** The first tracks that are tried for a starting orbit, and the largest variance of its shape. */
const [OPENINGS, VAGUEST] = [[3, 5], 1e-5];
/** What can burn is an intact craft. */
const INTACT = { mean: 0.03, sd: 0.03 };
const ON_STATION_CHI2 = 25;

/** The mean longitude over the turning Earth, from an arbitrary origin. */
export const slotRad = ({ x, epoch }: Start): number => wrapSigned(x[3] - EARTH_RATE_RAD_S * epoch);

/** The orbit at the last of a group's first tracks, under one shape of the prior. */
interface Opening extends GaussianOrbit, Start {
  tracks: number;
  /** Laplace's integral of their likelihood times the shape's Gaussian. */
  lnIntegral: number;
}

const fit = new Fit();

function open(tracks: readonly PreparedTrack[], start: Start, fitter: GroupFitter): Opening | null {
  const { likelihood, prior } = fitter;
  const { shape, epoch, x } = moveStart(start, tracks[tracks.length - 1].time, true);
  const gaussians = regulariser(prior, shape, INTACT);
  likelihood.load(tracks, epoch);
  likelihood.dailyMS = LEVELS_M_S[2];
  x[6] = INTACT.mean;
  const limit = ON_STATION_CHI2 + 3 * Math.max(0, likelihood.degrees);
  if (fit.converge(likelihood, gaussians, x, limit) !== 'converged') return null;
  const covariance = newMatrix();
  covarianceInto(fit.factor, covariance);
  const lnIntegral = fit.lnIntegral(gaussians);
  return { shape, epoch, x: fit.x.slice(), covariance, tracks: tracks.length, lnIntegral };
}

const stations = new WeakMap<PreparedTrack, Opening | null>();

/** Null if a satellite on station could not have made this track. A track is in many groups, so this is found once. */
function onStation(track: PreparedTrack, fitter: GroupFitter): Opening | null {
  let opening = stations.get(track);
  if (opening === undefined) {
    const shape = fitter.prior.shapes.findIndex(({ motion, pinned }) => motion === 'station-kept' && !pinned);
    const start = track.lone ? null : geostationaryStart(track);
    stations.set(track, (opening = start && open([track], { ...start, shape }, fitter)));
  }
  return opening;
}

/** A quick test that the tracks that seem to be on station are near enough in longitude and plane. */
function couldKeepStation(tracks: readonly PreparedTrack[], fitter: GroupFitter): boolean {
  const relocating = tracks.length >= FEWEST_RELOCATING;
  let last: Opening | null = null;
  for (const track of tracks) {
    const next = onStation(track, fitter);
    if (!next && !relocating && !track.lone) return false;
    if (last && next) {
      const gapS = next.epoch - last.epoch;
      const variance = [last, next].reduce((total, { covariance: c }) => total + c[32] + c[40], 0);
      const tilt = Math.hypot(next.x[4] - last.x[4], next.x[5] - last.x[5]);
      if (tilt > (relocating ? WIDEST_TILT : 0.002) + (4e-5 * gapS) / DAY_S + 4 * Math.sqrt(variance))
        return false;
      const reachRad = SLOT_RAD + (relocating ? RELOCATION_RAD_S * gapS : 0);
      if (Math.abs(wrapSigned(slotRad(next) - slotRad(last))) > reachRad) return false;
    }
    last = next ?? last;
  }
  return true;
}

/** Null unless the first tracks fix the orbit of something that is not on station. */
function elsewhere(
  tracks: readonly PreparedTrack[],
  starts: readonly Start[],
  fitter: GroupFitter,
): Opening | null {
  const { prior } = fitter;
  for (const count of OPENINGS.filter((each) => each + 2 <= tracks.length)) {
    const first = tracks.slice(0, count);
    const [nearest] = starts.toSorted((a, b) => a.epoch - b.epoch);
    const outcome = nearest
      ? fitter.fit(first, [moveStart(nearest, first[count - 1].time, true)])
      : findModes(first, fitter);
    if (outcome !== 'converged') return null;
    const modes = fitter.rankedModes();
    const mode = modes.find(({ shape }) => prior.shapes[shape].motion !== 'station-kept');
    if (!mode || mode.share < 0.02 || quietChance(prior.motionOf(mode.shape).habits, Infinity) === 1)
      return null;
    const { covariance: c } = mode;
    if (c[0] + c[8] + c[16] < VAGUEST) return open(first, mode, fitter);
  }
  return null;
}

export interface BurnStories {
  /** Heaviest first. */
  stories: Story[];
  shape: number;
  record: FitRecord;
}

/** The likeliest story's first burn. */
function firstBurn({ latest }: Story): BurnEvent {
  let event = latest as BurnEvent;
  for (;;) {
    const before = event.earlier.reduce((a, b) => (b.share > a.share ? b : a)).event;
    if (!before) return event;
    event = before;
  }
}

function follow(tracks: readonly PreparedTrack[], opening: Opening, prior: Prior): BurnStories | null {
  const { shape } = opening;
  const motion = prior.motionOf(shape);
  const stories = followStories(tracks, opening.tracks, opening, motion);
  if (stories.length === 0) return null;
  const [best] = stories;
  // Burns hardly move the plane, and the last orbit knows it best, so the rest of the prior is taken there.
  const evidences = new Float64Array(prior.counts.length);
  for (const j of prior.members[shape]) evidences[j] = componentFactor(prior, j, best.x, best.covariance);
  for (const child of prior.children[shape].filter((each) => prior.shapes[each].pinned)) {
    for (const j of prior.members[child]) evidences[j] = narrowingFactor(prior, j, best.x, best.covariance);
  }
  const levels = motion.levels.map(
    (share, level) =>
      Math.exp(lnTotalOf(stories.filter((each) => each.level === level)) - best.lnWeight) / share,
  );
  const { before, track } = firstBurn(best);
  const record = packRecord(
    {
      lnScale: opening.lnIntegral + lnTotalOf(stories),
      evidences,
      levels,
      chi2: 0,
      burnShare: 1,
      envelopes: [
        { shape, share: 1, epoch: tracks[tracks.length - 1].time, x: best.x, covariance: best.covariance },
        { shape, share: 1, epoch: tracks[track - 1].time, ...before },
      ],
    },
    prior,
  );
  return lnWeightOf(record, prior) > -Infinity ? { stories, shape, record } : null;
}

/** `tracks` are in time order, and `starts` are orbits of some of them, if any are known. It spoils the modes in `fitter`. */
export function burnStories(
  tracks: readonly PreparedTrack[],
  starts: readonly Start[],
  fitter: GroupFitter,
): BurnStories | null {
  const { prior } = fitter;
  const station = onStation(tracks[0], fitter);
  const openings = [
    station && couldKeepStation(tracks, fitter) ? station : null,
    tracks.length >= FEWEST_ELSEWHERE ? elsewhere(tracks, starts, fitter) : null,
  ];
  const found = openings.flatMap((opening) => (opening && follow(tracks, opening, prior)) ?? []);
  return found.sort((a, b) => lnWeightOf(b.record, prior) - lnWeightOf(a.record, prior))[0] ?? null;
}
