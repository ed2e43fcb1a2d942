// Linking a catalogue: starting a run or taking one up again, and recording how it ends.
import type { Catalog } from '../../catalog/catalog';
import { StorageError } from '../../catalog/errors';
import { partitionTracks } from '../../catalog/objects';
import type { RunRow } from '../../catalog/records';
import { takeRunLock } from '../../catalog/file/run-lock';
import {
  beginRun,
  currentRun,
  endRun,
  getRun,
  loadCheckpoint,
  runDigests,
  saveCheckpoint,
  type CheckpointOwner,
} from '../../catalog/runs';
import type { LinkSettings } from '../../inference/types';
import type { JobRunner } from '../../jobs/table';
import type { Crash } from '../../jobs/types';
import { digestOf, RUNTIME, VERSION } from '../provenance';
import type { RunProgress } from '../records';
import { gatherInputs, planRun, type RunPlan } from './run-plan';
import { storeRun } from './store-run';

/** Before this share of the work is done, its pace says little about the rest. */
const ENOUGH_TO_ESTIMATE = 0.03;

export interface RunRequest {
  settings: LinkSettings;
  /** Reuses no earlier run's work. */
  fresh?: boolean;
}

export interface RunHost {
  jobs: JobRunner;
  signal?: AbortSignal;
  onProgress?(progress: RunProgress): void;
  onRetry?(crash: Crash): void;
}

export interface StartedRun {
  run: RunRow;
  /** Whether it goes on from a checkpoint. */
  resumed: boolean;
  /** Resolves however the run ends; the row's status and error say how. */
  ended: Promise<RunRow>;
}

/** The current run, if running again with these settings would be given just what it was. */
export function upToDateRun(catalog: Catalog, { settings, fresh }: RunRequest): RunRow | null {
  return catalog.read(() => {
    const run = currentRun(catalog);
    if (!run || (fresh && run.earlierRunId !== null)) return null;
    const { digests, liveTrackIds } = gatherInputs(catalog, settings);
    const whole = partitionTracks(catalog, 'live').length === liveTrackIds.length;
    return whole && runDigests(catalog, run.id)?.input === digests.input ? run : null;
  });
}

/** A decision that is made and taken back leaves a run's inputs as they were, but may change its excerpt. */
function excerptDigest({ trackIds, problem }: RunPlan): string {
  return problem.excerpt ? digestOf(trackIds, problem.constraints, problem.excerpt) : '';
}

interface Work {
  run: RunRow;
  plan: RunPlan;
  owner: CheckpointOwner;
  resume: Uint8Array | undefined;
}

async function carryOut(
  catalog: Catalog,
  { run, plan, owner, resume }: Work,
  host: RunHost,
): Promise<RunRow> {
  const startedMs = performance.now();
  const elapsedS = (): number => (resume ? run.elapsedS : 0) + (performance.now() - startedMs) / 1000;
  const stop = new AbortController();
  let storageFault: unknown;
  try {
    const result = await host.jobs.run('link', plan.problem, {
      signal: host.signal ? AbortSignal.any([host.signal, stop.signal]) : stop.signal,
      resume,
      onRetry: host.onRetry,
      onProgress({ stage, fraction }) {
        const remainingS = fraction < ENOUGH_TO_ESTIMATE ? null : (elapsedS() * (1 - fraction)) / fraction;
        host.onProgress?.({ runId: run.id, stage, fraction, elapsedS: elapsedS(), remainingS });
      },
      onCheckpoint(state) {
        try {
          saveCheckpoint(catalog, owner, { state, elapsedS: elapsedS() });
        } catch (error) {
          // Where a checkpoint cannot be stored, nor could the result: say so now, not at the end.
          storageFault = error;
          stop.abort();
        }
      },
    });
    storeRun(catalog, { id: run.id, plan, result, elapsedS: elapsedS() });
  } catch (thrown) {
    const fault = storageFault ?? thrown;
    const end = host.signal?.aborted
      ? { status: 'cancelled' as const }
      : { status: 'failed' as const, error: fault instanceof Error ? fault.message : String(fault) };
    try {
      catalog.write(() => endRun(catalog, run.id, { ...end, elapsedS: elapsedS() }));
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      return { ...run, ...end };
    }
  }
  return getRun(catalog, run.id);
}

/** Takes up the unfinished run that was given the same, if there is one. One run goes on at a time. */
export function startRun(catalog: Catalog, request: RunRequest, host: RunHost): StartedRun {
  const unlock = takeRunLock(catalog);
  try {
    const { settings, fresh = false } = request;
    const plan = catalog.read(() => planRun(catalog, gatherInputs(catalog, settings), fresh));
    const { digests, earlierRunId, liveTrackIds } = plan;
    const record = {
      settings,
      digests,
      earlierRunId,
      trackCount: liveTrackIds.length,
      version: VERSION,
      runtime: RUNTIME,
    };
    const run = catalog.write(() => getRun(catalog, beginRun(catalog, record)));
    const owner = { runId: run.id, excerptDigest: excerptDigest(plan) };
    const resume = loadCheckpoint(catalog, owner);
    return {
      run,
      resumed: resume !== undefined,
      ended: carryOut(catalog, { run, plan, owner, resume }, host).finally(unlock),
    };
  } catch (error) {
    unlock();
    throw error;
  }
}
