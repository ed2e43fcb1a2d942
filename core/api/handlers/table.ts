// The one table of calls, as functions. `Calls` in ../contract.ts lists the same areas.
import type { Handlers } from '../context';
import { catalogHandlers } from './catalog';
import type { Calls } from '../contract';
import { followUpHandlers } from './follow-up';
import { forecastHandlers } from './forecast';
import { fullChainHandlers } from './full-chain';
import { exportHandlers } from './export';
import { importHandlers } from './import';
import { objectHandlers } from './objects';
import { referenceHandlers } from './references';
import { reviewHandlers } from './review';
import { runHandlers } from './runs';
import { trackHandlers } from './tracks';

export const HANDLERS: Handlers<Calls> = {
  ...catalogHandlers,
  ...runHandlers,
  ...reviewHandlers,
  ...objectHandlers,
  ...trackHandlers,
  ...importHandlers,
  ...referenceHandlers,
  ...exportHandlers,
  ...forecastHandlers,
  ...followUpHandlers,
  ...fullChainHandlers,
};
