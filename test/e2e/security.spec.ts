import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../build/checkout.mjs';
import { expect, test } from '../support/electron';

const PAGE = 'app://streaklink/index.html';

test('the page has the bridge and nothing else, and runs no code but its own', async ({ app }) => {
  const preferences = await app.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    webSecurity: true,
    nodeIntegration: false,
    webviewTag: false,
  });
  const seen = await app.page.evaluate(() => [
    typeof require,
    typeof process,
    Object.keys(window.streaklink),
  ]);
  expect(seen).toEqual(['undefined', 'undefined', ['call', 'on', 'drop']]);

  await app.page.evaluate(() => {
    window.blocked = [];
    addEventListener('securitypolicyviolation', (event) => window.blocked.push(event.effectiveDirective));
    document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
    document.body.insertAdjacentHTML('beforeend', '<img src="data:," onerror="window.ran = true">');
    setTimeout('window.ran = true');
  });
  await expect
    .poll(() => app.page.evaluate(() => window.blocked.sort()))
    .toEqual(['script-src', 'script-src-attr', 'script-src-elem']);
  expect(await app.page.evaluate(() => window.ran)).toBeUndefined();
  expect(await app.page.evaluate(() => Notification.requestPermission())).toBe('denied');

  const statuses = await app.electron.evaluate(
    ({ net }, urls) => Promise.all(urls.map(async (url) => (await net.fetch(url)).status)),
    [PAGE, 'app://streaklink/../app/icon.png', 'app://streaklink/..%2fapp%2ficon.png'],
  );
  expect(statuses).toEqual([200, 404, 404]);
});

test('nothing leads the window elsewhere or reaches a server', async ({ app }) => {
  let connections = 0;
  const server = createServer((_request, response) => response.end('Elsewhere'));
  server.on('connection', () => connections++).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  const file = join(app.folder, 'page.html');
  writeFileSync(file, 'Elsewhere');
  try {
    for (const target of [url, pathToFileURL(file).href]) {
      const outcomes = await app.page.evaluate(async (target) => {
        const image = Object.assign(new Image(), { src: target });
        const loads = await Promise.allSettled([fetch(target), image.decode()]);
        const opened = window.open(target);
        location.href = target;
        return [...loads.map(({ status }) => status), opened];
      }, target);
      expect(outcomes).toEqual(['rejected', 'rejected', null]);
    }
    // The session refuses by itself, without the help of the page's policy.
    const fromMain = app.electron.evaluate(
      ({ net }, url) => net.fetch(url).then(() => 'fetched', String),
      url,
    );
    expect(await fromMain).toContain('ERR_BLOCKED_BY_CLIENT');
    const shown = await app.electron.evaluate(({ webContents }) =>
      webContents.getAllWebContents().map((contents) => [contents.getURL(), contents.isLoading()]),
    );
    expect(shown).toEqual([[PAGE, false]]);
    expect(connections).toBe(0);
    expect(await (await fetch(url)).text()).toBe('Elsewhere');
  } finally {
    server.close();
    server.closeAllConnections();
  }
});

test('requests are checked for their sender, name and arguments, and never name a path', async ({ app }) => {
  const unlisted = await app.newCatalog('Unlisted');
  await app.newCatalog();
  await app.call('document.forgetRecent', { path: unlisted });
  const tracks = join(app.folder, 'tracks.csv');
  writeFileSync(
    tracks,
    'track_id,time,ra_deg,dec_deg,sigma_arcsec,site\nA,2026-01-01T03:00:00Z,70,0,1,X05\n',
  );

  const refused = [
    ['constructor', undefined],
    ['no.such.call', undefined],
    [7, undefined],
    ['shell.theme', { theme: 'pink' }],
    ['shell.theme', null],
    ['tracks.get', { trackId: 'one' }],
    ['document.openRecent', { path: unlisted }],
    ['document.open', { path: unlisted }],
    ['document.openSample', { id: '../night' }],
    ['files.save', { suggestedName: 'a.csv', data: 'a', path: tracks }],
  ];
  for (const [name, args] of refused) {
    expect(await app.reply(name, args), String(name)).toMatchObject({ ok: false });
  }
  expect((await app.call('shell.state')).document.name).toBe('Test');

  const madeUp = await app.page.evaluate((path) => window.streaklink.drop([new File(['a'], path)]), tracks);
  expect(madeUp).toEqual({ ok: true, value: [] });
  await app.answerOpen(tracks);
  const [picked] = await app.call('files.pick', { title: 'Tracks' });
  expect(picked.name).toBe('tracks.csv');
  expect(await app.reply('import.preview', { token: picked.token })).toMatchObject({ ok: true });
  await expect(app.call('import.preview', { token: tracks })).rejects.toThrow('was not picked');

  const fromAnotherWindow = await app.electron.evaluate(
    async ({ BrowserWindow }, { preload, page }) => {
      const window = new BrowserWindow({ show: false, webPreferences: { preload } });
      await window.loadURL(page);
      const reply = await window.webContents.executeJavaScript("streaklink.call('shell.state')");
      window.destroy();
      return reply;
    },
    { preload: join(ROOT, 'dist/app/preload.cjs'), page: PAGE },
  );
  expect(fromAnotherWindow).toMatchObject({
    ok: false,
    error: { message: expect.stringMatching(/own page/) },
  });
});
