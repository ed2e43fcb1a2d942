// The log of edits, which is also the undo stack.
import { now, type Catalog } from './catalog';
import { DamagedValue } from './errors';
import { decodeChanges, encodeChanges, type Change } from './journal';
import { Conditions, mapPage, selectPage } from './paging';
import type { Paging } from './queries';
import type { EditKind, HistoryEntry, Page, Pair } from './records';
import { currentRunId } from './runs';

const COLUMNS = 'id, kind, summary, note, analyst, made_at AS at, run_id AS runId, state, a, b';

type StoredEdit = Omit<HistoryEntry, 'pair'> & { a: number | null; b: number | null };

function toEntry({ a, b, ...entry }: StoredEdit): HistoryEntry {
  return { ...entry, pair: a === null || b === null ? null : { a, b } };
}

function selectEntry(catalog: Catalog, clause: string): HistoryEntry | null {
  const row = catalog.sql<StoredEdit>(`SELECT ${COLUMNS} FROM edits ${clause} LIMIT 1`).get();
  return row ? toEntry(row) : null;
}

export const nextUndo = (catalog: Catalog): HistoryEntry | null =>
  selectEntry(catalog, "WHERE state = 'done' ORDER BY id DESC");

export const nextRedo = (catalog: Catalog): HistoryEntry | null =>
  selectEntry(catalog, "WHERE state = 'undone' ORDER BY id");

/** The newest first. */
export function listHistory(catalog: Catalog, paging: Paging): Page<HistoryEntry> {
  const select = { columns: COLUMNS, from: 'edits', where: new Conditions(), orderBy: 'id DESC' };
  return mapPage(selectPage<StoredEdit>(catalog, select, paging), toEntry);
}

export interface EditDescription {
  kind: EditKind;
  summary: string;
  note?: string;
  pair?: Pair;
}

export interface EditChanges {
  /** What the analyst did. */
  facts: Change[];
  /** What followed from it. Null once a later run has replaced the rows that it changed. */
  posterior: Change[] | null;
}

function dropSpentChanges(catalog: Catalog, condition: string, state: 'abandoned' | 'final'): void {
  catalog.sql(`DELETE FROM edit_changes WHERE edit_id IN (SELECT id FROM edits WHERE ${condition})`).run();
  catalog.sql(`UPDATE edits SET state = ? WHERE ${condition}`).run(state);
}

export function recordEdit(catalog: Catalog, edit: EditDescription, changes: EditChanges): HistoryEntry {
  dropSpentChanges(catalog, "state = 'undone'", 'abandoned');
  const { kind, summary, note = '', pair } = edit;
  const [row] = catalog
    .sql<StoredEdit>(`INSERT INTO edits VALUES (NULL, ?, ?, ?, ?, ?, ?, 'done', ?, ?) RETURNING ${COLUMNS}`)
    .all(
      kind,
      summary,
      note,
      catalog.analyst,
      now(),
      currentRunId(catalog),
      pair?.a ?? null,
      pair?.b ?? null,
    );
  saveChanges(catalog, row.id, changes);
  return toEntry(row);
}

export function saveChanges(catalog: Catalog, editId: number, { facts, posterior }: EditChanges): void {
  catalog
    .sql('INSERT OR REPLACE INTO edit_changes VALUES (?, ?, ?)')
    .run(editId, encodeChanges(facts), posterior && encodeChanges(posterior));
}

export function loadChanges(catalog: Catalog, editId: number): EditChanges {
  const row = catalog
    .sql<{ facts: string; posterior: string | null }>(
      'SELECT facts, posterior FROM edit_changes WHERE edit_id = ?',
    )
    .get(editId);
  if (!row) throw new DamagedValue('an edit has lost its changes');
  return {
    facts: decodeChanges(row.facts),
    posterior: row.posterior === null ? null : decodeChanges(row.posterior),
  };
}

export function setEditState(catalog: Catalog, editId: number, state: 'done' | 'undone'): void {
  catalog.sql('UPDATE edits SET state = ? WHERE id = ?').run(state, editId);
}

/** After a run, nothing can be redone, and one undo too many cannot take the night's tracks away. */
export function settleHistory(catalog: Catalog): void {
  dropSpentChanges(catalog, "state = 'undone'", 'abandoned');
  dropSpentChanges(catalog, "state = 'done' AND kind IN ('import', 'withdraw')", 'final');
  catalog.sql('UPDATE edit_changes SET posterior = NULL WHERE posterior IS NOT NULL').run();
}
