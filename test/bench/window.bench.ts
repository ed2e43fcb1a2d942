// How quickly the real window opens a crowded night, takes decisions, scrolls and zooms. Times are by the clock.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from '@playwright/test';
import { median } from '../../renderer/lib/stats';
import { launchApp, type App } from '../support/launch';
import { hasShared, sharedPath } from '../support/shared';
import { goTo, openQueue } from '../support/workbench';
import type { Bench } from './harness';
import { repeatNight } from './repeat-night';

const DECISIONS = 25;
/** The pause of a very quick analyst between decisions. */
const READING_MS = 1000;
const WHEEL_STEPS = 25;

async function withOpened(path: string, use: (app: App, openS: number) => Promise<void> | void) {
  const app = await launchApp();
  try {
    await app.page.getByRole('heading', { name: 'Try a sample' }).waitFor();
    await app.page.evaluate(readFileSync('test/bench/window-probe.js', 'utf8'));
    await app.answerOpen(path);
    await use(app, (await app.page.evaluate<number>('probe.openMs()')) / 1000);
  } finally {
    await app.close();
  }
}

async function timeDecisions(bench: Bench, app: App) {
  const times: { next: number; whole: number }[] = [];
  while (times.length < DECISIONS) {
    const [link] = await openQueue(app);
    if (!link) break;
    await app.page.waitForTimeout(READING_MS);
    times.push(await app.page.evaluate(`probe.decideMs('${link.probability > 0.5 ? 'a' : 'r'}')`));
  }
  const next = times.map((time) => time.next);
  const whole = times.map((time) => time.whole);
  bench.atMost(`decision stored and next link drawn, median of ${times.length}`, median(next)!, 150, ' ms');
  bench.atMost('the same, slowest', Math.max(...next), 150, ' ms');
  bench.atMost('with its prediction and fit drawn too, median', median(whole)!, 150, ' ms');
  bench.report({ name: 'the same, slowest', measured: `${Math.max(...whole).toFixed(0)} ms` });
}

async function longestFrameMs({ page }: App, target: Locator, wheelPx: number) {
  await target.hover();
  await page.waitForTimeout(READING_MS);
  await page.evaluate('void probe.watchFrames()');
  for (const direction of [1, -1]) {
    for (let step = 0; step < WHEEL_STEPS; step++) {
      await page.mouse.wheel(0, direction * wheelPx);
      await page.waitForTimeout(30);
    }
    await page.waitForTimeout(READING_MS / 2);
  }
  return page.evaluate<number>('probe.longestFrameMs()');
}

async function timeFrames(bench: Bench, app: App) {
  for (const view of ['Tracks', 'Objects']) {
    await goTo(app.page, view);
    bench.atMost(
      `longest frame, scrolling ${view}`,
      await longestFrameMs(app, app.page.getByRole('grid'), 1500),
      100,
      ' ms',
    );
  }
  await goTo(app.page, 'Sky');
  const sky = app.page.getByRole('img', { name: /^Tracks on the sky/ });
  bench.atMost('longest frame, zooming the sky', await longestFrameMs(app, sky, -120), 100, ' ms');
}

/** `path` is a linked catalogue, which is decided upon. */
export async function timeWindow(bench: Bench, path: string) {
  const tenfold = join(bench.folder(), 'tenfold.streaklink');
  copyFileSync(path, tenfold);
  await withOpened(path, async (app, openS) => {
    bench.atMost('crowded-night opened, with its first link and evidence drawn', openS, 2, ' s');
    await timeDecisions(bench, app);
    await timeFrames(bench, app);
  });
  await repeatNight(tenfold, 10);
  await withOpened(tenfold, (_, openS) =>
    bench.atMost('ten times the tracks opened, likewise', openS, 3, ' s'),
  );
}

export default async function (bench: Bench) {
  if (!hasShared) return bench.skip('window', 'the reference data is missing');
  const data = (file: string) => sharedPath('data', 'simulated', 'crowded-night', file);
  const path = join(bench.folder(), 'crowded.streaklink');
  bench.streaklink(
    'link',
    data('tracks.csv'),
    '--visits',
    data('visits.csv'),
    '--catalog',
    path,
    '--out',
    bench.folder(),
  );
  await timeWindow(bench, path);
}
