import type { Command } from 'commander';
import type { Track } from '../../astro/records';
import { compareTracks, sampleOrbit } from '../../inference/index';
import { chooseTracks, type Chosen, type ChosenOptions } from '../chosen-tracks';
import { CommandFailed } from '../failure';
import type { ChainOptions } from '../options/samplers';
import { printAnswer, type Answer } from '../output';
import { say } from '../progress';
import { compareByChain } from './compare-chain';

export type CompareOptions = ChosenOptions &
  ChainOptions & { priorOdds: number; sampler: 'collapsed' | 'product-space'; json?: boolean };

/** Enough for a Bayes factor good to about 10%. */
const JOIN_SAMPLES = 200;
/** A join that is less probable than the whole by this much earns a warning. */
const NOTABLE_DROP = 0.05;

interface Join {
  /** The tracks on one side; all the others are on the other. */
  part: Track[];
  lnBayesFactor: number;
}

/**
 * Against every track alone, one sure pair outweighs a third track that does not belong. So one object is
 * also weighed against two: each track against the others, and the earlier tracks against the later.
 */
function weakestJoin({ tracks, model }: Chosen, seed: number): Join | undefined {
  const lnEvidence = (group: Track[]): number => {
    const posterior = sampleOrbit(group, model, { samples: JOIN_SAMPLES, seed });
    return posterior.status === 'ok' ? posterior.lnEvidence : NaN;
  };
  const whole = lnEvidence(tracks);
  const earlier = tracks.map((_, end) => tracks.slice(0, end)).slice(2, -1);
  return [...tracks.map((track) => [track]), ...earlier]
    .map((part) => ({
      part,
      lnBayesFactor: whole - lnEvidence(part) - lnEvidence(tracks.filter((track) => !part.includes(track))),
    }))
    .filter(({ lnBayesFactor }) => Number.isFinite(lnBayesFactor))
    .sort((a, b) => a.lnBayesFactor - b.lnBayesFactor)
    .at(0);
}

function compareCollapsed(chosen: Chosen, { priorOdds, seed, sampler }: CompareOptions): Answer {
  const { tracks, model } = chosen;
  const { status, lnBayesFactor, lnBayesFactorError, reason } = compareTracks(tracks, model, { seed });
  if (status === 'failed') {
    throw new CommandFailed(`The fit broke down, which is no evidence against the link: ${reason}`);
  }
  const probabilityAt = (ln: number): number => 1 / (1 + Math.exp(-ln) / priorOdds);
  const probability = lnBayesFactor === null ? 0 : probabilityAt(lnBayesFactor);
  const names = tracks.map(({ id }) => id);
  const join = status === 'ok' && tracks.length > 2 ? weakestJoin(chosen, seed) : undefined;
  const weakest = join && {
    tracks: join.part.map(({ id }) => id),
    ln_bayes_factor: join.lnBayesFactor,
    probability: probabilityAt(join.lnBayesFactor),
  };
  const factor =
    lnBayesFactor === null
      ? `none, as no orbit fits (${reason})`
      : `${lnBayesFactor.toFixed(2)} ± ${lnBayesFactorError?.toFixed(2)}`;
  const lines: Answer['lines'] = [
    ['Tracks', names.join(', ')],
    ['ln Bayes factor', factor],
    ['Prior odds', String(Number(priorOdds.toPrecision(3)))],
    ['Probability', probability.toFixed(4)],
  ];
  if (weakest) {
    const words = `${weakest.tracks.join(', ')} with the others: probability ${weakest.probability.toFixed(4)}`;
    lines.push(['Weakest join', words]);
    if (weakest.probability < probability - NOTABLE_DROP)
      say(
        `warning: the probability weighs one object only against every track alone. Less sure is ${words}.`,
      );
  }
  const json = {
    ln_bayes_factor: lnBayesFactor,
    prior_odds: priorOdds,
    probability,
    ln_bayes_factor_error: lnBayesFactorError,
    weakest_join: weakest,
    status,
    reason,
    tracks: names,
    sampler,
    dynamics: model.dynamics,
    orbit_prior: model.orbitPrior,
    seed,
  };
  return { lines, json };
}

export async function compare(paths: string[], options: CompareOptions, command: Command): Promise<void> {
  const chosen = await chooseTracks(paths, options, command);
  const weigh = options.sampler === 'product-space' ? compareByChain : compareCollapsed;
  printAnswer(await weigh(chosen, options), options);
}
