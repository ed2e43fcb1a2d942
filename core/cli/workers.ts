import { join } from 'node:path';
import { inProcessRunner } from '../jobs/in-process';
import type { JobRunner } from '../jobs/table';

/** Lends `work` a runner with `jobs` threads, and ends them afterwards. */
export async function withJobs<Result>(
  jobs: number,
  work: (runner: JobRunner) => Promise<Result>,
): Promise<Result> {
  const runner = inProcessRunner({ workerFile: join(import.meta.dirname, 'link-worker.cjs'), jobs });
  try {
    return await work(runner);
  } finally {
    await runner.close();
  }
}
