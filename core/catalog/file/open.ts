// Opening a catalogue. Nothing is written until the file has proved to be a sound one of ours.
import { existsSync, readFileSync, realpathSync, statfsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { InputError } from '../../formats/errors';
import { backUp } from './backup';
import { Catalog, type Barrier } from '../catalog';
import { damaged, explain, lacksRoom, notACatalog, readOnly, sqliteCode, StorageError } from '../errors';
import { APPLICATION_ID, formatOf, migrate, MIGRATIONS, schemaFault } from '../migrations';
import { mayWrite, networkTypeOf } from './place';

/** Long enough for another program to store the run of a crowded night. */
const WAIT_FOR_WRITER_MS = 15_000;

/** A larger file would open slowly if it were read whole. Its damage shows when a page is read. */
const CHECKED_WHOLE_BYTES = 64 * 2 ** 20;

const KEPT_LOG_BYTES = 16 * 2 ** 20;
const CACHE_KIB = 64 * 1024;

export interface OpenOptions {
  /** Makes a new catalogue if there is no file. An existing one is opened, never replaced. */
  create?: boolean;
  migrations?: readonly string[];
}

const isWritable = (path: string): boolean =>
  mayWrite(dirname(path)) && (!existsSync(path) || mayWrite(path));

function checkPlace(path: string, create: boolean): void {
  const found = statSync(path, { throwIfNoEntry: false });
  if (found && !found.isFile()) throw notACatalog(path);
  if (found) return;
  if (!create)
    throw new InputError(path, { cause: 'There is no such catalogue.', remedy: 'Check the path.' });
  if (!existsSync(dirname(path))) {
    throw new InputError(path, { cause: 'Its folder does not exist.', remedy: 'Make the folder first.' });
  }
  if (!isWritable(path)) throw readOnly(path);
}

/** A connection that is `alone` keeps the log's index in memory, and so needs no room on the disk. */
function bytesWithLog(path: string, alone: boolean): Buffer {
  const db = new Sqlite(path, { readonly: !alone });
  try {
    if (alone) db.pragma('locking_mode = EXCLUSIVE');
    db.pragma('data_version');
    return db.serialize();
  } finally {
    db.close();
  }
}

/** SQLite must write beside a file to read it in write-ahead mode, so this reads a copy in memory. */
function copyInMemory(path: string): Database {
  if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) {
    try {
      return withoutLog(bytesWithLog(path, false));
    } catch (error) {
      if (!lacksRoom(error)) throw error;
      return withoutLog(bytesWithLog(path, true));
    }
  }
  try {
    return withoutLog(readFileSync(path));
  } catch (error) {
    throw new StorageError(`${path}: The file cannot be read. Check its permissions.`, { cause: error });
  }
}

function withoutLog(bytes: Buffer): Database {
  // Bytes 18 and 19 of the header are 2 in write-ahead mode (sqlite.org/fileformat.html).
  return new Sqlite(bytes.fill(1, Math.min(18, bytes.length), Math.min(20, bytes.length)));
}

/** SQLite reads what is missing of a last page as zeros. Only a log can make up for it. */
function checkLength(db: Database, path: string): void {
  const { size } = statSync(path);
  const partial = size % (db.pragma('page_size', { simple: true }) as number) !== 0;
  if (partial && !statSync(`${realpathSync(path)}-wal`, { throwIfNoEntry: false })?.size)
    throw damaged(path, 'it is cut short');
}

/** Throws unless every page, index and constraint of the file is sound. */
export function checkWhole({ db, path }: { db: Database; path: string }, thorough: boolean): void {
  const verdict = db.pragma(thorough ? 'integrity_check(1)' : 'quick_check(1)', { simple: true });
  if (verdict !== 'ok') throw damaged(path, 'its pages do not fit together');
  if (thorough && (db.pragma('foreign_key_check') as unknown[]).length > 0) {
    throw damaged(path, 'a row refers to one that is missing');
  }
}

/** Returns the file's format, which is 0 for an empty file that may become a catalogue. */
function inspect(db: Database, path: string, { create, migrations }: Required<OpenOptions>): number {
  const application = db.pragma('application_id', { simple: true });
  const format = formatOf(db);
  const empty = db.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
  if (create && empty && application === 0 && format === 0) return 0;
  if (application !== APPLICATION_ID || format < 1) throw notACatalog(path);
  if (format > migrations.length) {
    throw new InputError(path, {
      cause: `A newer version of Streaklink wrote this catalogue (format ${format}; this one reads up to ${migrations.length}).`,
      remedy: 'It was left as it is. Update Streaklink to open it.',
    });
  }
  checkLength(db, path);
  const fault = schemaFault(db, migrations.slice(0, format));
  if (fault) throw damaged(path, fault);
  if (statSync(path).size <= CHECKED_WHOLE_BYTES) checkWhole({ db, path }, false);
  return format;
}

function unusedBackupPath(path: string, format: number): string {
  for (let copy = 1; ; copy++) {
    const candidate = `${path}.format-${format}${copy > 1 ? `-${copy}` : ''}.bak`;
    if (!existsSync(candidate)) return candidate;
  }
}

function connect(path: string, options: Required<OpenOptions>, barrier?: Barrier): Catalog {
  const writable = barrier === undefined;
  const { migrations } = options;
  const db = writable ? new Sqlite(path, { timeout: WAIT_FOR_WRITER_MS }) : copyInMemory(path);
  try {
    // What sqlite.org/security.html advises for a file from anywhere.
    db.pragma('trusted_schema = OFF');
    db.pragma('cell_size_check = ON');
    const format = db.transaction(() => inspect(db, path, options))();
    db.pragma('foreign_keys = ON');
    // The default of write-ahead mode may lose the last commits when the power fails.
    db.pragma('synchronous = FULL');
    db.pragma('fullfsync = ON');
    if (format < migrations.length) {
      if (writable && format > 0) backUp({ db, path }, unusedBackupPath(path, format));
      migrate(db, migrations);
    }
    if (writable) db.pragma('journal_mode = WAL');
    db.pragma(`journal_size_limit = ${KEPT_LOG_BYTES}`);
    db.pragma(`cache_size = -${CACHE_KIB}`);
    return new Catalog(db, path, { barrier, network: networkTypeOf(path) });
  } catch (error) {
    db.close();
    throw error;
  }
}

/** A catalogue that cannot be written to, as on a full disk, opens read-only. An older one is backed up, then migrated. */
export function openCatalog(
  file: string,
  { create = false, migrations = MIGRATIONS }: OpenOptions = {},
): Catalog {
  const path = resolve(file);
  checkPlace(path, create);
  let barrier: Barrier = 'permissions';
  try {
    if (isWritable(path)) return connect(path, { create, migrations });
  } catch (error) {
    // Access lists, as on Windows, show only when a write is tried.
    const forbidden = ['READONLY', 'CANTOPEN'].includes(sqliteCode(error) ?? '');
    const holdsData = (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > 0;
    if (lacksRoom(error) && holdsData) barrier = 'full-disk';
    else if (!forbidden) throw explain(error, path);
    else if (!existsSync(path)) throw readOnly(path);
    else if (statfsSync(path).bavail === 0) barrier = 'full-disk';
  }
  try {
    return connect(path, { create: false, migrations }, barrier);
  } catch (error) {
    throw explain(error, path);
  }
}
