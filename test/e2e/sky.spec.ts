import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLValidator } from 'fast-xml-parser';
import { expect, test } from '../support/electron';
import { goTo, openLinkedSample, tableRows } from '../support/workbench';

test('a brush selects in every view, and tables and plots are saved', async ({ app }) => {
  const { page } = app;
  await openLinkedSample(app);
  const sky = (await app.call('tracks.list', { limit: 1000 })).rows;
  await goTo(page, 'Sky');
  const plot = page.getByRole('img', { name: /^Tracks on the sky/ });
  const box = (await plot.boundingBox())!;
  const selectedTracks = page.getByText('Selected only');

  async function save(name: string, ...buttons: string[]) {
    const path = join(app.folder, name);
    await app.answerSave(path);
    for (const button of buttons) await page.getByRole('button', { name: button }).click();
    await expect(page.getByText(`Saved ${path}`)).toBeVisible();
    return readFileSync(path);
  }

  await plot.focus();
  await page.keyboard.press('Enter');
  await expect(selectedTracks).toContainText(`(${sky.length} tracks)`);
  await page.getByRole('slider', { name: 'To' }).fill('100');
  await plot.press('Enter');
  const cutoff = sky[0].start + 0.2 * (sky.at(-1)!.start - sky[0].start);
  await expect(selectedTracks).toContainText(`(${sky.filter(({ start }) => start <= cutoff).length} tracks)`);
  await page.getByRole('button', { name: 'All times' }).click();
  await page.keyboard.press('Escape');

  await page.keyboard.down('Shift');
  await page.mouse.move(box.x + 2, box.y + 2);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2, box.y + box.height - 2, { steps: 2 });
  await page.mouse.up();
  await page.keyboard.up('Shift');
  const count = Number(/\d+/.exec(await selectedTracks.innerText()));

  const png = await save('sky.png', 'Save Tracks on the sky', 'Save as PNG');
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(png.readUInt32BE(16)).toBeCloseTo(2 * box.width, -1);
  const svg = (await save('sky.svg', 'Save Tracks on the sky', 'Save as SVG')).toString();
  expect(XMLValidator.validate(svg)).toBe(true);
  expect(svg).toContain('Right ascension (°)');
  expect(svg.match(/M[\d.]+ [\d.]+/g)!.length).toBeGreaterThan(sky.length);

  await page.getByRole('button', { name: 'List tracks' }).click();
  await expect(tableRows(page, 'Tracks').first()).toHaveAttribute('aria-selected', 'true');
  const [, ...lines] = (await save('left.csv', 'Save Tracks as CSV')).toString().trim().split('\n');
  expect(lines).toHaveLength(count);

  // The left half of the plot holds the greater right ascensions.
  const brushed = new Set(lines.map((line) => line.split(',')[0]));
  const eastOfFirst = (wanted: boolean) =>
    sky
      .filter(({ name }) => brushed.has(name) === wanted)
      .map(({ raDeg }) => (raDeg - sky[0].raDeg + 540) % 360);
  expect(count).toBeLessThan(sky.length);
  expect(Math.min(...eastOfFirst(true))).toBeGreaterThan(Math.max(...eastOfFirst(false)));

  await goTo(page, 'Objects');
  const objects = new Set(sky.filter(({ name }) => brushed.has(name)).map(({ objectId }) => objectId));
  await expect(page.getByLabel(`Selected only (${objects.size} objects)`)).toBeVisible();
});
