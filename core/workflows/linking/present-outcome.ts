import type { Catalog } from '../../catalog/catalog';
import { rulingsAmong } from '../../catalog/decisions';
import { loadLinks } from '../../catalog/links';
import { loadObjects, partitionTracks } from '../../catalog/objects';
import { currentModel, currentRun } from '../../catalog/runs';
import { loadTrackFindings } from '../../catalog/track-results';
import { loadExclusions, loadTracks } from '../../catalog/tracks';
import { SMALLEST_LINK } from '../../inference/types';
import { renumberDiagnostics, renumberGroups, toPlaces } from '../posterior/renumber';
import type { Outcome } from './result-files';

/** The whole catalogue as its current run and the decisions since have left it. */
export function presentOutcome(catalog: Catalog): Outcome {
  return catalog.read(() => {
    const run = currentRun(catalog);
    if (!run?.diagnostics)
      throw catalog.refuse('The catalogue has no finished run.', 'Link its tracks first.');
    const trackIds = partitionTracks(catalog, 'live');
    const place = toPlaces(trackIds);
    const live = new Set(trackIds);
    const stillThere = (tracks: readonly number[]): boolean => tracks.every((track) => live.has(track));
    const diagnostics = {
      ...run.diagnostics,
      unconverged: run.diagnostics.unconverged.filter(stillThere),
      failedFits: run.diagnostics.failedFits.filter(({ tracks }) => stillThere(tracks)),
    };
    const decisions = rulingsAmong(catalog).filter(({ verdict }) => verdict !== 'deferred').length;
    return {
      tracks: loadTracks(catalog, trackIds),
      trackResults: loadTrackFindings(catalog, trackIds, loadExclusions(catalog)),
      links: loadLinks(catalog, SMALLEST_LINK).map((link) => ({
        ...link,
        a: place(link.a),
        b: place(link.b),
      })),
      objects: renumberGroups(loadObjects(catalog), place),
      model: currentModel(catalog),
      diagnostics: renumberDiagnostics(diagnostics, place),
      settings: run.settings,
      version: run.version,
      runtime: run.runtime,
      elapsedS: run.elapsedS,
      catalog: { path: catalog.path, runId: run.id, earlierRunId: run.earlierRunId, decisions },
    };
  });
}
