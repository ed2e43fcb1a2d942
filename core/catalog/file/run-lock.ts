// One run at a time for each catalogue. The lock is SQLite's own, on an empty file beside the
// catalogue, so the system frees it however its holder dies and no process number has to be trusted.
import { existsSync, realpathSync, rmSync, statSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import type { Catalog } from '../catalog';
import { explain, sqliteCode, StorageError } from '../errors';

/** Outlasts a glance by `isRunLocked` from another program. */
const PATIENCE_MS = 300;

const lockPath = (catalog: Catalog): string => `${realpathSync(catalog.path)}-run`;

function removeUnlessOpen(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // Another program has it open, for a glance or for its own run. An empty file that stays does no harm.
  }
}

/** Returns the function that frees the lock. */
export function takeRunLock(catalog: Catalog): () => void {
  catalog.checkWritable();
  const path = lockPath(catalog);
  const db = new Sqlite(path, { timeout: PATIENCE_MS });
  const opened = statSync(path, { throwIfNoEntry: false })?.ino ?? NaN;
  try {
    db.pragma('journal_mode = MEMORY');
    db.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    db.close();
    if (sqliteCode(error) !== 'BUSY') throw explain(error, path);
    throw new StorageError(`${catalog.path}: A run is under way already. Wait for it to end, or cancel it.`);
  }
  // A program that waited may have locked the file that the last holder removed, which nobody else can see.
  if (statSync(path, { throwIfNoEntry: false })?.ino !== opened) {
    db.close();
    return takeRunLock(catalog);
  }
  return () => {
    // Windows removes no file that is open, and so has no such race.
    if (process.platform !== 'win32') rmSync(path, { force: true });
    db.close();
    if (process.platform === 'win32') removeUnlessOpen(path);
  };
}

export function isRunLocked(catalog: Catalog): boolean {
  const path = lockPath(catalog);
  if (!existsSync(path)) return false;
  let db;
  try {
    db = new Sqlite(path, { readonly: true, timeout: 0 });
    db.pragma('schema_version');
    return false;
  } catch (error) {
    return sqliteCode(error) === 'BUSY';
  } finally {
    db?.close();
  }
}
