// Runs several product-space chains side by side and sums them up.
import { semiMajorAxisKm } from '../../astro/kepler';
import { lnReturnsAmong } from '../orbit/returns';
import { Random } from '../random';
import type { TrackPair } from '../types';
import { inTimeOrder, isSingle, membersOf, refuseTracks, Rules } from './admission';
import { Chain, type Tallies, type Target } from './chain';
import { lnClutterEvidence } from './clutter';
import { Estimator } from './estimates';
import { Groups } from './group';
import { wholeGroup } from './orbit-chain';
import { makePseudoPrior, normalise } from './pseudo-prior';
import { dirichletPrior, poissonPrior } from './selectors';
import {
  DEFAULT_CHAIN_SETTINGS,
  MOST_TRACKS,
  type ChainHost,
  type ChainProgress,
  type ChainRequest,
  type ChainResult,
  type ChainSettings,
  type ChainSummary,
  type ChainTrace,
  type FinishedChain,
  type PseudoPrior,
  type Refusal,
} from './types';
import { Tally } from './walker';

/** Shares of the progress bar. */
const PSEUDO_PRIOR_SHARE = 0.2;
const WARM_UP_SHARE = 0.25;
/** How often a run reports and looks for a cancellation. It has no effect on the result. */
const REPORT_EVERY_MS = 120;

/** The posterior over the partitions of a few tracks. Rejects with the signal's reason when cancelled. */
export async function runProductSpace(request: ChainRequest, host: ChainHost = {}): Promise<ChainResult> {
  const steps = stepsOf(request);
  let reportedAt = -Infinity;
  for (;;) {
    host.signal?.throwIfAborted();
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - reportedAt < REPORT_EVERY_MS) continue;
    host.onProgress?.(step.value);
    await new Promise((resolve) => setTimeout(resolve));
    reportedAt = performance.now();
  }
}

/**
 * ln B of one object against each track alone: the mean ratio of the jump between the two, which stays
 * measurable at odds where the selector never flips. Null where the tracks cannot be of one object.
 */
export function jumpBayesFactor(
  request: ChainRequest,
  chain: FinishedChain,
): { ln: number; error: number } | null {
  if (chain.together.status === 'fixed' && chain.together.probability === 0) return null;
  const { seed } = chain.settings;
  const joint = normalise(wholeGroup(request.tracks, request.model, seed), new Random(seed, 'Bayes factor'));
  return (
    joint && {
      ln: chain.pseudoPriors.reduce((sum, single) => sum - single.lnNormalisation, joint.lnNormalisation),
      error: Math.hypot(...[joint, ...chain.pseudoPriors].map((part) => part.lnNormalisationError)),
    }
  );
}

function* stepsOf(request: ChainRequest): Generator<ChainProgress, ChainResult> {
  const settings = { ...DEFAULT_CHAIN_SETTINGS, ...request.settings };
  const refusal = refuseTracks(request.tracks) ?? refuseRequest(request, settings);
  if (refusal) return refusal;

  const pseudoPriors: PseudoPrior[] = [];
  for (const [i, track] of request.tracks.entries()) {
    yield { stage: 'Sampling each track alone', fraction: (PSEUDO_PRIOR_SHARE * i) / request.tracks.length };
    const pseudoPrior = request.pseudoPriors?.[i] ?? makePseudoPrior(track, request.model);
    if (!pseudoPrior) return { status: 'no-orbit', reason: `No orbit of the prior fits track ${track.id}.` };
    pseudoPriors.push(pseudoPrior);
  }

  const order = inTimeOrder(request.tracks);
  const target = targetOf(request, order, { settings, pseudoPriors });
  for (const unit of target.rules.units.filter((unit) => !isSingle(unit))) {
    const names = membersOf(unit)
      .map((rank) => request.tracks[order[rank]].id)
      .join(', ');
    if (!target.rules.allows(unit))
      return { status: 'refused', reason: `The decisions on ${names} contradict each other.` };
    if (!target.groups.of(membersOf(unit)).tuned)
      return { status: 'no-orbit', reason: `No orbit fits ${names}, which decisions join.` };
  }

  const { traces, tallies } = yield* sampleChains(target, order);
  const estimator = new Estimator(
    traces,
    pseudoPriors.map((part) => part.lnNormalisationError),
    settings.selectorUpdate,
  );
  const links = order.flatMap((a, early) =>
    order.slice(early + 1).map((b) => ({
      a,
      b,
      ...estimator.estimate([a, b], target.rules.settles((1 << early) | (1 << order.indexOf(b)))),
    })),
  );
  const worst = (['unconverged', 'bound'] as const).find((status) =>
    links.some((link) => link.status === status),
  );
  const summary: ChainSummary = {
    status: worst ?? 'converged',
    links,
    together: estimator.estimate(order, target.rules.settles((1 << order.length) - 1)),
    partitions: estimator.partitions(),
    acceptance: { orbit: tallies.orbit.share, jump: tallies.jump.share, selector: tallies.selector.share },
    settings,
  };
  return { ...summary, traces, pseudoPriors };
}

