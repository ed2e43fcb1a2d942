// What Electron needs from a Linux system: shared libraries, a font, and for tests a virtual display.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

/** By their Debian names. */
export const WINDOW_PACKAGES = [
  'libgtk-3-0',
  'libnss3',
  'libasound2',
  'libgbm1',
  'libxss1',
  'libxtst6',
  'fonts-dejavu-core',
];

export const isRoot = process.getuid?.() === 0;

/** Something that a task needs cannot be had here. The message says how to get it. */
export class Unavailable extends Error {}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

const hasCommand = (name: string): boolean => spawnSync('sh', ['-c', `command -v ${name}`]).status === 0;

/** Since Debian 13 and Ubuntu 24.04 some libraries go by a name that ends in t64. */
function currentName(name: string): string {
  return spawnSync('apt-cache', ['show', `${name}t64`]).status === 0 ? `${name}t64` : name;
}

/** Installs as root on a system with apt, and otherwise says what to run. */
function provide(what: string, packages: string[], isThere: () => boolean): void {
  if (process.platform !== 'linux' || isThere()) return;
  if (isRoot && hasCommand('apt-get')) {
    console.error(`Installing ${what}.`);
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    const apt = (...args: string[]): unknown =>
      spawnSync('apt-get', ['-qq', '-o', 'DPkg::Lock::Timeout=300', ...args], {
        env,
        stdio: ['ignore', 'ignore', 2],
      });
    apt('update');
    apt('install', '-y', '--no-install-recommends', ...packages.map(currentName));
    if (isThere()) return;
  }
  const line = `sudo apt-get install ${packages.map(currentName).join(' ')}`;
  throw new Unavailable(`This machine lacks ${what}. On Debian or Ubuntu, run:\n  ${line}`);
}

export function provideLibraries(executable: string): void {
  const areThere = (): boolean => !spawnSync('ldd', [executable]).stdout?.includes('not found');
  provide("the window's system libraries", WINDOW_PACKAGES, areThere);
}

export function provideVirtualDisplay(): void {
  provide('a virtual display for the window tests', ['xvfb', 'xauth'], () => hasCommand('Xvfb'));
}

export function provideCompiler(): void {
  provide('a C++ compiler to build SQLite with', ['g++'], () => hasCommand('g++') && hasCommand('cc'));
}

/** Chromium's sandbox needs user namespaces, which Ubuntu 24.04 restricts, or else a set-user-ID helper. */
export function requireSandbox(executable: string): void {
  if (process.platform !== 'linux' || isRoot) return;
  const helper = join(executable, '../chrome-sandbox');
  const { uid, mode } = statSync(helper);
  const probe = spawnSync('unshare', ['--user', '--map-root-user', 'true']);
  if ((uid === 0 && mode & 0o4000) || probe.error || probe.status === 0) return;
  const line = `sudo chown root "${helper}" && sudo chmod 4755 "${helper}"`;
  throw new Unavailable(
    `This system does not let the window start its sandbox. To allow it, run:\n  ${line}`,
  );
}
