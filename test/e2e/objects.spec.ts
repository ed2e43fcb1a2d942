import { expect, test, type App } from '../support/electron';
import { goTo, openLinkedSample, tableRows } from '../support/workbench';

/** Its last track stays alone once it is detached, instead of joining a rival. */
async function objectWithoutRivals(app: App) {
  for (const object of (await app.call('objects.list', { minTracks: 3, maxTracks: 3, minProbability: 0.99 }))
    .rows) {
    const last = (await app.call('objects.get', { objectId: object.id })).tracks[2];
    const detached = await app.call('tracks.detach', { trackId: last.id });
    const { objectId } = await app.call('tracks.get', { trackId: last.id });
    const { tracks } = await app.call('objects.get', { objectId: objectId! });
    await app.call('history.undo');
    if (detached.status === 'done' && tracks.length === 1) return object;
  }
  throw new Error('The sample has no such object.');
}

test('an object is labelled, refitted, parted, merged and confirmed', async ({ app }) => {
  const { page } = app;
  await openLinkedSample(app);
  const object = await objectWithoutRivals(app);
  const current = () => app.call('objects.get', { objectId: object.id });
  const original = await current();
  const tracks = tableRows(page, /^Tracks of/);

  await test.step('find and label it by keyboard', async () => {
    await app.menu('view.objects');
    await tableRows(page, 'Objects').first().waitFor();
    await page.keyboard.type(`/${object.designation}`);
    await expect(tableRows(page, 'Objects')).toHaveCount(1);
    await page.keyboard.press('Tab');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await expect(tracks).toHaveCount(3);
    await expect(page.getByRole('row', { name: /Semi-major axis/ })).toContainText(
      /± [\d,.]+\skm.* to [\d,.]+\skm/,
    );
    await page.keyboard.type('nTumbler');
    await page.getByLabel('Tags', { exact: true }).fill('bright, watch');
    await page.keyboard.press('Enter');
    await expect
      .poll(async () => (await current()).object)
      .toMatchObject({ name: 'Tumbler', tags: ['bright', 'watch'] });
  });

  await test.step('overlay a single track', async () => {
    await page.getByRole('tab', { name: 'Posterior' }).click();
    await page.getByLabel(`${original.tracks[0].name} alone`).check();
    await expect(page.getByRole('img', { name: /Corner plot/ })).toHaveAccessibleName(/alone, Linked/);
  });

  await test.step('exclude a measurement, and undo that', async () => {
    await page.getByRole('tab', { name: 'Measurements' }).click();
    const orbit = page.getByRole('table').filter({ hasText: 'Semi-major axis' });
    const before = await orbit.textContent();
    await tableRows(page, 'Measurements').first().click();
    await page.keyboard.press('x');
    await expect(tableRows(page, 'Measurements').first()).toContainText('Excluded');
    await expect(orbit).not.toHaveText(before!);
    await page.keyboard.press('u');
    await expect(orbit).toHaveText(before!);
    expect((await current()).tracks).toEqual(original.tracks);
  });

  await test.step('confirm it and split it, undoing each', async () => {
    await page.getByRole('tab', { name: 'Overview' }).click();
    await page.getByRole('button', { name: 'Confirm', exact: true }).click();
    await expect(page.getByText('Confirmed', { exact: true })).toBeVisible();
    await page.keyboard.press('u');
    await expect(page.getByText('Proposed, probability')).toBeVisible();

    await tracks.first().click();
    await page.keyboard.press('Shift+ArrowDown');
    await page.getByRole('button', { name: 'Split off…' }).click();
    await page.keyboard.press('Enter');
    await expect(tracks).not.toHaveCount(3);
    await page.keyboard.press('u');
    await expect(tracks).toHaveCount(3);
  });

  await test.step('detach a track', async () => {
    await tracks.last().click();
    await page.getByRole('button', { name: 'Detach…' }).click();
    await page.keyboard.type('Too faint\n');
    await expect(tracks).toHaveCount(2);
    await page.getByRole('tab', { name: 'Lineage' }).click();
    await expect(tableRows(page, 'Lineage').filter({ hasText: 'Detached' }).first()).toBeVisible();
  });

  await test.step('merge it back, against that decision', async () => {
    const { objectId } = await app.call('tracks.get', { trackId: original.tracks[2].id });
    await goTo(page, 'Objects');
    await page.getByRole('radio', { name: 'All', exact: true }).check();
    for (const search of ['Tumbler', original.tracks[2].name]) {
      await page.getByRole('searchbox').fill(search);
      const wanted = search === 'Tumbler' ? object.id : objectId;
      await tableRows(page, 'Objects')
        .filter({ hasText: `SL-${String(wanted).padStart(6, '0')}` })
        .click({ modifiers: ['ControlOrMeta'] });
    }
    await page.getByRole('button', { name: 'Merge…' }).click();
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: /^Withdraw .* and go on/ }).click();
    await expect.poll(async () => (await current()).object).toMatchObject({ name: 'Tumbler', trackCount: 3 });
  });
});