function refuseRequest({ tracks, partitionPrior }: ChainRequest, settings: ChainSettings): Refusal | null {
  const refused = (reason: string): Refusal => ({ status: 'refused', reason });
  if (tracks.length < 2 || tracks.length > MOST_TRACKS) {
    return refused(
      `The product-space chain takes 2 to ${MOST_TRACKS} tracks, not ${tracks.length}. Link larger sets with the collapsed sampler.`,
    );
  }
  if (settings.selectorUpdate === 'literal' && partitionPrior.kind !== 'dirichlet') {
    return refused("The literal selector update needs the paper's Dirichlet prior.");
  }
  const { kind: _kind, ...parameters } = partitionPrior;
  const numbers = [settings.chains, settings.sweeps, ...Object.values<number | undefined>(parameters)];
  const valid = numbers.every((value) => value === undefined || (value > 0 && value < Infinity));
  return valid
    ? null
    : refused('The chains, the sweeps and the parameters of the prior must be finite and above 0.');
}

function targetOf(
  request: ChainRequest,
  order: number[],
  made: Pick<Target, 'settings' | 'pseudoPriors'>,
): Target {
  const tracks = order.map((i) => request.tracks[i]);
  const ranked = (pairs: TrackPair[] = []): TrackPair[] =>
    pairs.map(([a, b]) => [order.indexOf(a), order.indexOf(b)]);
  const groups = new Groups(tracks, request.model, made.settings.seed);
  const { partitionPrior, constraints } = request;
  const pseudoPriors = order.map((i) => made.pseudoPriors[i]);
  const { count, clutterCount } = groups.prior;
  const clutterOdds = pseudoPriors.map(
    ({ lnNormalisation }, rank) =>
      (clutterCount / count) * Math.exp(lnClutterEvidence(groups.prepared[rank]) - lnNormalisation),
  );
  const lnReturnsOf = lnReturnsAmong(tracks, request.model);
  const lnReturns = Array.from({ length: 1 << tracks.length }, (_, group) => lnReturnsOf(membersOf(group)));
  return {
    groups,
    rules: new Rules(tracks, { together: ranked(constraints?.together), apart: ranked(constraints?.apart) }),
    selectorPrior:
      partitionPrior.kind === 'dirichlet'
        ? dirichletPrior(partitionPrior)
        : poissonPrior(partitionPrior.count ?? count, clutterOdds, (group) => lnReturns[group]),
    pseudoPriors,
    settings: made.settings,
  };
}

/** The chains advance in step, so that their traces can be watched together. */
function* sampleChains(
  target: Target,
  order: number[],
): Generator<ChainProgress, { traces: ChainTrace[]; tallies: Tallies }> {
  const { seed, sweeps } = target.settings;
  const chains = Array.from(
    { length: target.settings.chains },
    (_, c) => new Chain(target, new Random(seed, `product-space chain ${c}`)),
  );
  const newTallies = (): Tallies => ({ orbit: new Tally(), jump: new Tally(), selector: new Tally() });

  const warmUp = Math.ceil(sweeps / 4);
  const discarded = newTallies();
  for (let sweep = 0; sweep < warmUp; sweep++) {
    for (const chain of chains) {
      yield {
        stage: 'Tuning proposals and warming up',
        fraction: PSEUDO_PRIOR_SHARE + (WARM_UP_SHARE * sweep) / warmUp,
      };
      chain.sweep(discarded);
    }
  }

  const width = order.length;
  const tallies = newTallies();
  const traces = chains.map(({ lnWeights }) => ({
    selectors: new Uint8Array(sweeps * width),
    aKm: new Float32Array(sweeps * width),
    firstWeights: new Float32Array(lnWeights.length > 0 ? sweeps : 0),
  }));
  for (let sweep = 0; sweep < sweeps; sweep++) {
    chains.forEach((chain, c) => {
      chain.sweep(tallies);
      order.forEach((track, rank) => {
        traces[c].selectors[sweep * width + track] = chain.selector(rank);
        traces[c].aKm[sweep * width + track] = semiMajorAxisKm(chain.orbitOf(rank)[0]);
      });
      if (chain.lnWeights.length > 0) traces[c].firstWeights[sweep] = Math.exp(chain.lnWeights[1][0]);
    });
    const kept = sweep + 1;
    yield {
      stage: 'Sampling',
      fraction: 1 - (1 - PSEUDO_PRIOR_SHARE - WARM_UP_SHARE) * (1 - kept / sweeps),
      traces: traces.map(({ selectors, aKm, firstWeights }) => ({
        selectors: selectors.subarray(0, kept * width),
        aKm: aKm.subarray(0, kept * width),
        firstWeights: firstWeights.subarray(0, kept),
      })),
    };
  }
  return { traces, tallies };
}
