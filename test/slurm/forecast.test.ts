// A forecast on real Slurm: npm run test:slurm
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { workspace } from '../support/workspace';

const cluster = mkdtempSync(join(tmpdir(), 'streaklink-slurm-'));
const env = { SLURM_CONF: join(cluster, 'slurm.conf') };
const { path, text, run, write, succeed } = workspace(env);
const TIMEOUT_MS = 300_000;

const slurm = (program: string, ...args: string[]) =>
  execFileSync(program, args, { encoding: 'utf8', env: { ...process.env, ...env } }).trim();
const queue = () => slurm('squeue', '--noheader', '--array', '--format=%K').split('\n').filter(Boolean);
const queueEmpties = () => expect.poll(queue, { timeout: TIMEOUT_MS, interval: 500 }).toEqual([]);
const jobIn = (stderr: string) => /Slurm job (\d+)/.exec(stderr)![1];

beforeAll(
  () => void execFileSync('bash', ['build/slurm.sh', 'start', cluster], { stdio: 'inherit' }),
  TIMEOUT_MS,
);
afterAll(() => {
  execFileSync('bash', ['build/slurm.sh', 'stop', cluster], { stdio: 'inherit' });
  rmSync(cluster, { recursive: true });
});

test(
  'with one task killed and resubmitted, the table is that of the local run',
  { timeout: TIMEOUT_MS },
  async () => {
    // The folder's name must survive the job script's shell.
    const out = "on Slurm's $nodes";
    const plan = ['--exposures', '2', '--gaps', '10m,1h', '--trials', '2', '--debris', '10000'];
    const job = jobIn(
      succeed('forecast', '--out', out, ...plan, '--slurm', '--sbatch=--time=20', '--sbatch=--hold').stderr,
    );

    const early = run('forecast', '--out', out, '--merge');
    expect(early.stderr).toContain('Still queued or running: 0-3');
    expect(early.status).toBe(1);
    expect(queue()).toHaveLength(4);

    slurm('scontrol', 'release', job);
    const log = `${out}/logs/${job}_1.log`;
    await expect
      .poll(() => existsSync(path(log)) && text(log), { timeout: TIMEOUT_MS, interval: 20 })
      .toEqual(expect.stringContaining('Task 1 started'));
    slurm('scancel', '--signal=KILL', '--full', `${job}_1`);
    await queueEmpties();
    expect(readdirSync(path(`${out}/tasks`)).sort()).toEqual(['0.json', '2.json', '3.json']);
    const written = () => [0, 2, 3].map((task) => statSync(path(`${out}/tasks/${task}.json`)).mtimeMs);
    const before = written();

    expect(run('forecast', '--out', out, '--merge', '--no-resubmit').stderr).toContain(
      'Missing 1 of 4 tasks: 1',
    );
    expect(queue()).toEqual([]);
    const merge = run('forecast', '--out', out, '--merge');
    expect(merge.stderr).toContain('Submitted 1 task (1)');
    expect(merge.status).toBe(1);
    expect(existsSync(path(`${out}/forecast.csv`))).toBe(false);
    // The first submission's options hold for the second.
    expect(slurm('squeue', '--noheader', '--array', '--format=%K %l %r')).toMatch(/^1 20:00 JobHeld/);

    slurm('scontrol', 'release', jobIn(merge.stderr));
    await queueEmpties();
    succeed('forecast', '--out', out, '--merge');
    expect(written()).toEqual(before);

    succeed('forecast', '--out', 'local', ...plan);
    expect(text(`${out}/forecast.csv`)).toBe(text('local/forecast.csv'));
  },
);

test("a plan of more than Slurm's thousand tasks is split into arrays", { timeout: TIMEOUT_MS }, async () => {
  write('tiny.json', { blockColumns: 1, blockRows: 1, debris: 0, exposures: 2, revisitGapsMin: [10] });
  const { stderr } = succeed(
    'forecast',
    '--out',
    'big',
    '--settings',
    'tiny.json',
    '--trials',
    '1002',
    '--slurm',
    '--sbatch=--hold',
  );
  const [, first, second] = /Slurm job (\d+), (\d+)/.exec(stderr)!;
  expect(run('forecast', '--out', 'big', '--merge').stderr).toContain('Still queued or running: 0-1001');
  slurm('scancel', first);
  slurm('scontrol', 'release', second);
  await queueEmpties();
  expect(readdirSync(path('big/tasks')).sort()).toEqual(['1000.json', '1001.json']);
});

test("Slurm's own refusal is passed on", () => {
  const { status, stderr } = run(
    'forecast',
    '--out',
    'refused',
    '--trials',
    '1',
    '--slurm',
    '--sbatch=--partition=none',
  );
  expect(stderr).toMatch(/sbatch failed: .*invalid partition/i);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(status).toBe(2);
});

test('a chosen size and throttle reach Slurm', { timeout: TIMEOUT_MS }, async () => {
  const plan = ['--settings', 'tiny.json', '--trials', '5', '--array-size', '3', '--throttle', '1'];
  const { stderr } = succeed('forecast', '--out', 'slow', ...plan, '--slurm', '--sbatch=--hold');
  const jobs = /Slurm job (\d+), (\d+)/.exec(stderr)!.slice(1);
  expect(slurm('scontrol', 'show', 'job', jobs[0])).toContain('ArrayTaskId=0-2%1');
  expect(run('forecast', '--out', 'slow', '--merge').stderr).toContain('Still queued or running: 0-4');
  slurm('scontrol', 'release', jobs.join());
  await queueEmpties();
  succeed('forecast', '--out', 'slow', '--merge');
});
