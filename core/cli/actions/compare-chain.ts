// `compare --sampler product-space` and `orbit --sampler ranging`.
import type { Track } from '../../astro/records';
import { InputError } from '../../formats/errors';
import {
  jumpBayesFactor,
  runProductSpace,
  sampleOrbitByRanging,
  type ChainEstimate,
  type ChainRequest,
  type ChainResult,
  type FinishedChain,
  type RangingSettings,
  type Refusal,
} from '../../inference/product-space/index';
import type { OrbitModel, OrbitSamples } from '../../inference/types';
import { catalogTrackKeys } from '../chosen-tracks';
import { CommandFailed } from '../failure';
import type { ChainOptions } from '../options/samplers';
import { printable, progressReporter, say } from '../progress';
import { withCatalog } from '../with-catalog';

interface Chosen {
  tracks: Track[];
  model: OrbitModel;
}

type CompareOptions = ChainOptions & { priorOdds: number; seed: number; json?: boolean; catalog?: string };

function failure({ status, reason }: Refusal): Error {
  return status === 'no-orbit'
    ? new CommandFailed(reason)
    : new InputError('--sampler', { cause: reason, remedy: 'Add --help for the usage.' });
}

const percent = (share: number | null): string =>
  share === null ? 'none proposed' : `${(100 * share).toFixed(1)}%`;

export function sampleByRanging(
  { tracks, model }: Chosen,
  options: RangingSettings & { samples: number; seed: number },
): OrbitSamples {
  const { samples, seed, proposal, rangeMean, endpoints } = options;
  const result = sampleOrbitByRanging(tracks, model, {
    samples,
    seed,
    ranging: { proposal, rangeMean, endpoints },
  });
  if (result.status !== 'ok') throw failure(result);
  const { acceptance, stepsPerSample, thinning, rhat, converged } = result.diagnostics;
  say(
    `Ranging: ${percent(acceptance)} accepted, ${stepsPerSample?.toFixed(1) ?? 'unknown'} steps for each independent sample, ` +
      `one in ${thinning} kept, R-hat ${rhat?.toFixed(3) ?? 'unknown'}`,
  );
  if (!converged)
    say('warning: the chains have not converged, so these samples may miss part of the posterior.');
  return result.samples;
}

async function runChain(request: ChainRequest, catalogPath?: string): Promise<ChainResult> {
  const onProgress = progressReporter();
  try {
    if (catalogPath === undefined) return await runProductSpace(request, { onProgress });
    const { storedPseudoPriors, storePseudoPriors } = await import('../../workflows/pseudo-priors');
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

export async function compareByChain({ tracks, model }: Chosen, options: CompareOptions): Promise<void> {
  const {
    priorOdds,
    alpha,
    seed,
    chains,
    sweeps,
    orbitUpdates,
    selectorUpdate,
    proposal,
    rangeMean,
    endpoints,
  } = options;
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
  if ('reason' in chain) throw failure(chain);
  const factor = jumpBayesFactor(request, chain);
  const names = tracks.map(({ id }) => id);
  const warnings = warningsOn(chain);
  for (const warning of warnings) say(`warning: ${warning}`);

  if (options.json) {
    const record = {
      ln_bayes_factor: factor?.ln ?? null,
      prior_odds: priorOdds,
      ...estimateRecord(chain.together),
      ln_bayes_factor_error: factor?.error ?? null,
      status: factor ? 'ok' : 'no-orbit',
      converged: chain.status === 'converged',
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
    return console.log(JSON.stringify(record, null, 2));
  }
  const { orbit, jump, selector } = chain.acceptance;
  const links = chain.links.map((link) => `  ${names[link.a]} with ${names[link.b]}: ${describe(link)}`);
  const lines = [
    `Tracks           ${names.join(', ')}`,
    `ln Bayes factor  ${factor ? `${factor.ln.toFixed(2)} ± ${factor.error.toFixed(2)}` : 'none, as no orbit fits'}`,
    `Prior odds       ${Number(priorOdds.toPrecision(3))}`,
    `Probability      ${describe(chain.together)}`,
    `Accepted         orbits ${percent(orbit)}, jumps ${percent(jump)}, selectors ${percent(selector)}`,
    ...(tracks.length > 2 ? ['Links', ...links] : []),
  ];
  console.log(printable(lines.join('\n')));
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

function describe({
  status,
  probability,
  error,
  low,
  high,
  flips,
  rhat,
  effectiveSamples,
}: ChainEstimate): string {
  if (status === 'fixed') return `${probability}, as one exposure shows an object once`;
  if (status === 'bound') {
    const bound =
      high - low === 1 ? 'unknown' : low > 0 ? `above ${low.toFixed(4)}` : `below ${high.toFixed(4)}`;
    return `${bound} (a bound: ${flips} flips)`;
  }
  const checks = `${flips} flips, R-hat ${rhat?.toFixed(3) ?? 'unknown'}, ${effectiveSamples?.toFixed(0) ?? 'no'} effective samples`;
  return status === 'converged'
    ? `${probability.toFixed(4)} ± ${error?.toFixed(4)} (${checks})`
    : `${probability.toFixed(4)}, NOT CONVERGED (${checks})`;
}

function warningsOn({ links, settings }: FinishedChain): string[] {
  const count = (status: ChainEstimate['status']): number =>
    links.filter((link) => link.status === status).length;
  const which = (n: number): string =>
    links.length === 1 ? 'the link' : `${n} of the ${links.length} links`;
  const warnings: string[] = [];
  if (count('unconverged') > 0)
    warnings.push(`the chains have not converged on ${which(count('unconverged'))}. Try more --sweeps.`);
  if (count('bound') > 0) {
    const meaning =
      settings.selectorUpdate === 'literal'
        ? 'The literal update fails to flip at any probability, so this bounds nothing: use --selector-update joint.'
        : 'That gives a bound on the probability, not a converged estimate.';
    warnings.push(`the selector never or hardly flipped for ${which(count('bound'))}. ${meaning}`);
  }
  return warnings;
}
