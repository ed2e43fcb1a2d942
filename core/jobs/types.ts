// What a job is. Its input, progress and output are plain data that survive a structured clone,
// because the app runs it in another process.
import type { Progress } from '../inference/types';
import type { WorkerPool } from '../parallel/pool';

/** What a job is handed besides its input. It can be passed to `linkTracks` as the host. */
export interface JobContext<Report extends Progress = Progress> {
  onProgress(report: Report): void;
  /** Saves state from which the job can go on after an interruption. */
  onCheckpoint(state: Uint8Array): void;
  /** The last checkpoint of an earlier attempt. */
  resume?: Uint8Array;
  signal: AbortSignal;
  /** Threads for the linker; absent for quick jobs and where only one core may be used. */
  workers?: WorkerPool;
}

export type Job<Input, Output, Report extends Progress = Progress> = (
  input: Input,
  context: JobContext<Report>,
) => Output | Promise<Output>;

/**
 * `quick` jobs answer a click, one after another, in a process that is kept warm. Each `long` job
 * has a process of its own, so that nothing waits behind it.
 */
export type Lane = 'quick' | 'long';

export interface Crash {
  /** What happened, in words for the analyst. */
  reason: string;
  /** The attempt that crashed, counted from 1. */
  attempt: number;
}

export interface RunOptions<Report = Progress> {
  /** Aborting rejects the run with `JobCancelled`. */
  signal?: AbortSignal;
  resume?: Uint8Array;
  onProgress?(report: Report): void;
  onCheckpoint?(state: Uint8Array): void;
  /** The job's process died, and the job is being tried again from its last checkpoint. */
  onRetry?(crash: Crash): void;
}

export class JobCancelled extends Error {
  override name = 'JobCancelled';

  constructor() {
    super('The work was cancelled.');
  }
}

/** The job's process died on every attempt. An error thrown by the job itself is passed on as it is. */
export class JobCrashed extends Error {
  override name = 'JobCrashed';
}
