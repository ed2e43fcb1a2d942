import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { checkCatalog } from '../../../core/catalog/file/check';
import { MIGRATIONS } from '../../../core/catalog/migrations';
import { summarise } from '../../../core/catalog/summary';
import { liveTrackIds, loadTracks } from '../../../core/catalog/tracks';
import { decide } from '../../../core/workflows/deciding/decide';
import { redo, undo } from '../../../core/workflows/deciding/edits';
import { importTracks } from '../../../core/workflows/store-import';
import { contentsOf } from '../../fixtures/catalogues/contents';
import { asFile, link, openLinks } from '../../support/catalogue';
import { open, scratchFolder } from './scratch';

const FIXTURES = join(import.meta.dirname, '../../fixtures/catalogues');
const formats = readdirSync(FIXTURES).flatMap((name) => /^(format-\d+)\.json$/.exec(name)?.[1] ?? []);

function unpacked(format: string) {
  const path = join(scratchFolder(), 'fixture.streaklink');
  writeFileSync(path, gunzipSync(readFileSync(join(FIXTURES, `${format}.streaklink.gz`))));
  return path;
}

it('has a fixture of the present format', () => {
  expect(formats).toContain(`format-${MIGRATIONS.length}`);
});

it.each(formats)('opens %s whole, and can go on working with it', async (format) => {
  const catalog = open(unpacked(format), {});
  checkCatalog(catalog);
  expect(contentsOf(catalog)).toMatchObject(
    JSON.parse(readFileSync(join(FIXTURES, `${format}.json`), 'utf8')),
  );

  expect(redo(catalog).status).toBe('done');
  expect(decide(catalog, { ...openLinks(catalog, 'likely')[0], verdict: 'rejected' }).status).toBe('done');
  while (undo(catalog).status === 'done') checkCatalog(catalog);
  expect(summarise(catalog)).toMatchObject({
    undo: null,
    confirmedObjects: 0,
    queue: { rejected: { all: 0 } },
  });
  await link(catalog);
  checkCatalog(catalog);
});

it('knows the tracks of a format 3 catalogue when they come again with errors of time', () => {
  const catalog = open(unpacked('format-3'), {});
  const stored = loadTracks(catalog, liveTrackIds(catalog), { whole: true });
  expect(stored[0].observations[0]).not.toHaveProperty('sigmaTimeS');
  const timed = stored.map((track) => ({
    ...track,
    observations: track.observations.map((point) => ({ ...point, sigmaTimeS: 0.1 })),
  }));
  const [{ sha256 }] = catalog.sql<{ sha256: string }>('SELECT sha256 FROM imports').all();
  const outcome = importTracks(catalog, [{ ...asFile('night.iod', timed), sha256 }]);
  expect(outcome).toEqual({ importIds: [], added: 0, skipped: stored.length });
});
