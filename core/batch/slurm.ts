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
const LIMITS = 'slurm-arrays.json';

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
      remedy:
        'Check the cluster and any --sbatch or --array-size options, then repeat the command. Finished tasks are kept.',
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

/** What a submission may choose. Whatever it leaves out is as in the last one. */
export interface Submission {
  sbatch?: string[] | undefined;
  /** The most tasks in one array. */
  arraySize?: number | undefined;
  /** The most tasks of one array that run at once; 0 for no limit. */
  throttle?: number | undefined;
}

type Remembered = Omit<Submission, 'sbatch'> & { clusters?: string[] };

function remembered<Value>(folder: ForecastFolder, name: string): Value | undefined {
  const file = join(folder.path, name);
  return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Value) : undefined;
}

/** From --clusters=a,b and its other spellings. */
function clustersIn(options: readonly string[]): string[] {
  return /(?:^| )(?:--clusters?[= ]|-M ?)(\S+)/.exec(options.join(' '))?.[1].split(',') ?? [];
}

const clusterOption = (clusters: readonly string[]): string[] =>
  clusters.length > 0
    ? [`--clusters=${clusters.includes('all') ? 'all' : [...new Set(clusters)].join(',')}`]
    : [];

/** Tasks that are waiting or running, on this cluster or on any that some were sent to. */
export function queuedTasks(folder: ForecastFolder): Set<number> {
  const prefix = jobPrefix(folder);
  const sentTo = [
    ...(remembered<Remembered>(folder, LIMITS)?.clusters ?? []),
    ...clustersIn(remembered<string[]>(folder, OPTIONS) ?? []),
  ];
  const queue = (...where: string[]): string[] =>
    slurm('squeue', [...where, '--noheader', '--array', '--all', '--format=%j %K'], folder).split('\n');
  const ours = [...queue(), ...clusterOption(sentTo).flatMap((option) => queue(option))]
    .filter((line) => line.startsWith(prefix))
    .map((line) => line.slice(prefix.length).split(' '));
  return new Set(ours.map(([first, index]) => Number(first) + Number(index)));
}

/** The site's own limit, where it is lower than Slurm's default and scontrol will tell it. */
function siteArraySize(options: readonly string[]): number {
  const args = [...clusterOption(clustersIn(options).slice(0, 1)), 'show', 'config'];
  const { stdout } = spawnSync('scontrol', args, { encoding: 'utf8' }) as { stdout?: string | null };
  const limits = Array.from(
    (stdout ?? '').matchAll(/(?:MaxArraySize *= *|max_array_tasks=)([1-9]\d*)/g),
    (match) => Number(match[1]),
  );
  return Math.min(ARRAY_SIZE, ...limits);
}

/** Returns the job numbers. */
export function submitTasks(folder: ForecastFolder, tasks: number[], chosen: Submission): string[] {
  const earlier = remembered<Remembered>(folder, LIMITS) ?? {};
  const {
    sbatch = remembered<string[]>(folder, OPTIONS) ?? [],
    arraySize = earlier.arraySize,
    throttle = earlier.throttle,
  } = chosen;
  const clusters = new Set(earlier.clusters);
  const size = arraySize ?? siteArraySize(sbatch);
  const firsts = new Set(tasks.map((task) => task - (task % size)));
  return [...firsts].map((first) => {
    const indices = tasks.map((task) => task - first).filter((index) => index >= 0 && index < size);
    const ours = [
      `--job-name=${jobPrefix(folder)}${first}`,
      `--array=${formatRanges(indices)}${throttle ? `%${throttle}` : ''}`,
    ];
    const args = ['--parsable', '--output=logs/%A_%a.log', ...sbatch, ...ours, SCRIPT, String(first)];
    const [job, cluster] = slurm('sbatch', args, folder).trim().split(';') as [string, string?];
    // A site may print its own cluster's name, and yet have no database by which --clusters could find it.
    if (cluster && (clustersIn(sbatch).length > 0 || process.env.SBATCH_CLUSTERS)) clusters.add(cluster);
    // Only what Slurm accepted is kept.
    writeWhole(join(folder.path, OPTIONS), `${JSON.stringify(sbatch)}\n`);
    writeWhole(
      join(folder.path, LIMITS),
      `${JSON.stringify({ arraySize, throttle, clusters: [...clusters] })}\n`,
    );
    return job;
  });
}
