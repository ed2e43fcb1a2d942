import { threadPool } from '../parallel/threads';
import { JOBS, type JobOutput, type JobRunner } from './table';
import { JobCancelled, type Job } from './types';

export interface Threads {
  /** The bundled worker, dist/link-worker.cjs. */
  workerFile: string;
  jobs: number;
}

/** Runs jobs on the calling thread, helped by worker threads if `threads` allows more than one job. */
export function inProcessRunner(threads?: Threads): JobRunner {
  const workers = threads && threads.jobs > 1 ? threadPool(threads.workerFile, threads.jobs) : undefined;
  return {
    async run(name, input, options = {}) {
      const signal = options.signal ?? new AbortController().signal;
      const job = (await JOBS[name].load()) as Job<unknown, JobOutput<typeof name>, never>;
      try {
        signal.throwIfAborted();
        return await job(input, {
          onProgress: (report) => options.onProgress?.(report),
          onCheckpoint: (state) => options.onCheckpoint?.(state),
          resume: options.resume,
          signal,
          workers: JOBS[name].lane === 'long' ? workers : undefined,
        });
      } catch (error) {
        throw signal.aborted ? new JobCancelled() : error;
      }
    },
    async close() {
      await workers?.close();
    },
  };
}
