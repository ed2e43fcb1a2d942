// Station-keeping. A controlled satellite flies freely between burns, and each burn leaves it near its
// old longitude, eccentricity and plane. Its tracks are cut into stretches of free flight, and each
// stretch's evidence is taken given the one before.
import { DAY_S, DEG, EARTH_RATE_RAD_S, TWO_PI } from '../../../astro/constants';
import { norm, wrapSigned } from '../../../astro/vector';
import { DIM } from '../../matrix';
import { lnSum, normalDensity, sum } from '../../numeric';
import type { Prior } from '../../prior/prior';
import { findModes } from '../finding/find-modes';
import { MANOEUVRE_INTERVAL_S, type GroupFitter } from './group-fit';
import type { PreparedTrack } from '../track/prepare';
import { lnWeightOf, packRecord, unpackRecord, type Envelope, type FitRecord, type Start } from './record';
import { geostationaryStart } from './single';

/** No manoeuvre is looked for in a shorter span of tracks. */
const SHORTEST_S = 3 * 3600;
/** Slots are shared, so being in one slot raises the odds of being one satellite by this much at most. */
const SLOT_ODDS = 12;
/** The widest difference of longitude within a slot. */
export const SLOT_RAD = 1 * DEG;

interface Stretch {
  tracks: PreparedTrack[];
  record: FitRecord;
  /** The heaviest controlled mode, and the log weight of all of them. */
  mode: Envelope;
  lnWeight: number;
}

export function controlledComponents(prior: Prior): number[] {
  return prior.members.flatMap((members, shape) => (prior.shapes[shape].controlled ? members : []));
}

/** The mean longitude over the turning Earth, from an arbitrary origin. */
export const slotRad = ({ x, epoch }: Start): number => wrapSigned(x[3] - EARTH_RATE_RAD_S * epoch);

function fly(tracks: PreparedTrack[], from: Start | null, fitter: GroupFitter): Stretch | null {
  const { shapes } = fitter.prior;
  const shape = shapes.findIndex((each) => each.controlled && !each.pinned);
  if (!from || fitter.fit(tracks, [{ ...from, shape }]) !== 'converged') return null;
  const modes = fitter.rankedModes().filter((mode) => shapes[mode.shape].controlled);
  if (modes.length === 0) return null;
  const mode = { ...modes[0], x: modes[0].x.slice(), covariance: modes[0].covariance.slice() };
  return {
    tracks,
    record: fitter.record(),
    mode,
    lnWeight: modes.map((each) => each.lnWeight).reduce(lnSum),
  };
}

/** For an element with a Gaussian prior: its evidence given that it is within `sd` of before, over without. */
function persistence(
  before: Envelope,
  after: Envelope,
  i: number,
  prior: { mean: number; sd: number },
  sd: number,
): number {
  const prior2 = prior.sd ** 2;
  const kept = Math.sqrt(Math.max(0, 1 - (sd * sd) / prior2));
  const variance = after.covariance[i * DIM + i];
  // What the later tracks say by themselves, with the prior taken out again.
  const own = 1 / Math.max(1 / variance - 1 / prior2, 1e-3 / prior2);
  const value = ((after.x[i] - prior.mean) * own) / variance;
  const spread = (1 - kept * kept) * prior2 + kept * kept * before.covariance[i * DIM + i];
  const expected = kept * (before.x[i] - prior.mean);
  return normalDensity(value - expected, spread + own) / normalDensity(value, prior2 + own) || 0;
}

