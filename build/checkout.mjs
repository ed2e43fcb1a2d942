// The little that must work before anything is installed: plain JavaScript, on Node 20 too.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withLock } from './lock.mjs';
import { availableNode, npm, projectNode } from './node.mjs';

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..');

/** @type {(path: string) => unknown} */
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** @returns {boolean} Whether each direct dependency is there, in the lock file's version. */
function isInstalled() {
  /** @typedef {{ version: string, dependencies?: object, devDependencies?: object }} Entry */
  const { packages } = /** @type {{ packages: Record<string, Entry> }} */ (
    readJson(join(ROOT, 'package-lock.json'))
  );
  const names = Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies });
  return names.every((name) => {
    const manifest = join(ROOT, 'node_modules', name, 'package.json');
    if (!existsSync(manifest)) return false;
    return /** @type {Entry} */ (readJson(manifest)).version === packages[`node_modules/${name}`].version;
  });
}

/**
 * npm and npx look in node_modules/.bin first, so with this link a tool that they start gets the newer Node too.
 * Windows gives no links to ordinary users.
 * @returns {void}
 */
export function linkNode() {
  const link = join(ROOT, 'node_modules/.bin/node');
  if (process.platform === 'win32' || existsSync(link) || !existsSync(dirname(link))) return;
  const node = availableNode();
  if (!node || node === process.execPath) return;
  rmSync(link, { force: true });
  symlinkSync(node, link);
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
    console.error('The dependencies could not be installed. Run "npm ci" to see why.');
    process.exit(1);
  });
}

/**
 * Runs a script on the project's Node, which its children then find first on the path.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {number} The exit status.
 */
export function runNode(args, options = {}) {
  const node = projectNode();
  const PATH = [dirname(node), process.env.PATH].join(delimiter);
  // Windows spells it Path, and would be handed both.
  const inherited = Object.entries({ ...process.env, ...options.env }).filter(
    ([name]) => name.toUpperCase() !== 'PATH',
  );
  const env = { ...Object.fromEntries(inherited), PATH };
  return spawnSync(node, args, { cwd: ROOT, stdio: 'inherit', ...options, env }).status ?? 1;
}
