import type { OrbitModel } from '../types';

/** The log factor on the odds that a track from the site `to` is of an object that `from` saw last. */
export type LnReturn = (from: string, to: string) => number;

export function returnFactors({ siteErrors = [] }: Pick<OrbitModel, 'siteErrors'>): LnReturn {
  const bySite = new Map(
    siteErrors.map(({ site, returns = 1, followsUp = 1 }) => [site, [returns, followsUp].map(Math.log)]),
  );
  return (from, to) => bySite.get(to)?.[from === to ? 0 : 1] ?? 0;
}

/** Of an object whose tracks, in time order, are from these sites. */
export const lnReturnsAlong = (sites: readonly string[], lnReturn: LnReturn): number =>
  sites.reduce((total, site, i) => total + (i > 0 ? lnReturn(sites[i - 1], site) : 0), 0);
