// The built command line, in processes of its own.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { writeTracksCsv } from '../../../core/formats/index';
import { smallNight } from '../../support/catalogue';

const PROGRAM = resolve('dist/cli.cjs');
const folder = mkdtempSync(join(tmpdir(), 'streaklink-'));
const night = smallNight();

const streaklink = (...args: string[]) =>
  spawnSync(process.execPath, [PROGRAM, ...args], { cwd: folder, encoding: 'utf8' });
const LINK = ['link', '--dynamics', 'two-body', '--jobs', '1'];
const text = (path: string) => readFileSync(join(folder, path), 'utf8');
const rows = (path: string) => parse<Record<string, string>>(text(path), { columns: true });

function succeed(...args: string[]) {
  const run = streaklink(...args);
  expect(run.status, run.stderr).toBe(0);
  return run;
}

let sure: string;

beforeAll(() => {
  expect(spawnSync(process.execPath, ['build/tasks.ts', 'build', 'cli']).status).toBe(0);
  writeFileSync(join(folder, 'night.csv'), writeTracksCsv(night));
  expect(succeed(...LINK, 'night.csv', '--out', 'plain').stdout).toBe('');
  const link = rows('plain/links.csv').find(({ probability }) => Number(probability) > 0.999)!;
  sure = `${link.track_a},${link.track_b}`;
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe('link', () => {
  it('writes every track once, the links, the orbits and the record of the run', () => {
    const objects = rows('plain/objects.csv');
    expect(objects.map(({ track_id }) => track_id).sort()).toEqual(night.map(({ id }) => id).sort());
    const [first, second] = sure
      .split(',')
      .map((id) => objects.find(({ track_id }) => track_id === id)!.object_id);
    expect(first).toBe(second);
    expect(text('plain/links.csv')).toMatch(/^track_a,track_b,probability,/);
    expect(
      Math.min(...rows('plain/links.csv').map(({ probability }) => Number(probability))),
    ).toBeGreaterThanOrEqual(0.001);
    expect(
      Number(rows('plain/orbits.csv').find(({ object_id }) => object_id === first)!.a_km),
    ).toBeGreaterThan(6378);
    expect(JSON.parse(text('plain/run.json'))).toMatchObject({ tracks: night.length, settings: { seed: 1 } });
  });

  it('gives the same links with two jobs', () => {
    succeed(...LINK, 'night.csv', '--out', 'two', '--jobs', '2');
    expect(text('two/links.csv')).toBe(text('plain/links.csv'));
  });

  it('with a catalogue, runs once for a repeated command, and obeys a decision', () => {
    const command = [...LINK, 'night.csv', '--catalog', 'a.streaklink', '--out', 'stored'];
    succeed(...command);
    expect(text('stored/links.csv')).toBe(text('plain/links.csv'));
    expect(text('stored/objects.csv')).toBe(text('plain/objects.csv'));
    rmSync(join(folder, 'stored'), { recursive: true });
    expect(succeed(...command).stderr).toContain('Nothing has changed since run 1');
    expect(text('stored/links.csv')).toBe(text('plain/links.csv'));

    const decide = ['catalog', 'decide', 'a.streaklink', '--tracks', sure, '--verdict'];
    succeed(...decide, 'rejected');
    expect(streaklink(...decide, 'accepted')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--replace'),
    });
    succeed(...command);
    expect(text('stored/links.csv')).not.toContain(sure);
    expect(JSON.parse(succeed('catalog', 'info', 'a.streaklink', '--json').stdout)).toMatchObject({
      tracks: night.length,
      rejected: 1,
      current_run: 2,
    });
  });

  it.each([[[]], [['--catalog', 'killed.streaklink']]])(
    'ends with the same links after a kill %j',
    async (extra) => {
      const out = `killed-${extra.length}`;
      const command = [...LINK, 'night.csv', '--out', out, ...extra];
      const child = spawn(process.execPath, [PROGRAM, ...command], { cwd: folder });
      child.stderr.on('data', (chunk) => /^ *[4-9]\d%/m.test(String(chunk)) && child.kill('SIGKILL'));
      await once(child, 'close');
      succeed(...command);
      expect(text(`${out}/links.csv`)).toBe(text('plain/links.csv'));
      expect(existsSync(join(folder, out, 'checkpoint.bin'))).toBe(false);
    },
  );

  it('names the file and line of bad input, and makes no catalogue', () => {
    const lines = text('night.csv').split('\n');
    writeFileSync(
      join(folder, 'bad.csv'),
      lines.with(4, lines[4].replace(/\d{4}-\d\d-\d\d/, '2025-13-45')).join('\n'),
    );
    const { status, stderr } = streaklink(
      ...LINK,
      'night.csv',
      'bad.csv',
      '--catalog',
      'b.streaklink',
      '--out',
      'bad',
    );
    expect({ status, stderr }).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('bad.csv, line 5'),
    });
    expect(existsSync(join(folder, 'b.streaklink'))).toBe(false);
  });
});

describe('compare', () => {
  const compare = (tracks: string, ...more: string[]) =>
    JSON.parse(
      succeed('compare', 'night.csv', '--dynamics', 'two-body', '--json', '--tracks', tracks, ...more).stdout,
    );

  it('turns the Bayes factor and the prior odds into a probability', () => {
    const { ln_bayes_factor, prior_odds } = compare(sure);
    expect(prior_odds).toBe(1 / 20000);
    expect(ln_bayes_factor).toBeGreaterThan(5);
    expect(compare(sure, '--prior-odds', String(3 * Math.exp(-ln_bayes_factor))).probability).toBeCloseTo(
      0.75,
      6,
    );
  });

  it('gives null where no orbit fits', () => {
    expect(compare(`${night[0].id},${night[1].id}`)).toMatchObject({ ln_bayes_factor: null, probability: 0 });
  });
});

it('orbit writes as many samples as were asked for', () => {
  succeed(
    'orbit',
    'night.csv',
    '--dynamics',
    'two-body',
    '--tracks',
    sure,
    '--samples',
    '123',
    '--out',
    'samples.csv',
  );
  const samples = rows('samples.csv');
  expect(samples).toHaveLength(123);
  for (const { a_km, e, i_deg } of samples)
    expect([+a_km > 6378, +e < 1, +i_deg >= 0]).toEqual([true, true, true]);
});

it.each([
  [['link', 'night.csv'], /--out/],
  [['link', 'missing.csv', '--out', 'x'], /missing.csv: There is no such file/],
  [['link', 'night.csv', '--out', 'x', '--seed', 'many'], /whole number/],
  [['link', 'night.csv', '--out', 'night.csv'], /not a folder/],
  [['link', 'night.csv', '--out', 'x', '--catalog', 'night.csv'], /not a Streaklink catalogue/],
  [['compare', 'night.csv', '--tracks', 'A,B'], /no track named "A"/],
  [['lnk'], /Did you mean link/],
])('ends %j with status 2', (args, message) => {
  expect(streaklink(...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
