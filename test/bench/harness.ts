// What a benchmark module is given. Each file of this folder named in run.ts default-exports
// `async (bench: Bench) => void` and reports one row for each figure.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

export interface Row {
  /** What was measured, on which data. */
  name: string;
  measured: string;
  target?: string;
  /** Left out where there is no target. */
  met?: boolean;
}

export interface Usage {
  cpuS: number;
  wallS: number;
  peakMb: number;
  stdout: string;
}

export class Bench {
  readonly rows: Row[] = [];

  constructor(private readonly root: string) {}

  report(row: Row): void {
    this.rows.push(row);
    const verdict = row.met === undefined ? '    ' : row.met ? 'ok  ' : 'MISS';
    console.log(`${verdict} ${row.name}: ${row.measured}${row.target ? `  [${row.target}]` : ''}`);
  }

  atMost(name: string, value: number, limit: number, unit = ''): void {
    this.report({
      name,
      measured: `${Number(value.toPrecision(4))}${unit}`,
      target: `≤ ${limit}${unit}`,
      met: value <= limit,
    });
  }

  atLeast(name: string, value: number, limit: number, unit = ''): void {
    this.report({
      name,
      measured: `${Number(value.toPrecision(4))}${unit}`,
      target: `≥ ${limit}${unit}`,
      met: value >= limit,
    });
  }

  skip(name: string, why: string): void {
    this.report({ name, measured: `skipped: ${why}` });
  }

  /** A new folder, removed when the benchmarks end. */
  folder(): string {
    return mkdtempSync(join(this.root, 'part-'));
  }

  /** Runs the built command line in a process of its own, start-up and all threads included. */
  streaklink(...args: string[]): Usage {
    const file = join(this.folder(), 'usage.json');
    const probe = pathToFileURL(resolve('test/bench/usage-probe.mjs')).href;
    const began = performance.now();
    const run = spawnSync(process.execPath, ['--import', probe, 'dist/cli.cjs', ...args], {
      env: { ...process.env, BENCH_USAGE_FILE: file },
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    const wallS = (performance.now() - began) / 1000;
    if (run.status !== 0)
      throw new Error(`streaklink ${args.join(' ')} ended with ${run.status}:\n${run.stderr}`);
    return { ...JSON.parse(readFileSync(file, 'utf8')), wallS, stdout: run.stdout };
  }
}
