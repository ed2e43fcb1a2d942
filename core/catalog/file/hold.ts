import { existsSync, realpathSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { lacksRoom } from '../errors';

/**
 * Marks a catalogue that another process has open as in use, until the returned function is called.
 * In write-ahead mode a connection that has read once keeps the shared locks which say so.
 */
export function holdCatalog(path: string): () => void {
  // A catalogue that was opened read-only has no log to protect.
  if (!existsSync(`${realpathSync(path)}-wal`)) return () => {};
  const db = new Sqlite(path, { fileMustExist: true });
  try {
    db.pragma('data_version');
  } catch (error) {
    // On a full disk the catalogue was opened from a copy in memory, and an empty log was left behind.
    db.close();
    if (!lacksRoom(error)) throw error;
  }
  return () => void db.close();
}
