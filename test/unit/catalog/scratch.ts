import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { openCatalog, type OpenOptions } from '../../../core/catalog/file/open';
import { importAndLink, smallNight } from '../../support/catalogue';

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'streaklink-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Closed when the test ends. */
export function open(
  path = join(scratchFolder(), 'new.streaklink'),
  options: OpenOptions = { create: true },
) {
  const catalog = openCatalog(path, options);
  onTestFinished(() => catalog.close());
  return catalog;
}

/** Links the small night once for a file of tests, and gives each test the path of its own copy. */
export function linkedCopies() {
  const folder = mkdtempSync(join(tmpdir(), 'streaklink-'));
  const template = join(folder, 'template.streaklink');
  beforeAll(async () => {
    const catalog = openCatalog(template, { create: true });
    await importAndLink(catalog, smallNight());
    catalog.close();
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return () => {
    const path = join(scratchFolder(), 'night.streaklink');
    copyFileSync(template, path);
    return path;
  };
}
