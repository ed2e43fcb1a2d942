// Runs jobs in other processes, so that the window and the database never wait for a computation.
import { JOBS, type JobOutput, type JobRunner } from '../../core/jobs/table';
import { JobCancelled, JobCrashed, type Lane, type RunOptions } from '../../core/jobs/types';
import { reviveError, type JobMessage, type JobRequest } from './messages';

interface JobProcess {
  send(request: JobRequest): void;
  kill(): void;
}

interface ProcessListener {
  onMessage(message: JobMessage): void;
  /** `how` ends the sentence "The worker process ...". */
  onExit(how: string): void;
}

export type StartProcess = (lane: Lane, listener: ProcessListener) => JobProcess;

const MOST_ATTEMPTS = 3;

/** A long job's process waits this long for another, as in a forecast, then gives its memory back. */
const IDLE_MS = 5000;

interface Worker {
  lane: Lane;
  process: JobProcess;
  /** Absent while it is idle. */
  job?: ProcessListener;
  idleTimer?: NodeJS.Timeout;
}

type Outcome = { output: unknown } | { crash: string };

export function processRunner(start: StartProcess): JobRunner {
  const workers = new Set<Worker>();
  const closing = new AbortController();
  let quickQueue: Promise<unknown> = Promise.resolve();

  function spawn(lane: Lane): Worker {
    const worker: Worker = {
      lane,
      process: start(lane, {
        onMessage: (message) => worker.job?.onMessage(message),
        onExit(how) {
          // An exit that we asked for, or one between jobs, is no crash: there is no job to tell.
          workers.delete(worker);
          worker.job?.onExit(how);
        },
      }),
    };
    workers.add(worker);
    return worker;
  }

  function retire(worker: Worker): void {
    clearTimeout(worker.idleTimer);
    worker.job = undefined;
    if (workers.delete(worker)) worker.process.kill();
  }

  function release(worker: Worker): void {
    worker.job = undefined;
    if (worker.lane === 'long') worker.idleTimer = setTimeout(() => retire(worker), IDLE_MS);
  }

  function attempt(request: JobRequest, options: RunOptions, signal: AbortSignal): Promise<Outcome> {
    if (signal.aborted) return Promise.reject(new JobCancelled());
    const { lane } = JOBS[request.name];
    const worker = [...workers].find((each) => each.lane === lane && !each.job) ?? spawn(lane);
    clearTimeout(worker.idleTimer);
    const { promise, resolve, reject } = deferred<Outcome>();
    const abandon = (error: unknown): void => {
      retire(worker);
      reject(error);
    };
    const cancel = (): void => abandon(new JobCancelled());

    function handle(message: JobMessage): void {
      if (message.type === 'progress') return options.onProgress?.(message.report);
      if (message.type === 'checkpoint') {
        request.resume = message.state;
        return options.onCheckpoint?.(message.state);
      }
      signal.removeEventListener('abort', cancel);
      release(worker);
      if (message.type === 'done') resolve({ output: message.output });
      else reject(reviveError(message.error));
    }

    // As in one process, the job fails if a listener does, say because the disk has no room for a checkpoint.
    function guarded(step: () => void): void {
      try {
        step();
      } catch (error) {
        abandon(error);
      }
    }

    worker.job = {
      onMessage: (message) => guarded(() => handle(message)),
      onExit: (how) => resolve({ crash: `The worker process ${how}.` }),
    };
    signal.addEventListener('abort', cancel);
    guarded(() => worker.process.send(request));
    return promise.finally(() => signal.removeEventListener('abort', cancel));
  }

  async function runToEnd(request: JobRequest, options: RunOptions): Promise<unknown> {
    const signal = AbortSignal.any([closing.signal, ...(options.signal ? [options.signal] : [])]);
    for (let count = 1; ; count++) {
      const outcome = await attempt(request, options, signal);
      if ('output' in outcome) return outcome.output;
      if (count === MOST_ATTEMPTS) {
        throw new JobCrashed(`${outcome.crash} The work was tried ${MOST_ATTEMPTS} times.`);
      }
      options.onRetry?.({ reason: outcome.crash, attempt: count });
    }
  }

  spawn('quick');
  return {
    run(name, input, options = {}) {
      const begin = (): Promise<JobOutput<typeof name>> =>
        runToEnd({ name, input, resume: options.resume }, options as RunOptions) as ReturnType<typeof begin>;
      if (JOBS[name].lane === 'long') return begin();
      const result = quickQueue.then(begin);
      quickQueue = result.catch(() => undefined);
      return result;
    },
    async close() {
      closing.abort();
      workers.forEach(retire);
    },
  };
}

/** `Promise.withResolvers`, which Node 20 lacks. */
function deferred<T>(): { promise: Promise<T>; resolve(value: T): void; reject(error: unknown): void } {
  let resolve!: (value: T) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<T>((...settle) => ([resolve, reject] = settle));
  return { promise, resolve, reject };
}
