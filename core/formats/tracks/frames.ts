// Brings a file's angles on to J2000 axes.
import { ARCSEC } from '../../astro/constants';
import {
  earthOrientationAt,
  itrsToGcrs,
  meanOfDateToGcrs,
  temeToGcrs,
  trueOfDateToGcrs,
} from '../../astro/frames';
import type { Site, Vector3 } from '../../astro/records';
import { fromHorizontal } from '../../astro/sites';
import type { Instant } from '../../astro/time';
import { direction, rotate, toRaDec, turnAboutZ } from '../../astro/vector';
import type { Draft, Frame, Point } from '../draft';

/** A Besselian epoch, such as 1950.0 (Lieske 1979). */
export const besselian = (year: number): Instant =>
  (2415020.31352 + (year - 1900) * 365.242198781 - 2451545) * 86400;

/** The equinox of FK4 lies 0.525″ from that of FK5 in 1950 (Fricke 1982). Its E-terms, 0.3″ at most, are left in. */
const FK4_EQUINOX = turnAboutZ(0.525 * ARCSEC);

export function frameName(frame: Frame): string {
  if (typeof frame === 'object') return `mean equinox of ${(2000 + frame.equinox / 31_557_600).toFixed(1)}`;
  return {
    j2000: 'J2000',
    b1950: 'B1950',
    teme: 'TEME',
    'of-date': 'true equinox of date',
    'mean-of-date': 'mean equinox of date',
    horizontal: 'azimuth and elevation',
    'earth-fixed': 'Earth-fixed',
  }[frame];
}

/** Angles that are measured against the ground, not against stars, never had the annual aberration. */
export const isGroundFrame = (frame: Frame): boolean => frame === 'horizontal' || frame === 'earth-fixed';

function inGcrs({ frame, time, raDeg, decDeg }: Point, site: Site, draft: Draft): Vector3 {
  const { eop } = draft.context;
  const given = direction(raDeg, decDeg);
  if (typeof frame === 'object') return rotate(meanOfDateToGcrs(frame.equinox), given);
  if (isGroundFrame(frame) && !earthOrientationAt(time, eop)) {
    draft.notes.add(
      'Without Earth-orientation data for these dates, angles measured from the ground may be off by up to 14″.',
    );
  }
  switch (frame) {
    case 'j2000':
      return given;
    case 'b1950':
      return rotate(meanOfDateToGcrs(besselian(1950)), rotate(FK4_EQUINOX, given));
    case 'teme':
      return rotate(temeToGcrs(time), given);
    case 'of-date':
      return rotate(trueOfDateToGcrs(time), given);
    case 'mean-of-date':
      return rotate(meanOfDateToGcrs(time), given);
    case 'earth-fixed':
      return rotate(itrsToGcrs(time, eop), given);
    case 'horizontal':
      draft.notes.add('Elevations are taken as already corrected for refraction.');
      return fromHorizontal({ azimuthDeg: raDeg, elevationDeg: decDeg }, site, time, eop);
  }
}

export function turnToJ2000(point: Point, site: Site, draft: Draft): void {
  if (point.frame !== 'j2000') Object.assign(point, toRaDec(inGcrs(point, site, draft)), { frame: 'j2000' });
}
