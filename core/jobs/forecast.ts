import { runTrial, type TrialResult } from '../survey/forecast/trial';
import type { SurveySettings } from '../survey/types';
import type { JobContext } from './types';

/** A forecast runs a trial on each core, so a trial takes no threads of its own. */
export function forecastTrial(settings: SurveySettings, context: JobContext): Promise<TrialResult> {
  return runTrial(settings, context.signal);
}
