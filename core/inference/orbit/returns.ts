// The sites' factors on the odds of returns, for tracks that are weighed outside a run.
import type { Track } from '../../astro/records';
import { sum } from '../numeric';
import { priorOf } from '../prior/prior';
import { returnFactors } from '../prior/returns';
import type { OrbitModel } from '../types';
import { GroupFitter } from './fitting/group-fit';
import { stationShare } from './fitting/record';
import { fitSingle } from './fitting/single';
import { prepareTrack, SEARCH_TOLERANCE } from './track/prepare';

/** Gives the log factor of an object made of some of the tracks, from their indices in time order. */
export function lnReturnsAmong(tracks: readonly Track[], model: OrbitModel): (members: number[]) => number {
  const lnReturn = returnFactors(model);
  const prepared = tracks.map((track) => prepareTrack(track, model, SEARCH_TOLERANCE));
  const fitter = new GroupFitter(priorOf(model, prepared[0].time), model.dynamics);
  const onStation = prepared.map((track) =>
    fitSingle(track, fitter) === 'converged' ? stationShare(fitter.record(), fitter.prior) : 0,
  );
  return (members) =>
    sum(
      members.slice(1).map((later, i) => lnReturn(prepared[members[i]], prepared[later], onStation[later])),
    );
}
