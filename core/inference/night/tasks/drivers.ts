// What carries out a run's requests. One driver does the work on the spot; the other shares it out among
// threads, reports progress, saves checkpoints and can be cancelled.
import type { WorkerPool } from '../../../parallel/pool';
import type { Progress } from '../../types';
import type { Method, Request, Steps } from './steps';
import { NightWorker } from './worker';

export function callWorker(worker: NightWorker, method: string, input: unknown): unknown {
  return (worker[method as Method] as (input: unknown) => unknown).call(worker, input);
}

export function runHere<Result>(steps: Steps<Result>): Result {
  const worker = new NightWorker();
  let step = steps.next([]);
  while (!step.done) {
    const request = step.value;
    if (request.kind === 'all') callWorker(worker, request.method, request.input);
    step = steps.next(
      request.kind === 'each' ? request.inputs.map((input) => callWorker(worker, request.method, input)) : [],
    );
  }
  return step.value;
}

export interface LinkHost {
  workers?: WorkerPool;
  onProgress?(progress: Progress): void;
  signal?: AbortSignal;
  /** The last checkpoint of an interrupted run of the same problem. */
  resume?: Uint8Array;
  onCheckpoint?(state: Uint8Array): void;
}

/** Each helper thread has this many tasks waiting, so that it is not idle while this thread works. */
const QUEUE_DEPTH = 3;

/** Checkpoints that take longer than this are spaced out, so that they take at most this share of a run. */
const [CHEAP_CHECKPOINT_MS, CHECKPOINT_SHARE] = [50, 0.01];

const breathe = (): Promise<void> => new Promise((resume) => setImmediate(resume));

async function shareOut(
  worker: NightWorker,
  { method, inputs }: Extract<Request, { kind: 'each' }>,
  host: LinkHost,
  onShare: (share: number) => void,
): Promise<unknown[]> {
  const answers = new Array<unknown>(inputs.length);
  let [next, done] = [0, 0];
  const work = async (perform: (input: unknown) => Promise<unknown>, spare: number): Promise<void> => {
    while (next < inputs.length - spare) {
      host.signal?.throwIfAborted();
      const index = next++;
      answers[index] = await perform(inputs[index]);
      onShare(++done / inputs.length);
    }
  };
  const { workers } = host;
  const here = async (input: unknown): Promise<unknown> => {
    await breathe();
    return callWorker(worker, method, input);
  };
  const lanes = [work(here, 0)];
  for (let depth = 0; workers && depth < QUEUE_DEPTH; depth++) {
    for (let helper = 0; helper < workers.helpers; helper++) {
      lanes.push(work((input) => workers.call(helper, method, input), depth * (workers.helpers + 1)));
    }
  }
  await Promise.all(lanes);
  return answers;
}

export async function runShared<Result>(steps: Steps<Result>, host: LinkHost): Promise<Result> {
  const worker = new NightWorker();
  const told: Promise<unknown>[] = [];
  let current = { stage: '', from: 0, to: 0 };
  let shown = -1;
  let nextCheckpointMs = 0;
  const report = (share: number): void => {
    const fraction = current.from + share * (current.to - current.from);
    if (share > 0 && fraction < shown + 0.005) return;
    host.onProgress?.({ stage: current.stage, fraction: (shown = Math.max(shown, fraction)) });
  };
  let step = steps.next([]);
  while (!step.done) {
    host.signal?.throwIfAborted();
    const request = step.value;
    let answers: unknown[] = [];
    if (request.kind === 'each') {
      [answers] = await Promise.all([shareOut(worker, request, host, report), ...told.splice(0)]);
    } else if (request.kind === 'all') {
      for (let helper = 0; helper < (host.workers?.helpers ?? 0); helper++) {
        const call = host.workers?.call(helper, request.method, request.input);
        // A failure is raised with the next work that is shared out.
        call?.catch(() => undefined);
        if (call) told.push(call);
      }
      callWorker(worker, request.method, request.input);
    } else if (request.kind === 'stage') {
      current = request;
      report(0);
    } else {
      const began = performance.now();
      if (began >= nextCheckpointMs && host.onCheckpoint) {
        host.onCheckpoint(request.encode());
        const tookMs = performance.now() - began;
        nextCheckpointMs = tookMs > CHEAP_CHECKPOINT_MS ? began + tookMs / CHECKPOINT_SHARE : 0;
      }
    }
    step = steps.next(answers);
  }
  return step.value;
}
