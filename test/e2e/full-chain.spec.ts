import type { Page } from '@playwright/test';
import { expect, test } from '../support/electron';
import { openQueue, RUN_TIMEOUT_MS, seriousViolations, underReview } from '../support/workbench';

async function openPanel(page: Page) {
  await underReview(page).waitFor({ timeout: RUN_TIMEOUT_MS });
  await page.getByRole('tab', { name: 'Full chain' }).click();
}

test('the case study is checked with the full chain: live, cancelled, stored, and out of date', async ({
  app,
}) => {
  await app.page.getByRole('button', { name: /^Case study/ }).click();
  await openPanel(app.page);
  const [{ a, b, nameA, nameB }] = await openQueue(app);
  expect([nameA, nameB]).toEqual(['distinct-1', 'distinct-2']);
  const state = () => app.call('fullChain.state', { a, b });
  const start = () => app.page.getByRole('button', { name: 'Check with the full chain' }).click();

  await app.page.getByRole('radio', { name: 'Long' }).click();
  await start();
  await expect(app.page.getByText('Sampling…', { exact: true })).toBeVisible({ timeout: RUN_TIMEOUT_MS });
  await expect(app.page.getByRole('img', { name: /^Selector/ })).toBeVisible();
  const { running } = await state();
  await app.page.getByRole('button', { name: 'Cancel' }).click();
  expect(running?.traces).toHaveLength(4);
  await expect(app.page.getByText(/paper's own method/)).toBeVisible();
  expect(await state()).toMatchObject({ running: null, last: null });

  await app.page.getByRole('radio', { name: 'Standard' }).click();
  await start();
  await expect(app.page.getByText('The samplers agree.')).toBeVisible({ timeout: RUN_TIMEOUT_MS });
  expect(await seriousViolations(app.page)).toEqual([]);

  await app.killAndRestart();
  await openPanel(app.page);
  await expect(app.page.getByText('The samplers agree.')).toBeVisible();
  await expect(app.page.getByRole('table', { name: 'Both samplers compared' })).toContainText(
    'distinct-1 → distinct-2',
  );

  await app.page.keyboard.press('r');
  await expect.poll(async () => (await state()).last).toMatchObject({ verdict: 'agrees', stale: true });
});
