import type { Site } from '../astro/records';
import type { Catalog } from './catalog';

const COLUMNS = 'id, code, name, lat_deg AS latDeg, lon_deg AS lonDeg, height_m AS heightM';

type StoredSite = Omit<Site, 'name'> & { id: number; name: string | null };

export function sitesByKey(catalog: Catalog): Map<number, Site> {
  const rows = catalog.sql<StoredSite>(`SELECT ${COLUMNS} FROM sites ORDER BY code, id`).all();
  return new Map(rows.map(({ id, name, ...site }) => [id, name === null ? site : { ...site, name }]));
}

/** The sites that tracks or visits were imported from. */
export function listSites(catalog: Catalog): Site[] {
  return [...sitesByKey(catalog).values()];
}

/** Adds the site if it is new. */
export function siteKey(catalog: Catalog, site: Site): number {
  const place = [site.code, site.latDeg, site.lonDeg, site.heightM];
  const known = catalog.count(
    'SELECT id FROM sites WHERE code = ? AND lat_deg = ? AND lon_deg = ? AND height_m = ?',
    ...place,
  );
  if (known) return known;
  const insert = catalog.sql(
    'INSERT INTO sites (code, lat_deg, lon_deg, height_m, name) VALUES (?, ?, ?, ?, ?)',
  );
  return Number(insert.run(...place, site.name ?? null).lastInsertRowid);
}
