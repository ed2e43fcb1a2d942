// `npm run streaklink`. With a fresh build it runs the command line in this very process.
import module from 'node:module';
import { join } from 'node:path';
import { installDependencies, ROOT, runNode } from './checkout.mjs';
import { isFresh } from './stamps.mjs';

const program = join(ROOT, 'dist/cli.cjs');

await installDependencies();
if (!isFresh('cli') && runNode(['build/tasks.ts', 'build', 'cli'], { stdio: ['ignore', 2, 2] }) !== 0) {
  process.exit(1);
}

// npm starts scripts in the checkout, but file names are meant from where the command was typed.
if (process.env.npm_lifecycle_event === 'streaklink' && process.env.INIT_CWD) {
  process.chdir(process.env.INIT_CWD);
}

// An older Node hands over to the project's.
if (Number.parseInt(process.versions.node) < 24) {
  process.exitCode = runNode([program, ...process.argv.slice(2)], { cwd: process.cwd() });
} else {
  module.enableCompileCache(join(ROOT, 'node_modules/.cache/compiled'));
  module.createRequire(import.meta.url)(program);
}
