// Kills the program at random moments, and checks that nothing acknowledged is lost. Takes some minutes:
//   npm run -s build -- cli && npm run -s script -- test/soak/kill.ts [KILLS]
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { checkCatalog } from '../../core/catalog/file/check';
import { openCatalog } from '../../core/catalog/file/open';
import { writeTracksCsv } from '../../core/formats/index';
import { Random } from '../../core/inference/random';
import { sampleNight } from '../../core/survey/scenes';
import { redo, undo } from '../../core/workflows/deciding/edits';
import { importAndLink, smallNight } from '../support/catalogue';
import { stateOf } from './state';

const kills = Number(process.argv[2] ?? 100);
const random = new Random(1, 'kill');
const folder = mkdtempSync(join(tmpdir(), 'streaklink-kill-'));

/** The delay counts from when `lines` lines have been printed. */
async function runAndKill(args: string[], delayMs: number, lines = 0) {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const seen = { stdout: '', stderr: '' };
  let timer: NodeJS.Timeout | undefined;
  const arm = () => (timer ??= setTimeout(() => child.kill('SIGKILL'), delayMs));
  if (lines === 0) arm();
  child.stdout.on('data', (chunk) => (seen.stdout += chunk).split('\n').length > lines && arm());
  child.stderr.on('data', (chunk) => (seen.stderr += chunk));
  const [status, signal] = await once(child, 'close');
  clearTimeout(timer);
  assert(signal === 'SIGKILL' || status === 0, seen.stderr);
  return { ...seen, killed: signal === 'SIGKILL' };
}

async function killEditors() {
  const path = join(folder, 'edited.streaklink');
  const first = openCatalog(path, { create: true });
  await importAndLink(first, smallNight());
  first.close();
  let acknowledged = 0;
  for (let kill = 1; kill <= kills; kill++) {
    const editor = [...process.execArgv, 'test/soak/editor.ts', path, String(kill)];
    const lines = (await runAndKill(editor, 200 * random.uniform(), 4)).stdout.split('\n').slice(0, -1);
    const last = JSON.parse(lines.at(-1)!);
    acknowledged += lines.length - 1;
    const catalog = openCatalog(path);
    checkCatalog(catalog);
    // The one edit that was under way may have been stored without being acknowledged.
    const { depth } = stateOf(catalog);
    if (depth !== last.depth) (depth > last.depth ? undo : redo)(catalog);
    assert.deepEqual(stateOf(catalog), last, `kill ${kill} lost an edit`);
    if (kill % 10 === 0) while (undo(catalog).status === 'done');
    catalog.close();
  }
  console.log(`${kills} kills while editing: ${acknowledged} edits acknowledged, none lost.`);
}

async function killRuns() {
  // A copy, so that a build in the meantime cannot change the program between two trials.
  const program = join(folder, 'cli.cjs');
  copyFileSync('dist/cli.cjs', program);
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  const tracks = join(folder, 'night.csv');
  writeFileSync(tracks, writeTracksCsv(sampleNight().tracks));
  const link = (name: string, delayMs: number) => {
    const out = join(folder, name);
    const args = ['link', tracks, '--jobs', '1', '--catalog', `${out}.streaklink`, '--out', out];
    return runAndKill([program, ...args], delayMs);
  };
  const links = (name: string) => readFileSync(join(folder, name, 'links.csv'), 'utf8');
  const beganMs = performance.now();
  await link('undisturbed', 1e9);
  const wholeMs = performance.now() - beganMs;
  let [killed, resumed, trial] = [0, 0, 0];
  while (killed < kills / 5) {
    const name = `trial-${++trial}`;
    for (let attempt = 0; ; attempt++) {
      const run = await link(name, attempt < 4 ? wholeMs * random.uniform() : 1e9);
      resumed += Number(run.stderr.includes('Resuming'));
      if (!run.killed) break;
      killed++;
      if (!existsSync(join(folder, `${name}.streaklink`))) continue;
      const catalog = openCatalog(join(folder, `${name}.streaklink`), { create: true });
      checkCatalog(catalog);
      catalog.close();
    }
    assert(links(name) === links('undisturbed'), `${name} ended with other links`);
  }
  console.log(
    `${killed} kills while linking, ${resumed} resumptions: all ${trial} runs ended with the same links.`,
  );
}

try {
  await killRuns();
  await killEditors();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
