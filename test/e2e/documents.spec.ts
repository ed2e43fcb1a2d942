import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test, type App } from '../support/electron';

const openPath = async (app: App) => (await app.call('shell.state')).document?.path ?? null;
const recentNames = async (app: App) => (await app.call('shell.state')).recent.map(({ name }) => name);
const messages = async (app: App) => (await app.dialogsShown()).filter(({ kind }) => kind === 'message');

function windowState(app: App) {
  return app.electron.evaluate(({ BrowserWindow }) => {
    const [window] = BrowserWindow.getAllWindows();
    return { title: window.getTitle(), ...window.getBounds() };
  });
}

test('catalogues are made, backed up, closed and reopened from the menus', async ({ app }) => {
  await app.answerSave(join(app.folder, 'Winter'));
  await app.menu('new');
  const winter = join(app.folder, 'Winter.streaklink');
  await expect.poll(() => openPath(app)).toBe(winter);
  expect((await windowState(app)).title).toBe('Winter – Streaklink');

  const backup = join(app.folder, 'Backup.streaklink');
  await app.answerSave(backup);
  await app.menu('back-up');
  await expect.poll(() => messages(app)).toMatchObject([{ message: 'The catalogue is backed up.' }]);
  await app.answerOpen(backup);
  await app.menu('open');
  await expect.poll(() => recentNames(app)).toEqual(['Backup', 'Winter']);

  await app.menu('close');
  await expect.poll(() => openPath(app)).toBeNull();
  await expect(app.call('runs.list')).rejects.toThrow('No catalogue is open');
  await app.menu('recent.1');
  await expect.poll(() => openPath(app)).toBe(winter);

  renameSync(backup, `${backup}.moved`);
  expect((await app.call('shell.state')).recent.map(({ missing }) => missing)).toEqual([false, true]);
  await expect(app.call('document.openRecent', { path: backup })).rejects.toThrow(backup);
  await app.call('document.forgetRecent', { path: backup });
  expect(await recentNames(app)).toEqual(['Winter']);
});

test('a wrong choice in a dialog harms no file and leaves the catalogue open', async ({ app }) => {
  const other = await app.newCatalog('Other');
  const current = await app.newCatalog('Current');
  const before = readFileSync(other);

  await app.answerSave(other);
  await expect(app.call('document.new')).rejects.toThrow('exists already');
  for (const path of [other, current, `${current}-wal`]) {
    await app.answerSave(path);
    await expect(app.call('files.save', { suggestedName: 'a.csv', data: 'a' })).rejects.toThrow(
      'is a catalogue',
    );
    await app.answerSave(path);
    await expect(app.call('document.backUp')).rejects.toThrow('is a catalogue');
  }
  expect(readFileSync(other).equals(before)).toBe(true);

  const notes = join(app.folder, 'notes.streaklink');
  writeFileSync(notes, 'Some notes.');
  await app.answerOpen(notes);
  await app.menu('open');
  await expect
    .poll(() => messages(app))
    .toMatchObject([{ detail: expect.stringMatching(/not a Streaklink catalogue/) }]);
  expect(readFileSync(notes, 'utf8')).toBe('Some notes.');

  await app.answerSave(join(app.folder, 'no such folder', 'a.csv'));
  const reply = await app.reply('files.save', { suggestedName: 'a.csv', data: 'a' });
  expect(reply).toMatchObject({
    ok: false,
    error: { kind: 'input', message: expect.stringMatching(/a\.csv: There is no such/) },
  });

  expect(await app.call('document.open')).toBeNull();
  expect(await openPath(app)).toBe(current);

  const plot = join(app.folder, 'plot.png');
  await app.answerSave(join(app.folder, 'plot'));
  await app.call('files.save', { suggestedName: '../../GEO/1.png', data: Uint8Array.of(137, 0, 255) });
  expect([...readFileSync(plot)]).toEqual([137, 0, 255]);
  expect(basename((await app.dialogsShown()).at(-1).defaultPath)).toBe('-..-GEO-1.png');
});

test('the catalogue, theme and place of the window come back after a restart', async ({ app }) => {
  const path = await app.newCatalog();
  await app.menu('theme.dark');
  await app.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setBounds({ x: 40, y: 60, width: 1100, height: 700 }),
  );
  await expect.poll(() => windowState(app)).toMatchObject({ x: 40, y: 60, width: 1100, height: 700 });
  await app.restart({ size: null });
  expect(await openPath(app)).toBe(path);
  await expect.poll(() => windowState(app)).toMatchObject({ x: 40, y: 60, width: 1100, height: 700 });
  expect(await app.page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches)).toBe(true);

  // As after a second screen was unplugged, and with one setting spoilt.
  await app.electron.close();
  const bounds = { x: 90_000, y: 50, width: 1100, height: 700 };
  writeFileSync(
    join(app.folder, 'data/preferences.json'),
    JSON.stringify({ bounds, theme: 7, recent: [path] }),
  );
  await app.start({ size: null });
  expect((await windowState(app)).x).toBeLessThan(10_000);
  expect(await app.call('shell.state')).toMatchObject({ theme: 'system', recent: [{ path }] });
});

test('a catalogue opens when it is dropped, or handed to a second instance', async ({ app }) => {
  const first = await app.newCatalog('First');
  const second = await app.newCatalog('Second');
  await app.drop(first);
  await expect.poll(() => openPath(app)).toBe(first);

  const { executablePath, args, env } = app.command;
  const instance = spawn(executablePath, [...args, basename(second)], {
    env,
    cwd: app.folder,
    stdio: 'ignore',
  });
  expect((await once(instance, 'exit'))[0]).toBe(0);
  await expect.poll(() => openPath(app)).toBe(second);
});

test("a file dialog that looks into the catalogue's files does not cost it its log", async ({ app }) => {
  const path = await app.newCatalog();
  const log = `${path}-wal`;
  await app.electron.evaluate((_, path) => {
    const { readFileSync } = process.mainModule.require('node:fs');
    for (const ending of ['', '-wal', '-shm']) readFileSync(path + ending);
  }, path);

  // The last program to close a catalogue deletes its log, so this one must see that it is not the last.
  const outsider = new Sqlite(path);
  outsider.pragma('data_version');
  outsider.close();
  expect(existsSync(log)).toBe(true);

  await app.call('document.close');
  expect(existsSync(log)).toBe(false);
});