/** The log weight of one satellite with a manoeuvre between two stretches, over that of two satellites. */
function lnJunction(before: Stretch, after: Stretch, prior: Prior): number {
  const [a, b] = [before.mode, after.mode];
  const gapS = after.tracks[0].start - before.tracks[before.tracks.length - 1].end;
  const days = (b.epoch - a.epoch) / DAY_S;
  const both = (i: number): number => a.covariance[i * DIM + i] + b.covariance[i * DIM + i];
  const { eSd, pinned } = prior.shapes[b.shape];

  const boxRad = Math.min(0.07, 0.012 * (1 + days)) * DEG;
  const inSlot = (offset: number): number =>
    0.85 * normalDensity(offset, boxRad ** 2 + both(3)) +
    0.15 * normalDensity(offset, (5 * boxRad) ** 2 + both(3));
  const slot = inSlot(wrapSigned(slotRad(b) - slotRad(a)));

  const turned = Math.hypot(7e-5, 2e-5 * days);
  const eccentricity = [1, 2]
    .map((i) => persistence(a, b, i, { mean: 0, sd: eSd }, turned))
    .reduce((x, y) => x * y);

  // An east-west burn leaves the plane to its natural drift; a north-south one tilts it.
  const members = prior.members[b.shape];
  const count = sum(members.map((j) => prior.counts[j]));
  const planes = sum(
    members.map((j) => prior.counts[j] * prior.planeDensity(prior.components[j].planes, b.x[4], b.x[5])),
  );
  const planeKept = (sd: number): number =>
    pinned
      ? persistence(a, b, 4, { mean: prior.equatorP, sd: pinned.sd }, sd) *
        persistence(a, b, 5, { mean: prior.equatorQ, sd: pinned.sd }, sd)
      : (normalDensity(b.x[4] - a.x[4], sd * sd + both(4)) *
          normalDensity(b.x[5] - a.x[5], sd * sd + both(5)) *
          count) /
        planes;
  const drifted = 4e-5 + 2e-5 * days;
  const plane = 0.7 * planeKept(drifted) + 0.3 * planeKept(3e-4 + drifted);

  const chance = -Math.expm1(-Math.max(0, gapS) / MANOEUVRE_INTERVAL_S);
  return Math.log((chance * slot * eccentricity * plane) / (count / TWO_PI + inSlot(0) / SLOT_ODDS));
}

const geostationary = new WeakMap<PreparedTrack, Start | null>();

/** A track is in many groups, so this is found once. */
function heldStart(track: PreparedTrack): Start | null {
  let start = geostationary.get(track);
  if (start === undefined) geostationary.set(track, (start = geostationaryStart(track)));
  return start;
}

/** A quick first test: whether both tracks are near GEO, at about one longitude and in about one plane. */
function couldShareSlot(earlier: PreparedTrack, later: PreparedTrack): boolean {
  const [a, b] = [heldStart(earlier), heldStart(later)];
  if (!a || !b || Math.abs(wrapSigned(slotRad(b) - slotRad(a))) > 3 * SLOT_RAD) return false;
  // An error of rate across the path tilts the plane, and one along it shows as eccentricity.
  const noise =
    (8 * Math.sqrt(earlier.rateVariance + later.rateVariance + earlier.blur.rate + later.blur.rate)) /
    EARTH_RATE_RAD_S;
  const allowed = 0.003 + (1e-4 * (later.time - earlier.time)) / DAY_S + noise / 2;
  return (
    Math.hypot(b.x[4] - a.x[4], b.x[5] - a.x[5]) < allowed &&
    [a, b].every(({ x }) => Math.hypot(x[1], x[2]) < 0.01 + 2 * noise)
  );
}

/** Cuts the tracks wherever a manoeuvre explains the next one better than free flight does. */
function cut(tracks: readonly PreparedTrack[], fitter: GroupFitter): Stretch[] | null {
  if (!tracks.every((track, i) => i === 0 || couldShareSlot(tracks[i - 1], track))) return null;
  const stretches: Stretch[] = [];
  const most = 3 + (tracks[tracks.length - 1].time - tracks[0].time) / (2 * DAY_S);
  for (const track of tracks) {
    const alone = fly([track], heldStart(track), fitter);
    const last = stretches.at(-1);
    if (!alone || (last && Math.abs(wrapSigned(slotRad(alone.mode) - slotRad(last.mode))) > SLOT_RAD))
      return null;
    const longer = last && fly([...last.tracks, track], last.mode, fitter);
    if (
      last &&
      longer &&
      longer.lnWeight > last.lnWeight + alone.lnWeight + lnJunction(last, alone, fitter.prior)
    ) {
      stretches[stretches.length - 1] = longer;
    } else if (stretches.push(alone) > most) {
      return null;
    }
  }
  return stretches;
}

