import { userInfo } from 'node:os';
import type { Database, Statement } from 'better-sqlite3';
import { InputError } from '../formats/errors';
import { diskFull, explain, readOnly } from './errors';

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user that has no entry in its password file.
    return 'unknown';
  }
}

/** Why a catalogue cannot be written to. */
export type Barrier = 'permissions' | 'full-disk';

/** One open catalogue. Make one with `openCatalog`. */
export class Catalog {
  /** Who the history names. */
  analyst = process.env['STREAKLINK_ANALYST'] || userName();
  readonly #statements = new Map<string, Statement>();

  constructor(
    readonly db: Database,
    readonly path: string,
    private readonly place: { barrier?: Barrier | undefined; network?: string | undefined } = {},
  ) {}

  get readOnly(): boolean {
    return this.place.barrier !== undefined;
  }

  /** What the analyst should know about where the file lies. */
  get warnings(): string[] {
    const { barrier, network } = this.place;
    return [
      barrier === 'full-disk' &&
        'The disk is full, so the catalogue is open only for reading. It can be backed up to another disk.',
      network &&
        !barrier &&
        `The catalogue is on a network file system (${network}), where it can be damaged if two machines open it. Keep it on a local disk, and put backups there.`,
    ].filter((warning) => typeof warning === 'string');
  }

  checkWritable(): void {
    if (this.place.barrier) throw (this.place.barrier === 'full-disk' ? diskFull : readOnly)(this.path);
  }

  /** A prepared statement, kept for the next time. */
  sql<Row = unknown>(text: string): Statement<unknown[], Row> {
    let statement = this.#statements.get(text);
    if (!statement) this.#statements.set(text, (statement = this.db.prepare(text)));
    return statement as Statement<unknown[], Row>;
  }

  /** The first column of each row. */
  column<Value>(text: string, ...parameters: unknown[]): Value[] {
    return this.sql<Value>(text)
      .pluck()
      .all(...parameters);
  }

  /** The one number that a query gives. */
  count(text: string, ...parameters: unknown[]): number {
    return this.column<number | null>(text, ...parameters)[0] ?? 0;
  }

  /** Runs `work` on one snapshot, whatever other programs write meanwhile. */
  read<Result>(work: () => Result): Result {
    return this.#transact('deferred', work);
  }

  /** All or nothing, and on disk when it returns. Calls may nest. */
  write<Result>(work: () => Result): Result {
    this.checkWritable();
    return this.#transact('immediate', work);
  }

  /** An error for a request that this catalogue cannot serve. */
  refuse(cause: string, remedy: string): InputError {
    return new InputError(this.path, { cause, remedy });
  }

  /** Changes whenever another connection commits. */
  outsideVersion(): number {
    return this.count('PRAGMA data_version');
  }

  close(): void {
    this.db.close();
  }

  #transact<Result>(mode: 'deferred' | 'immediate', work: () => Result): Result {
    try {
      return this.db.transaction(work)[mode]();
    } catch (error) {
      throw explain(error, this.path);
    }
  }
}

/** Stands for a list of keys that is bound as JSON text, so that its length has no limit. */
export const IN_LIST = 'IN (SELECT value FROM json_each(?))';

export const list = (ids: Iterable<number>): string => JSON.stringify([...ids]);

export const now = (): string => new Date().toISOString();
