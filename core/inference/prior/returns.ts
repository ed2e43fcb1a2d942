// How much likelier a site is to return to a known object than a survey would be.
import { DAY_S } from '../../astro/constants';
import type { Instant } from '../../astro/time';
import type { OrbitModel } from '../types';

/** The kinds of return, by the names of their factors in `SiteErrors`. */
export const RETURN_KINDS = ['revisits', 'returns', 'followsUp'] as const;
export const [REVISIT, RETURN, FOLLOW_UP] = RETURN_KINDS.keys();
export const SAME_NIGHT_S = DAY_S / 2;

interface Sighting {
  site: string;
  time: Instant;
}

export function returnKind(earlier: Sighting, later: Sighting): number {
  if (earlier.site !== later.site) return FOLLOW_UP;
  return later.time - earlier.time < SAME_NIGHT_S ? REVISIT : RETURN;
}

/**
 * Whoever returns to a slot also meets the neighbours there, so a new station-kept satellite gains from the
 * factor too. It gains at most this: as if all of the site's new objects were found in 7° of the belt.
 */
const CROWDING = 50;

/**
 * The log factor on the odds that `later` is of the object last seen in `earlier`. `onStation` is the chance
 * that `later`, if it is of a new object, is of a station-kept one.
 */
export type LnReturn = (earlier: Sighting, later: Sighting, onStation: number) => number;

export function returnFactors({ siteErrors = [] }: Pick<OrbitModel, 'siteErrors'>): LnReturn {
  const bySite = new Map(siteErrors.map((each) => [each.site, RETURN_KINDS.map((kind) => each[kind] ?? 1)]));
  return (earlier, later, onStation) => {
    const factor = bySite.get(later.site)?.[returnKind(earlier, later)] ?? 1;
    return Math.log(factor / (1 + onStation * (Math.min(factor, CROWDING) - 1)));
  };
}
