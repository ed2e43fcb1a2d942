// Takes the pictures of docs/images afresh: npm run script -- test/support/screenshots.ts
import { launchApp } from './launch';
import { goTo, openLinkedSample, setTheme } from './workbench';

const SETTLE_MS = 1500;

const app = await launchApp();
try {
  const { page } = app;
  await setTheme(app, 'light');
  await openLinkedSample(app);
  await page.getByRole('button', { name: 'Dismiss' }).waitFor({ state: 'hidden' });

  await page.waitForTimeout(SETTLE_MS);
  await page.screenshot({ path: 'docs/images/review.png' });

  await setTheme(app, 'dark');
  await goTo(page, 'Sky');
  await page.waitForTimeout(SETTLE_MS);
  await page.screenshot({ path: 'docs/images/sky.png' });
} finally {
  await app.close();
}
