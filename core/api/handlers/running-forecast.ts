// A forecast in the app: one trial in each utility process. It lives as long as the open catalogue, and stores nothing.
import { availableParallelism } from 'node:os';
import { applyChoices } from '../../survey/choices';
import {
  allTasks,
  cadenceGrid,
  FORECAST_SURVEY,
  taskSurvey,
  type ForecastPlan,
} from '../../survey/forecast/plan';
import { summariseForecast } from '../../survey/forecast/summary';
import type { TrialResult } from '../../survey/forecast/trial';
import { checkSurvey } from '../../workflows/planning/survey-settings';
import type { ForecastRequest, ForecastState } from '../calls/survey';
import type { CallContext } from '../context';

/** Each holds a whole survey in memory. */
const MOST_PROCESSES = 8;

export class Forecast {
  readonly plan: ForecastPlan;
  private readonly results = new Map<number, TrialResult>();
  private status: ForecastState['status'] = 'running';
  private error: string | null = null;
  private remainingS: number | null = null;
  private stopper = new AbortController();

  constructor(readonly request: ForecastRequest) {
    const base = { ...applyChoices(FORECAST_SURVEY, request.choices), seed: request.seed };
    this.plan = { trials: request.trials, cadences: cadenceGrid(base, request) };
    for (const { name, settings } of this.plan.cadences) checkSurvey(settings, name);
  }

  get state(): ForecastState {
    const { request, status, error, remainingS, plan, results } = this;
    const total = allTasks(plan).length;
    return {
      request,
      status,
      error,
      remainingS,
      total,
      done: results.size,
      rows: summariseForecast(plan, results),
    };
  }

  cancel(): void {
    this.stopper.abort();
  }

  async run({ jobs, emit, closing }: CallContext): Promise<void> {
    this.stopper = new AbortController();
    this.status = 'running';
    this.error = this.remainingS = null;
    const signal = AbortSignal.any([closing, this.stopper.signal]);
    const tasks = allTasks(this.plan).filter((task) => !this.results.has(task));
    const waiting = tasks.values();
    const startedMs = performance.now();
    let done = 0;
    const work = async (): Promise<void> => {
      try {
        for (const task of waiting) {
          this.results.set(task, await jobs.run('forecastTrial', taskSurvey(this.plan, task), { signal }));
          done++;
          this.remainingS = ((performance.now() - startedMs) / 1000 / done) * (tasks.length - done);
          emit('forecast.changed', this.state);
        }
      } catch (error) {
        if (!signal.aborted) this.error = error instanceof Error ? error.message : String(error);
        this.cancel();
      }
    };
    await Promise.all(Array.from({ length: Math.min(availableParallelism(), MOST_PROCESSES) }, work));
    this.status = done === tasks.length ? 'finished' : this.error === null ? 'cancelled' : 'failed';
    if (!closing.aborted) emit('forecast.changed', this.state);
  }
}
