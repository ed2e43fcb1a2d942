import { closeSync, openSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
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

/** If the write fails, as on a full disk, what was at `path` stays as it was. */
export function replaceFile(path: string, data: string | Uint8Array): void {
  const partial = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(partial, data);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}
