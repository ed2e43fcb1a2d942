import type { Site } from '../astro/records';
import { BUILT_IN_SITES } from './built-in-sites';
import type { ListedSite, SiteScheme } from './types';

/** Two entries this close are one observatory, surveyed twice. */
const SAME_PLACE_DEG = 0.1;

const isNear = (a: Site, b: Site): boolean =>
  Math.abs(a.latDeg - b.latDeg) < SAME_PLACE_DEG && Math.abs(a.lonDeg - b.lonDeg) < SAME_PLACE_DEG;

/**
 * `codes` says whose codes are meant. The analyst's own site comes first, unless the format's own list
 * puts that code somewhere else altogether. Letter case and leading zeros, which spreadsheets drop, count
 * only where they tell two sites apart.
 */
export function findListedSite(
  code: string,
  sites: readonly ListedSite[],
  codes: SiteScheme | 'own' | 'any',
): ListedSite | undefined {
  const loose = (text: string): string => text.toLowerCase().replace(/^0+(?=\d+$)/, '');
  for (const form of [(text: string): string => text, loose]) {
    const matches = (site: ListedSite): boolean => form(site.code) === form(code);
    const listed = (site: ListedSite): boolean =>
      site.scheme !== undefined &&
      (codes === 'any' || codes === site.scheme) &&
      site.code.length === code.length &&
      matches(site);
    const own = sites.findLast((site) => !site.scheme && matches(site));
    const official = sites.findLast(listed);
    if (own && (!official || codes === 'any' || isNear(own, official))) return own;
    const found = official ?? BUILT_IN_SITES.find(listed);
    if (found) return found;
  }
  return undefined;
}

export function plainSite({ code, name, latDeg, lonDeg, heightM }: ListedSite): Site {
  return { code, ...(name && { name }), latDeg, lonDeg, heightM };
}

/** Looks in `sites`, then among the built-in ones. */
export function findSite(code: string, sites: readonly ListedSite[] = []): Site | undefined {
  const found = findListedSite(code, sites, 'any');
  return found && plainSite(found);
}
