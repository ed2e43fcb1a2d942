// Finds the orbits that fit a given group of tracks, with nothing to start from.
import { LEVELS_M_S, TOP_LEVEL } from '../../prior/motions';
import { FINE_LATTICE } from './admissible';
import type { Outcome } from '../fitting/fit';
import { Gate, patchOf } from './gate';
import { MOST_FIT_WORK, type GroupFitter } from '../fitting/group-fit';
import { OrbitLattice, type Effort } from './lattice-pairs';
import { Revolutions } from './revolutions';
import { loneStarts } from './lone-starts';
import type { PreparedTrack } from '../track/prepare';
import { envelopesOf, startsOf, type Envelope, type Start } from '../fitting/record';
import { fitSingle } from '../fitting/single';
import { WIDEST } from '../../prior/families';

const THOROUGH: Effort = { worst: 40, each: 4, most: 80 };
const MOST_PREDICTIONS = 60;
/** An orbit of this many tracks predicts any within half its own span. */
const WELL_KNOWN = 8;

/** A start for each way in which an envelope could reach the track, the likeliest first. */
function predictedStarts(envelopes: readonly Envelope[], track: PreparedTrack, gate: Gate): Start[] {
  const patch = patchOf(track);
  const found: { start: Start; lnDensity: number }[] = [];
  for (const envelope of envelopes) {
    gate.load(envelope, LEVELS_M_S[TOP_LEVEL]);
    gate.sweep(patch, () => {
      const chi2 = gate.prediction.chi2(track);
      if (chi2 < Infinity) found.push({ start: gate.start(), lnDensity: gate.prediction.lnDensity(chi2) });
    });
  }
  return found
    .sort((a, b) => b.lnDensity - a.lnDensity)
    .slice(0, MOST_PREDICTIONS)
    .map(({ start }) => start);
}

/** Every mode's own envelope: a narrow shape predicts what a wide one blurs. */
function everyEnvelope(fitter: GroupFitter): Envelope[] {
  const copy = (mode: Envelope): Envelope => ({
    ...mode,
    x: mode.x.slice(),
    covariance: mode.covariance.slice(),
  });
  return fitter
    .rankedModes()
    .filter((mode) => mode.share > 1e-7)
    .slice(0, 12)
    .map(copy);
}

function pairStarts(pair: readonly PreparedTrack[], fitter: GroupFitter, gate: Gate): Start[] {
  if (pair.every(({ lone }) => lone)) return loneStarts(pair[0], pair[1], fitter.prior);
  const revolutions = new Revolutions(fitter.prior, fitter.likelihood.dynamics);
  return pair.flatMap((track, index) => {
    if (track.lone) return [];
    const other = pair[1 - index];
    fitSingle(track, fitter);
    const lattice = new OrbitLattice(track, FINE_LATTICE, fitter.prior, revolutions);
    return [...predictedStarts(everyEnvelope(fitter), other, gate), ...lattice.startsTo(other, THOROUGH)];
  });
}

const byTime = (tracks: readonly PreparedTrack[]): PreparedTrack[] =>
  [...tracks].sort((a, b) => a.time - b.time);

/** Grows an orbit from one pair, always adding the track nearest in time, and more once it is well known. */
function grow(tracks: readonly PreparedTrack[], pair: PreparedTrack[], fitter: GroupFitter): Outcome {
  const gate = new Gate(fitter.likelihood.dynamics);
  const mostWork = fitter.likelihood.work + MOST_FIT_WORK;
  let group = pair;
  let outcome = fitter.fit(group, pairStarts(pair, fitter, gate));
  while (outcome === 'converged' && group.length < tracks.length) {
    if (fitter.likelihood.work > mostWork) return 'failed';
    const [from, to] = [group[0].time, group[group.length - 1].time];
    const gap = ({ time }: PreparedTrack): number =>
      Math.min(...group.map((track) => Math.abs(track.time - time)));
    const members = new Set(group);
    const [next, ...later] = tracks
      .filter((track) => !members.has(track))
      .map((track) => ({ track, gapS: gap(track) }))
      .sort((a, b) => a.gapS - b.gapS);
    const along = group.length < WELL_KNOWN ? [] : later.filter(({ gapS }) => gapS < (to - from) / 2);
    const record = fitter.record();
    const starts = predictedStarts([...everyEnvelope(fitter), ...envelopesOf(record)], next.track, gate);
    group = byTime([...group, ...[next, ...along].map(({ track }) => track)]);
    // A start under a narrow shape may no longer fit, so the best is tried under the widest too.
    const kept = startsOf(record);
    outcome = fitter.fit(group, [...starts, ...kept, { ...(starts[0] ?? kept[0]), shape: WIDEST }]);
  }
  return outcome;
}

/** Leaves the modes of `tracks`, which are in time order, in `fitter`. */
export function findModes(tracks: readonly PreparedTrack[], fitter: GroupFitter): Outcome {
  if (tracks.length === 1) return fitSingle(tracks[0], fitter);
  const moving = tracks.filter((track) => !track.lone);
  // A gap of about two hours fixes an orbit well and leaves no doubt about the revolutions.
  const awkwardness = ([a, b]: PreparedTrack[]): number => Math.abs(Math.log((b.time - a.time + 1) / 7200));
  const among = moving.length > 1 ? moving : tracks;
  const pairs = among
    .flatMap((a, i) => among.slice(i + 1, i + 4).map((b) => [a, b]))
    .filter(([a, b]) => moving.length === 0 || !(a.lone && b.lone))
    .sort((a, b) => awkwardness(a) - awkwardness(b))
    .slice(0, 3);
  let failed = false;
  for (const pair of pairs) {
    const outcome = grow(tracks, pair, fitter);
    if (outcome === 'converged') return outcome;
    failed ||= outcome === 'failed';
  }
  return failed ? 'failed' : 'no-fit';
}
