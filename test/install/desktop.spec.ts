// Builds the .deb, installs it on this machine, uses it, and removes it again.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FuseState, FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium, expect, test } from '@playwright/test';
import { ROOT } from '../../build/checkout.mjs';
import { isRoot } from '../../build/runtime/system';
import { startDisplay } from '../support/display';

const COMMAND = '/usr/bin/streaklink-desktop';

const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd: ROOT, encoding: 'utf8' });

test.skip(!isRoot || !existsSync('/usr/bin/dpkg'), 'Installing a .deb needs root and dpkg.');
test.skip(existsSync(COMMAND), 'Streaklink is installed here, and this test would remove it.');

test.beforeAll(() => {
  test.setTimeout(900_000);
  const deb = run('npm', 'run', '-s', 'package', '--', '--fallback').trim().split('\n').at(-1);
  run('dpkg', '--install', deb);
});

test.afterAll(() => {
  run('dpkg', '--purge', 'streaklink');
  expect(existsSync('/opt/Streaklink')).toBe(false);
});

test('the desktop knows the app and its catalogues', () => {
  expect(readFileSync('/usr/share/mime/globs2', 'utf8')).toContain('application/x-streaklink:*.streaklink');
  const entry = readFileSync('/usr/share/applications/streaklink.desktop', 'utf8');
  expect(entry).toContain('MimeType=application/x-streaklink;');
  expect(existsSync(/^Exec=(\S+)/m.exec(entry)[1])).toBe(true);
  expect(existsSync('/usr/share/icons/hicolor/512x512/apps/streaklink.png')).toBe(true);
});

test('the fuses are hardened', async () => {
  expect(await getCurrentFuseWire('/opt/Streaklink/streaklink-desktop')).toMatchObject({
    [FuseV1Options.RunAsNode]: FuseState.DISABLE,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: FuseState.DISABLE,
    [FuseV1Options.EnableNodeCliInspectArguments]: FuseState.DISABLE,
    [FuseV1Options.GrantFileProtocolExtraPrivileges]: FuseState.DISABLE,
    [FuseV1Options.OnlyLoadAppFromAsar]: FuseState.ENABLE,
    [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: FuseState.ENABLE,
  });
});

test('the installed app links the sample night', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'streaklink-installed-'));
  const display = await startDisplay();
  // The fuses shut out the inspector that Playwright's Electron driver needs, so it drives the page alone.
  const app = spawn(COMMAND, ['--no-sandbox', '--remote-debugging-port=0'], {
    cwd: folder,
    env: { ...display.env, STREAKLINK_DATA_DIR: folder },
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  const exited = once(app, 'exit');
  let log = '';
  app.stderr.on('data', (text) => (log += text));
  try {
    await expect.poll(() => log).toMatch(/ws:\S+\n/);
    const [context] = (await chromium.connectOverCDP(/ws:\S+/.exec(log)[0])).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    const call = async (name, args?) =>
      (await page.evaluate(([name, args]) => window.streaklink.call(name, args), [name, args])).value;

    await page.getByRole('button', { name: /sample night/i }).click();
    await expect
      .poll(async () => (await call('runs.list'))?.[0]?.status, { timeout: 300_000 })
      .toBe('finished');
    const queue = await call('review.queue', { offset: 0, limit: 1 });
    expect(queue.total).toBeGreaterThan(0);
    const { a, b } = queue.rows[0];
    // The orbits come from the other job process.
    expect(await call('tracks.fit', { trackIds: [a, b] })).toMatchObject({ status: 'ok' });
    await expect(page.getByRole('button', { name: /^Accept/ }).first()).toBeVisible();
    await page.screenshot({ path: test.info().outputPath('installed.png') });
  } finally {
    app.kill();
    await exited;
    display.stop();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
});
