// The built command line, in processes of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { DAY_S } from '../../../core/astro/constants';
import { writeTracksCsv } from '../../../core/formats/index';
import { Random } from '../../../core/inference/random';
import { smallNight } from '../../support/catalogue';
import { cataloguedNight } from '../../support/catalogued-night';
import { burn, observe, orbitOverhead } from '../../support/mock-tracks';
import { workspace } from '../../support/workspace';

const { folder, program, path, text, rows, write, succeed, run: streaklink } = workspace();
const night = smallNight();
const LINK = ['link', '--dynamics', 'two-body', '--jobs', '1'];

let sure: string;

beforeAll(() => {
  write('night.csv', writeTracksCsv(night));
  expect(succeed(...LINK, 'night.csv', '--out', 'plain').stdout).toBe('');
  const link = rows('plain/links.csv').find(({ probability }) => Number(probability) > 0.999)!;
  sure = `${link.track_a},${link.track_b}`;
});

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
    rmSync(path('stored'), { recursive: true });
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
      const child = spawn(process.execPath, [program, ...command], { cwd: folder });
      child.stderr.on('data', (chunk) => /^ *[4-9]\d%/m.test(String(chunk)) && child.kill('SIGKILL'));
      await once(child, 'close');
      succeed(...command);
      expect(text(`${out}/links.csv`)).toBe(text('plain/links.csv'));
      expect(existsSync(path(`${out}/checkpoint.bin`))).toBe(false);
    },
  );

  it('with a catalogue needs no folder of results, and says which options cannot apply to it', () => {
    const { stderr } = succeed(...LINK, '--catalog', 'a.streaklink');
    expect(stderr).toMatch(new RegExp(`Run 2, of ${night.length} tracks: \\d+ linked objects`));
    const compared = succeed('compare', '--catalog', 'a.streaklink', '--tracks', sure, '--sigma', '9');
    expect(compared.stderr).toContain('--sigma is not used');
  });

  it('names objects from every file of known ones', () => {
    const { tracks, tle } = cataloguedNight(4);
    const lines = tle.split('\n');
    write('known.csv', writeTracksCsv(tracks));
    write('first.tle', lines.slice(0, 3).join('\n'));
    write('second.tle', lines.slice(3).join('\n'));
    succeed(...LINK, 'known.csv', '--known', 'first.tle', '--known', 'second.tle', '--out', 'named');
    expect(new Set(rows('named/objects.csv').map((row) => row.known_id))).toEqual(
      new Set(['40000', '40002', '']),
    );
    const known = ['--known', 'first.tle', '--known', 'second.tle', '--dynamics', 'two-body'];
    const { stdout } = succeed(
      'export',
      'oem',
      'known.csv',
      '--tracks',
      'T0v0,T0v1',
      ...known,
      '--days',
      '1/24',
    );
    expect(stdout).toContain('OBJECT_NAME = DRIFTER 40000');
  });

  it('names the file and line of bad input, and makes no catalogue', () => {
    const lines = text('night.csv').split('\n');
    write('bad.csv', lines.with(4, lines[4].replace(/\d{4}-\d\d-\d\d/, '2025-13-45')).join('\n'));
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
    expect(existsSync(path('b.streaklink'))).toBe(false);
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

  it('does not let a sure pair vouch for a doubtful third track', () => {
    const looking = { random: new Random(5), sigmaArcsec: 4 };
    const [a, b, c] = observe(orbitOverhead({ iDeg: 9 }), [0, 60, 4 * 3600], looking);
    write('three.csv', writeTracksCsv([a, b, c]));
    const weigh = (tracks: typeof night, ...more: string[]) =>
      succeed(
        'compare',
        'three.csv',
        '--dynamics',
        'two-body',
        '--json',
        '--tracks',
        tracks.map(({ id }) => id).join(),
        ...more,
      );
    const lnPair = JSON.parse(weigh([a, b]).stdout).ln_bayes_factor;
    const { stdout, stderr } = weigh([a, b, c], '--prior-odds', '1e-8');
    const { probability, ln_bayes_factor, weakest_join } = JSON.parse(stdout);
    expect(probability).toBeGreaterThan(0.99);
    expect(weakest_join.tracks).toEqual([c.id]);
    expect(Math.abs(weakest_join.ln_bayes_factor - (ln_bayes_factor - lnPair))).toBeLessThan(0.3);
    expect(weakest_join.probability).toBeLessThan(0.5);
    expect(stderr).toContain(`Less sure is ${c.id} with the others`);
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

it('orbit says when its samples hold only after a manoeuvre', () => {
  const looking = { random: new Random(8), dynamics: 'perturbed' } as const;
  const visits = (day: number) => [0, 2, 4, 6].map((hours) => day * DAY_S + 3600 * hours);
  const tracks = [
    ...observe(orbitOverhead(), [0, 1].flatMap(visits), looking),
    ...observe(burn(orbitOverhead(), 1.6 * DAY_S, 0.15), [2, 3].flatMap(visits), looking),
  ];
  write('burn.csv', writeTracksCsv(tracks));
  const names = tracks.map(({ id }) => id).join();
  expect(succeed('orbit', 'burn.csv', '--tracks', names, '--samples', '5').stderr).toMatch(
    /manoeuvre is assumed in the gap around 2025-06-02T/,
  );
});

it('writes over no file that it reads, and over no tracks but its own', () => {
  const original = text('night.csv');
  mkdirSync(path('mine'));
  write('mine/tracks.csv', original);
  write('mine/objects.csv', original);
  // Windows gives symbolic links only to administrators and developers.
  (process.platform === 'win32' ? linkSync : symlinkSync)(path('night.csv'), path('alias.csv'));
  for (const words of [
    `orbit night.csv --tracks ${sure} --out alias.csv`,
    'convert night.csv --out ./night.csv',
    'link mine/objects.csv --out mine',
    'simulate --scene sample --out mine',
    'case-study --out mine',
  ]) {
    expect(streaklink(...words.split(' ')), words).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/write over|written over/),
    });
  }
  expect(['night.csv', 'mine/tracks.csv', 'mine/objects.csv'].map(text)).toEqual(Array(3).fill(original));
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
