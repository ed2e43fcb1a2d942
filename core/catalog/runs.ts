// The record of runs, and their checkpoints.
import { createHash } from 'node:crypto';
import {
  DEFAULT_LINK_SETTINGS,
  type LinkSettings,
  type OrbitModel,
  type RunDiagnostics,
} from '../inference/types';
import { IN_LIST, list, now, type Catalog } from './catalog';
import { loadEop } from './earth-orientation';
import { queueCounts } from './links';
import type { RunRow, RunStatus } from './records';
import { isRunLocked } from './file/run-lock';
import { fromJson, linkSettings, orbitModel, runDiagnostics, siteErrors } from './values';

const SELECT = `SELECT id, status, settings, started_at AS startedAt, ended_at AS endedAt, version, runtime,
  elapsed_s AS elapsedS, track_count AS trackCount, linked_objects AS linkedObjects,
  uncertain_links AS uncertainLinks, earlier_run_id AS earlierRunId, is_current AS current, pruned, error,
  diagnostics, site_errors AS siteErrors FROM runs`;

type StoredRun = Omit<RunRow, 'settings' | 'current' | 'pruned' | 'diagnostics' | 'siteErrors'> & {
  settings: string;
  current: number;
  pruned: number;
  diagnostics: string | null;
  siteErrors: string | null;
};

function selectRuns(catalog: Catalog, clause: string, ...values: unknown[]): RunRow[] {
  return catalog
    .sql<StoredRun>(`${SELECT} ${clause}`)
    .all(...values)
    .map((row) => ({
      ...row,
      status: row.status === 'running' && !isRunLocked(catalog) ? 'interrupted' : row.status,
      settings: fromJson(linkSettings, row.settings),
      current: row.current !== 0,
      pruned: row.pruned !== 0,
      diagnostics: row.diagnostics === null ? null : fromJson(runDiagnostics, row.diagnostics),
      siteErrors: fromJson(siteErrors, row.siteErrors ?? '[]'),
    }));
}

/** The newest first. */
export const listRuns = (catalog: Catalog): RunRow[] => selectRuns(catalog, 'ORDER BY id DESC');

export const latestRun = (catalog: Catalog): RunRow | null =>
  selectRuns(catalog, 'ORDER BY id DESC LIMIT 1')[0] ?? null;

export const currentRun = (catalog: Catalog): RunRow | null =>
  selectRuns(catalog, 'WHERE is_current')[0] ?? null;

export const currentRunId = (catalog: Catalog): number | null =>
  catalog.column<number>('SELECT id FROM runs WHERE is_current')[0] ?? null;

export function getRun(catalog: Catalog, runId: number): RunRow {
  const [run] = selectRuns(catalog, 'WHERE id = ?', runId);
  if (!run) throw catalog.refuse(`There is no run ${runId}.`, 'Choose one from the list of runs.');
  return run;
}

export function currentSeed(catalog: Catalog): number {
  const [settings] = catalog.column<string>('SELECT settings FROM runs WHERE is_current');
  return (settings === undefined ? DEFAULT_LINK_SETTINGS : fromJson(linkSettings, settings)).seed;
}

const parsedModels = new WeakMap<Catalog, { text: string; model: OrbitModel }>();

/** What the current run learned; before any run, the defaults. */
export function currentModel(catalog: Catalog): OrbitModel {
  const [text] = catalog.column<string>("SELECT coalesce(model, '') FROM runs WHERE is_current");
  if (text === undefined) {
    const { dynamics, orbitPrior } = DEFAULT_LINK_SETTINGS;
    return { dynamics, orbitPrior, eop: loadEop(catalog) };
  }
  const parsed = parsedModels.get(catalog);
  const model = parsed?.text === text ? parsed.model : fromJson(orbitModel, text);
  parsedModels.set(catalog, { text, model });
  return model;
}

export interface Digests {
  input: string;
  data: string;
}

export function runDigests(catalog: Catalog, runId: number): Digests | undefined {
  return catalog
    .sql<Digests>('SELECT input_digest AS input, data_digest AS data FROM runs WHERE id = ?')
    .get(runId);
}

/** The newest run that was given the same as this one would be, and stopped short. */
function unfinishedRun(catalog: Catalog, run: NewRun): number | undefined {
  return catalog.column<number>(
    `SELECT id FROM runs WHERE input_digest = ? AND earlier_run_id IS ? AND status <> 'finished'
     ORDER BY id DESC`,
    run.digests.input,
    run.earlierRunId,
  )[0];
}

export interface NewRun {
  settings: LinkSettings;
  version: string;
  runtime: string;
  trackCount: number;
  digests: Digests;
  earlierRunId: number | null;
}

