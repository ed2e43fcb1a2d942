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

/** A limit on the size of files, or a quota, shows as an error of input and output. */
export function lacksRoom(error: unknown): boolean {
  const code = sqliteCode(error instanceof StorageError ? error.cause : error);
  return code === 'FULL' || code === 'IOERR';
}

export function diskFull(path: string): StorageError {
  return new StorageError(
    `${path}: The disk is full, so the catalogue is open only for reading, and nothing was changed. ` +
      'Free some space and open it again, or back it up to another disk.',
  );
}

function unloadable(error: Error): StorageError {
  const cause = /GLIBC/.test(error.message)
    ? "Its ready-made SQLite module needs glibc 2.34, and this system's is older, as on Rocky 8 or Debian 11."
    : `Its SQLite module could not be loaded (${error.message.split('\n')[0]}).`;
  return new StorageError(
    `Streaklink cannot open catalogues here. ${cause} With Python 3, make and GCC 10 or later (on Rocky 8, gcc-toolset-13), ` +
      'run "npm explore better-sqlite3 -- npm run build-release" in the folder whose node_modules holds it. ' +
      'Linking without a catalogue works as it is.',
    { cause: error },
  );
}

/** Puts a fault of the catalogue at `path` into words, and passes any other error through. */
export function explain(error: unknown, path: string): unknown {
  if (error instanceof DamagedValue) return damaged(path, error.message);
  if (error instanceof Error && 'code' in error && error.code === 'ERR_DLOPEN_FAILED')
    return unloadable(error);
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
