// `npm start`: the app where a window can be shown, and otherwise the sample night in the terminal.
import { spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from './bundle.ts';
import { ROOT, runNode } from './checkout.mjs';
import { announceFallback, electronRuntime, withoutNodeMode } from './runtime/electron.ts';
import { hasDisplay } from './runtime/system.ts';

async function linkSampleNight(): Promise<number> {
  console.error('There is no display, so the window cannot open. Linking the sample night here instead.');
  await build(['cli']);
  const folder = mkdtempSync(join(tmpdir(), 'streaklink-sample-'));
  const commands = [
    ['simulate', '--scene', 'sample', '--out', folder],
    [
      'link',
      join(folder, 'tracks.csv'),
      '--visits',
      join(folder, 'visits.csv'),
      '--out',
      join(folder, 'result'),
    ],
  ];
  for (const command of commands) {
    console.error(`\n$ npm run -s streaklink -- ${command.join(' ')}`);
    const status = runNode(['dist/cli.cjs', ...command]);
    if (status !== 0) return status;
  }
  console.error('\nFor your own tracks, see: npm run -s streaklink -- link --help');
  return 0;
}

export async function start(args: string[]): Promise<number> {
  if (!hasDisplay()) return linkSampleNight();
  const runtime = await electronRuntime();
  announceFallback(runtime);
  await build(['app', 'window']);
  const { status } = spawnSync(runtime.executable, [...runtime.args, ROOT, ...args], {
    cwd: process.env.INIT_CWD,
    env: withoutNodeMode(process.env),
    stdio: 'inherit',
  });
  return status ?? 1;
}
