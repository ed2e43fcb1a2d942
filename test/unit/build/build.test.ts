import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../../build/checkout.mjs';
import { withLock } from '../../../build/lock.mjs';

function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'streaklink-build-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('the lock file pins every package by its hash, and names no registry', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const installed = Object.entries(packages).filter(([path, { inBundle }]) => path && !inBundle);
  expect(installed.length).toBeGreaterThan(100);
  expect(installed.filter(([, { resolved, integrity }]) => resolved || !integrity)).toEqual([]);
});

test('a build is stale once an input changes, an output goes, or an edit overlapped it', async () => {
  // The stamps belong to the checkout that their script lies in.
  const folder = scratchFolder();
  mkdirSync(join(folder, 'build'));
  for (const name of ['stamps', 'checkout', 'lock', 'node']) {
    cpSync(join(ROOT, `build/${name}.mjs`), join(folder, `build/${name}.mjs`));
  }
  const { isFresh, writeStamp } = await import(pathToFileURL(join(folder, 'build/stamps.mjs')).href);
  const build = (startedMs = Infinity) => {
    for (const name of ['in', 'out']) writeFileSync(join(folder, name), name);
    writeStamp('target', { inputs: ['in'], outputs: ['out'], startedMs });
    return isFresh('target');
  };

  expect(isFresh('target')).toBe(false);
  expect(build()).toBe(true);
  utimesSync(join(folder, 'in'), 1, 1);
  expect(isFresh('target')).toBe(false);
  expect(build()).toBe(true);
  rmSync(join(folder, 'out'));
  expect(isFresh('target')).toBe(false);
  expect(build(0)).toBe(false);
});

test('work under one lock takes turns, even after its holder was killed', async () => {
  const path = scratchFolder();
  const script = `
    const { withLock } = await import(process.argv[1]);
    await withLock(process.argv[2], () => process.exit(7));`;
  const lockUrl = pathToFileURL(join(ROOT, 'build/lock.mjs')).href;
  expect(spawnSync(process.execPath, ['--input-type=module', '-e', script, lockUrl, path]).status).toBe(7);

  const steps = [];
  const work = async () => {
    steps.push('begin');
    await sleep(150);
    steps.push('end');
  };
  await Promise.all([withLock(path, work), withLock(path, work)]);
  expect(steps).toEqual(['begin', 'end', 'begin', 'end']);
});
