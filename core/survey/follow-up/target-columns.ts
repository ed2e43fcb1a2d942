import { formatIso } from '../../astro/time';
import type { TargetRow } from './types';

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** The columns of a target list's CSV file, which is the same from the app and the command line. */
export const TARGET_COLUMNS = {
  rank: (row) => row.rank,
  object_id: (row) => row.designation,
  name: (row) => row.name,
  tracks: (row) => row.trackCount,
  last_seen: (row) => formatIso(row.lastSeen, 0),
  time: (row) => formatIso(row.time, 0),
  ra_deg: (row) => rounded(row.pointing.raDeg, 4),
  dec_deg: (row) => rounded(row.pointing.decDeg, 4),
  elevation_deg: (row) => rounded(row.elevationDeg, 1),
  east_rate_arcsec_s: (row) => rounded(row.eastRateArcsecS, 2),
  north_rate_arcsec_s: (row) => rounded(row.northRateArcsecS, 2),
  semi_major_90_deg: (row) => rounded(row.semiMajorDeg, 4),
  catch_chance: (row) => rounded(row.catchChance, 3),
  next_night_chance: (row) => rounded(row.nextNightChance, 3),
} satisfies Record<string, (row: TargetRow) => string | number>;