/** Call with the run lock held. Takes up the unfinished run with the same inputs, if there is one. */
export function beginRun(catalog: Catalog, run: NewRun): number {
  catalog.sql("UPDATE runs SET status = 'interrupted' WHERE status = 'running'").run();
  const unfinished = unfinishedRun(catalog, run);
  if (unfinished !== undefined) {
    catalog
      .sql(
        `UPDATE runs SET status = 'running', error = NULL, ended_at = NULL, pruned = 0,
           runtime = iif(instr(runtime, :runtime), runtime, runtime || '; then ' || :runtime)
         WHERE id = :id`,
      )
      .run({ id: unfinished, runtime: run.runtime });
    return unfinished;
  }
  const { digests, settings, ...rest } = run;
  const { lastInsertRowid } = catalog
    .sql(
      `INSERT INTO runs (status, settings, version, runtime, started_at, track_count, input_digest, data_digest,
         earlier_run_id)
       VALUES ('running', :settings, :version, :runtime, :startedAt, :trackCount, :input, :data, :earlierRunId)`,
    )
    .run({ ...rest, ...digests, settings: JSON.stringify(settings), startedAt: now() });
  return Number(lastInsertRowid);
}

/** A checkpoint belongs to a run and, where that is given an excerpt, to the digest of the excerpt. */
export interface CheckpointOwner {
  runId: number;
  excerptDigest: string;
}

const checksum = ({ excerptDigest }: CheckpointOwner, state: Uint8Array): string =>
  createHash('sha256').update(excerptDigest).update(state).digest('hex');

export function saveCheckpoint(
  catalog: Catalog,
  owner: CheckpointOwner,
  at: { state: Uint8Array; elapsedS: number },
): void {
  catalog.write(() => {
    catalog
      .sql('INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?)')
      .run(owner.runId, checksum(owner, at.state), at.state);
    catalog.sql('UPDATE runs SET elapsed_s = ? WHERE id = ?').run(at.elapsedS, owner.runId);
  });
}

/** A checkpoint that does not match its checksum counts as none: the run starts again. */
export function loadCheckpoint(catalog: Catalog, owner: CheckpointOwner): Uint8Array | undefined {
  const row = catalog
    .sql<{ sha256: string; state: Buffer }>('SELECT sha256, state FROM checkpoints WHERE run_id = ?')
    .get(owner.runId);
  return row && checksum(owner, row.state) === row.sha256 ? new Uint8Array(row.state) : undefined;
}

export function endRun(
  catalog: Catalog,
  runId: number,
  end: { status: RunStatus; elapsedS: number; error?: string },
): void {
  catalog
    .sql('UPDATE runs SET status = ?, ended_at = ?, elapsed_s = ?, error = ? WHERE id = ?')
    .run(end.status, now(), end.elapsedS, end.error ?? null, runId);
}

export function makeCurrent(
  catalog: Catalog,
  runId: number,
  { model, diagnostics }: { model: OrbitModel; diagnostics: RunDiagnostics },
): void {
  catalog.sql('UPDATE runs SET is_current = 0 WHERE is_current').run();
  catalog
    .sql('UPDATE runs SET is_current = 1, model = ?, site_errors = ?, diagnostics = ? WHERE id = ?')
    .run(JSON.stringify(model), JSON.stringify(model.siteErrors ?? []), JSON.stringify(diagnostics), runId);
}

/** Keeps the counts, and the links among the tracks that it weighed, as the run's own. Drops its checkpoint. */
export function archiveRun(catalog: Catalog, runId: number, trackIds: readonly number[]): void {
  catalog.sql('DELETE FROM checkpoints WHERE run_id = ?').run(runId);
  catalog
    .sql(
      `INSERT INTO run_links SELECT ?, a, b, probability, error FROM links
       WHERE probability > 0 AND a ${IN_LIST} AND +b ${IN_LIST}`,
    )
    .run(runId, list(trackIds), list(trackIds));
  const { open, deferred } = queueCounts(catalog);
  catalog
    .sql(
      `UPDATE runs SET uncertain_links = ?, linked_objects = (SELECT count(*) FROM objects WHERE track_count > 1)
       WHERE id = ?`,
    )
    .run(open.uncertain + deferred.uncertain, runId);
}

/** A pruned run keeps its line in the history, to which decisions refer. Returns how many were pruned. */
export function pruneRuns(catalog: Catalog, keep: number): number {
  return catalog.write(() => {
    const old = listRuns(catalog)
      .slice(keep)
      .filter((run) => !run.current && !run.pruned && run.status !== 'running');
    for (const { id } of old) {
      catalog.sql('DELETE FROM run_links WHERE run_id = ?').run(id);
      catalog.sql('DELETE FROM checkpoints WHERE run_id = ?').run(id);
      catalog.sql('UPDATE runs SET pruned = 1, model = NULL WHERE id = ?').run(id);
    }
    return old.length;
  });
}
