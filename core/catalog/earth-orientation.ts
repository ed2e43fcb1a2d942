import type { EarthOrientation } from '../astro/records';
import type { Catalog } from './catalog';

/** Merges by day; the new values count. */
export function saveEop(catalog: Catalog, eop: EarthOrientation): void {
  const insert = catalog.sql('INSERT OR REPLACE INTO earth_orientation VALUES (?, ?, ?, ?)');
  catalog.write(() => {
    eop.mjd.forEach((mjd, day) =>
      insert.run(mjd, eop.ut1MinusUtcS[day], eop.xpArcsec[day], eop.ypArcsec[day]),
    );
  });
}

export function loadEop(catalog: Catalog): EarthOrientation | undefined {
  const days = catalog
    .sql<number[]>('SELECT mjd, ut1_minus_utc_s, xp_arcsec, yp_arcsec FROM earth_orientation ORDER BY mjd')
    .raw()
    .all();
  if (days.length === 0) return undefined;
  const [mjd, ut1MinusUtcS, xpArcsec, ypArcsec] = [0, 1, 2, 3].map((column) =>
    days.map((day) => day[column]),
  );
  return { mjd, ut1MinusUtcS, xpArcsec, ypArcsec };
}
