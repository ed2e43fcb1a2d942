import type { Catalog } from './catalog';
import { nextRedo, nextUndo } from './history';
import { queueCounts } from './links';
import type { CatalogSummary } from './records';
import { currentRun, latestRun } from './runs';
import { listSites } from './sites';

export function summarise(catalog: Catalog): CatalogSummary {
  return catalog.read(() => {
    const [{ tracks, observations, start, end }] = catalog
      .sql<Record<'tracks' | 'observations' | 'start' | 'end', number>>(
        `SELECT count(*) AS tracks, total(points) AS observations, min(start_time) AS start, max(end_time) AS end
         FROM tracks WHERE +live`,
      )
      .all();
    return {
      path: catalog.path,
      readOnly: catalog.readOnly,
      warnings: catalog.warnings,
      sites: listSites(catalog),
      observations,
      tracks,
      newTracks: tracks - catalog.count('SELECT count(*) FROM memberships'),
      objects: catalog.count('SELECT count(*) FROM objects WHERE track_count > 0'),
      linkedObjects: catalog.count('SELECT count(*) FROM objects WHERE track_count > 1'),
      confirmedObjects: catalog.count('SELECT count(*) FROM objects WHERE track_count > 1 AND confirmed'),
      queue: queueCounts(catalog),
      span: tracks > 0 ? { start, end } : null,
      currentRun: currentRun(catalog),
      latestRun: latestRun(catalog),
      undo: nextUndo(catalog),
      redo: nextRedo(catalog),
    };
  });
}
