import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/electron';
import { goTo, openLinkedSample, RUN_TIMEOUT_MS, seriousViolations, tableRows } from '../support/workbench';

const SLOW = { timeout: RUN_TIMEOUT_MS };

test('a forecast is set up, stopped, resumed and saved', async ({ app }) => {
  const { page } = app;
  await app.newCatalog();
  await goTo(page, 'Forecast');
  await page.getByRole('button', { name: 'Set up a forecast' }).click();
  const run = page.getByRole('button', { name: 'Run forecast' });
  await page.getByLabel('Revisit gaps').fill('soon');
  await expect(run).toBeDisabled();
  await page.getByLabel('Revisit gaps').fill('12 h');
  await run.click();
  await expect(page.getByRole('alert')).toContainText('no field can be visited');

  await page.getByLabel('Revisit gaps').fill('10 min, 1 h');
  await page.getByLabel('Exposures in a visit').fill('2');
  await page.getByLabel('Trials of each').fill('2');
  await page.getByLabel('Fields along the belt').fill('2');
  await page.getByLabel('Debris in orbit').fill('4000');
  await run.click();
  await page.getByRole('button', { name: 'Stop' }).click();
  await page.getByRole('button', { name: 'Resume' }).click();
  await goTo(page, 'Runs');
  await goTo(page, 'Forecast');
  await expect(page.getByRole('button', { name: 'New forecast' })).toBeEnabled(SLOW);
  await expect(tableRows(page, 'Cadences')).toHaveText([
    /2 × 15 s, 10 min\s*2\s*\d+.* ± /,
    /2 × 15 s, 1 h\s*2\s*\d+.* ± /,
  ]);
  await expect(page.getByRole('img', { name: /^Recovered/ })).toBeVisible();
  expect(await seriousViolations(page)).toEqual([]);

  const report = join(app.folder, 'report.html');
  await app.answerSave(report);
  await page.getByRole('button', { name: 'Save report' }).click();
  await expect(page.getByText(`Saved ${report}`)).toBeVisible(SLOW);
  expect(readFileSync(report, 'utf8')).toContain('4 mock surveys');
});

test('follow-up is planned for a contested link, for a night and for one object', async ({ app }) => {
  const { page } = app;
  await openLinkedSample(app);
  await page.getByRole('tab', { name: 'Follow-up' }).click();
  await expect(page.getByRole('heading', { name: 'Suggested observation' })).toBeVisible(SLOW);
  await expect(page.getByText(/^[<>]?\d+% chance$/)).toBeVisible();
  expect(await seriousViolations(page)).toEqual([]);
  // The belt over Chile is below the horizon in Australia.
  await page.getByLabel('Site').selectOption('Q55');
  await expect(page.getByText(/From Q55 the object is not up/)).toBeVisible(SLOW);
  await page.getByLabel('Site').selectOption('X05');

  await goTo(page, 'Follow-up');
  const second = tableRows(page, 'Targets').nth(1);
  await second.click(SLOW);
  const designation = /SL-\d{6}/.exec(await second.innerText())![0];
  await expect(
    page.getByRole('heading', { name: new RegExp(`^${designation} at 2025-09-0[23]`) }),
  ).toBeVisible(SLOW);
  // Read at once: the first target's pointing must never stand under the second's name.
  const raDeg = await second.getByRole('gridcell').nth(4).innerText();
  expect(await page.getByText(/^RA [\d.]+°, Dec/).innerText()).toContain(raDeg);
  expect(await seriousViolations(page)).toEqual([]);

  const file = join(app.folder, 'targets.csv');
  await app.answerSave(file);
  await page.getByRole('button', { name: /CSV/ }).click();
  await expect(page.getByText(`Saved ${file}`)).toBeVisible();
  const lines = readFileSync(file, 'utf8').split('\n');
  expect(lines[0]).toContain('rank,object_id,name,tracks,last_seen,time,ra_deg,dec_deg');
  expect(lines[2]).toContain(`2,${designation},`);

  await page.getByText('One object', { exact: true }).click();
  await page.getByLabel('Search objects and tracks').fill(designation);
  await expect(tableRows(page, 'Objects to follow up')).toHaveCount(1);
  await tableRows(page, 'Objects to follow up').click();
  await page.getByLabel(/^From/).fill('2025-09-02 16:00');
  await page.keyboard.press('Enter');
  await expect(page.getByText(/^Too bright/)).toBeVisible(SLOW);
});
