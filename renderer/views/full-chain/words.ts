import type { ChainCheck, ChainVerdict, Findings } from '../../../core/api/calls/full-chain';
import type { Tone } from '../../lib/look';
import { formatNumber, formatProbability, plural } from '../../lib/format';

export type CheckedLink = Findings['links'][number];

export const VERDICT_WORDS: Record<ChainVerdict, { title: string; tone: Tone }> = {
  agrees: { title: 'The samplers agree.', tone: 'good' },
  'within-bound': { title: 'Consistent, within a bound.', tone: 'neutral' },
  inconclusive: { title: 'Not converged.', tone: 'warn' },
  disagrees: { title: 'The samplers disagree.', tone: 'bad' },
};

export const isLink = (link: { a: number; b: number }, { a, b }: { a: number; b: number }): boolean =>
  (link.a === a && link.b === b) || (link.a === b && link.b === a);

export function withError({ probability, error }: { probability: number; error: number | null }): string {
  if (!error || error < 0.0005)
    return probability > 0.01 && probability < 0.99 ? probability.toFixed(3) : formatProbability(probability);
  return `${probability.toFixed(3)} ± ${error.toFixed(3)}`;
}

/** Bounds are rounded outwards. */
export function chainAnswer(link: CheckedLink): string {
  if (link.status === 'fixed') return `${link.probability} (fixed)`;
  if (link.status === 'converged') return withError(link);
  if (link.status === 'unconverged') return `${link.probability.toFixed(2)} (not converged)`;
  return link.probability > 0.5
    ? `above ${(Math.floor(1000 * link.low) / 1000).toFixed(3)}`
    : `below ${(Math.ceil(1000 * link.high) / 1000).toFixed(3)}`;
}

export const formatShare = (share: number | null): string =>
  formatNumber(share === null ? null : 100 * share, 0, '%');

export function explain(check: ChainCheck): string {
  const { links, closed, tracks } = check.findings;
  const asked = links.find((link) => isLink(link, check));
  if (!asked) return '';
  const scope = closed
    ? ''
    : ` Other tracks compete too, so both answers are for these ${tracks.length} by themselves.`;
  const answers =
    asked.status === 'fixed'
      ? 'A decision or a shared exposure fixes this link, so only its rivals were put to the test.'
      : `Full chain ${chainAnswer(asked)}, collapsed ${withError(asked.collapsed)}.`;
  const more: Record<ChainVerdict, string> = {
    agrees: '',
    'within-bound': ` Its selector ${asked.flips === 0 ? 'never' : 'hardly'} flipped, so this is a bound and not a converged estimate.`,
    inconclusive: ` The chains differ on ${plural(links.filter(({ status }) => status === 'unconverged').length, 'link')}: try a longer check.`,
    disagrees: ` They differ beyond Monte Carlo error on ${plural(links.filter((link) => link.disagrees).length, 'link')}, marked below: trust neither figure there.`,
  };
  return answers + more[check.verdict] + scope;
}
