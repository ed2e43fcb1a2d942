// The catalogue as a store of the product-space chain's pseudo-priors.
import type { Track } from '../../astro/records';
import type { Catalog } from '../../catalog/catalog';
import { loadRangedPseudoPrior, saveRangedPseudoPrior } from '../../catalog/full-chain';
import type { PseudoPrior } from '../../inference/product-space/types';
import type { OrbitModel } from '../../inference/types';
import { digestOf } from '../provenance';

export interface KeyedTracks {
  trackIds: readonly number[];
  tracks: Track[];
  model: OrbitModel;
}

/** A later version may hold another prior under the same settings, and the digest covers the version. */
function digests({ tracks, model }: KeyedTracks): string[] {
  const modelDigest = digestOf([model.dynamics, model.orbitPrior, model.counts, model.siteErrors, model.eop]);
  return tracks.map(({ site, aberration, observations }) =>
    digestOf([modelDigest, site, aberration, observations]),
  );
}

export function storedPseudoPriors(catalog: Catalog, keyed: KeyedTracks): (PseudoPrior | null)[] {
  return digests(keyed).map((digest, i) => loadRangedPseudoPrior(catalog, keyed.trackIds[i], digest));
}

export function storePseudoPriors(catalog: Catalog, keyed: KeyedTracks, pseudoPriors: PseudoPrior[]): void {
  const stored = storedPseudoPriors(catalog, keyed);
  if (catalog.readOnly || stored.every(Boolean)) return;
  catalog.write(() =>
    digests(keyed).forEach((digest, i) => {
      if (!stored[i]) saveRangedPseudoPrior(catalog, keyed.trackIds[i], { ...pseudoPriors[i], digest });
    }),
  );
}
