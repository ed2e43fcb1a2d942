import { chmodSync, existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { Catalog } from '../../../core/catalog/catalog';
import { explain } from '../../../core/catalog/errors';
import { networkTypeAt } from '../../../core/catalog/file/place';
import { backUp } from '../../../core/catalog/file/backup';
import { checkCatalog } from '../../../core/catalog/file/check';
import { formatOf, MIGRATIONS } from '../../../core/catalog/migrations';
import { listObjects } from '../../../core/catalog/objects';
import { openCatalog } from '../../../core/catalog/file/open';
import { summarise } from '../../../core/catalog/summary';
import { decide } from '../../../core/workflows/deciding/decide';
import { undo } from '../../../core/workflows/deciding/edits';
import { startRun } from '../../../core/workflows/linking/run';
import { importTracks } from '../../../core/workflows/store-import';
import { asFile, dump, jobs, link, openLinks, SETTINGS, smallNight } from '../../support/catalogue';
import { linkedCopies, open, scratchFolder } from './scratch';

const copy = linkedCopies();

function tampered(sql: string, path = copy()) {
  const db = new Sqlite(path);
  db.exec(sql);
  db.close();
  return path;
}

function expectRefusedUntouched(path: string, message: RegExp) {
  const before = { bytes: readFileSync(path), files: readdirSync(dirname(path)) };
  expect(() => openCatalog(path, { create: true })).toThrow(message);
  expect(readFileSync(path).equals(before.bytes)).toBe(true);
  expect(readdirSync(dirname(path))).toEqual(before.files);
}

describe('a file that cannot be used is named as such and left as it was', () => {
  it('a file of tracks', () => {
    const path = join(scratchFolder(), 'tracks.csv');
    writeFileSync(path, 'track_id,time,ra_deg,dec_deg\n'.repeat(50));
    expectRefusedUntouched(path, /not a Streaklink catalogue/);
  });

  it("another program's database", () => {
    const path = tampered('CREATE TABLE recipes (name)', join(scratchFolder(), 'other.db'));
    expectRefusedUntouched(path, /not a Streaklink catalogue/);
  });

  it('a catalogue from a newer version', () => {
    expectRefusedUntouched(tampered(`PRAGMA user_version = ${MIGRATIONS.length + 1}`), /newer version/);
  });

  it('a catalogue that was cut short', () => {
    const path = copy();
    truncateSync(path, Math.floor(readFileSync(path).length * 0.6));
    expectRefusedUntouched(path, /damaged/);
  });

  it.each([1, 100, 4096])('a catalogue that lacks its last %i bytes', (bytes) => {
    const path = copy();
    truncateSync(path, readFileSync(path).length - bytes);
    expectRefusedUntouched(path, /damaged/);
  });

  it('a catalogue with overwritten pages', () => {
    const path = copy();
    const db = new Sqlite(path);
    const page = db
      .prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'links'")
      .pluck()
      .get() as number;
    db.close();
    writeFileSync(path, readFileSync(path).fill(0xa5, (page - 1) * 4096, page * 4096));
    expectRefusedUntouched(path, /damaged/);
  });

  it('a measurement with a flipped bit, when the whole is checked', () => {
    const path = copy();
    const bytes = readFileSync(path);
    const stored = Buffer.alloc(8);
    stored.writeDoubleBE(smallNight()[7].observations[1].decDeg);
    for (let at = bytes.indexOf(stored); at >= 0; at = bytes.indexOf(stored)) bytes[at + 4] ^= 1;
    writeFileSync(path, bytes);
    expect(() => checkCatalog(open(path))).toThrow(/damaged.*not as they were imported/);
  });

  it('a missing catalogue is not made unasked', () => {
    const path = join(scratchFolder(), 'missing.streaklink');
    expect(() => openCatalog(path)).toThrow(/no such catalogue/);
    expect(existsSync(path)).toBe(false);
  });
});

describe("a stranger's catalogue", () => {
  it('may bring no trigger', () => {
    const path = tampered('CREATE TRIGGER lose AFTER INSERT ON edits BEGIN DELETE FROM decisions; END');
    expectRefusedUntouched(path, /trigger that Streaklink did not write/);
  });

  it('may not put a view in the place of a table', () => {
    const path = tampered(
      'DROP TABLE exclusions; CREATE VIEW exclusions AS SELECT 1 AS track_id, 1 AS point',
    );
    expectRefusedUntouched(path, /table exclusions is missing/);
  });

  it("may hold its owner's own tables and views", () => {
    const path = tampered(
      'CREATE TABLE mine (x); CREATE VIEW sure AS SELECT * FROM links WHERE probability = 1',
    );
    expect(summarise(open(path)).tracks).toBe(smallNight().length);
  });

  it('has its stored values checked as they are read', () => {
    const catalog = open(tampered(`UPDATE objects SET orbit = '{"best": "<b>"}'`));
    expect(() => listObjects(catalog, {})).toThrow(/damaged.*wrong form/);
  });

  it.each([
    { table: 'observations', key: [1, 0], before: null, after: {} },
    { table: 'decisions', key: [1, 2], before: { 'note" = 1; --': 1 }, after: { note: '' } },
  ])('cannot steer SQL through its history', (change) => {
    const catalog = open(copy());
    decide(catalog, { ...openLinks(catalog)[0], verdict: 'deferred' });
    catalog.sql('UPDATE edit_changes SET facts = ?').run(JSON.stringify([change]));
    const before = dump(catalog);
    expect(() => undo(catalog)).toThrow(/damaged/);
    expect(dump(catalog)).toEqual(before);
  });
});

describe('a full disk', () => {
  // SQLite fails at this limit with the very error that it gives when the disk is full.
  const fill = (catalog: ReturnType<typeof open>) => {
    catalog.db.exec('VACUUM');
    catalog.db.pragma(`max_page_count = ${catalog.count('PRAGMA page_count')}`);
  };

  it('stops an import and a decision whole, and both work once there is room', () => {
    const catalog = open(copy());
    const later = smallNight().map((track) => ({
      ...track,
      observations: track.observations.map((point) => ({ ...point, time: point.time + 86400 })),
    }));
    const decision = { ...openLinks(catalog)[0], verdict: 'rejected' as const, note: 'why '.repeat(2000) };
    fill(catalog);
    const before = dump(catalog);
    expect(() => importTracks(catalog, [asFile('later.csv', later)])).toThrow(/disk is full/);
    expect(() => decide(catalog, decision)).toThrow(/disk is full/);
    expect(dump(catalog)).toEqual(before);

    catalog.db.pragma('max_page_count = 1000000');
    expect(decide(catalog, decision).status).toBe('done');
    expect(importTracks(catalog, [asFile('later.csv', later)]).added).toBe(later.length);
    checkCatalog(catalog);
  });

  it('fails a run and keeps the results of the one before', async () => {
    const catalog = open(copy());
    fill(catalog);
    const before = dump(catalog);
    const run = await startRun(catalog, { settings: { ...SETTINGS, seed: 2 } }, { jobs }).ended;
    expect(run).toMatchObject({ status: 'failed', error: expect.stringMatching(/disk is full/) });
    expect(dump(catalog)).toEqual(before);
    expect(summarise(catalog).currentRun?.id).toBe(1);
  });
});

it.skipIf(process.platform === 'win32')(
  'opens read-only in a read-only folder, and refuses edits in words',
  () => {
    const path = copy();
    const folder = dirname(path);
    const bytes = readFileSync(path);
    chmodSync(path, 0o444);
    chmodSync(folder, 0o555);
    // Permissions do not bind root.
    const asRoot = process.geteuid?.() === 0;
    if (asRoot) process.seteuid?.(65534);
    try {
      const catalog = open(path);
      expect(summarise(catalog)).toMatchObject({ readOnly: true, tracks: smallNight().length });
      expect(() => decide(catalog, { ...openLinks(catalog)[0], verdict: 'accepted' })).toThrow(/read-only/);
      expect(() => startRun(catalog, { settings: SETTINGS }, { jobs })).toThrow(/read-only/);
      expect(() => openCatalog(join(folder, 'new.streaklink'), { create: true })).toThrow(/read-only/);
    } finally {
      if (asRoot) process.seteuid?.(0);
      chmodSync(folder, 0o755);
    }
    expect(readdirSync(folder)).toEqual(['night.streaklink']);
    expect(readFileSync(path).equals(bytes)).toBe(true);
  },
);

it.each([
  ['/home/night/a.streaklink', 'nfs4'],
  ['/home/local disk/a.streaklink', undefined],
  ['/homework/a.streaklink', undefined],
  ['/scratch/a.streaklink', 'lustre'],
  ['/Volumes/Night data/a.streaklink', 'smbfs'],
])('tells whether %s is on a network', (path, type) => {
  const mounts = [
    '/dev/sda1 / ext4 rw 0 0',
    'files:/export /home nfs4 rw,vers=4.2 0 0',
    '/dev/sdb1 /home/local\\040disk xfs rw 0 0',
    'mds@o2ib:/fs /scratch lustre rw 0 0',
    '//guest@files/data on /Volumes/Night data (smbfs, nodev, nosuid)',
  ];
  expect(networkTypeAt(path, mounts.join('\n'))).toBe(type);
});

it('warns of a network, and of nothing on a local disk', () => {
  const catalog = open(copy());
  expect(summarise(catalog).warnings).toEqual([]);
  expect(summarise(new Catalog(catalog.db, catalog.path, { network: 'nfs4' })).warnings.join()).toMatch(
    /network file system \(nfs4\)/,
  );
});

it('explains a SQLite module that this glibc cannot load', () => {
  const error = Object.assign(new Error("/lib64/libc.so.6: version `GLIBC_2.33' not found"), {
    code: 'ERR_DLOPEN_FAILED',
  });
  expect(explain(error, 'a.streaklink')).toMatchObject({
    name: 'StorageError',
    message: expect.stringMatching(/needs glibc 2.34.*build-release/),
  });
});

describe('a migration', () => {
  it('makes a backup first', () => {
    const path = copy();
    const migrated = open(path, { migrations: [...MIGRATIONS, 'CREATE TABLE later (x)'] });
    expect(formatOf(migrated.db)).toBe(MIGRATIONS.length + 1);
    const backup = open(`${path}.format-${MIGRATIONS.length}.bak`, {});
    expect(formatOf(backup.db)).toBe(MIGRATIONS.length);
    expect(dump(backup)).toEqual(dump(migrated));
  });

  it('that fails changes nothing', () => {
    const path = copy();
    const bytes = readFileSync(path);
    expect(() => openCatalog(path, { migrations: [...MIGRATIONS, 'DELETE FROM links; nonsense'] })).toThrow();
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });
});

it('backs up what was just decided, and never over a catalogue in use', () => {
  const [catalog, other] = [open(copy()), open(copy())];
  decide(catalog, { ...openLinks(catalog)[0], verdict: 'rejected' });
  summarise(other);
  const target = join(scratchFolder(), 'copy.streaklink');
  backUp(catalog, target);
  expect(dump(open(target, {}))).toEqual(dump(catalog));
  expect(() => backUp(catalog, catalog.path)).toThrow(/in use/);
  expect(() => backUp(catalog, other.path)).toThrow(/in use/);
});

it('never lets an observation change', async () => {
  const catalog = open(copy());
  expect(() => catalog.db.exec('UPDATE observations SET ra_deg = 0')).toThrow(/never change/);
  expect(() => catalog.db.exec('DELETE FROM observations')).toThrow(/never deleted/);
  const before = dump(catalog, ['observations']);
  await link(catalog, { seed: 5 });
  expect(dump(catalog, ['observations'])).toEqual(before);
});
