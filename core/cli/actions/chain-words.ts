// The results of the paper's samplers, in words.
import { InputError } from '../../formats/errors';
import type { ChainEstimate, ChainSummary, Refusal } from '../../inference/product-space/types';
import { CommandFailed } from '../failure';

export function refusalError({ status, reason }: Refusal): Error {
  return status === 'no-orbit'
    ? new CommandFailed(reason)
    : new InputError('--sampler', { cause: reason, remedy: 'Add --help for the usage.' });
}

export const acceptedShare = (share: number | null): string =>
  share === null ? 'none proposed' : `${(100 * share).toFixed(1)}%`;

export function describeEstimate(estimate: ChainEstimate): string {
  const { status, probability, error, low, high, flips, rhat, effectiveSamples } = estimate;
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

/** Empty only if every link, and the joining of all the tracks, converged or is fixed. */
export function warningsOn({
  links,
  together,
  settings,
}: Pick<ChainSummary, 'links' | 'together' | 'settings'>): string[] {
  const affected = (status: ChainEstimate['status']): string | null => {
    const count = links.filter((link) => link.status === status).length;
    if (count > 0) return links.length === 1 ? 'the link' : `${count} of the ${links.length} links`;
    return together.status === status ? 'all the tracks together' : null;
  };
  const [unconverged, bound] = [affected('unconverged'), affected('bound')];
  const meaning =
    settings.selectorUpdate === 'literal'
      ? 'The literal update fails to flip at any probability, so this bounds nothing: use --selector-update joint.'
      : 'That gives a bound on the probability, not a converged estimate.';
  return [
    ...(unconverged ? [`the chains have not converged on ${unconverged}. Try more --sweeps.`] : []),
    ...(bound ? [`the selector never or hardly flipped for ${bound}. ${meaning}`] : []),
  ];
}
