// A finished run becomes the catalogue's posterior, in one transaction.
import type { Catalog } from '../catalog/catalog';
import { pairKey, rulingsAmong } from '../catalog/decisions';
import { settleHistory } from '../catalog/history';
import { replaceHypotheses } from '../catalog/hypotheses';
import { directWriter } from '../catalog/journal';
import { partitionTracks } from '../catalog/objects';
import { archiveRun, endRun, makeCurrent } from '../catalog/runs';
import { replaceTrackResults } from '../catalog/track-results';
import { loadExclusions } from '../catalog/tracks';
import { replaceLinks } from '../catalog/write-links';
import { replaceObjects } from '../catalog/write-objects';
import type { Hypothesis, LinkedObject, LinkResult } from '../inference/types';
import { renumberDiagnostics, renumberPosterior, toKeys } from './renumber';
import { followDecisions, type Disturbance } from './reweigh';
import type { RunPlan } from './run-plan';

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
  const changed = plan.trackIds.filter(
    (id) => exclusions.get(id)?.join() !== plan.exclusions.get(id)?.join(),
  );
  return { pairs, changed, withdrawn: partitionTracks(catalog, 'withdrawn') };
}

/** Too light to be chosen unless the decisions leave no other way. */
const UNFITTED_LN_WEIGHT = -100;

/** Tracks that were accepted stay one object where this run's model has no orbit for them, and need a candidate. */
function unfitted(objects: readonly LinkedObject[], hypotheses: readonly Hypothesis[]): Hypothesis[] {
  const fitted = new Set(hypotheses.map(({ tracks }) => tracks.join()));
  return objects
    .filter(({ tracks }) => tracks.length > 1 && !fitted.has(tracks.join()))
    .map(({ tracks, probability }) => ({
      tracks,
      probability,
      lnWeight: UNFITTED_LN_WEIGHT,
      fit: new Float64Array(),
    }));
}

export function storeRun(
  catalog: Catalog,
  run: { id: number; plan: RunPlan; result: LinkResult; elapsedS: number },
): void {
  const { trackIds, exclusions } = run.plan;
  const { links, objects, hypotheses } = renumberPosterior(run.result, toKeys(trackIds));
  const diagnostics = renumberDiagnostics(run.result.diagnostics, toKeys(trackIds));
  const unconverged = diagnostics.unconverged.map(([a, b]) => ({ a, b }));
  const cause = `Run ${run.id}`;
  catalog.write(() => {
    const writer = directWriter(catalog);
    const tracks = new Set([...trackIds, ...partitionTracks(catalog, 'live')]);
    makeCurrent(catalog, run.id, { model: run.result.model, diagnostics });
    replaceTrackResults(catalog, { trackIds, tracks: run.result.tracks, exclusions });
    replaceHypotheses(catalog, [...hypotheses, ...unfitted(objects, hypotheses)]);
    replaceLinks(catalog, writer, { tracks, links, unconverged });
    replaceObjects(catalog, writer, { tracks, objects, cause });
    followDecisions({ catalog, writer, cause }, editsSince(catalog, run.plan));
    settleHistory(catalog);
    archiveRun(catalog, run.id);
    endRun(catalog, run.id, { status: 'finished', elapsedS: run.elapsedS });
  });
}
