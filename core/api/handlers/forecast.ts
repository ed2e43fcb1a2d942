// A forecast in the app: one trial in each utility process. It lives as long as the open catalogue, and stores nothing.
import { availableParallelism } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Catalog } from '../../catalog/catalog';
import { InputError } from '../../formats/errors';
import { applyChoices, siteSchema, surveyChoicesSchema } from '../../survey/choices';
import {
  allTasks,
  cadenceGrid,
  FORECAST_SURVEY,
  taskSurvey,
  type ForecastPlan,
} from '../../survey/forecast/plan';
import { summariseForecast } from '../../survey/forecast/summary';
import { forecastCsv } from '../../survey/forecast/table';
import type { TrialResult } from '../../survey/forecast/trial';
import { checkSurvey } from '../../workflows/survey-settings';
import type { CallContext, Handlers } from '../context';
import type { ForecastCalls, ForecastRequest, ForecastState } from '../calls/survey';

/** Each holds a whole survey in memory. */
const MOST_PROCESSES = 8;

class Forecast {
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

const forecasts = new WeakMap<Catalog, Forecast>();

function start(context: CallContext, request: ForecastRequest): ForecastState {
  const last = forecasts.get(context.catalog);
  if (last?.state.status === 'running') {
    throw new InputError('Forecast', {
      cause: 'One is already running.',
      remedy: 'Stop it first, or wait for it.',
    });
  }
  const forecast = last && isDeepStrictEqual(last.request, request) ? last : new Forecast(request);
  forecasts.set(context.catalog, forecast);
  void forecast.run(context);
  return forecast.state;
}

export const forecastHandlers: Handlers<ForecastCalls> = {
  'forecast.start': {
    args: z.object({
      choices: surveyChoicesSchema.extend({ site: siteSchema.optional() }),
      exposures: z.array(z.number().int().min(1).max(100)).min(1).max(20),
      gapsMin: z
        .array(
          z
            .number()
            .min(0.1)
            .max(30 * 1440),
        )
        .min(1)
        .max(20),
      trials: z.number().int().min(1).max(50),
      seed: z.number().int().min(0),
    }),
    run: start,
  },
  'forecast.cancel': { args: z.undefined(), run: ({ catalog }) => forecasts.get(catalog)?.cancel() },
  'forecast.state': { args: z.undefined(), run: ({ catalog }) => forecasts.get(catalog)?.state ?? null },
  'forecast.text': {
    args: z.object({ format: z.enum(['csv', 'html']) }),
    async run({ catalog }, { format }) {
      const forecast = forecasts.get(catalog);
      if (!forecast)
        throw new InputError('Forecast', { cause: 'There is none to save.', remedy: 'Run one first.' });
      const { rows } = forecast.state;
      return format === 'csv'
        ? forecastCsv(rows)
        : (await import('../../reports/forecast')).forecastReport(forecast.plan, rows);
    },
  },
};
