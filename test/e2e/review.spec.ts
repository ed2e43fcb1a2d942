import { expect, test } from '../support/electron';
import {
  expectOnShow,
  goTo,
  openLinkedSample,
  openQueue,
  tableRows,
  underReview,
} from '../support/workbench';

test.beforeEach(({ app }) => openLinkedSample(app));

test('keys decide and advance; decisions, notes and undo outlive a killed app', async ({ app }) => {
  const decided = [];
  for (const key of ['r', 'd', 'a']) {
    const [link] = await openQueue(app);
    await expectOnShow(app.page, link);
    await app.page.keyboard.press('n');
    await app.page.keyboard.type(`a reason for ${key}\n${key}`);
    await expect(app.page.getByText(new RegExp(`^Stored: .*${link.nameA}.*${link.nameB}`))).toBeVisible();
    decided.push(link);
  }
  await app.killAndRestart();

  const stored = [];
  for (const { a, b } of decided) stored.push((await app.call('review.candidate', { a, b })).decision);
  expect(stored).toMatchObject([
    { verdict: 'rejected', note: 'a reason for r' },
    { verdict: 'deferred', note: 'a reason for d' },
    { verdict: 'accepted', note: 'a reason for a' },
  ]);

  const { page } = app;
  await underReview(page).waitFor();
  await page.keyboard.press('u');
  await expectOnShow(page, decided[2]);
  await expect(page.getByRole('radio', { name: 'Accepted 0' })).toBeVisible();
  await page.keyboard.press('Shift+U');
  await expect(underReview(page).getByText('Accepted', { exact: true }).first()).toBeVisible();

  await goTo(page, 'History');
  await expect(tableRows(page, 'History').first()).toContainText('a reason for a');
  await tableRows(page, 'History').filter({ hasText: 'Rejected' }).click();
  await page.getByRole('button', { name: 'Go to just after this change' }).click();
  await expect(tableRows(page, 'History').filter({ hasText: 'Undone' })).toHaveCount(2);
  expect((await app.call('catalog.summary')).queue).toMatchObject({
    accepted: { all: 0 },
    deferred: { all: 0 },
    rejected: { all: 1 },
  });
});

test('rejecting a link raises its rivals, and a contradiction is stopped', async ({ app }) => {
  const { page } = app;
  const queue = await openQueue(app);
  const candidates = await Promise.all(queue.map(({ a, b }) => app.call('review.candidate', { a, b })));
  const row = candidates.findIndex(({ link, after, rulesOut }) => {
    const rival = after.find(({ kind }) => kind === 'rival')?.link;
    return (
      link.probability > 0.2 &&
      rival &&
      rival.probability > 0.05 &&
      rulesOut.some(({ a, b }) => a === rival.a && b === rival.b)
    );
  });
  expect(row, 'the sample has a contested link').toBeGreaterThanOrEqual(0);
  const { link, after } = candidates[row];
  const rival = after.find(({ kind }) => kind === 'rival')!.link!;
  const pair = { a: rival.a, b: rival.b };

  for (let step = 0; step < row; step++) await page.keyboard.press('j');
  await expectOnShow(page, link);
  await expect(underReview(page).getByText('A new object')).toBeVisible();
  await page.keyboard.press('r');
  await page.getByRole('radio', { name: 'Rejected 1' }).check();
  await expectOnShow(page, link);
  const raised = (await app.call('review.candidate', pair)).link.probability;
  expect(raised).toBeGreaterThan(rival.probability + 0.01);
  await page.keyboard.press('1');
  await expectOnShow(page, rival);
  await expect(underReview(page).getByRole('definition').first()).toContainText(
    raised.toFixed(3).slice(0, 2),
  );

  await page.keyboard.press('a');
  await expectOnShow(page, link);
  await page.keyboard.press('a');
  const refusal = page.getByRole('dialog', { name: /contradicts/ });
  await expect(refusal).toContainText(link.nameA);
  await page.keyboard.press('Escape');
  await expect(refusal).toBeHidden();
  expect((await app.call('review.candidate', { a: link.a, b: link.b })).link.state).toBe('rejected');
});

test('a filtered list is accepted after a preview, and undone in one step', async ({ app }) => {
  const { page } = app;
  const before = (await app.call('catalog.summary')).queue;
  await page.getByRole('radio', { name: /^Likely/ }).check();
  await page.keyboard.press('Shift+A');
  const dialog = page.getByRole('dialog', { name: 'Accept all listed links' });
  await expect(dialog.getByRole('button', { name: `Accept ${before.open.likely} links` })).toBeEnabled();
  expect((await app.call('catalog.summary')).queue).toEqual(before);

  await page.keyboard.type('All clear\n');
  await expect(page.getByRole('radio', { name: `Accepted ${before.open.likely}` })).toBeVisible();
  await expect(page.getByText('No likely link is open')).toBeVisible();
  await app.menu('undo');
  await expect(page.getByRole('radio', { name: 'Accepted 0' })).toBeVisible();
  expect((await app.call('catalog.summary')).queue).toEqual(before);
});
