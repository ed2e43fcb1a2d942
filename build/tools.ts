// The tools' own scripts, run by Node directly: their launchers in .bin differ between systems.
export const VITEST = 'node_modules/vitest/vitest.mjs';
export const PLAYWRIGHT = 'node_modules/@playwright/test/cli.js';
export const TSC = 'node_modules/typescript/bin/tsc';

/** Node's options for running a TypeScript file of the project from source. */
export const SCRIPT = ['--import', 'tsx', '--import', './build/raw-imports.mjs'];
