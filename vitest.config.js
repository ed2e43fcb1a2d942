import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // The Slurm tests start a cluster on this machine, and so have a command of their own.
    include: mode === 'slurm' ? ['test/slurm/*.test.ts'] : ['test/**/*.test.ts', '!test/slurm/**'],
    // These limits only catch a hang: speed is judged in the benchmarks.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
}));
