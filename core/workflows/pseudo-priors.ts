// The catalogue as a store of the product-space chain's pseudo-priors.
import { createHash } from 'node:crypto';
import { version } from '../../package.json';
import type { Track } from '../astro/records';
import type { Catalog } from '../catalog/catalog';
import { loadRangedPseudoPrior, saveRangedPseudoPrior } from '../catalog/full-chain';
import type { PseudoPrior } from '../inference/product-space/types';
import type { OrbitModel } from '../inference/types';

export interface KeyedTracks {
  trackIds: readonly number[];
  tracks: Track[];
  model: OrbitModel;
}

export const digestOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** A later version may hold another prior under the same settings, so the version counts too. */
function digests({ tracks, model }: KeyedTracks): string[] {
  const modelDigest = digestOf([
    version,
    model.dynamics,
    model.orbitPrior,
    model.counts,
    model.siteErrors,
    model.eop,
  ]);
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
