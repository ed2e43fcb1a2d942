import { existsSync, realpathSync } from 'node:fs';
import Sqlite from 'better-sqlite3';

/**
 * Marks a catalogue that another process has open as in use, until the returned function is called.
 * In write-ahead mode a connection that has read once keeps the shared locks which say so.
 */
export function holdCatalog(path: string): () => void {
  // A catalogue that was opened read-only has no log to protect.
  if (!existsSync(`${realpathSync(path)}-wal`)) return () => {};
  const db = new Sqlite(path, { fileMustExist: true });
  db.pragma('data_version');
  return () => void db.close();
}
