// Checks one link with the paper's chain, and keeps the chain and its verdict beside the collapsed answer.
import type { Catalog } from '../../catalog/catalog';
import {
  countChecks,
  latestCheck,
  saveCheck,
  type Findings,
  type StoredCheck,
} from '../../catalog/full-chain';
import type { Pair } from '../../catalog/records';
import { currentSeed } from '../../catalog/runs';
import type { FinishedChain } from '../../inference/product-space/types';
import { disagrees, linkTraces, verdictOn, type LinkTrace } from '../../inference/product-space/verdict';
import type { FullChainProgress } from '../../jobs/full-chain';
import type { JobRunner } from '../../jobs/table';
import { planCheck, type CheckPlan } from './full-chain-plan';
import { storedPseudoPriors, storePseudoPriors } from './pseudo-priors';

export interface ChainCheck extends Omit<StoredCheck, 'digest' | 'traces'> {
  /** Whether a run, a decision or an exclusion has since changed what was checked. */
  stale: boolean;
  traces: LinkTrace[];
}

export interface CheckOutlook {
  /** What a check made now would take in; empty where `obstacle` says why none can be made. */
  trackNames: string[];
  obstacle: string | null;
  last: ChainCheck | null;
}

export function checkOutlook(catalog: Catalog, pair: Pair): CheckOutlook {
  const plan = planCheck(catalog, pair);
  const stored = latestCheck(catalog, pair);
  const ready =
    'obstacle' in plan
      ? { trackNames: [], ...plan }
      : { trackNames: plan.tracks.map(({ id }) => id), obstacle: null };
  if (!stored) return { ...ready, last: null };
  const { digest, traces, ...check } = stored;
  const { tracks, sweeps } = check.findings;
  const [a, b] = [pair.a, pair.b].map((key) => tracks.findIndex(({ id }) => id === key));
  const last = {
    ...check,
    stale: 'obstacle' in plan || plan.digest !== digest,
    traces: linkTraces(traces, { a, b, trackCount: tracks.length, plannedSweeps: sweeps }),
  };
  return { ...ready, last };
}

export interface CheckOptions {
  jobs: JobRunner;
  sweeps: number;
  signal?: AbortSignal;
  onProgress?(progress: FullChainProgress): void;
}

/** Stores nothing if it is cancelled or fails. Each check of a link takes the next seed. */
export async function checkLink(
  catalog: Catalog,
  pair: Pair,
  options: CheckOptions,
): Promise<StoredCheck['verdict']> {
  const plan = planCheck(catalog, pair);
  if ('obstacle' in plan) throw catalog.refuse(plan.obstacle, 'Choose another link.');
  const { jobs, sweeps, signal, onProgress } = options;
  const { tracks, model, constraints, trackIds } = plan;
  const settings = { sweeps, seed: currentSeed(catalog) + countChecks(catalog, pair) };
  const pseudoPriors = storedPseudoPriors(catalog, plan);
  const { chain, collapsed } = await jobs.run(
    'fullChain',
    {
      request: { tracks, model, constraints, settings, pseudoPriors, partitionPrior: { kind: 'poisson' } },
      watched: { a: trackIds.indexOf(pair.a), b: trackIds.indexOf(pair.b) },
      collapse: !plan.closed,
    },
    { signal, onProgress },
  );
  signal?.throwIfAborted();
  if ('reason' in chain) throw catalog.refuse(chain.reason, 'The full chain cannot check this link.');

  const findings = findingsOf({ ...plan, collapsed: collapsed ?? plan.collapsed }, chain);
  const verdict = verdictOn(
    findings.links.find((link) => isPair(link, pair))!,
    findings.links,
  );
  catalog.write(() => {
    storePseudoPriors(catalog, plan, chain.pseudoPriors);
    saveCheck(catalog, {
      ...pair,
      runId: plan.runId,
      digest: plan.digest,
      verdict,
      findings,
      traces: chain.traces,
    });
  });
  return verdict;
}

const isPair = (x: Pair, y: Pair): boolean => (x.a === y.a && x.b === y.b) || (x.a === y.b && x.b === y.a);

function findingsOf({ trackIds, tracks, closed, collapsed }: CheckPlan, chain: FinishedChain): Findings {
  const { seed, chains, sweeps } = chain.settings;
  return {
    tracks: tracks.map((track, i) => ({ id: trackIds[i], name: track.id })),
    closed,
    links: chain.links.map((link) => {
      const { probability = 0, error = 0 } = collapsed.find((other) => isPair(link, other)) ?? {};
      const other = { probability, error };
      return {
        ...link,
        a: trackIds[link.a],
        b: trackIds[link.b],
        collapsed: other,
        disagrees: disagrees(link, other),
      };
    }),
    partitions: chain.partitions.map(({ groups, probability }) => ({
      groups: groups.map((group) => group.map((i) => trackIds[i])),
      probability,
    })),
    acceptance: chain.acceptance,
    seed,
    chains,
    sweeps,
  };
}
