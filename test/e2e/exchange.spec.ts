import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toMjd } from '../../core/astro/time';
import type { Track } from '../../core/astro/records';
import { writeTracksCsv } from '../../core/formats/index';
import { cataloguedNight } from '../support/catalogued-night';
import { expect, test, type App } from '../support/electron';
import { goTo, RUN_TIMEOUT_MS, seriousViolations, tableRows } from '../support/workbench';

const night = cataloguedNight(8);

function put(app: App, name: string, text: string) {
  writeFileSync(join(app.folder, name), text);
  return join(app.folder, name);
}

/** With no time scale, and from a site that is not built in. */
const observersTable = (tracks: Track[]) =>
  ['Night log', 'Tracklet;MJD;RA (deg);Dec (deg);Observatory']
    .concat(
      tracks.flatMap(({ id, observations }) =>
        observations.map(({ time, raDeg, decDeg }) =>
          [id, toMjd(time, 'TAI'), raDeg, decDeg, 'PEAK'].join(';'),
        ),
      ),
    )
    .join('\n');

test('asks what a file leaves open, skips bad lines on request, and remembers the answers', async ({
  app,
}) => {
  const { page } = app;
  await app.newCatalog();
  await app.drop(
    put(app, 'first.csv', `${observersTable(night.tracks.slice(0, 12))}\nX;60597.2;north;1;PEAK`),
  );
  const start = page.getByRole('main').getByRole('button', { name: /^Import( \d+ tracks)?$/ });

  await expect(page.getByText('does not say its time scale')).toBeVisible();
  await expect(start).toBeDisabled();
  await page.getByLabel('Time scale').first().selectOption('tai');
  await page.getByRole('button', { name: 'Add site…' }).click();
  for (const [label, value] of Object.entries({
    Latitude: '-30.2446',
    Longitude: '-70.74942',
    Height: '2684',
  })) {
    await page.getByRole('dialog').getByLabel(label).fill(value);
  }
  await expect(page.getByText('70.7494° west')).toBeVisible();
  await page.getByRole('button', { name: 'Save' }).click();

  await expect(page.getByRole('table', { name: 'Problems' })).toContainText(
    '51The right ascension "north" is not an angle.',
  );
  await expect(start).toBeDisabled();
  expect(await seriousViolations(page)).toEqual([]);
  await page.getByLabel('Skip these lines').check();
  await start.click();
  await expect(page.getByText('12 tracks ready to link')).toBeVisible();
  const { rows } = await app.call('tracks.list', { sort: 'name' });
  expect(rows[0].start).toBeCloseTo(night.tracks[0].observations[0].time, 3);

  await app.drop(put(app, 'second.csv', observersTable(night.tracks.slice(12))));
  await expect(page.getByText('choices that you made for the last file')).toBeVisible();
  await expect(tableRows(page, 'First measurements').first()).toContainText('2024-10-14 04:00:00.000');
  await page.getByText('Columns', { exact: true }).click();
  await expect(page.getByLabel('Use of Observatory')).toHaveValue('site');
  await start.click();
  await expect(page.getByText('24 tracks ready to link')).toBeVisible();
  await page.getByRole('button', { name: 'Undo', exact: true }).last().click();
  await expect(page.getByText('12 tracks ready to link')).toBeVisible();

  await goTo(page, 'Sites');
  await expect(tableRows(page, 'Sites').first()).toContainText('PEAK');
  expect(await seriousViolations(page)).toEqual([]);
});

