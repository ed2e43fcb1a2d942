import { test as base, expect } from '@playwright/test';
import { launchApp, type App } from './launch';

export { expect, type App };

/** Gives each test a running app with a data folder of its own. An exception in the page fails the test. */
export const test = base.extend<{ app: App }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async app({}, use, testInfo) {
    // Set by `npm test` on a machine that cannot show a window.
    const unavailable = process.env.STREAKLINK_NO_WINDOW;
    testInfo.skip(Boolean(unavailable), unavailable);
    const app = await launchApp();
    try {
      await use(app);
      if (testInfo.status !== testInfo.expectedStatus) {
        await app.page
          .screenshot({ path: testInfo.outputPath('failure.png'), timeout: 5000 })
          .catch(() => {});
      }
    } finally {
      await app.close();
    }
    expect(app.pageErrors).toEqual([]);
  },
});
