import Sqlite, { type Database } from 'better-sqlite3';
import catalogue from '../../migrations/001_catalogue.sql?raw';
import references from '../../migrations/002_references.sql?raw';
import fullChain from '../../migrations/003_full_chain.sql?raw';
import timeErrors from '../../migrations/004_time_errors.sql?raw';
import siteDoubts from '../../migrations/005_site_doubts.sql?raw';

/** A catalogue's format is the number of these that it has had. Released ones never change. */
export const MIGRATIONS: readonly string[] = [catalogue, references, fullChain, timeErrors, siteDoubts];

/** "STLK", in the file's header. */
export const APPLICATION_ID = 0x53544c4b;

export const formatOf = (db: Database): number => db.pragma('user_version', { simple: true }) as number;

/** Brings a catalogue, or an empty database, up to date in one transaction. */
export function migrate(db: Database, migrations: readonly string[]): void {
  db.transaction(() => {
    // The format is read under the write lock, since another program may just have done the same.
    for (const migration of migrations.slice(formatOf(db))) db.exec(migration);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
}

function definitions(db: Database): Map<string, string> {
  const rows = db
    .prepare<[], { type: string; name: string; sql: string }>(
      'SELECT type, name, sql FROM sqlite_schema WHERE sql IS NOT NULL',
    )
    .all();
  const bare = (sql: string): string => sql.replace(/-- [^\n']*$/gm, '').replace(/\s+/g, ' ');
  return new Map(rows.map(({ type, name, sql }) => [`${type} ${name}`, bare(sql)]));
}

/**
 * What sets a file's schema apart from the one that `migrations` make, if anything. An analyst's
 * own tables, views and indexes are let be; a foreign trigger would run inside our transactions.
 */
export function schemaFault(db: Database, migrations: readonly string[]): string | null {
  const model = new Sqlite(':memory:');
  migrate(model, migrations);
  const expected = definitions(model);
  model.close();
  const found = definitions(db);
  for (const [name, sql] of expected) {
    if (found.get(name) !== sql) return `its ${name} is ${found.has(name) ? 'altered' : 'missing'}`;
  }
  const foreign = [...found.keys()].some((name) => name.startsWith('trigger ') && !expected.has(name));
  return foreign ? 'it holds a trigger that Streaklink did not write' : null;
}
