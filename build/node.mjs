// The Node that the checkout's own tools run on: the system's where it is new enough, and else one from the
// registry. That one lies outside node_modules, which Windows could not replace while it runs.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'streaklink');

const MAJOR = 24;
/** The version that is tested, and failing that any other: no registry has every version for every system. */
const VERSIONS = ['24.21.0', String(MAJOR)];

/** @typedef {{ version: string, execPath: string, platform: string, arch: string, cache: string }} System */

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

/** @type {(system: System) => string} As the `node` package names its builds. */
function packageFor({ platform, arch }) {
  if (platform === 'win32') return `node-win-${arch === 'ia32' ? 'x86' : arch}`;
  return `${platform === 'darwin' && arch === 'arm64' ? 'node-bin' : 'node'}-${platform}-${arch}`;
}

/** @type {(system: System, executable: string, install: typeof npm) => void} */
function fetchNode(system, executable, install) {
  console.error(`This is Node ${system.version}. Fetching Node ${MAJOR} for the project's own use, once.`);
  mkdirSync(dirname(executable), { recursive: true });
  const scratch = mkdtempSync(join(system.cache, 'fetching-'));
  const name = packageFor(system);
  const fetched = join(
    scratch,
    'node_modules',
    name,
    'bin',
    system.platform === 'win32' ? 'node.exe' : 'node',
  );
  const flags = [
    '--prefix',
    '.',
    '--global=false',
    '--dry-run=false',
    '--ignore-scripts',
    '--loglevel=silent',
  ];
  try {
    writeFileSync(join(scratch, 'package.json'), '{}');
    /** @type {(version: string) => boolean} */
    const works = (version) =>
      install(['install', ...flags, `${name}@${version}`], scratch) &&
      spawnSync(fetched, ['--version']).status === 0;
    // Another command may have fetched it meanwhile, and be running it.
    if (VERSIONS.some(works) && !existsSync(executable)) renameSync(fetched, executable);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/**
 * @param {System} system
 * @param {typeof npm} install
 * @returns {string | undefined} Undefined where there is none to be had.
 */
export function chooseNode(system, install) {
  const [major, minor] = system.version.split('.').map(Number);
  if (major >= MAJOR) return system.execPath;
  const executable = join(
    system.cache,
    `${packageFor(system)}-${MAJOR}`,
    system.platform === 'win32' ? 'node.exe' : 'node',
  );
  try {
    if (!existsSync(executable)) fetchNode(system, executable, install);
  } catch (error) {
    console.error(`It could not be kept in ${system.cache}: ${/** @type {Error} */ (error).message}`);
  }
  if (existsSync(executable)) return executable;
  // These run TypeScript and load SQLite too.
  return (major === 22 && minor >= 18) || (major === 23 && minor >= 6) ? system.execPath : undefined;
}

/** @type {string | undefined} */
let chosen;

/** @returns {string | undefined} */
export function availableNode() {
  const { execPath, platform, arch } = process;
  return (chosen ??= chooseNode(
    { version: process.versions.node, execPath, platform, arch, cache: CACHE },
    npm,
  ));
}

/** @returns {string} */
export function projectNode() {
  const node = availableNode();
  if (node) return node;
  console.error(
    `No Node ${MAJOR} could be fetched for this system. Install it from nodejs.org, and try again.`,
  );
  return process.exit(1);
}
