// The built library, used as an installed package is.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { ROOT, runNode } from '../../../build/checkout.mjs';
import { libraryExamples } from '../../support/library-examples';
import { hasPythonModule, PYTHON } from '../../support/python';
import { workspace } from '../../support/workspace';

const { folder, path, program, write, succeed } = workspace();
const env = { ...process.env, PATH: [folder, process.env.PATH].join(delimiter) };
const start = (command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });

beforeAll(() => {
  expect(runNode(['build/tasks.ts', 'build', 'library'])).toBe(0);
  mkdirSync(path('node_modules'));
  symlinkSync(ROOT, path('node_modules/streaklink'), 'junction');
  writeFileSync(path('streaklink'), `#!/bin/sh\nexec '${process.execPath}' '${program}' "$@"\n`, {
    mode: 0o755,
  });
  succeed('simulate', '--scene', 'sample', '--out', '.');
});

for (const { name, code, output, isPython } of libraryExamples()) {
  it.skipIf(isPython && !hasPythonModule('csv'))(`runs the manual's ${name}`, () => {
    write(name, code);
    expect(start(isPython ? PYTHON : process.execPath, name)).toMatch(output);
  });
}

it("runs the first release's example as it was written", () => {
  copyFileSync(join(ROOT, 'test/fixtures/programs/release-0.1.mjs'), path('released.mjs'));
  expect(start(process.execPath, 'released.mjs')).toMatch(libraryExamples()[0].output);
});

it('loads SQLite only for catalogues, and throws one kind of error from both entries', () => {
  write(
    'entries.cjs',
    `const { InputError } = require('streaklink');
     const hasSqlite = () => Object.keys(require.cache).some((file) => file.includes('better-sqlite3'));
     const before = hasSqlite();
     try { require('streaklink/catalog').openCatalog('absent.streaklink'); }
     catch (error) { console.log(before, hasSqlite(), error instanceof InputError); }`,
  );
  expect(start(process.execPath, 'entries.cjs')).toBe('false true true\n');
});

it('links on several threads to the result of one', () => {
  write(
    'threads.cjs',
    `const { linkTracks, readTracks } = require('streaklink');
     let threads = 0;
     process.on('worker', () => threads++);
     readTracks({ name: 'night', bytes: require('node:fs').readFileSync('night/tracks.csv') }).then(async (read) => {
       const problem = { tracks: read.tracks.slice(0, 1000), settings: { dynamics: 'two-body', sweeps: 20 } };
       const [one, two] = [await linkTracks(problem), await linkTracks(problem, { jobs: 2 })];
       console.log(threads, one.links.length > 100, JSON.stringify(one.links) === JSON.stringify(two.links));
     });`,
  );
  succeed('simulate', '--out', 'night', '--dynamics', 'two-body', '--debris', '0');
  expect(start(process.execPath, 'threads.cjs')).toBe('1 true true\n');
});
