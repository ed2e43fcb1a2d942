import { expect, test } from '../support/electron';
import { goTo, openLinkedSample, seriousViolations, setTheme, tableRows } from '../support/workbench';

const LOOKS = [
  { theme: 'light', size: { width: 1280, height: 720 } },
  { theme: 'dark', size: { width: 960, height: 600 } },
] as const;

for (const { theme, size } of LOOKS) {
  test(`axe finds nothing serious in the ${theme} theme, and no view overflows at ${size.width}×${size.height}`, async ({
    app,
  }) => {
    const { page } = app;
    const faults: string[] = [];
    async function check(what: string) {
      faults.push(...(await seriousViolations(page)).map((fault) => `${what}: ${fault}`));
      // A table may scroll sideways within itself; the view around it may not.
      const overflow = await page
        .locator('main, main > * > .body, [role="tabpanel"]')
        .evaluateAll((all) => Math.max(...all.map((each) => each.scrollWidth - each.clientWidth)));
      if (overflow > 0) faults.push(`${what}: ${overflow} px too wide`);
    }
    async function checkTabs(what: string) {
      for (const tab of await page.getByRole('tab').all()) {
        await tab.click();
        await expect(page.getByText('Fitting…')).toHaveCount(0);
        await check(`${what}: ${await tab.innerText()}`);
      }
    }

    await setTheme(app, theme);
    await app.resize(size);
    await page.getByRole('heading', { name: 'Try a sample' }).waitFor();
    await check('Welcome');
    await openLinkedSample(app);
    await checkTabs('Review');
    for (const key of ['Shift+R', '?', 'link']) {
      await (key === 'link' ? app.menu(key) : page.keyboard.press(key));
      await page.getByRole('dialog').waitFor();
      await check(`Dialog ${key}`);
      await page.keyboard.press('Escape');
    }

    for (const button of (await page.getByRole('navigation').getByRole('button').all()).slice(1)) {
      const view = await button.innerText();
      await button.click();
      await page.getByRole('heading', { level: 1 }).waitFor();
      // Calls are answered in order, so the view has its data once this one returns.
      await app.call('catalog.summary');
      await check(view);
    }
    await goTo(page, 'Objects');
    await tableRows(page, 'Objects').first().dblclick();
    await page.getByRole('tab', { name: 'Overview' }).waitFor();
    await checkTabs('Object');
    expect(faults).toEqual([]);
  });
}
