import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Catalog } from '../../catalog/catalog';
import { InputError } from '../../formats/errors';
import { siteSchema, surveyChoicesSchema } from '../../survey/choices';
import { forecastCsv } from '../../survey/forecast/table';
import type { ForecastCalls, ForecastRequest, ForecastState } from '../calls/survey';
import type { CallContext, Handlers } from '../context';
import { Forecast } from './running-forecast';
import { none } from './schemas';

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
  'forecast.cancel': { args: none, run: ({ catalog }) => forecasts.get(catalog)?.cancel() },
  'forecast.state': { args: none, run: ({ catalog }) => forecasts.get(catalog)?.state ?? null },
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
