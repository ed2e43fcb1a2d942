// The entry point of a helper thread.
import { parentPort } from 'node:worker_threads';
import { callWorker } from '../inference/night/tasks/drivers';
import { NightWorker } from '../inference/night/tasks/worker';
import type { Answer, Call } from './pool';

const worker = new NightWorker();

parentPort?.on('message', ({ method, input }: Call) => {
  let answer: Answer;
  try {
    answer = { output: callWorker(worker, method, input) };
  } catch (error) {
    answer = { error: error instanceof Error ? error : new Error(String(error)) };
  }
  parentPort?.postMessage(answer);
});
