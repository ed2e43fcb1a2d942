// Changes to rows, recorded so that they can be stored and played in either direction.
import { z } from 'zod';
import type { Catalog } from './catalog';
import { DamagedValue } from './errors';
import { fromJson } from './values';

/** The tables that an edit may change, with their primary keys. */
const KEYS = {
  decisions: ['a', 'b'],
  exclusions: ['track_id', 'point'],
  object_labels: ['object_id'],
  imports: ['id'],
  links: ['a', 'b'],
  objects: ['id'],
  memberships: ['track_id'],
  lineage: ['id'],
  hypotheses: ['id'],
  hypothesis_tracks: ['track_id', 'hypothesis_id'],
} as const;

type Table = keyof typeof KEYS;
type Value = string | number | Buffer | null;
export type Row = Record<string, Value>;

/** Null stands for no row. Where both sides have one, they hold only the columns that differ. */
export interface Change {
  table: Table;
  key: number[];
  before: Row | null;
  after: Row | null;
}

/** Writes rows. An edit writes through a `Journal`; a run, which cannot be undone, writes directly. */
export interface RowWriter {
  /** Adds the row, or sets the given columns of the one with this key. */
  put(table: Table, key: number[], row: Row): void;
  remove(table: Table, key: number[]): void;
}

const whereKey = (table: Table): string => KEYS[table].map((column) => `${column} = ?`).join(' AND ');

function same(x: Value | undefined, y: Value | undefined): boolean {
  return x === y || (Buffer.isBuffer(x) && Buffer.isBuffer(y) && x.equals(y));
}

function apply(catalog: Catalog, { table, key, before, after }: Change): void {
  if (!after) {
    catalog.sql(`DELETE FROM ${table} WHERE ${whereKey(table)}`).run(...key);
  } else if (before) {
    const settings = Object.keys(after).map((column) => `"${column}" = ?`);
    catalog
      .sql(`UPDATE ${table} SET ${settings.join(', ')} WHERE ${whereKey(table)}`)
      .run(...Object.values(after), ...key);
  } else {
    const columns = [...KEYS[table], ...Object.keys(after)];
    catalog
      .sql(`INSERT INTO ${table} ("${columns.join('", "')}") VALUES (${columns.map(() => '?').join(', ')})`)
      .run(...key, ...Object.values(after));
  }
}

function readRow(catalog: Catalog, table: Table, key: number[]): Row | null {
  const row = catalog.sql<Row>(`SELECT * FROM ${table} WHERE ${whereKey(table)}`).get(...key);
  const keyColumns: readonly string[] = KEYS[table];
  return row ? Object.fromEntries(Object.entries(row).filter(([name]) => !keyColumns.includes(name))) : null;
}

export function directWriter(catalog: Catalog, onChange?: (change: Change) => void): RowWriter {
  const make = (change: Change): void => {
    apply(catalog, change);
    onChange?.(change);
  };
  return {
    put(table, key, row) {
      const old = readRow(catalog, table, key);
      if (!old) return make({ table, key, before: null, after: row });
      const differing = Object.keys(row).filter((column) => !same(old[column], row[column]));
      const part = (of: Row): Row => Object.fromEntries(differing.map((column) => [column, of[column]]));
      if (differing.length > 0) make({ table, key, before: part(old), after: part(row) });
    },
    remove(table, key) {
      const before = readRow(catalog, table, key);
      if (before) make({ table, key, before, after: null });
    },
  };
}

export interface Journal extends RowWriter {
  changes: Change[];
}

export function newJournal(catalog: Catalog): Journal {
  const changes: Change[] = [];
  return { ...directWriter(catalog, (change) => changes.push(change)), changes };
}

export function inverse(changes: Change[]): Change[] {
  return changes.map((change) => ({ ...change, before: change.after, after: change.before })).reverse();
}

export function replay(catalog: Catalog, changes: Change[]): void {
  for (const change of changes) apply(catalog, change);
}

function encodeRow(row: Row | null): object | null {
  const encode = (value: Value): unknown => {
    if (Buffer.isBuffer(value)) return { base64: value.toString('base64') };
    return value === Infinity || value === -Infinity ? { infinity: Math.sign(value) } : value;
  };
  return row && Object.fromEntries(Object.entries(row).map(([column, value]) => [column, encode(value)]));
}

export function encodeChanges(changes: Change[]): string {
  return JSON.stringify(
    changes.map((c) => ({ ...c, before: encodeRow(c.before), after: encodeRow(c.after) })),
  );
}

// Names of tables and columns go into SQL text, so nothing but a known table and a plain word may pass.
const storedRow = z
  .record(
    z.string().regex(/^[a-z_][a-z0-9_]*$/),
    z.union([
      z.number(),
      z.string(),
      z.null(),
      z.object({ base64: z.string() }).transform(({ base64 }) => Buffer.from(base64, 'base64')),
      z.object({ infinity: z.number() }).transform(({ infinity }) => infinity * Infinity),
    ]),
  )
  .nullable();

const storedChanges = z.array(
  z.object({
    table: z.enum(Object.keys(KEYS) as Table[]),
    key: z.array(z.int()),
    before: storedRow,
    after: storedRow,
  }),
);

export function decodeChanges(text: string): Change[] {
  const changes = fromJson(storedChanges, text);
  if (changes.some(({ table, key }) => key.length !== KEYS[table].length)) {
    throw new DamagedValue('its history names a row by the wrong key');
  }
  return changes;
}
