// npm runs this before it packs the checkout or installs it from a git URL, and also
// after installing the checkout's own dependencies.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installDependencies, linkNode, ROOT, runNode } from './checkout.mjs';

const { npm_command: command, npm_config_global: global, INIT_CWD: typedIn = '' } = process.env;

/** @type {(path: string) => boolean} */
const isCheckout = (path) => existsSync(path) && realpathSync(path) === realpathSync(ROOT);

const isGlobal = global === 'true';
const isTemporaryClone = basename(ROOT).startsWith('git-clone');

/**
 * For a git URL, npm first runs an install inside a temporary clone. Under --global that one is global
 * too, and puts a link to the clone where the package is about to be unpacked; it would vanish with it.
 * @returns {void}
 */
function undoLinkToClone() {
  const place = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'streaklink');
  if (!isCheckout(place)) return;
  unlinkSync(place);
  mkdirSync(place);
}

const isOwnInstall =
  (command === 'ci' || command === 'install') && isCheckout(typedIn) && (isTemporaryClone || !isGlobal);

if (isOwnInstall) linkNode();
else {
  if (isTemporaryClone && isGlobal) undoLinkToClone();
  await installDependencies();
  process.exitCode = runNode(['build/tasks.ts', 'prepare'], { stdio: ['ignore', 2, 2] });
}
