import { Worker } from 'node:worker_threads';
import type { Answer, Call, WorkerPool } from './pool';

interface Waiting {
  resolve(output: unknown): void;
  reject(error: Error): void;
}

/** `jobs` counts the calling thread. A helper starts with its first call; `workerFile` is worker.ts, bundled. */
export function threadPool(workerFile: string, jobs: number): WorkerPool {
  const threads = new Map<number, { worker: Worker; waiting: Waiting[] }>();
  const start = (helper: number): { worker: Worker; waiting: Waiting[] } => {
    const worker = new Worker(workerFile);
    const waiting: Waiting[] = [];
    const fail = (error: Error): void => {
      if (threads.get(helper)?.worker === worker) threads.delete(helper);
      for (const call of waiting.splice(0)) call.reject(error);
    };
    worker.on('message', (answer: Answer) => {
      const call = waiting.shift();
      if ('error' in answer) call?.reject(answer.error);
      else call?.resolve(answer.output);
    });
    worker.on('error', fail);
    worker.on('exit', (code) => fail(new Error(`a worker thread stopped with status ${code}`)));
    threads.set(helper, { worker, waiting });
    return { worker, waiting };
  };
  return {
    helpers: jobs - 1,
    call(helper, method, input) {
      const { worker, waiting } = threads.get(helper) ?? start(helper);
      return new Promise((resolve, reject) => {
        worker.postMessage({ method, input } satisfies Call);
        waiting.push({ resolve, reject });
      });
    },
    async close() {
      await Promise.all([...threads.values()].map(({ worker }) => worker.terminate()));
    },
  };
}
