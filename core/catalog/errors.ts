// Faults of the catalogue's file, in words. Nothing here loads SQLite.
import { InputError } from '../formats/errors';

/** The disk or another program stands in the way; the request itself was sound. */
export class StorageError extends Error {
  override readonly name = 'StorageError';
}

/** A stored value that Streaklink cannot have written. */
export class DamagedValue extends Error {}

export function damaged(path: string, detail: string): InputError {
  return new InputError(path, {
    cause: `The catalogue is damaged (${detail}).`,
    remedy: 'It was left as it is. Open a backup instead.',
  });
}

export function notACatalog(path: string): InputError {
  return new InputError(path, {
    cause: 'This file is not a Streaklink catalogue.',
    remedy: 'It was left as it is. Choose another file; a file of tracks is imported, not opened.',
  });
}

export function readOnly(path: string): StorageError {
  return new StorageError(
    `${path}: The catalogue or its folder is read-only, so nothing was changed. ` +
      'Work on a copy in a folder that you can write to.',
  );
}

/** SQLite's primary result code, such as `IOERR` for `SQLITE_IOERR_WRITE`. */
export function sqliteCode(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return /^SQLITE_([A-Z]+)/.exec(code)?.[1];
}

/** Puts a fault of the catalogue at `path` into words, and passes any other error through. */
export function explain(error: unknown, path: string): unknown {
  if (error instanceof DamagedValue) return damaged(path, error.message);
  const stop = (words: string): StorageError => new StorageError(`${path}: ${words}`, { cause: error });
  switch (sqliteCode(error)) {
    case 'NOTADB':
      return notACatalog(path);
    case 'CORRUPT':
      return damaged(path, 'some of its pages cannot be read');
    case 'READONLY':
    case 'PERM':
      return readOnly(path);
    case 'FULL':
      return stop('The disk is full, so this change was not stored. Free some space and try again.');
    case 'IOERR':
      return stop('The disk could not be read or written, and may be full. This change was not stored.');
    case 'CANTOPEN':
      return stop('The file cannot be opened. Check that you may read it and write to its folder.');
    case 'BUSY':
    case 'LOCKED':
      return stop('Another program is writing to the catalogue. Nothing was changed; try again shortly.');
    default:
      return error;
  }
}
