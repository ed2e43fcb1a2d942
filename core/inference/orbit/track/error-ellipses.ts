// The error of each point of a track as an ellipse on the sky. An error of time lengthens it along the path.
import { ARCSEC, EARTH_RATE_RAD_S } from '../../../astro/constants';
import type { Observation, Vector3 } from '../../../astro/records';
import { add, angleBetween, cross, direction, dot, scale, skyAxes } from '../../../astro/vector';
import type { SiteErrors } from '../../types';

export interface ErrorEllipse {
  seen: Vector3;
  /** Its axes, whose cross product is `seen`. They point east and north unless it is tilted. */
  first: Vector3;
  second: Vector3;
  firstRad: number;
  secondRad: number;
}

export type PointErrors = Pick<SiteErrors, 'scale' | 'jitterS'>;

/** `observations` are in time order. The second argument has what was learned of their site. */
export function errorEllipses(
  observations: readonly Observation[],
  { scale: errorScale, jitterS = 0 }: PointErrors = { scale: 1 },
): ErrorEllipse[] {
  const directions = observations.map(({ raDeg, decDeg }) => direction(raDeg, decDeg));
  return observations.map(({ sigmaRaArcsec, sigmaDecArcsec, sigmaTimeS = 0 }, i) => {
    const seen = directions[i];
    const { east, north } = skyAxes(seen);
    const [eastRad, northRad] = [errorScale * sigmaRaArcsec * ARCSEC, errorScale * sigmaDecArcsec * ARCSEC];
    const slipS = Math.hypot(sigmaTimeS, jitterS);
    if (!(slipS > 0)) return { seen, first: east, second: north, firstRad: eastRad, secondRad: northRad };

    const [from, to] = [Math.max(0, i - 1), Math.min(observations.length - 1, i + 1)];
    const spanS = observations[to].time - observations[from].time;
    const chord = add(directions[to], directions[from], -1);
    const heading = Math.atan2(dot(chord, north), dot(chord, east));
    const rateRadS = spanS > 0 ? angleBetween(directions[from], directions[to]) / spanS : EARTH_RATE_RAD_S;
    const slip2 = (slipS * rateRadS) ** 2;
    // A lone point shows no path, so it may have slipped any way.
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    const ee = eastRad ** 2 + slip2 * (spanS > 0 ? cos * cos : 1);
    const nn = northRad ** 2 + slip2 * (spanS > 0 ? sin * sin : 1);
    const en = spanS > 0 ? slip2 * cos * sin : 0;

    const tiltRad = 0.5 * Math.atan2(2 * en, ee - nn);
    const first = add(scale(east, Math.cos(tiltRad)), north, Math.sin(tiltRad));
    const major2 = (ee + nn) / 2 + Math.hypot((ee - nn) / 2, en);
    const secondRad = Math.sqrt((ee * nn - en * en) / major2);
    return { seen, first, second: cross(seen, first), firstRad: Math.sqrt(major2), secondRad };
  });
}
