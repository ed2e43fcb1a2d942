// Whether a miss is the search's or the model's: each true object is weighed as if it had been proposed.
import type { Track } from '../../core/astro/records';
import type { LinkResult } from '../../core/inference';
import { sum } from '../../core/inference/numeric';
import { GroupFitter } from '../../core/inference/orbit/fitting/group-fit';
import { lnWeightOf, startsOf } from '../../core/inference/orbit/fitting/record';
import { fitSingle } from '../../core/inference/orbit/fitting/single';
import { lnReturnsAmong } from '../../core/inference/orbit/returns';
import { passesOf } from '../../core/inference/orbit/track/passes';
import { prepareTrack, SEARCH_TOLERANCE } from '../../core/inference/orbit/track/prepare';
import { weighGroup } from '../../core/inference/orbit/weigh';
import { priorOf } from '../../core/inference/prior/prior';

export interface TrueGroup {
  tracks: number[];
  /** The change of log weight if it were put into the best partition; −Infinity if no orbit fits it. */
  lnGain: number;
}

/** The true objects that are not objects of the result. Those with `lnGain` above 1 would have won. */
export function missedGroups(tracks: Track[], objectIds: (string | null)[], result: LinkResult): TrueGroup[] {
  const { model } = result;
  const prepared = tracks.map((track) =>
    passesOf(track).map((pass) => prepareTrack(pass, model, SEARCH_TOLERANCE)),
  );
  const fitter = new GroupFitter(priorOf(model, prepared.at(-1)[0].time), model.dynamics);
  const lnReturnsOf = lnReturnsAmong(tracks, model);
  const ownerOf = new Map(
    result.objects.flatMap((object) => object.tracks.map((track) => [track, object.tracks])),
  );
  const fits = new Map(result.hypotheses.map(({ tracks: own, fit }) => [own.join(), fit]));

  const lnWeight = (members: number[]): number => {
    const group = members.flatMap((track) => prepared[track]).sort((a, b) => a.time - b.time);
    if (group.length === 0) return 0;
    if (group.length === 1) return (fitSingle(group[0], fitter), fitter.lnWeight);
    const found = [...new Set(members.map((track) => fits.get(ownerOf.get(track).join())))].filter(Boolean);
    const records = [fits.get(members.join()) ?? weighGroup(group, [], fitter)];
    if (!fits.has(members.join()))
      records.push(...found.map((fit) => weighGroup(group, startsOf(fit), fitter)));
    const weights = records.map((record) =>
      typeof record === 'string' ? -Infinity : lnWeightOf(record, fitter.prior),
    );
    return (
      Math.max(...weights) +
      lnReturnsOf(members.toSorted((a, b) => prepared[a][0].time - prepared[b][0].time))
    );
  };
  const lnRemnant = (members: number[]) =>
    Math.max(lnWeight(members), sum(members.map((track) => lnWeight([track]))));

  return [...Map.groupBy(tracks.keys(), (track) => objectIds[track])]
    .filter(([id, members]) => id && members.length > 1 && ownerOf.get(members[0]).join() !== members.join())
    .map(([, members]) => {
      const broken = [...new Set(members.map((track) => ownerOf.get(track)))];
      const left = broken.map((object) => lnRemnant(object.filter((track) => !members.includes(track))));
      return { tracks: members, lnGain: lnWeight(members) + sum(left) - sum(broken.map(lnWeight)) };
    });
}