function joined(
  stretches: Stretch[],
  free: FitRecord | null,
  prior: Prior,
): { record: FitRecord; lnWeight: number } {
  const last = unpackRecord(stretches[stretches.length - 1].record);
  const lnEarlier = sum(
    stretches.slice(1).map((after, i) => stretches[i].lnWeight + lnJunction(stretches[i], after, prior)),
  );
  const controlled = controlledComponents(prior);
  const parts = {
    ...last,
    lnScale: last.lnScale + lnEarlier,
    evidences: last.evidences.map((evidence, j) => (controlled.includes(j) ? evidence : 0)),
    segments: stretches.length,
    envelopes: [stretches[stretches.length - 1].mode, stretches[0].mode].map((mode) => ({
      ...mode,
      share: 1,
    })),
  };
  const lnWeight = lnWeightOf(packRecord(parts), prior.counts);
  if (!free) return { record: packRecord(parts), lnWeight };
  const lnFree = lnWeightOf(free, prior.counts);
  const [main, rest] = lnWeight > lnFree ? [parts, unpackRecord(free)] : [unpackRecord(free), parts];
  const odds = Math.exp(-Math.abs(lnWeight - lnFree));
  const evidences = main.evidences.map(
    (evidence, j) => evidence + rest.evidences[j] * Math.exp(rest.lnScale - main.lnScale),
  );
  const minor =
    odds > 1e-3 ? rest.envelopes.map((envelope) => ({ ...envelope, share: envelope.share * odds })) : [];
  return { record: packRecord({ ...main, evidences, envelopes: [...main.envelopes, ...minor] }), lnWeight };
}

export interface GroupWeight {
  result: FitRecord | 'no-fit' | 'failed';
  /** Where manoeuvres are the likelier story: the stretches of free flight. */
  stretches: Pick<Stretch, 'tracks' | 'record'>[] | null;
  /** The log weight of the story with manoeuvres. */
  lnManoeuvred: number;
}

/** The fit of a group in time order, with room for station-keeping. With no starts it searches for them. */
export function weighGroup(
  tracks: readonly PreparedTrack[],
  starts: readonly Start[],
  fitter: GroupFitter,
): GroupWeight {
  const { prior, likelihood } = fitter;
  const outcome = starts.length > 0 ? fitter.fit(tracks, starts) : findModes(tracks, fitter);
  const free = outcome === 'converged' ? fitter.record() : null;
  const plain = {
    result: free ?? (outcome === 'failed' ? 'failed' : 'no-fit'),
    stretches: null,
    lnManoeuvred: -Infinity,
  } as const;
  const spanS = tracks[tracks.length - 1].time - tracks[0].time;
  if (prior.flat || likelihood.dynamics !== 'perturbed' || spanS < SHORTEST_S) return plain;
  if (tracks.some((track) => track.lone || Math.abs(norm(track.rateRadS) / EARTH_RATE_RAD_S - 1) > 0.15))
    return plain;
  if (free) {
    // A good fit with measurements to spare leaves no room for a burn.
    const { chi2, shape } = fitter.modes[0];
    const spare = 2 * tracks.length - 6;
    const good = chi2 < likelihood.degrees + 3 * Math.sqrt(2 * likelihood.degrees) + 3;
    if (good && (spare >= 4 || spanS < (prior.shapes[shape].controlled ? 3 : 0.6) * DAY_S)) return plain;
  }
  const stretches = cut(tracks, fitter);
  if (!stretches || stretches.length < 2) return plain;
  const { record, lnWeight } = joined(stretches, free, prior);
  if (!(lnWeight > -Infinity)) return plain;
  const likelier = !free || lnWeight > lnWeightOf(free, prior.counts);
  return { result: record, stretches: likelier ? stretches : null, lnManoeuvred: lnWeight };
}

/** The middle of each gap between stretches. */
export function manoeuvreTimes(stretches: readonly Pick<Stretch, 'tracks'>[]): number[] {
  return stretches
    .slice(1)
    .map(({ tracks }, i) => (tracks[0].start + (stretches[i].tracks.at(-1)?.end ?? 0)) / 2);
}
