// better-sqlite3 ships built for Node-API 10, and the fallback runtime has 9. The addon built here
// serves that runtime and newer ones alike.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { readJson, ROOT } from '../checkout.mjs';
import { withLock } from '../lock.mjs';
import { writeWhole } from '../stamps.mjs';
import { CACHE, provideCompiler } from './system.ts';

const MODULES = join(ROOT, 'node_modules');
const SOURCE = join(MODULES, 'better-sqlite3');

/** Where better-sqlite3 looks before it turns to its prebuilt files. */
const INSTALLED = join(SOURCE, 'build/Release/better_sqlite3.node');

async function compile(addon: string): Promise<void> {
  provideCompiler();
  console.error('Compiling SQLite for the fallback runtime (about a minute, once).');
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
