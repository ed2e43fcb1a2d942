import { expect, test, type App } from '../support/electron';

/** The process ids of the app's own utility processes whose name matches. */
function processes(app: App, name: RegExp) {
  return app.electron.evaluate(
    ({ app }, pattern) =>
      app
        .getAppMetrics()
        .filter(({ name }) => name?.startsWith('Streaklink') && new RegExp(pattern).test(name))
        .map(({ pid }) => pid),
    name.source,
  );
}

function isRunning(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

const newestRun = async (app: App) => (await app.call('runs.list'))[0];

async function linksOnceFinished(app: App) {
  await expect.poll(async () => (await newestRun(app)).status, { timeout: 90_000 }).toBe('finished');
  const { rows } = await app.call('review.queue', { offset: 0, limit: 500 });
  return rows.map(({ a, b, probability }) => [a, b, probability]);
}

test('a crashed job process is reported, and the run ends as an undisturbed one', async ({ app }) => {
  await app.call('document.openSample', { id: 'night' });
  const undisturbed = await linksOnceFinished(app);
  expect(undisturbed.length).toBeGreaterThan(20);

  await app.page.evaluate(() => {
    window.retries = [];
    window.streaklink.on('run.retrying', ({ reason }) => window.retries.push(reason));
  });
  // The main process ends the worker at the run's first news, so the run cannot be over by then.
  await app.electron.evaluate(({ app, BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const send = webContents.send;
    webContents.send = (...args) => {
      send.apply(webContents, args);
      const worker = app.getAppMetrics().find(({ name }) => name === 'Streaklink long jobs');
      if (args[1] !== 'run.progress' || !worker) return;
      webContents.send = send;
      process.kill(worker.pid, 'SIGKILL');
    };
  });
  await app.call('runs.start', { fresh: true });
  expect(await linksOnceFinished(app)).toEqual(undisturbed);
  expect(await app.page.evaluate(() => window.retries)).toEqual([
    expect.stringMatching(/ended unexpectedly/),
  ]);
});

test('no process outlives an app that is killed during a run', async ({ app }) => {
  await app.call('document.openSample', { id: 'night' });
  const pids = await processes(app, /jobs|keeper/);
  expect(pids).toHaveLength(3);
  await app.kill();
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);
});
