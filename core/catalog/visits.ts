import type { Visit } from '../astro/records';
import type { Catalog } from './catalog';
import { DamagedValue } from './errors';
import { siteKey, sitesByKey } from './sites';

const SAME_NIGHT_S = 8 * 3600;

/** A pointing that is stored already is not added again. */
export function saveVisits(catalog: Catalog, visits: readonly Visit[]): void {
  const insert = catalog.sql(
    `INSERT INTO visits (name, site_id, start_time, end_time, ra_deg, dec_deg, radius_deg)
     VALUES (?, ?, ?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET end_time = excluded.end_time, radius_deg = excluded.radius_deg`,
  );
  catalog.write(() => {
    for (const { id, site, start, end, raDeg, decDeg, radiusDeg } of visits) {
      insert.run(id, siteKey(catalog, site), start, end, raDeg, decDeg, radiusDeg);
    }
  });
}

/** Those of nights with tracks in use: the pointings of a withdrawn night would count as empty sky. */
export function loadVisits(catalog: Catalog): Visit[] {
  const sites = sitesByKey(catalog);
  return catalog
    .sql<Omit<Visit, 'site'> & { siteId: number }>(
      `SELECT name AS id, site_id AS siteId, start_time AS start, end_time AS end,
              ra_deg AS raDeg, dec_deg AS decDeg, radius_deg AS radiusDeg
       FROM visits v
       WHERE EXISTS (SELECT 1 FROM tracks t WHERE t.live AND t.start_time BETWEEN v.start_time - ? AND v.end_time + ?)
       ORDER BY v.id`,
    )
    .all(SAME_NIGHT_S, SAME_NIGHT_S)
    .map(({ siteId, ...visit }) => {
      const site = sites.get(siteId);
      if (!site) throw new DamagedValue('a visit has no site');
      return { ...visit, site };
    });
}
