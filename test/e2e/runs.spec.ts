import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import type { Track } from '../../core/astro/records';
import { writeTracksCsv } from '../../core/formats/tracks-csv';
import { sampleNight } from '../../core/survey/scenes';
import { expect, test, type App } from '../support/electron';
import { goTo, openLinkedSample, RUN_TIMEOUT_MS, tableRows, underReview } from '../support/workbench';

const MARKUP = '<img src=x onerror=alert(1)><b>{a|b}';

/** The tracks of the sample's most often seen object. */
function oneObject() {
  const { tracks, truth } = sampleNight();
  const byObject = Map.groupBy(tracks, (track, index) => truth[index].objectId ?? track.id);
  return [...byObject.values()].reduce((most, each) => (each.length > most.length ? each : most));
}

/** From the first screen, as a new user would: the drop asks for a catalogue to hold the file. */
async function importAndLink(app: App, tracks: Track[]) {
  const file = join(app.folder, 'night.csv');
  writeFileSync(file, writeTracksCsv(tracks));
  await app.page.getByRole('heading', { name: 'Try a sample' }).waitFor();
  await app.answerSave(join(app.folder, 'Mine.streaklink'));
  await app.drop(file);
  await app.page.getByRole('button', { name: /^Import \d+ track/ }).click();
  await app.page.getByRole('button', { name: 'Link now' }).click();
  await app.page.getByRole('searchbox', { name: 'Find a track' }).waitFor({ timeout: RUN_TIMEOUT_MS });
}

test('import, link, accept and restart; markup in names and notes stays text', async ({ app }) => {
  await importAndLink(
    app,
    oneObject().map((track, index) => ({ ...track, id: `${MARKUP}${index}` })),
  );
  await app.page.getByRole('radio', { name: 'All', exact: true }).check();
  await expect(underReview(app.page)).toContainText(MARKUP);
  await app.page.getByRole('textbox', { name: 'Note' }).fill(`note ${MARKUP}`);
  await app.page.getByRole('button', { name: 'Accept', exact: true }).click();
  await expect(app.page.getByRole('radio', { name: 'Accepted 1' })).toBeVisible();
  await app.restart();

  const { page } = app;
  const expectNoElements = () => expect(page.locator('img, b')).toHaveCount(0);
  await page.getByRole('radio', { name: 'Accepted 1' }).check();
  await expect(page.getByRole('textbox', { name: 'Note' })).toHaveValue(`note ${MARKUP}`);
  await expectNoElements();
  for (const [view, text] of [
    ['History', `note ${MARKUP}`],
    ['Tracks', MARKUP],
  ]) {
    await goTo(page, view);
    await expect(tableRows(page, view).first()).toContainText(text);
    await expectNoElements();
  }

  // The first track has the least right ascension, so it lies near the plot's right edge.
  await goTo(page, 'Sky');
  const box = (await page.getByRole('img', { name: /^Tracks on the sky/ }).boundingBox())!;
  const [left, right] = [66, box.width - 14];
  const x = box.x + right - ((right - left) * 0.05) / 1.1;
  const tooltip = page.getByRole('tooltip');
  for (let y = 8; y < box.height && (await tooltip.count()) === 0; y += 2)
    await page.mouse.move(x, box.y + y);
  await expect(tooltip).toContainText(`${MARKUP}0`);
  await expectNoElements();
});

test('no match and no convergence look different, and a linked import can be withdrawn', async ({ app }) => {
  const { page } = app;
  await importAndLink(app, sampleNight().tracks.slice(0, 2));
  await goTo(page, 'Runs');
  await expect(tableRows(page, 'Runs')).toContainText('No match');

  // Written from outside, as the command line would: the window notices by itself.
  const db = new Database(join(app.folder, 'Mine.streaklink'));
  db.exec(`UPDATE runs SET diagnostics = json_set(diagnostics, '$.converged', json('false'))`);
  db.close();
  await expect(tableRows(page, 'Runs')).toContainText('Not converged');

  await goTo(page, 'History');
  await page.getByRole('radio', { name: 'Imported files' }).check();
  await tableRows(page, 'Imported files').click();
  await page.getByRole('button', { name: 'Withdraw…' }).click();
  await page.keyboard.press('Enter');
  await expect(tableRows(page, 'Imported files')).toContainText('Withdrawn');
  await goTo(page, 'Review');
  await expect(page.getByText('No tracks yet')).toBeVisible();
});

test('a long run leaves the window free; it is cancelled, resumed, and reported when it crashes', async ({
  app,
}) => {
  const { page } = app;
  await openLinkedSample(app);
  await app.menu('link');
  await page.getByLabel('Sweeps').fill('100000');
  await page.getByLabel('Chains').fill('64');
  await page.getByLabel('Seed').fill('7');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('progressbar', { name: 'Linking' })).toBeVisible();
  await page.keyboard.press('d');
  await expect(page.getByRole('radio', { name: 'Deferred 1' })).toBeVisible();

  await goTo(page, 'Runs');
  const newest = tableRows(page, 'Runs').first();
  await expect(newest).toContainText('Running');
  await page.getByRole('button', { name: 'Cancel run' }).click();
  await expect(newest).toContainText('Cancelled');
  const detail = page.getByRole('region', { name: 'Run 2' });
  await expect(detail).toContainText('64 chains of 100,000 sweeps, seed 7');
  await detail.getByRole('button', { name: 'Resume' }).click();
  await expect(newest).toContainText('Running');

  const crashWorker = () =>
    app.electron.evaluate(({ app }) => {
      const worker = app.getAppMetrics().find(({ name }) => name === 'Streaklink long jobs');
      if (worker) process.kill(worker.pid, 'SIGKILL');
    });
  await expect(async () => {
    await crashWorker();
    await expect(newest).toContainText('Failed', { timeout: 400 });
  }).toPass({ intervals: [0], timeout: 30_000 });
  await expect(page.getByText(/A worker process crashed/).first()).toBeVisible();
  await expect(detail).toContainText('This says nothing about the links');
  await expect(tableRows(page, 'Runs').last()).toContainText('In use');
});
