import { sunPositionKm } from '../astro/bodies';
import { DAY_S } from '../astro/constants';
import type { Site } from '../astro/records';
import { toHorizontal } from '../astro/sites';
import { parseIso, type Instant } from '../astro/time';

/** The end of nautical twilight, when survey telescopes start work. */
export const DARK_SUN_ELEVATION_DEG = -12;

export function sunElevationDeg(site: Site, time: Instant): number {
  return toHorizontal(sunPositionKm(time), site, time).elevationDeg;
}

/** Mean noon at the site, to the minute, on a date given as YYYY-MM-DD. That date's night lies in the next 24 hours. */
export function localNoon(site: Site, date: string): Instant {
  const lonDeg = site.lonDeg > 180 ? site.lonDeg - 360 : site.lonDeg;
  return parseIso(date) + DAY_S / 2 - 60 * Math.round(lonDeg * 4);
}
