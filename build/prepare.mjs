// npm runs this before it packs the checkout or installs it from a git URL, and also, to no purpose,
// after installing the checkout's own dependencies.
import { existsSync, realpathSync } from 'node:fs';
import { installDependencies, ROOT, runNode } from './checkout.mjs';

const { npm_command: command = '', npm_config_global: isGlobal, INIT_CWD: typedIn = '' } = process.env;
const isTypedHere = existsSync(typedIn) && realpathSync(typedIn) === realpathSync(ROOT);
const isOwnInstall = command === 'ci' || (command === 'install' && isTypedHere && isGlobal !== 'true');

if (!isOwnInstall) {
  await installDependencies();
  process.exitCode = runNode(['build/tasks.ts', 'prepare'], { stdio: ['ignore', 2, 2] });
}
