import { z } from 'zod';
import type { Catalog } from '../../catalog/catalog';
import type { RunRow } from '../../catalog/records';
import { getRun, listRuns, pruneRuns } from '../../catalog/runs';
import { linkSettings } from '../../catalog/values';
import { DEFAULT_LINK_SETTINGS } from '../../inference/types';
import type { RunProgress } from '../../workflows/records';
import { startRun, type RunRequest } from '../../workflows/linking/run';
import type { CallContext, Handlers } from '../context';
import { toCallError } from '../errors';
import { key, none } from './schemas';
import type { RunCalls } from '../calls/workbench';

interface ActiveRun {
  stop: AbortController;
  progress: RunProgress;
  ended: Promise<void>;
}

const activeRuns = new WeakMap<Catalog, ActiveRun>();

/** Resolves once this program has no run under way on the catalogue. */
export async function runEnded(catalog: Catalog): Promise<void> {
  await activeRuns.get(catalog)?.ended;
}

function start({ catalog, jobs, emit, closing }: CallContext, request: RunRequest): RunRow {
  const stop = new AbortController();
  const { run, ended } = startRun(catalog, request, {
    jobs,
    signal: AbortSignal.any([stop.signal, closing]),
    onProgress(progress) {
      const active = activeRuns.get(catalog);
      if (active) active.progress = progress;
      emit('run.progress', progress);
    },
    onRetry: ({ reason }) => emit('run.retrying', { runId: run.id, reason }),
  });
  activeRuns.set(catalog, {
    stop,
    progress: { runId: run.id, stage: 'Starting', fraction: 0, elapsedS: 0, remainingS: null },
    ended: ended
      .catch((error): RunRow => ({ ...run, status: 'failed', error: toCallError(error).message }))
      .then((row) => {
        activeRuns.delete(catalog);
        if (closing.aborted) return;
        emit('run.ended', row);
        emit('catalog.changed', { cause: 'run' });
      }),
  });
  emit('catalog.changed', { cause: 'run' });
  return run;
}

export const runHandlers: Handlers<RunCalls> = {
  'runs.list': { args: none, run: ({ catalog }) => listRuns(catalog) },
  'runs.start': {
    args: z.object({ settings: linkSettings.partial().optional(), fresh: z.boolean().optional() }),
    run: (context, { settings, fresh }) =>
      start(context, { settings: linkSettings.parse({ ...DEFAULT_LINK_SETTINGS, ...settings }), fresh }),
  },
  'runs.resume': {
    args: z.object({ runId: key }),
    // If tracks or decisions have changed since, its checkpoint is of no use and a new run starts.
    run(context, { runId }) {
      const { settings, status, earlierRunId } = getRun(context.catalog, runId);
      if (status === 'finished')
        throw context.catalog.refuse(`Run ${runId} has finished.`, 'Start a new run.');
      return start(context, { settings, fresh: earlierRunId === null });
    },
  },
  'runs.cancel': {
    args: none,
    run({ catalog }) {
      activeRuns.get(catalog)?.stop.abort();
      return runEnded(catalog);
    },
  },
  'runs.progress': { args: none, run: ({ catalog }) => activeRuns.get(catalog)?.progress ?? null },
  'runs.prune': {
    args: z.object({ keep: z.int().nonnegative() }),
    run({ catalog, emit }, { keep }) {
      const pruned = pruneRuns(catalog, keep);
      emit('catalog.changed', { cause: 'run' });
      return { pruned };
    },
  },
};
