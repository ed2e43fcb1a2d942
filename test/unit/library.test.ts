import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, runNode } from '../../build/checkout.mjs';
import { writeLibraryExample } from '../support/library-example';

test("the manual's example runs on the built library", () => {
  const folder = mkdtempSync(join(tmpdir(), 'streaklink-library-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const node = (...args: string[]) =>
    execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  expect(runNode(['build/tasks.ts', 'build', 'library'])).toBe(0);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/streaklink'), 'junction');
  writeLibraryExample(folder, 'example.mjs');

  node(join(ROOT, 'build/streaklink.mjs'), 'simulate', '--scene', 'sample', '--out', '.');
  const lines = node('example.mjs').trim().split('\n');
  expect(lines.filter((line) => /^\S+ and \S+: [01]\.\d{3}$/.test(line))).toHaveLength(5);
  const [, aKm] = /a = (\d+) ± \d+ km$/.exec(lines.at(-1));
  expect(Math.abs(Number(aKm) - 42_164)).toBeLessThan(5000);
});
