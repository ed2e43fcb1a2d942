// A reading of the whole catalogue: its pages, every stored value, and what must hold between tables.
import { quote } from '../../formats/errors';
import type { Catalog } from '../catalog';
import { damaged } from '../errors';
import { loadChanges } from '../history';
import { loadHypotheses } from '../hypotheses';
import { trackDigests } from '../imports';
import { listObjects } from '../objects';
import { checkWhole } from './open';
import { currentModel, listRuns } from '../runs';
import { loadTrackResults } from '../track-results';
import { liveTrackIds, loadExclusions, loadTracks } from '../tracks';
import { loadVisits } from '../visits';

const DECIDED = `decisions d JOIN memberships ma ON ma.track_id = d.a JOIN memberships mb ON mb.track_id = d.b
  LEFT JOIN links l ON l.a = d.a AND l.b = d.b`;

/** Each query finds the rows that break a rule. */
const RULES: Record<string, string> = {
  'a withdrawn track is in an object': 'memberships m JOIN tracks t ON t.id = m.track_id WHERE NOT t.live',
  'a track is in an object that is missing': 'memberships WHERE object_id NOT IN (SELECT id FROM objects)',
  'an object miscounts its tracks':
    'objects o WHERE track_count <> (SELECT count(*) FROM memberships WHERE object_id = o.id)',
  'a link has a track that is in no object':
    'links WHERE a NOT IN (SELECT track_id FROM memberships) OR b NOT IN (SELECT track_id FROM memberships)',
  'a decision is missing from the queue': `${DECIDED} WHERE l.queued IS NOT 1`,
  'an acceptance is not obeyed': `${DECIDED}
    WHERE verdict = 'accepted' AND (ma.object_id <> mb.object_id OR l.probability < 1)`,
  'a rejection is not obeyed': `${DECIDED}
    WHERE verdict = 'rejected' AND (ma.object_id = mb.object_id OR l.probability > 0)`,
  'the index of candidate objects is out of step': `(SELECT total(json_array_length(tracks)) AS n FROM hypotheses)
    WHERE n <> (SELECT count(*) FROM hypothesis_tracks)`,
};

/** SQLite keeps no checksums, but each track has its digest. */
function checkMeasurements(catalog: Catalog, trackIds: number[]): void {
  const stored = catalog.column<string>('SELECT digest FROM tracks WHERE live ORDER BY id');
  loadTracks(catalog, trackIds, { whole: true }).forEach((track, index) => {
    if (!stored[index].startsWith(trackDigests([track])[0])) {
      throw damaged(catalog.path, `the measurements of ${quote(track.id)} are not as they were imported`);
    }
  });
}

/** Throws at the first damage. */
export function checkCatalog(catalog: Catalog): void {
  catalog.read(() => {
    checkWhole(catalog, true);
    const trackIds = liveTrackIds(catalog);
    checkMeasurements(catalog, trackIds);
    loadTrackResults(catalog, trackIds, loadExclusions(catalog));
    loadVisits(catalog);
    loadHypotheses(catalog);
    listObjects(catalog, { limit: Infinity });
    listRuns(catalog);
    currentModel(catalog);
    for (const id of catalog.column<number>("SELECT id FROM edits WHERE state IN ('done', 'undone')")) {
      loadChanges(catalog, id);
    }
    for (const [fault, rows] of Object.entries(RULES)) {
      if (catalog.count(`SELECT count(*) FROM ${rows}`) > 0) throw damaged(catalog.path, fault);
    }
  });
}
