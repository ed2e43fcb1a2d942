// A finished run becomes the catalogue's posterior, in one transaction.
import type { Catalog } from '../../catalog/catalog';
import { pairKey, rulingsAmong } from '../../catalog/decisions';
import { settleHistory } from '../../catalog/history';
import { addHypotheses, clearHypotheses } from '../../catalog/hypotheses';
import { directWriter } from '../../catalog/journal';
import { partitionTracks } from '../../catalog/objects';
import { archiveRun, endRun, makeCurrent } from '../../catalog/runs';
import { clearTrackResults, saveTrackResults } from '../../catalog/track-results';
import { loadExclusions } from '../../catalog/tracks';
import { replaceLinks } from '../../catalog/write-links';
import { replaceObjects } from '../../catalog/write-objects';
import { counted } from '../../formats/errors';
import type { LinkResult, RunDiagnostics } from '../../inference/types';
import { REACH_DAYS } from './excerpt';
import { renumberDiagnostics, renumberPosterior, toKeys } from '../posterior/renumber';
import { followDecisions, type Disturbance, type Target } from '../posterior/reweigh';
import type { RunPlan } from './run-plan';
import { storeExcerpt, type Found } from './store-excerpt';
import { withUnfitted } from '../posterior/unfitted';

/** The analyst may go on working, in this program or another, while a run is under way. */
function editsSince(catalog: Catalog, plan: RunPlan): Disturbance {
  const given = new Map(plan.rulings.map((ruling) => [pairKey(ruling), ruling]));
  const pairs: Disturbance['pairs'] = [];
  for (const ruling of rulingsAmong(catalog)) {
    const before = given.get(pairKey(ruling));
    given.delete(pairKey(ruling));
    if (before?.verdict !== ruling.verdict) pairs.push({ ...ruling, wasHard: before !== undefined });
  }
  for (const withdrawn of given.values()) pairs.push({ ...withdrawn, wasHard: true });
  const exclusions = loadExclusions(catalog);
  const changed = plan.liveTrackIds.filter(
    (id) => exclusions.get(id)?.join() !== plan.exclusions.get(id)?.join(),
  );
  return { pairs, changed, withdrawn: partitionTracks(catalog, 'withdrawn') };
}

function storeWhole({ catalog, writer, cause }: Target, plan: RunPlan, found: Found): void {
  const { links, objects, hypotheses, unconverged } = found;
  const tracks = new Set([...plan.trackIds, ...partitionTracks(catalog, 'live')]);
  clearTrackResults(catalog);
  clearHypotheses(catalog);
  addHypotheses(catalog, withUnfitted(hypotheses, objects));
  replaceLinks(catalog, writer, { tracks, links, unconverged });
  replaceObjects(catalog, writer, { tracks, objects, cause });
}

function diagnosticsOf({ trackIds, liveTrackIds, excerpt }: RunPlan, result: LinkResult): RunDiagnostics {
  const diagnostics = renumberDiagnostics(result.diagnostics, toKeys(trackIds));
  const tracksLeftOut = liveTrackIds.length - trackIds.length;
  if (!excerpt || tracksLeftOut === 0) return diagnostics;
  const { capsHit, counters } = diagnostics;
  const unreached = liveTrackIds.length - excerpt.abridgement.lengthen(trackIds).length;
  const cap = `Objects not seen within ${REACH_DAYS} days of the new tracks were not searched (${counted(unreached, 'track')})`;
  return {
    ...diagnostics,
    capsHit: unreached > 0 ? [...capsHit, cap] : capsHit,
    counters: { ...counters, tracksLeftOut },
  };
}

export function storeRun(
  catalog: Catalog,
  run: { id: number; plan: RunPlan; result: LinkResult; elapsedS: number },
): void {
  const { plan, result } = run;
  const { trackIds, exclusions, excerpt } = plan;
  const diagnostics = diagnosticsOf(plan, result);
  const found = {
    ...renumberPosterior(result, toKeys(trackIds)),
    unconverged: diagnostics.unconverged.map(([a, b]) => ({ a, b })),
  };
  catalog.write(() => {
    const target = { catalog, writer: directWriter(catalog), cause: `Run ${run.id}` };
    makeCurrent(catalog, run.id, { model: result.model, diagnostics });
    let bereft: number[] = [];
    if (excerpt) bereft = storeExcerpt(target, { ...plan, excerpt }, found);
    else storeWhole(target, plan, found);
    saveTrackResults(catalog, { trackIds, tracks: result.tracks, exclusions });
    followDecisions(target, { ...editsSince(catalog, plan), bereft });
    settleHistory(catalog);
    archiveRun(catalog, run.id, trackIds);
    endRun(catalog, run.id, { status: 'finished', elapsedS: run.elapsedS });
  });
}
