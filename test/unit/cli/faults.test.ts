// The command line on bad disks, with bad outputs, and with batches that are not all good.
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { workspace } from '../../support/workspace';
import { CLEAN, iso, POINTS } from '../formats/fixtures';

const { folder, path, program, rows, run, succeed, text, write } = workspace();
const LINK = ['link', 'night.csv', '--dynamics', 'two-body'];

/** `line` is a shell's, in which "$@" is the command. */
const inShell = (line: string, ...args: string[]) =>
  spawnSync('sh', ['-c', line, 'sh', process.execPath, program, ...args], { cwd: folder, encoding: 'utf8' });

beforeAll(() => {
  write('night.csv', CLEAN);
  succeed(...LINK, '--catalog', 'night.streaklink');
});

describe.skipIf(process.platform !== 'linux')('an output that cannot be written', () => {
  it.each(['2>/dev/full', '2>&-', '2>&1 | head -c 1', '>&-'])('does not end a run: %s', (redirection) => {
    const out = `out-${redirection.length}`;
    expect(inShell(`"$@" ${redirection}`, ...LINK, '--out', out).status).toBe(0);
    expect(rows(`${out}/objects.csv`)).toHaveLength(2);
  });

  it.each(['"$@" >/dev/full', 'ulimit -f 1; "$@" >cut.tdm'])(
    'is a failure in words where the result is lost: %s',
    (line) => {
      const { status, stderr } = inShell(line, 'convert', 'night.csv', '--to', 'tdm');
      expect([status, stderr]).toEqual([1, expect.stringContaining('Standard output could not be written')]);
      expect(stderr).not.toMatch(/\n\s+at /);
    },
  );
});

// A limit on the size of files stops SQLite where a full disk does: at the index of its log.
it.skipIf(process.platform !== 'linux')(
  'reads a catalogue on a full disk, and refuses edits in words',
  () => {
    const full = (...args: string[]) => inShell('ulimit -f 0; "$@"', 'catalog', ...args);
    const info = full('info', 'night.streaklink', '--json');
    expect([JSON.parse(info.stdout).tracks, info.stderr]).toEqual([
      2,
      expect.stringContaining('disk is full'),
    ]);
    expect(full('check', 'night.streaklink').status).toBe(0);
    expect(full('decide', 'night.streaklink', '--tracks', 'A,B', '--verdict', 'deferred')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/error: .*disk is full.*nothing was changed/),
    });
    succeed('catalog', 'check', 'night.streaklink');
  },
);

it.skipIf(process.platform === 'win32')('calls a read-only --out that, before any work', () => {
  mkdirSync(path('locked'), { mode: 0o555 });
  write('kept.csv', 'mine');
  chmodSync(path('kept.csv'), 0o444);
  chmodSync(folder, 0o777);
  // Permissions do not bind root, so the program runs as nobody, from a copy that nobody can read.
  copyFileSync(program, path('cli.cjs'));
  write('as-user.cjs', 'if (process.getuid() === 0) process.setuid(65534);');
  for (const [words, cause] of [
    ['link night.csv --out locked', /folder .*locked is read-only/],
    ['link night.csv --out locked/deeper/still', /folder .*locked is read-only/],
    ['convert night.csv --out kept.csv', /file is read-only/],
    ['catalog backup night.streaklink --out locked/copy', /folder .*locked is read-only/],
  ] as const) {
    const args = ['--require', './as-user.cjs', 'cli.cjs', ...words.split(' ')];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
    expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(cause)]]);
  }
  expect(text('kept.csv')).toBe('mine');
});

it('skips and lists all that can be skipped, and says which columns it used', () => {
  write('empty.csv', '');
  write('README.txt', 'Clouds all night.\n');
  write('elsewhere.csv', CLEAN.replaceAll('X05', 'DOME'));
  write('mixed.csv', `${CLEAN}C,${iso(POINTS[0].ms)},20,5,0.8,DOME\n`);
  write('sites.csv', 'site,lat_deg,lon_deg,height_m\nHILL,1,2,3\nDOME,north,2,3\n');
  const batch =
    'link empty.csv mixed.csv README.txt elsewhere.csv --sites sites.csv --dynamics two-body --out batch'.split(
      ' ',
    );
  expect([run(...batch).status, existsSync(path('batch'))]).toEqual([2, false]);
  const { stderr } = succeed(...batch, '--skip-bad-lines');
  expect(stderr.match(/(?<=^skipped: )[^:]+/gm)).toEqual([
    'sites.csv, line 3',
    'the whole of empty.csv',
    'mixed.csv, line 10',
    'the whole of README.txt',
    'the whole of elsewhere.csv',
  ]);
  expect(stderr).toMatch(
    /sites.csv: columns site=site, latitude=lat_deg.*mixed.csv: columns track=track_id, time=time/s,
  );
  const { tracks, skipped_files: skipped } = JSON.parse(text('batch/run.json'));
  expect([tracks, skipped.length]).toEqual([2, 3]);

  write('plot.png', '\x89PNG\r\n\x1a\n\0\0\0');
  write('cut.tdm', 'CCSDS_TDM_VERS = 2.0\nMETA_START\nTIME_SYSTEM = UTC\n');
  expect(succeed('convert', 'night.csv', 'plot.png', 'cut.tdm', '--skip-bad-lines').stderr).toMatch(
    /the whole of plot.png: .*binary.*\n.*the whole of cut.tdm.*cut short/,
  );

  // A file that asks a question is not one without observations.
  write('asks.csv', CLEAN.replace('sigma_arcsec', 'err').replaceAll('0.8,', '800,'));
  expect(run('convert', 'night.csv', 'asks.csv', '--skip-bad-lines').status).toBe(2);
  expect(run('convert', 'empty.csv', 'README.txt', '--skip-bad-lines').status).toBe(2);
});

it('warns of Earth orientation that covers no track, and does not claim it in run.json', () => {
  write('eop.csv', 'MJD,X,Y,UT1-UTC\n60000,0,0.3,0\n60001,0,0.3,0\n');
  expect(succeed(...LINK, '--eop', 'eop.csv', '--out', 'stale').stderr).toMatch(
    /warning: .*does not cover 2 of 2/,
  );
  const { earth_orientation: used, diagnostics } = JSON.parse(text('stale/run.json'));
  expect([used, diagnostics.warnings]).toEqual([
    false,
    expect.arrayContaining([expect.stringContaining('does not cover')]),
  ]);
});

it.each(['"A, 1", "B ""2"""', 'A\\, 1,B "2"'])(
  'takes identifiers that hold commas and quotes: %s',
  (names) => {
    write('commas.csv', CLEAN.replace(/^A/gm, '"A, 1"').replace(/^B/gm, '"B ""2"""'));
    const { stdout } = succeed(
      'compare',
      'commas.csv',
      '--tracks',
      names,
      '--dynamics',
      'two-body',
      '--json',
    );
    expect(JSON.parse(stdout).tracks).toEqual(['A, 1', 'B "2"']);
  },
);
