// An analyst who is quicker than the window must never decide a link other than the one meant.
import { join } from 'node:path';
import { expect, test, type App } from '../support/electron';
import {
  expectOnShow,
  goTo,
  openLinkedSample,
  openQueue,
  tableRows,
  underReview,
} from '../support/workbench';

/** All in one turn of the page, so that no call is answered between them. */
function pressAtOnce({ page }: App, ...keys: KeyboardEventInit[]) {
  return page.evaluate((keys) => {
    for (const key of keys)
      document.activeElement!.dispatchEvent(
        new KeyboardEvent('keydown', { bubbles: true, cancelable: true, ...key }),
      );
  }, keys);
}

async function decisionCount(app: App) {
  const { accepted, rejected, deferred } = (await app.call('catalog.summary')).queue;
  return accepted.all + rejected.all + deferred.all;
}

test('hasty keys and clicks decide only the link on show, in the catalogue on show', async ({ app }) => {
  const { page } = app;
  await openLinkedSample(app);
  const [first, second] = await openQueue(app);
  const ignored = page.getByText('so it decided nothing');
  const { path } = (await app.call('shell.state')).document!;
  const twin = join(app.folder, 'Twin.streaklink');
  await app.answerSave(twin);
  await app.call('document.backUp');

  await test.step('a key during a step, a decision or an undo', async () => {
    await pressAtOnce(app, { key: 'j' }, { key: 'a' });
    await expectOnShow(page, second);
    await expect(ignored).toBeVisible();
    await page.getByLabel('Order of the queue').focus();
    await page.keyboard.press('k');
    await expectOnShow(page, first);
    await pressAtOnce(app, { key: 'd' }, { key: 'a' });
    await expectOnShow(page, second);
    await expect(ignored).toBeVisible();
    expect(await decisionCount(app)).toBe(1);
    await pressAtOnce(app, { key: 'u' }, { key: 'a' });
    await expectOnShow(page, first);
    expect(await decisionCount(app)).toBe(0);
  });

  await test.step('a slow double click, a held Enter and a held U', async () => {
    await page.getByRole('button', { name: 'Defer', exact: true }).click();
    await expectOnShow(page, second);
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    expect(await decisionCount(app)).toBe(1);
    await page.keyboard.down('Enter');
    await expect(page.getByRole('radio', { name: 'Deferred 2' })).toBeVisible();
    await page.keyboard.down('Enter');
    await page.keyboard.up('Enter');
    expect(await decisionCount(app)).toBe(2);
    await pressAtOnce(app, { key: 'u' }, { key: 'u', repeat: true });
    await expectOnShow(page, second);
    expect(await decisionCount(app)).toBe(1);
  });

  await test.step('a bulk preview follows the catalogue, and its Undo goes with the next decision', async () => {
    await page.getByRole('radio', { name: 'Deferred 1' }).check();
    await expectOnShow(page, first);
    await page.keyboard.press('Shift+R');
    await page.getByRole('button', { name: 'Reject 1 link' }).waitFor();
    await app.call('review.decide', { a: second.a, b: second.b, verdict: 'deferred' });
    await page.getByRole('button', { name: 'Reject 2 links' }).click();
    const undo = page.getByRole('region', { name: 'Messages' }).getByRole('button', { name: 'Undo' });
    await undo.waitFor();
    await page.getByRole('radio', { name: 'Rejected 2' }).check();
    await underReview(page).waitFor();
    await page.keyboard.press('o');
    await page.getByRole('radio', { name: 'Rejected 1' }).waitFor();
    expect(await undo.count()).toBe(0);
  });

  await test.step('an edit that is waiting does not reach the next catalogue', async () => {
    await page.keyboard.press('j');
    await underReview(page).getByText('Rejected', { exact: true }).first().waitFor();
    await page.keyboard.press('a');
    await page.getByRole('dialog', { name: /contradicts/ }).waitFor();
    await app.answerOpen(twin);
    await app.call('document.open');
    await expect(page.getByRole('banner')).toContainText('Twin');
    await expectOnShow(page, first);
    expect(await page.getByRole('dialog').count()).toBe(0);

    const before = await app.call('review.queue', { state: 'deferred' });
    const late = await page.evaluate(
      ([path, { a, b }]) => {
        void window.streaklink.call('document.openRecent', { path });
        return window.streaklink.call('review.decide', { a, b, verdict: 'deferred' });
      },
      [path, (await openQueue(app))[5]] as const,
    );
    expect(late).toMatchObject({ ok: false, error: { kind: 'cancelled' } });
    await expect(page.getByRole('banner')).toContainText('Sample night');
    expect(await app.call('review.queue', { state: 'deferred' })).toEqual(before);
  });

  await test.step('the marked row of a table is the one acted on, in any order', async () => {
    await goTo(page, 'Sites');
    await tableRows(page, 'Sites').filter({ hasText: 'X05' }).click();
    await page.getByRole('button', { name: 'Code', exact: true }).click();
    await expect(tableRows(page, 'Sites').first()).not.toContainText('X05');
    await expect(page.getByRole('row', { selected: true })).toContainText('X05');
  });
});
