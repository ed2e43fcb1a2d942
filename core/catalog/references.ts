// The analyst's site list, leap seconds, known objects and remembered import choices.
import type { LeapSeconds } from '../astro/time';
import type { ElementSet } from '../formats/elements/element-set';
import { readOptionsSchema } from '../formats/options-schema';
import type { ListedSite, ReadContext, ReadOptions, SiteScheme } from '../formats/types';
import type { Catalog } from './catalog';
import { loadEop } from './earth-orientation';
import { fromJson } from './values';

type StoredSite = Omit<ListedSite, 'name' | 'scheme' | 'uncertaintyM'> & {
  name: string | null;
  uncertaintyM: number | null;
  scheme: SiteScheme | 'own';
};

export function loadSiteList(catalog: Catalog): ListedSite[] {
  return catalog
    .sql<StoredSite>(
      `SELECT scheme, code, name, lat_deg AS latDeg, lon_deg AS lonDeg, height_m AS heightM,
         uncertainty_m AS uncertaintyM FROM site_list ORDER BY scheme DESC, code`,
    )
    .all()
    .map(({ scheme, name, uncertaintyM, ...site }) => ({
      ...site,
      ...(name && { name }),
      ...(uncertaintyM !== null && { uncertaintyM }),
      ...(scheme !== 'own' && { scheme }),
    }));
}

/** A site takes the place of one with the same scheme and code. */
export function saveSiteList(catalog: Catalog, sites: readonly ListedSite[]): void {
  const insert = catalog.sql('INSERT OR REPLACE INTO site_list VALUES (?, ?, ?, ?, ?, ?, ?)');
  catalog.write(() => {
    for (const site of sites)
      insert.run(
        site.scheme ?? 'own',
        site.code,
        site.name ?? null,
        site.latDeg,
        site.lonDeg,
        site.heightM,
        site.uncertaintyM ?? null,
      );
  });
}

export function removeListedSite(
  catalog: Catalog,
  { scheme, code }: Pick<ListedSite, 'scheme' | 'code'>,
): void {
  catalog.write(() =>
    catalog.sql('DELETE FROM site_list WHERE scheme = ? AND code = ?').run(scheme ?? 'own', code),
  );
}

export function loadLeapSeconds(catalog: Catalog): LeapSeconds | undefined {
  const leaps = catalog
    .sql<LeapSeconds[number]>('SELECT mjd, tai_minus_utc_s AS taiMinusUtcS FROM leap_seconds ORDER BY mjd')
    .all();
  return leaps.length > 0 ? leaps : undefined;
}

export function saveLeapSeconds(catalog: Catalog, leaps: LeapSeconds): void {
  catalog.write(() => {
    catalog.sql('DELETE FROM leap_seconds').run();
    for (const { mjd, taiMinusUtcS } of leaps)
      catalog.sql('INSERT INTO leap_seconds VALUES (?, ?)').run(mjd, taiMinusUtcS);
  });
}

/** What the catalogue can lend to the reading of a file. */
export function loadReadContext(catalog: Catalog): ReadContext {
  return catalog.read(() => ({
    sites: loadSiteList(catalog),
    eop: loadEop(catalog),
    leapSeconds: loadLeapSeconds(catalog),
  }));
}

export function loadElementSets(catalog: Catalog): ElementSet[] {
  return catalog
    .sql<ElementSet>(
      `SELECT known_id AS knownId, epoch, name, designator, revolutions_per_day AS revolutionsPerDay, e, i_deg AS iDeg,
         node_deg AS nodeDeg, perigee_deg AS perigeeDeg, mean_anomaly_deg AS meanAnomalyDeg, bstar
       FROM element_sets ORDER BY known_id, epoch`,
    )
    .all();
}

/** Adds to the sets that are there, which still serve the nights near their epochs. */
export function saveElementSets(catalog: Catalog, sets: readonly ElementSet[]): void {
  const insert = catalog.sql(
    `INSERT OR REPLACE INTO element_sets VALUES
       (@knownId, @epoch, @name, @designator, @revolutionsPerDay, @e, @iDeg, @nodeDeg, @perigeeDeg, @meanAnomalyDeg, @bstar)`,
  );
  catalog.write(() => sets.forEach((set) => insert.run(set)));
}

export function clearElementSets(catalog: Catalog): void {
  catalog.write(() => catalog.sql('DELETE FROM element_sets').run());
}

/** By the signature of the kind of file. */
export function loadImportChoices(catalog: Catalog): Map<string, ReadOptions> {
  const rows = catalog
    .sql<{ signature: string; choices: string }>('SELECT signature, choices FROM import_choices')
    .all();
  return new Map(rows.map(({ signature, choices }) => [signature, fromJson(readOptionsSchema, choices)]));
}

/** No choices at all makes it forget the earlier ones. */
export function saveImportChoices(catalog: Catalog, signature: string, choices: ReadOptions): void {
  const text = JSON.stringify(choices);
  catalog.write(() => {
    if (text === '{}') catalog.sql('DELETE FROM import_choices WHERE signature = ?').run(signature);
    else catalog.sql('INSERT OR REPLACE INTO import_choices VALUES (?, ?)').run(signature, text);
  });
}
