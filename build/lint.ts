import { runNode } from './checkout.mjs';
import { TSC } from './tools.ts';

const CHECKS: Record<string, string[]> = {
  Prettier: ['node_modules/prettier/bin/prettier.cjs', '--check', '--log-level=warn', '.'],
  ESLint: ['node_modules/eslint/bin/eslint.js', '--max-warnings=0', '.'],
  TypeScript: [TSC],
  'svelte-check': [
    'node_modules/svelte-check/bin/svelte-check',
    '--workspace=renderer',
    '--tsconfig=tsconfig.json',
    '--fail-on-warnings',
  ],
  'Import direction': [
    'node_modules/dependency-cruiser/bin/dependency-cruiser.mjs',
    'core',
    'electron',
    'renderer',
  ],
};

/** Runs every check, so that one run shows all there is to mend. */
export function lint(): number {
  const failed = Object.keys(CHECKS).filter((name) => {
    console.log(`Checking: ${name}`);
    return runNode(CHECKS[name]) !== 0;
  });
  if (failed.length > 0) console.error(`Failed: ${failed.join(', ')}`);
  return failed.length > 0 ? 1 : 0;
}
