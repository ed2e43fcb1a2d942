import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, expect } from 'vitest';

/** A temporary folder for one test file, in which the built command line is run. */
export function workspace(env: Record<string, string> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'streaklink-'));
  const program = resolve('dist/cli.cjs');
  beforeAll(() => expect(spawnSync(process.execPath, ['build/tasks.ts', 'build', 'cli']).status).toBe(0));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  const text = (name: string) => readFileSync(path(name), 'utf8');
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [program, ...args], {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, ...env },
    });
  return {
    folder,
    program,
    path,
    text,
    run,
    write: (name: string, contents: unknown) =>
      writeFileSync(path(name), typeof contents === 'string' ? contents : JSON.stringify(contents, null, 2)),
    rows: (name: string) => parse<Record<string, string>>(text(name), { columns: true }),
    succeed(...args: string[]) {
      const result = run(...args);
      expect(result.status, result.stderr).toBe(0);
      return result;
    },
  };
}
