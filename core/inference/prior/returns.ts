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

/** Whoever returns to a slot also meets the neighbours there, and takes one for the target this often. */
const MISTAKEN = 1 / 3;

/**
 * The log factor on the odds that `later` is of the object last seen in `earlier`. `onStation` is the chance
 * that `later`, if it is of a new object, is of a station-kept one, against which the factor nearly cancels.
 */
export type LnReturn = (earlier: Sighting, later: Sighting, onStation: number) => number;

export function returnFactors({ siteErrors = [] }: Pick<OrbitModel, 'siteErrors'>): LnReturn {
  const bySite = new Map(siteErrors.map((each) => [each.site, RETURN_KINDS.map((kind) => each[kind] ?? 1)]));
  return (earlier, later, onStation) => {
    const factor = bySite.get(later.site)?.[returnKind(earlier, later)] ?? 1;
    const neighbour = MISTAKEN * onStation;
    return factor === 1 ? 0 : -Math.log(neighbour + (1 - neighbour) / factor);
  };
}
