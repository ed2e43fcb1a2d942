// `compare --sampler product-space`.
import {
  jumpBayesFactor,
  runProductSpace,
  type ChainEstimate,
  type ChainRequest,
  type ChainResult,
} from '../../inference/product-space/index';
import { catalogTrackKeys, type Chosen } from '../chosen-tracks';
import type { Answer } from '../output';
import { progressReporter, say } from '../progress';
import { withCatalog } from '../with-catalog';
import { acceptedShare, describeEstimate, refusalError, warningsOn } from './chain-words';
import type { CompareOptions } from './compare';

async function runChain(request: ChainRequest, catalogPath?: string): Promise<ChainResult> {
  const onProgress = progressReporter();
  try {
    if (catalogPath === undefined) return await runProductSpace(request, { onProgress });
    const { storedPseudoPriors, storePseudoPriors } = await import('../../workflows/checking/pseudo-priors');
    return await withCatalog(catalogPath, async (catalog) => {
      const keyed = {
        ...request,
        trackIds: await catalogTrackKeys(
          catalog,
          request.tracks.map(({ id }) => id),
        ),
      };
      const chain = await runProductSpace(
        { ...request, pseudoPriors: storedPseudoPriors(catalog, keyed) },
        { onProgress },
      );
      if (!('reason' in chain)) storePseudoPriors(catalog, keyed, chain.pseudoPriors);
      return chain;
    });
  } finally {
    onProgress.done();
  }
}

export async function compareByChain({ tracks, model }: Chosen, options: CompareOptions): Promise<Answer> {
  const { priorOdds, alpha, seed, chains, sweeps, orbitUpdates, selectorUpdate } = options;
  const { proposal, rangeMean, endpoints } = options;
  const request: ChainRequest = {
    tracks,
    model,
    partitionPrior:
      options.partitionPrior === 'poisson'
        ? { kind: 'poisson', count: 1 / priorOdds }
        : { kind: 'dirichlet', priorOdds, alpha },
    settings: {
      seed,
      chains,
      sweeps,
      orbitUpdates,
      selectorUpdate,
      ranging: { proposal, rangeMean, endpoints },
    },
  };
  const chain = await runChain(request, options.catalog);
  if ('reason' in chain) throw refusalError(chain);
  const factor = jumpBayesFactor(request, chain);
  const names = tracks.map(({ id }) => id);
  const warnings = warningsOn(chain);
  for (const warning of warnings) say(`warning: ${warning}`);

  const json = {
    ln_bayes_factor: factor?.ln ?? null,
    prior_odds: priorOdds,
    ...estimateRecord(chain.together),
    ln_bayes_factor_error: factor?.error ?? null,
    status: factor ? 'ok' : 'no-orbit',
    converged: warnings.length === 0,
    warnings,
    tracks: names,
    links: chain.links.map((link) => ({
      track_a: names[link.a],
      track_b: names[link.b],
      ...estimateRecord(link),
    })),
    partitions: chain.partitions.map(({ groups, probability }) => ({
      objects: groups.map((group) => group.map((i) => names[i])),
      probability,
    })),
    acceptance: chain.acceptance,
    sampler: 'product-space',
    partition_prior: options.partitionPrior,
    selector_update: selectorUpdate,
    proposal,
    chains,
    sweeps,
    dynamics: model.dynamics,
    orbit_prior: model.orbitPrior,
    seed,
  };
  const { orbit, jump, selector } = chain.acceptance;
  const lines: Answer['lines'] = [
    ['Tracks', names.join(', ')],
    [
      'ln Bayes factor',
      factor ? `${factor.ln.toFixed(2)} ± ${factor.error.toFixed(2)}` : 'none, as no orbit fits',
    ],
    ['Prior odds', String(Number(priorOdds.toPrecision(3)))],
    ['Probability', describeEstimate(chain.together)],
    [
      'Accepted',
      `orbits ${acceptedShare(orbit)}, jumps ${acceptedShare(jump)}, selectors ${acceptedShare(selector)}`,
    ],
  ];
  if (tracks.length > 2) {
    chain.links.forEach((link, at) =>
      lines.push([
        at === 0 ? 'Links' : '',
        `${names[link.a]} with ${names[link.b]}: ${describeEstimate(link)}`,
      ]),
    );
  }
  return { lines, json };
}

function estimateRecord(estimate: ChainEstimate): Record<string, unknown> {
  return {
    probability: estimate.probability,
    probability_error: estimate.error,
    probability_low: estimate.low,
    probability_high: estimate.high,
    estimate: estimate.status,
    flips: estimate.flips,
    rhat: estimate.rhat,
    effective_samples: estimate.effectiveSamples,
  };
}