test('offers to skip a damaged element set, and the lines of an unknown site, and to choose a column', async ({
  app,
}) => {
  const { page } = app;
  await app.newCatalog();
  await app.drop(put(app, 'known.tle', night.tle.replace(/^(2 .*)\d$/m, '$1 ?')));
  await expect(page.getByText('This file holds 3 element sets')).toBeVisible();
  await expect(page.getByText('Skipped 1 line with problems')).toBeVisible();
  await page.getByRole('button', { name: 'Load it' }).click();
  await expect(page.getByText('Loaded 3 element sets')).toBeVisible();

  const [first, ...others] = night.tracks;
  await app.drop(
    put(app, 'night.csv', writeTracksCsv([{ ...first, site: { ...first.site, code: 'DOME' } }, ...others])),
  );
  await expect(page.getByRole('table', { name: 'Problems' })).toContainText('The site "DOME" is unknown.');
  await expect(page.getByRole('button', { name: 'Add site…' })).toBeVisible();
  await page.getByLabel('Skip these lines').check();
  await page.getByRole('button', { name: 'Import 23 tracks' }).click();
  await expect(page.getByText('23 tracks ready to link')).toBeVisible();

  const twoClocks = writeTracksCsv([first])
    .replace(',time,', ',time,utc,')
    .replace(/,(\S+?T)04(\S+?Z),/g, (_, day, rest) => `,${day}01${rest},${day}04${rest},`);
  await app.drop(put(app, 'clocks.csv', twoClocks));
  await page.getByRole('button', { name: 'Use utc' }).click();
  await expect(tableRows(page, 'First measurements').first()).toContainText('2024-10-14 04:00:00.000');
});

test('names the known objects, and exports the uncorrelated ones', async ({ app }) => {
  const { page } = app;
  await app.newCatalog();
  await app.drop(put(app, 'known.tle', night.tle), put(app, 'night.csv', writeTracksCsv(night.tracks)));
  await expect(page.getByText('This file holds 4 element sets')).toBeVisible();
  await page.getByRole('button', { name: 'Load it' }).click();
  await page.getByRole('button', { name: 'Import 24 tracks' }).click();
  await page.getByRole('button', { name: 'Link now' }).click();
  await goTo(page, 'Known');
  await expect(tableRows(page, 'Identities')).toHaveCount(8, { timeout: RUN_TIMEOUT_MS });
  await expect(tableRows(page, 'Identities').filter({ hasText: 'DRIFTER 40002' })).toContainText('Named');
  expect(await seriousViolations(page)).toEqual([]);

  await tableRows(page, 'Identities').filter({ hasText: 'DRIFTER 40002' }).dblclick();
  await page.getByRole('tab', { name: 'Identity' }).click();
  await expect(page.getByRole('cell', { name: 'DRIFTER 40002' })).toBeVisible();

  await goTo(page, 'Known');
  await page.getByRole('radio', { name: /^Uncorrelated/ }).check();
  await page.getByRole('button', { name: 'Take these to Objects' }).click();
  await expect(tableRows(page, 'Objects')).toHaveCount(4);

  await goTo(page, 'Export');
  await page.getByRole('combobox', { name: 'Objects' }).selectOption('uncorrelated');
  await app.answerSave(join(app.folder, 'new.tle'));
  await page.getByRole('button', { name: 'Export…' }).click();
  // The outcome is kept for an analyst who has gone to another view meanwhile.
  await goTo(page, 'History');
  await goTo(page, 'Export');
  await expect(page.getByRole('main').getByText(/Wrote 4 objects, fitted to within/)).toBeVisible({
    timeout: RUN_TIMEOUT_MS,
  });
  expect(readFileSync(join(app.folder, 'new.tle'), 'utf8').match(/^2 8000\d/gm)).toHaveLength(4);

  await page.getByRole('radio', { name: /^Fitted OMM/ }).check();
  await app.answerSave(join(app.folder, 'new.xml'));
  await page.getByRole('button', { name: 'Export…' }).click();
  await expect(page.getByRole('main').getByText(/new\.xml/)).toBeVisible({ timeout: RUN_TIMEOUT_MS });
  expect(readFileSync(join(app.folder, 'new.xml'), 'utf8').match(/<omm /g)).toHaveLength(4);
  expect(await seriousViolations(page)).toEqual([]);
});
