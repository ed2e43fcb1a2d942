// The posterior of a small scene by brute force, to test the real search against. Every subset of the tracks
// is fitted, with no gate, cap or sieve, and every partition is summed. Besides the thorough search for
// orbits, each subset starts from the true orbits of its tracks, so that none that matters is overlooked.
import type { Orbit, Track } from '../../core/astro/records';
import { orbitAt } from '../../core/astro/propagate';
import type { OrbitModel } from '../../core/inference';
import { lnSum } from '../../core/inference/numeric';
import { findModes } from '../../core/inference/orbit/finding/find-modes';
import { GroupFitter } from '../../core/inference/orbit/fitting/group-fit';
import { nearStarts } from '../../core/inference/orbit/fitting/near';
import {
  burnShareOf,
  lnWeightOf,
  shareIn,
  startsOf,
  type FitRecord,
  type Start,
} from '../../core/inference/orbit/fitting/record';
import { fitSingle } from '../../core/inference/orbit/fitting/single';
import { sampleGroup } from '../../core/inference/orbit/sampling/importance';
import {
  prepareTrack,
  SEARCH_TOLERANCE,
  shareExposure,
  type PreparedTrack,
} from '../../core/inference/orbit/track/prepare';
import { weighGroup } from '../../core/inference/orbit/weigh';
import { priorOf } from '../../core/inference/prior/prior';
import { Random } from '../../core/inference/random';

const EFFORT = { effective: 600, mostDraws: 6000, mostWork: Infinity, exactForces: false };

/** `tracks` are in time order, and `truths` has the orbit of each. Gives the probability of each pair, by `a,b`. */
export function referenceLinks(tracks: Track[], truths: Orbit[], model: OrbitModel): Map<string, number> {
  const prepared = tracks.map((track) => prepareTrack(track, model, SEARCH_TOLERANCE));
  const fitter = new GroupFitter(priorOf(model, prepared.at(-1).time), model.dynamics);
  fitter.sieving = false;
  const membersOf = (set: number) => [...tracks.keys()].filter((track) => (set >> track) & 1);

  /** The log weight by importance sampling, where that applies, and otherwise by Laplace. */
  function sampled(group: PreparedTrack[], record: FitRecord): number {
    const { prior } = fitter;
    const lnLaplace = lnWeightOf(record, prior);
    if (burnShareOf(record) > 0.01 || group.every(({ lone }) => lone)) return lnLaplace;
    const draws = sampleGroup({ tracks: group, record, effort: EFFORT }, fitter, new Random(1));
    if (typeof draws === 'string' || draws.effective < 15) return lnLaplace;
    return lnSum(draws.lnWeight, lnLaplace + Math.log(shareIn(record, prior, [prior.clutter])));
  }

  function lnWeight(members: number[]): number {
    const group = members.map((track) => prepared[track]);
    if (group.length === 1) {
      fitSingle(group[0], fitter);
      return sampled(group, fitter.record());
    }
    if (
      group.every(({ lone }) => lone) ||
      group.some((a, i) => group.slice(i + 1).some((b) => shareExposure(a, b)))
    )
      return -Infinity;
    const found = findModes(group, fitter) === 'converged' ? startsOf(fitter.record()) : [];
    const epoch = found[0]?.epoch ?? group[0].time;
    const known: Start[] = [...new Set(members.map((track) => truths[track]))].flatMap((orbit) =>
      nearStarts(orbitAt(orbit, epoch, model.dynamics), fitter.prior),
    );
    const record = weighGroup(group, [...found, ...known], fitter);
    return typeof record === 'string' ? -Infinity : sampled(group, record);
  }

  const everything = 2 ** tracks.length - 1;
  const weights = Array.from({ length: everything + 1 }, (_, set) => (set ? lnWeight(membersOf(set)) : 0));
  // The sum over the partitions of each set, by the choice of the group that holds its lowest track.
  const sums = [0];
  for (let set = 1; set <= everything; set++) {
    sums[set] = -Infinity;
    for (let group = set; group > 0; group = (group - 1) & set)
      if (group & set & -set) sums[set] = lnSum(sums[set], weights[group] + sums[set ^ group]);
  }
  const links = new Map<string, number>();
  for (let group = 1; group <= everything; group++) {
    const probability = Math.exp(weights[group] + sums[everything ^ group] - sums[everything]);
    for (const b of membersOf(group))
      for (const a of membersOf(group).filter((track) => track < b))
        links.set(`${a},${b}`, (links.get(`${a},${b}`) ?? 0) + probability);
  }
  return links;
}
