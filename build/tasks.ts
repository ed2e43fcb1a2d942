// What the npm scripts do, once build/run.mjs has installed the dependencies.
import { build, isTarget, TARGET_NAMES } from './bundle.ts';
import { runNode } from './checkout.mjs';
import { provideSqlite } from './runtime/sqlite-addon.ts';
import { Unavailable } from './runtime/system.ts';
import { PLAYWRIGHT, SCRIPT, VITEST } from './tools.ts';

/** Each takes the command's arguments and gives its exit status. */
const TASKS: Record<string, (args: string[]) => Promise<number>> = {
  async build(args) {
    if (!args.every(isTarget)) throw new Unavailable(`The targets are ${TARGET_NAMES.join(', ')}.`);
    await build(args.length > 0 ? args : TARGET_NAMES);
    return 0;
  },
  start: async (args) => (await import('./start.ts')).start(args),
  test: async (args) => (await import('./test.ts')).test(args),
  script: async (args) => runNode([...SCRIPT, ...args]),
  lint: async () => (await import('./lint.ts')).lint(),
  async bench(args) {
    await build(['cli']);
    return runNode([...SCRIPT, 'test/bench/run.ts', ...args]);
  },
  async prepare() {
    await build(['cli', 'library']);
    return (await import('./declarations.ts')).writeDeclarations();
  },
  package: async (args) => (await import('./packaging/package.ts')).packageApp(args),
  'test:install': async (args) => runNode([PLAYWRIGHT, 'test', '--project=install', ...args]),
  async 'test:slurm'(args) {
    await build(['cli']);
    return runNode([VITEST, 'run', '--mode=slurm', ...args]);
  },
};

const [task, ...args] = process.argv.slice(2);
try {
  if (task !== 'lint' && task !== 'prepare') await provideSqlite();
  process.exitCode = await TASKS[task](args);
} catch (error) {
  // The bundlers have printed their own errors by now.
  if (error instanceof Unavailable) console.error(error.message);
  else if (!(error instanceof Error && 'warnings' in error)) console.error(error);
  process.exitCode = 1;
}
