import type { Visit } from '../astro/records';
import type { Catalog } from './catalog';
import { DamagedValue } from './errors';
import { siteKey, sitesByKey } from './sites';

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

export function loadVisits(catalog: Catalog): Visit[] {
  const sites = sitesByKey(catalog);
  return catalog
    .sql<Omit<Visit, 'site'> & { siteId: number }>(
      `SELECT name AS id, site_id AS siteId, start_time AS start, end_time AS end,
              ra_deg AS raDeg, dec_deg AS decDeg, radius_deg AS radiusDeg
       FROM visits ORDER BY visits.id`,
    )
    .all()
    .map(({ siteId, ...visit }) => {
      const site = sites.get(siteId);
      if (!site) throw new DamagedValue('a visit has no site');
      return { ...visit, site };
    });
}
