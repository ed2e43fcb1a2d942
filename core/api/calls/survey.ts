// The calls of the forecast and follow-up pages.
import type { Site } from '../../astro/records';
import type { Instant } from '../../astro/time';
import type { Pair } from '../../catalog/records';
import type { Progress } from '../../inference/types';
import type { ResolvedChoices } from '../../survey/choices';
import type { NoPlan, Outlook, SkyPoint, Suggestion, Telescope } from '../../survey/follow-up/types';
import type { ForecastRow } from '../../survey/forecast/summary';
import type { FollowUpDefaults, Subject, TargetTable } from '../../workflows/planning/follow-up';

export interface ForecastRequest {
  choices: ResolvedChoices;
  /** Each number of exposures is tried with each gap. */
  exposures: number[];
  gapsMin: number[];
  trials: number;
  seed: number;
}

export interface ForecastState {
  request: ForecastRequest;
  status: 'running' | 'finished' | 'cancelled' | 'failed';
  error: string | null;
  /** Trials, over all cadences. */
  done: number;
  total: number;
  remainingS: number | null;
  /** From the trials that are done. */
  rows: ForecastRow[];
}

export interface ForecastCalls {
  /** Returns at once; `forecast.changed` follows. A stopped forecast with the same request goes on where it was. */
  'forecast.start'(args: ForecastRequest): ForecastState;
  'forecast.cancel'(): void;
  /** Of the last forecast since the catalogue was opened. */
  'forecast.state'(): ForecastState | null;
  'forecast.text'(args: { format: 'csv' | 'html' }): string;
}

/** Each of these cancels an unfinished call of the same name. */
export interface FollowUpCalls {
  /** The sites of the catalogue's tracks, then the analyst's list, and then the built-in ones. */
  'planning.sites'(): Site[];
  'followUp.defaults'(): FollowUpDefaults;
  'followUp.outlook'(args: {
    subject: Subject;
    telescope: Telescope;
    time: Instant;
    pointing?: SkyPoint;
    start: Instant;
  }): Outlook | NoPlan;
  'followUp.settle'(args: Pair & { telescope: Telescope; start: Instant }): Suggestion | NoPlan;
  'followUp.targets'(args: { telescope: Telescope; night: string; minTracks: number }): TargetTable;
}

export interface SurveyEvents {
  'forecast.changed': ForecastState;
  'followUp.progress': Progress;
}
