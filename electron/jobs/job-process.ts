// The entry of a utility process. A job is cancelled by ending the process.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { inProcessRunner } from '../../core/jobs/in-process';
import { JOBS, type JobInput, type JobName } from '../../core/jobs/table';
import { flattenError, type JobMessage, type JobRequest } from './messages';

/** Each thread holds its own copy of the tracks, so their number is bounded. */
const MOST_THREADS = 8;

const runner = inProcessRunner({
  workerFile: join(import.meta.dirname, 'link-worker.cjs'),
  jobs: Math.min(availableParallelism(), MOST_THREADS),
});

const send = (message: JobMessage): void => process.parentPort.postMessage(message);

async function serve({ name, input, resume }: JobRequest): Promise<void> {
  try {
    const output = await runner.run(name, input as JobInput<JobName>, {
      resume,
      onProgress: (report) => send({ type: 'progress', report }),
      onCheckpoint: (state) => send({ type: 'checkpoint', state }),
    });
    send({ type: 'done', output });
  } catch (error) {
    send({ type: 'failed', error: flattenError(error) });
  }
}

process.parentPort.on('message', ({ data }) => void serve(data));

// Loads the orbit sampler before the first click asks for it.
void JOBS.fit.load();
