import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { extname } from 'node:path';

export const CATALOG_EXTENSION = 'streaklink';

const SQLITE_HEADER = Buffer.from('SQLite format 3\0');

/** Whether the file is there and is a database, as every catalogue is, whatever its name. */
function isDatabase(path: string): boolean {
  const header = Buffer.alloc(SQLITE_HEADER.length);
  let file: number | undefined;
  try {
    // Opening a named pipe would wait for a writer.
    if (!statSync(path).isFile()) return false;
    file = openSync(path, 'r');
    readSync(file, header);
    return header.equals(SQLITE_HEADER);
  } catch {
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A catalogue's newest decisions are in the log beside it. */
export function belongsToCatalog(path: string): boolean {
  return isDatabase(path) || isDatabase(path.replace(/-(wal|shm)$/, ''));
}

export function looksLikeCatalog(path: string): boolean {
  return extname(path).toLowerCase() === `.${CATALOG_EXTENSION}` || isDatabase(path);
}
