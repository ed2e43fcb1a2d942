// The whole evidence that some tracks are one object: in free flight, or with burns among them.
import { DAY_S } from '../../astro/constants';
import { burnStories } from './burns/evidence';
import { findModes } from './finding/find-modes';
import type { GroupFitter } from './fitting/group-fit';
import { eitherRecord, isRestless, startsOf, type FitRecord, type Start } from './fitting/record';
import type { PreparedTrack } from './track/prepare';

/** No burn is looked for in a shorter span of tracks. */
const SHORTEST_S = 3 * 3600;

export type FitResult = FitRecord | 'no-fit' | 'failed';

/**
 * A good fit with measurements to spare, or over a short span, leaves no room for a burn. But a large
 * unmodelled acceleration may stand in for one, which is often the likelier story.
 */
function leavesNoRoom(record: FitRecord, { modes, likelihood, prior }: GroupFitter, spanS: number): boolean {
  const { chi2, shape } = modes[0];
  const { degrees, tracks } = likelihood;
  const onStation = prior.shapes[shape].motion === 'station-kept';
  const good = chi2 < degrees + 3 * Math.sqrt(2 * Math.max(0, degrees)) + 3;
  return good && !isRestless(record) && (tracks.length >= 5 || spanS < (onStation ? 3 : 0.6) * DAY_S);
}

/** The fit of a group in time order. With no starts it searches for them. */
export function weighGroup(
  tracks: readonly PreparedTrack[],
  starts: readonly Start[],
  fitter: GroupFitter,
): FitResult {
  const { prior, likelihood } = fitter;
  const outcome = starts.length > 0 ? fitter.fit(tracks, starts) : findModes(tracks, fitter);
  const free = outcome === 'converged' ? fitter.record() : outcome;
  const spanS = tracks[tracks.length - 1].time - tracks[0].time;
  if (prior.flat || likelihood.dynamics !== 'perturbed' || spanS < SHORTEST_S) return free;
  if (typeof free === 'object' && leavesNoRoom(free, fitter, spanS)) return free;
  const burning = burnStories(tracks, typeof free === 'object' ? startsOf(free) : starts, fitter);
  if (!burning) return free;
  return typeof free === 'object' ? eitherRecord(free, burning.record, prior) : burning.record;
}
