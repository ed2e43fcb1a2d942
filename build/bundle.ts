// Turns the source into dist/. Each target is rebuilt only when one of its inputs has changed.
import { readdirSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve } from 'node:path';
import type { Plugin } from 'esbuild';
import { ROOT } from './checkout.mjs';
import { licenceNotices } from './licences.ts';
import { withLock } from './lock.mjs';
import { isFresh, writeStamp, writeWhole } from './stamps.mjs';

interface Bundle {
  inputs: string[];
  files: { path: string; contents: string | Uint8Array }[];
}

const rawImports: Plugin = {
  name: 'raw-imports',
  setup(build) {
    build.onLoad({ filter: /\.(sql|css|html|svg|txt)$/ }, async ({ path, suffix }) =>
      suffix === '?raw' ? { contents: await readFile(path), loader: 'text' } : undefined,
    );
  },
};

const guardedSqlite: Plugin = {
  name: 'guarded-sqlite',
  setup(build) {
    const path = join(ROOT, 'build/guarded-sqlite.ts');
    build.onResolve({ filter: /^better-sqlite3$/ }, ({ importer }) =>
      importer === path ? undefined : { path },
    );
  },
};

/** CommonJS for Node 20, which is what the oldest supported Electron and Node can both load. */
async function bundleForNode(entryPoints: Record<string, string>, plugins: Plugin[] = []): Promise<Bundle> {
  const { build } = await import('esbuild');
  const result = await build({
    absWorkingDir: ROOT,
    entryPoints,
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20.18',
    // satellite.js loads its WebAssembly only on request, and nothing here requests it.
    external: ['electron', 'better-sqlite3', '#wasm-single-thread', '#wasm-multi-thread'],
    define: { 'import.meta.dirname': '__dirname' },
    plugins: [rawImports, ...plugins],
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  return { inputs: Object.keys(result.metafile.inputs), files: result.outputFiles };
}

async function bundleWindow(): Promise<Bundle> {
  const [{ build }, { svelte }] = await Promise.all([import('vite'), import('@sveltejs/vite-plugin-svelte')]);
  const result = await build({
    configFile: false,
    root: join(ROOT, 'renderer'),
    logLevel: 'warn',
    plugins: [svelte({ configFile: false })],
    build: {
      write: false,
      target: 'chrome130',
      // The content security policy allows no fonts from data: URLs.
      assetsInlineLimit: 0,
      modulePreload: { polyfill: false },
      reportCompressedSize: false,
      chunkSizeWarningLimit: Infinity,
    },
  });
  if (!('output' in result)) throw new Error('Vite gave no single bundle.');
  const modules = result.output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
  return {
    // Style sheets that import one another are not among the modules, hence the whole folder.
    inputs: [...filesUnder('renderer'), ...modules.filter(isAbsolute)],
    files: result.output.map((file) => ({
      path: join(ROOT, 'dist/renderer', file.fileName),
      contents: file.type === 'chunk' ? file.code : file.source,
    })),
  };
}

async function bundleApp(): Promise<Bundle> {
  const { inputs, files } = await bundleForNode({
    'app/main': 'electron/main.ts',
    'app/preload': 'electron/preload.ts',
    'app/keeper-process': 'electron/documents/keeper-process.ts',
    'app/job-process': 'electron/jobs/job-process.ts',
    'app/link-worker': 'core/parallel/worker.ts',
  });
  const icon = join(ROOT, 'build/packaging/icon.png');
  return {
    inputs: [...inputs, icon],
    files: [...files, { path: join(ROOT, 'dist/app/icon.png'), contents: await readFile(icon) }],
  };
}

const CLI_ENTRIES = {
  cli: 'core/cli/main.ts',
  'link-worker': 'core/parallel/worker.ts',
  'trial-worker': 'core/batch/trial-worker.ts',
};

const LIBRARY_ENTRIES = {
  index: 'core/index.ts',
  catalog: 'core/library/catalog.ts',
  'library-worker': 'core/parallel/worker.ts',
};

const TARGETS = {
  cli: () => bundleForNode(CLI_ENTRIES, [guardedSqlite]),
  library: () => bundleForNode(LIBRARY_ENTRIES),
  app: bundleApp,
  window: bundleWindow,
};

export type Target = keyof typeof TARGETS;

export const TARGET_NAMES = Object.keys(TARGETS) as Target[];

export const isTarget = (name: string): name is Target => Object.hasOwn(TARGETS, name);

function filesUnder(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

const fromRoot = (path: string): string => relative(ROOT, resolve(ROOT, path.replace(/\?.*/, '')));

async function rebuild(target: Target): Promise<void> {
  const startedMs = Date.now();
  const { inputs, files } = await TARGETS[target]();
  files.push({
    path: join(ROOT, 'dist/licences', `${target}.txt`),
    contents: licenceNotices(inputs.map(fromRoot)),
  });
  for (const { path, contents } of files) writeWhole(path, contents);
  const outputs = files.map(({ path }) => fromRoot(path));
  if (target === 'window') {
    for (const path of filesUnder('dist/renderer')) if (!outputs.includes(fromRoot(path))) rmSync(path);
  }
  // The lock file stands for everything under node_modules.
  const sources = inputs.map(fromRoot).filter((path) => !path.includes('node_modules'));
  const recipe = ['package-lock.json', 'tsconfig.json', 'build/bundle.ts'];
  writeStamp(target, { inputs: [...new Set([...sources, ...recipe])], outputs, startedMs });
}

export async function build(targets: readonly Target[]): Promise<void> {
  for (const target of targets) {
    if (isFresh(target)) continue;
    await withLock(join(ROOT, 'dist', target), () => (isFresh(target) ? undefined : rebuild(target)));
  }
}
