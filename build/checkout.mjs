// The little that must work before anything is installed: plain JavaScript, on Node 20 too.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withLock } from './lock.mjs';

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..');

/** The Node that package.json pins. */
export const PINNED_NODE = join(
  ROOT,
  'node_modules/node/bin',
  process.platform === 'win32' ? 'node.exe' : 'node',
);

/** @type {(path: string) => unknown} */
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** @returns {boolean} Whether each direct dependency is there, in the lock file's version. */
function isInstalled() {
  /** @typedef {{ version: string, dependencies?: object, devDependencies?: object }} Entry */
  const { packages } = /** @type {{ packages: Record<string, Entry> }} */ (
    readJson(join(ROOT, 'package-lock.json'))
  );
  const names = Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies });
  return (
    existsSync(PINNED_NODE) &&
    names.every((name) => {
      const manifest = join(ROOT, 'node_modules', name, 'package.json');
      if (!existsSync(manifest)) return false;
      return /** @type {Entry} */ (readJson(manifest)).version === packages[`node_modules/${name}`].version;
    })
  );
}

/**
 * Runs npm with its output on standard error, which leaves standard output to results.
 * @param {string[]} args
 * @param {string} cwd
 * @returns {boolean} Whether it succeeded.
 */
export function npm(args, cwd) {
  // On Windows npm is a batch file, which only a shell can start.
  return (
    spawnSync('npm', args, { cwd, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' }).status === 0
  );
}

/** @returns {Promise<void>} */
export async function installDependencies() {
  if (isInstalled()) return;
  await withLock(join(ROOT, 'node_modules'), () => {
    if (isInstalled()) return;
    console.error('Installing the dependencies. This is done once, and takes a minute or so.');
    // The flags undo settings that an outer npm command or NODE_ENV would pass down.
    const flags = ['--include=dev', '--global=false', '--dry-run=false', '--loglevel=error'];
    if (npm(['ci', '--prefix', '.', ...flags], ROOT) && isInstalled()) return;
    console.error(
      'The dependencies could not be installed. Run "npm ci", with install scripts allowed, to see why.',
    );
    process.exit(1);
  });
}

/**
 * Runs a script on the pinned Node, which its children then find first on the path.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {number} The exit status.
 */
export function runNode(args, options = {}) {
  const PATH = [dirname(PINNED_NODE), process.env.PATH].join(delimiter);
  const env = { ...process.env, ...options.env, PATH };
  return spawnSync(PINNED_NODE, args, { cwd: ROOT, stdio: 'inherit', ...options, env }).status ?? 1;
}
