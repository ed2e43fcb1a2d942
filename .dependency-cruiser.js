// Imports point one way: a layer may use its own folders and those listed before it.
const LAYERS = [
  ['core/astro'],
  ['core/inference', 'core/parallel'],
  ['core/formats', 'core/survey', 'core/identify'],
  ['core/reports', 'core/jobs'],
  ['core/catalog'],
  ['core/workflows', 'core/batch'],
  ['core/api', 'core/cli', 'core/library'],
  ['electron'],
  ['renderer'],
];

const within = (folders) => `^(${folders.join('|')})/`;
const WITHOUT_IO = ['astro', 'inference', 'formats', 'survey', 'identify', 'reports'].map(
  (name) => `core/${name}`,
);
const atRunTime = { dependencyTypesNot: ['type-only'] };

const rules = [
  ...LAYERS.slice(0, -1).map((folders, index) => ({
    name: `${folders[0].replace('core/', '')}-imports-from-above`,
    from: { path: within(folders) },
    to: { path: within(LAYERS.slice(index + 1).flat()) },
  })),
  { name: 'source-imports-tests-or-build', from: {}, to: { path: within(['test', 'build']) } },
  {
    name: 'io-in-a-pure-layer',
    from: { path: within([...WITHOUT_IO, 'renderer']) },
    to: { path: '^(node:)?(fs|child_process|worker_threads|os|process|readline)(/|$)', ...atRunTime },
  },
  { name: 'network', from: {}, to: { path: '^(node:)?(net|https?|http2|dgram|dns|tls)(/|$)' } },
  {
    name: 'sql-outside-the-catalogue',
    from: { pathNot: within(['core/catalog']) },
    to: { path: 'node_modules/better-sqlite3/' },
  },
  {
    name: 'electron-outside-the-shell',
    from: { pathNot: within(['electron']) },
    to: { path: 'node_modules/electron/' },
  },
  {
    name: 'renderer-runs-main-process-code',
    from: { path: within(['renderer']) },
    to: {
      path: '^(core|electron)/',
      // These files hold types, their constants and pure functions.
      pathNot: [within(WITHOUT_IO), '/(records|queries|designation)\\.ts$'],
      ...atRunTime,
    },
  },
  { name: 'circular', from: {}, to: { circular: true, viaOnly: atRunTime } },
];

export default {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['svelte', 'import', 'node', 'default'],
    },
  },
};
