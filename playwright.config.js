import { defineConfig } from '@playwright/test';

export default defineConfig({
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: [
    { name: 'window', testDir: 'test/e2e' },
    { name: 'install', testDir: 'test/install', timeout: 900_000 },
  ],
});
