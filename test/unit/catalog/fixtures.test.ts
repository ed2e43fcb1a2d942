import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { checkCatalog } from '../../../core/catalog/file/check';
import { MIGRATIONS } from '../../../core/catalog/migrations';
import { summarise } from '../../../core/catalog/summary';
import { decide } from '../../../core/workflows/deciding/decide';
import { redo, undo } from '../../../core/workflows/deciding/edits';
import { contentsOf } from '../../fixtures/catalogues/contents';
import { link, openLinks } from '../../support/catalogue';
import { open, scratchFolder } from './scratch';

const FIXTURES = join(import.meta.dirname, '../../fixtures/catalogues');
const formats = readdirSync(FIXTURES).flatMap((name) => /^(format-\d+)\.json$/.exec(name)?.[1] ?? []);

it('has a fixture of the present format', () => {
  expect(formats).toContain(`format-${MIGRATIONS.length}`);
});

it.each(formats)('opens %s whole, and can go on working with it', async (format) => {
  const path = join(scratchFolder(), 'fixture.streaklink');
  writeFileSync(path, gunzipSync(readFileSync(join(FIXTURES, `${format}.streaklink.gz`))));
  const catalog = open(path, {});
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
