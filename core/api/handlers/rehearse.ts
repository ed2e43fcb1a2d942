import type { Catalog } from '../../catalog/catalog';
import type { Pair } from '../../catalog/records';
import { refitRegion } from '../../workflows/posterior/refit';
import { Region } from '../../workflows/posterior/region';
import { spreadFrom } from '../../workflows/posterior/spread';

/**
 * Does the fitting and summing that follow a decision, and stores nothing. The first time in a process
 * they take several times as long, since code is compiled and the priors are tabulated.
 */
export function rehearse(catalog: Catalog, { a, b }: Pair): void {
  catalog.read(() => {
    refitRegion(catalog, new Region(catalog, [a, b]), { seeds: [a, b], changed: new Set() });
    spreadFrom(catalog, [a, b], new Map());
  });
}
