// Hands a forecast's tasks to Slurm as job arrays. Slurm does all the scheduling.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../formats/errors';
import { makeFolder, writeWhole } from '../workflows/files';
import { sha256 } from '../workflows/provenance';
import type { ForecastFolder } from './folder';

/** Slurm's default MaxArraySize allows no index above 1000, so a larger plan is several arrays. */
const ARRAY_SIZE = 1000;
const SCRIPT = 'task.sh';
const OPTIONS = 'sbatch-options.json';

/** Such as "0-3,7", as Slurm writes them. `numbers` ascend. */
export function formatRanges(numbers: number[]): string {
  const starts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const ends = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return starts.map((start, i) => (start === ends[i] ? start : `${start}-${ends[i]}`)).join(',');
}

const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** The queue is searched by name, so no list of job numbers has to be kept. */
const jobPrefix = (folder: ForecastFolder): string => `streaklink-${sha256(folder.path).slice(0, 10)}-`;

function slurm(program: 'sbatch' | 'squeue', args: string[], folder: ForecastFolder): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    cwd: folder.path,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (error) {
    throw new InputError(program, {
      cause: `It could not be started (${error.message}).`,
      remedy: "Run this on a cluster's login node, or leave out --slurm and --merge to run here.",
    });
  }
  if (status !== 0) {
    throw new InputError(folder.path, {
      cause: `${program} failed: ${stderr.trim()}\n`,
      remedy: 'Check the cluster and any --sbatch options, then repeat the command. Finished tasks are kept.',
    });
  }
  return stdout;
}

export const wasPreparedForSlurm = (folder: ForecastFolder): boolean => existsSync(join(folder.path, SCRIPT));

/** Writes the job script. `program` starts this Streaklink, and must do so on the nodes too. */
export function prepareForSlurm(folder: ForecastFolder, program: string[]): void {
  makeFolder(join(folder.path, 'logs'));
  const command = [...program, 'forecast', '--out', folder.path].map(shellWord).join(' ');
  const script = `#!/bin/sh\n# The argument is the number of the array's first task.\nexec ${command} --task "$(($1 + SLURM_ARRAY_TASK_ID))"\n`;
  writeWhole(join(folder.path, SCRIPT), script);
}

/** Tasks that are waiting or running. */
export function queuedTasks(folder: ForecastFolder): Set<number> {
  const prefix = jobPrefix(folder);
  const lines = slurm('squeue', ['--noheader', '--array', '--all', '--format=%j %K'], folder).split('\n');
  const ours = lines
    .filter((line) => line.startsWith(prefix))
    .map((line) => line.slice(prefix.length).split(' '));
  return new Set(ours.map(([first, index]) => Number(first) + Number(index)));
}

/** Returns the job numbers. Without new `options` for sbatch, those of the last submission are used again. */
export function submitTasks(folder: ForecastFolder, tasks: number[], options?: string[]): string[] {
  const optionsFile = join(folder.path, OPTIONS);
  const earlier = existsSync(optionsFile) ? (JSON.parse(readFileSync(optionsFile, 'utf8')) as string[]) : [];
  const firsts = new Set(tasks.map((task) => task - (task % ARRAY_SIZE)));
  return [...firsts].map((first) => {
    const indices = tasks.map((task) => task - first).filter((index) => index >= 0 && index < ARRAY_SIZE);
    const ours = [`--job-name=${jobPrefix(folder)}${first}`, `--array=${formatRanges(indices)}`];
    const args = [
      '--parsable',
      '--output=logs/%A_%a.log',
      ...(options ?? earlier),
      ...ours,
      SCRIPT,
      String(first),
    ];
    const job = slurm('sbatch', args, folder).trim().split(';')[0];
    // Only options that Slurm accepted are kept.
    if (options) writeWhole(optionsFile, `${JSON.stringify(options)}\n`);
    return job;
  });
}
