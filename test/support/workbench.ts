// What the tests, the benchmark and the screenshots of the workbench share.
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import axe from 'axe-core';
import type { App } from './launch';

export const RUN_TIMEOUT_MS = 100_000;

let linkedSample: string | undefined;

export async function goTo(page: Page, view: string) {
  await page.getByRole('navigation').getByRole('button', { name: view, exact: true }).click();
}

/** The link on show, once its evidence has been drawn. */
export const underReview = (page: Page) =>
  page.getByRole('region', { name: 'Link under review' }).and(page.locator('[aria-busy="false"]'));

export async function expectOnShow(page: Page, link: { nameA: string; nameB: string }) {
  await expect(underReview(page).getByRole('heading').first()).toHaveText(`${link.nameA} → ${link.nameB}`);
}

export const tableRows = (page: Page, name: string | RegExp) =>
  page.getByRole('grid', { name }).getByRole('rowgroup').getByRole('row');

export const openQueue = async (app: App) =>
  (await app.call('review.queue', { state: 'open', band: 'uncertain' })).rows;

/** Opens the sample night at its review queue. It is linked once, and copied for the tests that follow. */
export async function openLinkedSample(app: App) {
  if (linkedSample) {
    const copy = join(app.folder, 'Sample night.streaklink');
    copyFileSync(linkedSample, copy);
    await app.answerOpen(copy);
    await app.page.getByRole('button', { name: 'Open catalogue…' }).click();
    await underReview(app.page).waitFor();
    return;
  }
  await app.page.getByRole('button', { name: /^Sample night/ }).click();
  await underReview(app.page).waitFor({ timeout: RUN_TIMEOUT_MS });
  const folder = mkdtempSync(join(tmpdir(), 'streaklink-sample-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  await app.answerSave(join(folder, 'linked.streaklink'));
  linkedSample = (await app.call('document.backUp'))?.path;
}

export async function setTheme(app: App, theme: 'light' | 'dark') {
  await app.call('shell.theme', { theme });
  await app.page.waitForFunction((name) => matchMedia(`(prefers-color-scheme: ${name})`).matches, theme);
}

/** What axe finds serious or critical on the page as it stands. */
export async function seriousViolations(page: Page) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const { violations } = (await page.evaluate('axe.run({ resultTypes: ["violations"] })')) as axe.AxeResults;
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}
