// better-sqlite3 ships built for Node-API 10 and glibc 2.34. The fallback runtime has Node-API 9, and
// Rocky 8 has glibc 2.28. The addon built here serves them and newer ones alike.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { readJson, ROOT } from '../checkout.mjs';
import { withLock } from '../lock.mjs';
import { CACHE } from '../node.mjs';
import { writeWhole } from '../stamps.mjs';
import { provideCompiler } from './system.ts';

const MODULES = join(ROOT, 'node_modules');
const SOURCE = join(MODULES, 'better-sqlite3');

/** Where better-sqlite3 looks before it turns to its prebuilt files. */
const INSTALLED = join(SOURCE, 'build/Release/better_sqlite3.node');

async function compile(addon: string): Promise<void> {
  provideCompiler();
  console.error('Compiling SQLite for this machine (about a minute, once).');
  const run = promisify(execFile);
  const gyp = readFileSync(join(SOURCE, 'deps/defines.gypi'), 'utf8');
  const defines = [...gyp.matchAll(/'([A-Z][A-Z0-9_]+(?:=[^']*)?)'/g)].map((match) => `-D${match[1]}`);
  const sqlite = join(SOURCE, 'deps/sqlite3');
  const includes = [join(MODULES, 'node-api-headers/include'), join(MODULES, 'node-addon-api'), sqlite];
  const objects = [`${addon}.sqlite.o`, `${addon}.binding.o`];
  await Promise.all([
    run('cc', ['-c', '-O1', '-fPIC', ...defines, join(sqlite, 'sqlite3.c'), '-o', objects[0]]),
    run('g++', [
      ...['-c', '-O1', '-fPIC', '-std=c++20', '-fvisibility=hidden', '-DNAPI_VERSION=9'],
      ...['-DNAPI_DISABLE_CPP_EXCEPTIONS', '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS'],
      ...['-DBUILDING_NODE_EXTENSION', '-include', join(ROOT, 'build/runtime/napi9.h')],
      ...includes.map((folder) => `-I${folder}`),
      ...[join(SOURCE, 'src/better_sqlite3.cpp'), '-o', objects[1]],
    ]),
  ]);
  // -Bsymbolic keeps the addon to its own SQLite, although GTK may load the system's too.
  await run('g++', ['-shared', ...objects, '-Wl,-Bsymbolic', '-ldl', '-o', `${addon}.partial`]);
  renameSync(`${addon}.partial`, addon);
  for (const object of objects) rmSync(object);
}

export async function installSqliteAddon(): Promise<void> {
  if (existsSync(INSTALLED)) return;
  const { version } = readJson(join(SOURCE, 'package.json')) as { version: string };
  const cached = join(CACHE, `better-sqlite3-${version}-napi9.node`);
  await withLock(cached, async () => {
    mkdirSync(CACHE, { recursive: true });
    if (!existsSync(cached)) await compile(cached);
    writeWhole(INSTALLED, readFileSync(cached));
  });
}

/** Compiles SQLite where the ready-made addon cannot be loaded. Failing that, all but catalogues still works. */
export async function provideSqlite(): Promise<void> {
  if (process.platform !== 'linux') return;
  try {
    const load = createRequire(import.meta.url);
    (load(join(SOURCE, 'lib/binding.js')) as { getBinding(): unknown }).getBinding();
    return;
  } catch (error) {
    if (!/GLIBC/.test(String(error))) return;
  }
  console.error("This system's glibc is older than the ready-made SQLite module needs (2.34).");
  try {
    await installSqliteAddon();
  } catch (error) {
    console.error(
      `SQLite could not be compiled, so catalogues will not open: ${(error as Error).message.trim().split('\n').at(-1)}\n` +
        'It needs GCC 10 or later. On Rocky 8, run:\n  sudo dnf install gcc-toolset-13\n  scl enable gcc-toolset-13 "npm run build"',
    );
  }
}
