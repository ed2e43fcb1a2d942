// Rotations into GCRS. Precession is IAU 2006 and nutation a short IAU 2000B series (astronomy-engine).
// The frame bias of 23 mas is left out, so J2000 and GCRS are one frame. Without Earth-orientation data
// UT1 = UTC and there is no polar motion.
import { e_tilt, Rotation_EQD_EQJ } from 'astronomy-engine';
import { astroTime } from './bodies';
import { ARCSEC, DAY_S, DEG, TWO_PI } from './constants';
import type { EarthOrientation } from './records';
import { tabulate } from './tabulate';
import { toDayAndSeconds, type Instant } from './time';
import { multiply, turnAboutZ, type Matrix3 } from './vector';

const CENTURY_S = 36525 * DAY_S;

function trueOfDate(time: Instant): { toGcrs: Matrix3; equationOfEquinoxesRad: number } {
  const at = astroTime(time);
  const { rot } = Rotation_EQD_EQJ(at);
  const { dpsi, mobl } = e_tilt(at);
  const row = (i: number): [number, number, number] => [rot[0][i], rot[1][i], rot[2][i]];
  return { toGcrs: [row(0), row(1), row(2)], equationOfEquinoxesRad: dpsi * Math.cos(mobl * DEG) * ARCSEC };
}

/** Greenwich mean sidereal time less the Earth rotation angle, IAU 2006. */
function accumulatedPrecessionRad(time: Instant): number {
  const t = time / CENTURY_S;
  return (0.014506 + t * (4612.156534 + t * 1.3915817)) * ARCSEC;
}

/** The rows of the rotation to GCRS from the intermediate frame, in which the Earth spins about z. */
export const intermediateToGcrsInto = tabulate(DAY_S, (time) => {
  const { toGcrs, equationOfEquinoxesRad } = trueOfDate(time);
  return multiply(toGcrs, turnAboutZ(accumulatedPrecessionRad(time) + equationOfEquinoxesRad)).flat();
});

const scratch = new Float64Array(9);

function intermediateToGcrs(time: Instant): Matrix3 {
  intermediateToGcrsInto(time, scratch);
  return [
    [scratch[0], scratch[1], scratch[2]],
    [scratch[3], scratch[4], scratch[5]],
    [scratch[6], scratch[7], scratch[8]],
  ];
}

/** Interpolated values, or null where the table does not cover `time`. */
export function earthOrientationAt(
  time: Instant,
  eop: EarthOrientation | undefined,
): { ut1MinusUtcS: number; xpRad: number; ypRad: number } | null {
  if (!eop || eop.mjd.length < 2) return null;
  const { day, seconds } = toDayAndSeconds(time);
  const mjd = day + Math.min(seconds / DAY_S, 1 - 1e-9);
  let low = 0;
  let high = eop.mjd.length - 1;
  if (mjd < eop.mjd[low] || mjd > eop.mjd[high]) return null;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (eop.mjd[middle] <= mjd) low = middle;
    else high = middle;
  }
  const share = (mjd - eop.mjd[low]) / (eop.mjd[high] - eop.mjd[low]);
  const between = (values: number[]): number => values[low] + share * (values[high] - values[low]);
  // A leap second steps UT1 − UTC at the end of the day; it must not be spread over the day.
  const leap = Math.round(eop.ut1MinusUtcS[high] - eop.ut1MinusUtcS[low]);
  return {
    ut1MinusUtcS: between(eop.ut1MinusUtcS) - share * leap,
    xpRad: between(eop.xpArcsec) * ARCSEC,
    ypRad: between(eop.ypArcsec) * ARCSEC,
  };
}

/** IERS Conventions 2010, equation 5.15. */
export function earthRotationAngleRad(time: Instant, ut1MinusUtcS = 0): number {
  const { day, seconds } = toDayAndSeconds(time);
  const fraction = (seconds + ut1MinusUtcS) / DAY_S - 0.5;
  const turns = fraction + 0.779057273264 + 0.00273781191135448 * (day - 51544 + fraction);
  return TWO_PI * (turns - Math.floor(turns));
}

export function itrsToGcrs(time: Instant, eop?: EarthOrientation): Matrix3 {
  const measured = earthOrientationAt(time, eop);
  const spin = turnAboutZ(earthRotationAngleRad(time, measured?.ut1MinusUtcS));
  const rotation = multiply(intermediateToGcrs(time), spin);
  if (!measured) return rotation;
  const { xpRad, ypRad } = measured;
  return multiply(rotation, [
    [1, 0, -xpRad],
    [0, 1, ypRad],
    [xpRad, -ypRad, 1],
  ]);
}

/** From the true equator and equinox of date. */
export const trueOfDateToGcrs = (time: Instant): Matrix3 => trueOfDate(time).toGcrs;

/** From SGP4's frame: the true equator, with the equinox placed by the mean sidereal time of 1982. */
export function temeToGcrs(time: Instant): Matrix3 {
  const t = time / CENTURY_S;
  const gmst1982MinusEraRad = t * (4612.43623 + t * 1.39656) * ARCSEC;
  return multiply(intermediateToGcrs(time), turnAboutZ(-gmst1982MinusEraRad));
}

/** From the mean equator and equinox of date, by the IAU 2006 angles ζ, z and θ. */
export function meanOfDateToGcrs(time: Instant): Matrix3 {
  const t = time / CENTURY_S;
  const zeta = (2.650545 + t * (2306.083227 + t * (0.2988499 + t * 0.01801828))) * ARCSEC;
  const z = (-2.650545 + t * (2306.077181 + t * (1.0927348 + t * 0.01826837))) * ARCSEC;
  const theta = t * (2004.191903 - t * (0.4294934 + t * 0.04182264)) * ARCSEC;
  const tilt: Matrix3 = [
    [Math.cos(theta), 0, Math.sin(theta)],
    [0, 1, 0],
    [-Math.sin(theta), 0, Math.cos(theta)],
  ];
  return multiply(turnAboutZ(-zeta), multiply(tilt, turnAboutZ(-z)));
}
