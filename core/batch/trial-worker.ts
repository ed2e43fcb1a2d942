// A worker thread that runs a forecast's trials, one after another. An error ends the thread and reaches its owner.
import { parentPort } from 'node:worker_threads';
import { runTrial } from '../survey/forecast/trial';
import type { SurveySettings } from '../survey/types';

parentPort?.on('message', async (settings: SurveySettings) =>
  parentPort?.postMessage(await runTrial(settings)),
);
