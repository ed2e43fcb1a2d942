import { closeSync, openSync, readSync } from 'node:fs';
import { extname } from 'node:path';

export const CATALOG_EXTENSION = 'streaklink';

const SQLITE_HEADER = Buffer.from('SQLite format 3\0');

/** Whether the file is there and is a database, as every catalogue is, whatever its name. */
export function isDatabase(path: string): boolean {
  const header = Buffer.alloc(SQLITE_HEADER.length);
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    readSync(file, header);
    return header.equals(SQLITE_HEADER);
  } catch {
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function looksLikeCatalog(path: string): boolean {
  return extname(path).toLowerCase() === `.${CATALOG_EXTENSION}` || isDatabase(path);
}
