// Checks of links with the paper's chain. Each runs in a utility process of its own.
import { availableParallelism } from 'node:os';
import { z } from 'zod';
import type { Catalog } from '../../catalog/catalog';
import { pairKey } from '../../catalog/decisions';
import { readOnly } from '../../catalog/errors';
import { checkLink, checkOutlook } from '../../workflows/checking/full-chain';
import type { Handlers } from '../context';
import type { FullChainCalls, RunningCheck } from '../calls/full-chain';
import { pair } from './schemas';

type Checks = Map<string, { stopper: AbortController; running: RunningCheck }>;

const byCatalog = new WeakMap<Catalog, Checks>();

function checksOf(catalog: Catalog): Checks {
  if (!byCatalog.has(catalog)) byCatalog.set(catalog, new Map());
  return byCatalog.get(catalog)!;
}

export const fullChainHandlers: Handlers<FullChainCalls> = {
  'fullChain.state': {
    args: pair,
    run: ({ catalog }, link) => ({
      ...checkOutlook(catalog, link),
      running: checksOf(catalog).get(pairKey(link))?.running ?? null,
    }),
  },
  'fullChain.cancel': {
    args: pair,
    run: ({ catalog }, link) => checksOf(catalog).get(pairKey(link))?.stopper.abort(),
  },
  'fullChain.check': {
    args: pair.extend({ sweeps: z.int().min(100).max(100_000) }),
    async run({ catalog, jobs, emit, closing }, { sweeps, ...link }) {
      const checks = checksOf(catalog);
      if (catalog.readOnly) throw readOnly(catalog.path);
      if (checks.has(pairKey(link)) || checks.size >= availableParallelism()) {
        const cause = checks.has(pairKey(link))
          ? 'This link is being checked.'
          : 'Every core is busy with a check.';
        throw catalog.refuse(cause, 'Wait for it, or cancel it.');
      }
      const check = {
        stopper: new AbortController(),
        running: { stage: 'Starting', fraction: 0, traces: [], sweeps } as RunningCheck,
      };
      const signal = AbortSignal.any([closing, check.stopper.signal]);
      const show = (running: RunningCheck | null): void => {
        if (running) check.running = running;
        if (!closing.aborted) emit('fullChain.changed', { ...link, running });
      };
      checks.set(pairKey(link), check);
      show(check.running);
      try {
        return await checkLink(catalog, link, {
          jobs,
          sweeps,
          signal,
          onProgress: (progress) => show({ ...progress, sweeps }),
        });
      } catch (error) {
        if (signal.aborted) return null;
        throw error;
      } finally {
        checks.delete(pairKey(link));
        show(null);
      }
    },
  },
};
