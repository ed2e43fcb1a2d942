// Runs a forecast's tasks on this machine's cores.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { taskSurvey } from '../survey/forecast/plan';
import type { TrialResult } from '../survey/forecast/trial';
import type { ForecastFolder } from './folder';

export interface LocalRun {
  /** The bundled trial worker. */
  workerFile: string;
  jobs: number;
  onTaskDone(done: number): void;
}

/** Each result is saved as it arrives, so an interrupted forecast keeps what it finished. */
export async function runTasksLocally(folder: ForecastFolder, tasks: number[], run: LocalRun): Promise<void> {
  const workers = Array.from({ length: Math.min(run.jobs, tasks.length) }, () => new Worker(run.workerFile));
  // All workers draw from this one iterator.
  const waiting = tasks.values();
  let done = 0;
  const work = async (worker: Worker): Promise<void> => {
    for (const task of waiting) {
      worker.postMessage(taskSurvey(folder.plan, task));
      const [result] = (await once(worker, 'message')) as [TrialResult];
      folder.save(task, result);
      run.onTaskDone(++done);
    }
  };
  try {
    await Promise.all(workers.map(work));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
