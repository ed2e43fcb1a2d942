// Installs the package outside the checkout, as a user would, and uses it on Node 20 and Node 24.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { ROOT } from '../../build/checkout.mjs';
import { TSC } from '../../build/tools';
import { libraryExamples } from '../support/library-examples';
import { PYTHON } from '../support/python';

const NODE_24 = process.execPath;

/** A user's shell: none of the settings that npm hands to this test, and nothing of the checkout on the path. */
function shellWith(node: string) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD|NODE$)/.test(name));
  const path = process.env.PATH.split(delimiter).filter((folder) => !folder.startsWith(ROOT));
  return {
    ...Object.fromEntries(inherited),
    PATH: [dirname(node), join(folder, 'node_modules/.bin'), ...path].join(delimiter),
  };
}

let folder: string;
let node20: string;

function run(node: string, command: string, ...args: string[]) {
  const result = spawnSync(command, args, { cwd: folder, env: shellWith(node), encoding: 'utf8' });
  expect(result.status, `${command} ${args.join(' ')}\n${result.stdout}${result.stderr}`).toBe(0);
  return result.stdout;
}

test.beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'streaklink-user-'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  node20 = run(NODE_24, 'npx', '--yes', '--package=node@20', '--', 'node', '-p', 'process.execPath').trim();
});

test.afterEach(() => rmSync(folder, { recursive: true, force: true }));

const SOURCES = {
  'npm pack': () => {
    execFileSync('npm', ['pack', '--pack-destination', folder], {
      cwd: ROOT,
      env: shellWith(node20),
      stdio: 'pipe',
    });
    return `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`;
  },
  // Holds what is committed, and not the working tree.
  'a git URL': () => `git+${pathToFileURL(ROOT)}`,
};

for (const [source, locate] of Object.entries(SOURCES)) {
  test(`installed from ${source}, the command and the library work without Electron`, () => {
    run(node20, 'npm', 'install', locate());
    const installed = readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'));
    expect(installed).toEqual(['better-sqlite3', 'node-addon-api', 'streaklink']);

    const streaklink = join(folder, 'node_modules/.bin/streaklink');
    run(node20, streaklink, 'simulate', '--scene', 'sample', '--out', '.');
    const examples = libraryExamples();
    for (const { name, code } of examples) writeFileSync(join(folder, name), code);
    for (const [name, node] of Object.entries({ node20, node24: NODE_24 })) {
      const link = ['link', 'tracks.csv', '--dynamics', 'two-body', '--jobs', '2'];
      run(node, streaklink, ...link, '--out', name);
      run(node, streaklink, ...link, '--out', `${name}-stored`, '--catalog', `${name}.streaklink`);
      expect(existsSync(join(folder, `${name}.streaklink`))).toBe(true);
      for (const out of [name, `${name}-stored`]) {
        expect(readFileSync(join(folder, out, 'links.csv'), 'utf8').split('\n').length).toBeGreaterThan(20);
      }
      for (const example of examples.filter(({ needsCatalog }) => node === NODE_24 || !needsCatalog))
        expect(run(node, example.isPython ? PYTHON : node, example.name)).toMatch(example.output);
    }

    const tooOld = spawnSync(node20, [examples.find(({ needsCatalog }) => needsCatalog).name], {
      cwd: folder,
      encoding: 'utf8',
    });
    expect(tooOld).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Catalogues need Node 22.14'),
    });

    // The examples are typed too, and a wrong use is caught.
    const typed = examples
      .filter(({ isPython }) => !isPython)
      .map(({ name, code }) => {
        writeFileSync(join(folder, `${name}.mts`), code);
        return `${name}.mts`;
      });
    const misuse =
      "import { linkTracks } from 'streaklink';\n// @ts-expect-error\nlinkTracks({ tracks: 7 });\n";
    writeFileSync(join(folder, 'misuse.mts'), misuse);
    const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
    const strictly = ['--noEmit', '--strict', '--module', 'nodenext', ...types];
    run(NODE_24, NODE_24, join(ROOT, TSC), ...strictly, ...typed, 'misuse.mts');
  });
}

test('installed globally from a git URL, the command is there and works', () => {
  run(node20, 'npm', 'install', '--global', '--prefix', join(folder, 'global'), SOURCES['a git URL']());
  const streaklink = join(folder, 'global/bin/streaklink');
  run(node20, streaklink, 'simulate', '--scene', 'sample', '--out', '.');
  expect(existsSync(join(folder, 'tracks.csv'))).toBe(true);
});
