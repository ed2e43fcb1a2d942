// The catalogue's tables, whole, as they are exported.
import { formatIso } from '../../astro/time';
import type { Catalog } from '../../catalog/catalog';
import { listDecisions } from '../../catalog/decisions';
import { designation } from '../../catalog/designation';
import { listHistory } from '../../catalog/history';
import { listImports } from '../../catalog/imports';
import { listLinks } from '../../catalog/links';
import { listObjects } from '../../catalog/objects';
import type { LinkQuery, ObjectQuery, TrackQuery } from '../../catalog/queries';
import type { ObjectRow } from '../../catalog/records';
import { listRuns } from '../../catalog/runs';
import { listTracks } from '../../catalog/tracks';
import type { Cell } from '../../formats/csv-writer';
import { SUMMARY_HEADER, summaryCells } from './orbit-columns';

export interface Table {
  header: string[];
  rows: Cell[][];
}

export type StoredTable =
  | { table: 'links'; query?: LinkQuery }
  | { table: 'objects'; query?: ObjectQuery }
  | { table: 'tracks'; query?: TrackQuery }
  | { table: 'runs' | 'history' | 'decisions' | 'imports' };

const ALL_ROWS = { offset: 0, limit: Infinity };

function tabulate<Row>(rows: readonly Row[], columns: Record<string, (row: Row) => Cell>): Table {
  const cells = Object.values(columns);
  return { header: Object.keys(columns), rows: rows.map((row) => cells.map((cell) => cell(row))) };
}

const objectCell = (objectId: number | null): Cell => (objectId === null ? null : designation(objectId));

function linksTable(catalog: Catalog, query?: LinkQuery): Table {
  return tabulate(listLinks(catalog, { ...query, ...ALL_ROWS }).rows, {
    track_a: (link) => link.nameA,
    track_b: (link) => link.nameB,
    probability: (link) => link.probability,
    probability_error: (link) => link.error,
    ln_bayes_factor: (link) => link.lnBayesFactor,
    time: (link) => formatIso(link.time),
    gap_s: (link) => link.gapS.toFixed(3),
    object_a: (link) => objectCell(link.objectA),
    object_b: (link) => objectCell(link.objectB),
    converged: (link) => link.converged,
    state: (link) => link.state,
    note: (link) => link.note,
  });
}

function objectsTable(objects: readonly ObjectRow[]): Table {
  const { header, rows } = tabulate(objects, {
    object_id: (object) => object.designation,
    name: (object) => object.name,
    status: (object) => object.status,
    probability: (object) => object.probability,
    tracks: (object) => object.trackCount,
    first_seen: (object) => formatIso(object.firstSeen),
    last_seen: (object) => formatIso(object.lastSeen),
    labels: (object) => object.labels.join('; '),
    tags: (object) => object.tags.join('; '),
    note: (object) => object.note,
    longitude_deg: (object) => object.longitudeDeg,
    drift_deg_day: (object) => object.driftDegDay,
  });
  return {
    header: [...header, ...SUMMARY_HEADER],
    rows: rows.map((row, index) => [...row, ...summaryCells(objects[index].orbit)]),
  };
}

function tracksTable(catalog: Catalog, query?: TrackQuery): Table {
  return tabulate(listTracks(catalog, { ...query, ...ALL_ROWS }).rows, {
    track_id: (track) => track.name,
    object_id: (track) => objectCell(track.objectId),
    status: (track) => track.status,
    label: (track) => track.label,
    site: (track) => track.site,
    start: (track) => formatIso(track.start),
    end: (track) => formatIso(track.end),
    points: (track) => track.points,
    ra_deg: (track) => track.raDeg,
    dec_deg: (track) => track.decDeg,
    magnitude: (track) => track.magnitude,
  });
}

function runsTable(catalog: Catalog): Table {
  return tabulate(listRuns(catalog), {
    run: (run) => run.id,
    status: (run) => run.status,
    current: (run) => run.current,
    started_at: (run) => run.startedAt,
    elapsed_s: (run) => run.elapsedS.toFixed(1),
    dynamics: (run) => run.settings.dynamics,
    orbit_prior: (run) => run.settings.orbitPrior,
    seed: (run) => run.settings.seed,
    chains: (run) => run.settings.chains,
    sweeps: (run) => run.settings.sweeps,
    tracks: (run) => run.trackCount,
    linked_objects: (run) => run.linkedObjects,
    uncertain_links: (run) => run.uncertainLinks,
    converged: (run) => run.diagnostics?.converged,
    version: (run) => run.version,
    runtime: (run) => run.runtime,
    error: (run) => run.error,
  });
}

function historyTable(catalog: Catalog): Table {
  return tabulate(listHistory(catalog, ALL_ROWS).rows, {
    edit: (entry) => entry.id,
    made_at: (entry) => entry.at,
    analyst: (entry) => entry.analyst,
    kind: (entry) => entry.kind,
    summary: (entry) => entry.summary,
    note: (entry) => entry.note,
    run: (entry) => entry.runId,
    state: (entry) => entry.state,
  });
}

function decisionsTable(catalog: Catalog): Table {
  return tabulate(listDecisions(catalog), {
    track_a: (decision) => decision.nameA,
    track_b: (decision) => decision.nameB,
    verdict: (decision) => decision.verdict,
    note: (decision) => decision.note,
    analyst: (decision) => decision.analyst,
    decided_at: (decision) => decision.decidedAt,
    run: (decision) => decision.runId,
  });
}

function importsTable(catalog: Catalog): Table {
  return tabulate(listImports(catalog), {
    import: (file) => file.id,
    file: (file) => file.fileName,
    format: (file) => file.format,
    imported_at: (file) => file.importedAt,
    tracks: (file) => file.trackCount,
    observations: (file) => file.observationCount,
    withdrawn: (file) => file.withdrawn,
  });
}

export function storedTable(catalog: Catalog, request: StoredTable): Table {
  return catalog.read(() => {
    switch (request.table) {
      case 'links':
        return linksTable(catalog, request.query);
      case 'objects':
        return objectsTable(listObjects(catalog, { ...request.query, ...ALL_ROWS }).rows);
      case 'tracks':
        return tracksTable(catalog, request.query);
      case 'runs':
        return runsTable(catalog);
      case 'history':
        return historyTable(catalog);
      case 'decisions':
        return decisionsTable(catalog);
      case 'imports':
        return importsTable(catalog);
    }
  });
}
