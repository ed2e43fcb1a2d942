// The one table of calls and events between the window and the main process, as types.
// An area declares its calls as methods of one argument, and is added to `Calls` here.
import type { RunRow } from '../catalog/records';
import type { RunProgress } from '../workflows/records';
import type { FullChainCalls, FullChainEvents } from './calls/full-chain';
import type { FollowUpCalls, ForecastCalls, SurveyEvents } from './calls/survey';
import type { ExchangeCalls, ExchangeEvents } from './calls/exchange';
import type { WorkbenchCalls } from './calls/workbench';

export type * from '../catalog/queries';
export type * from '../catalog/records';
export type * from '../workflows/records';

export type Calls = WorkbenchCalls & ExchangeCalls & ForecastCalls & FollowUpCalls & FullChainCalls;

export interface Events extends ExchangeEvents, SurveyEvents, FullChainEvents {
  /** Anything on show may be out of date. `outside`: another program wrote to the catalogue. */
  'catalog.changed': { cause: 'edit' | 'import' | 'run' | 'outside' };
  'run.progress': RunProgress;
  /** A worker process crashed, and its work is being tried again from the last checkpoint. */
  'run.retrying': { runId: number; reason: string };
  'run.ended': RunRow;
}

export type CallName = keyof Calls;
export type CallArgs<Name extends CallName> = Parameters<Calls[Name]>[0];
export type CallResult<Name extends CallName> = ReturnType<Calls[Name]>;
export type EventName = keyof Events;

/** How an error crosses to the window. `input` is the user's to mend, and `message` says how. */
export interface CallError {
  kind: 'input' | 'storage' | 'cancelled' | 'internal';
  message: string;
}

export type Reply<Value> = { ok: true; value: Value } | { ok: false; error: CallError };
