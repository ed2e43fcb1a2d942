// How far one arc of the integrator may run. Its rates must be smooth, so it is short near a low perigee,
// and the Earth's shadow gets an arc of its own. Lengths are angles of eccentric longitude.
import { AU_KM, EARTH_RADIUS_KM, TWO_PI } from '../constants';
import { eccentricLongitudeAt, type Ellipse } from '../kepler';
import { wrapPositive } from '../vector';
import { SUN_RADIUS_KM } from './rates';
import { SUN, type Day } from './surroundings';

/**
 * As a function of a complex longitude, the rates are infinite where the distance would be zero, beside each
 * perigee. The way from one end of an arc to the other by that point is kept this many times the arc's length.
 */
const DETOUR = 1.5;
/** The shadow's arc starts and ends this far outside it, since the Sun moves on meanwhile. */
const SHADOW_MARGIN_RAD = 0.03;

/** A lower orbit has stronger overtones from J2, so its arcs stop short of a revolution. */
const [LOW_NU, LOW_ARC_RAD] = [1.4, 0.8 * TWO_PI];

function smoothLengthRad({ nu, h, k, eccentricRad }: Ellipse, sign: number): number {
  const e = Math.sqrt(h * h + k * k);
  const longestRad = nu > LOW_NU ? LOW_ARC_RAD : TWO_PI;
  if (e < 0.05) return longestRad;
  const aside = Math.acosh(1 / e);
  const ahead = wrapPositive(sign * (Math.atan2(h, k) - eccentricRad));
  const behind = TWO_PI - ahead;
  const spare = Math.min(
    DETOUR * Math.sqrt(ahead * ahead + aside * aside) - ahead,
    DETOUR * Math.sqrt(behind * behind + aside * aside) + behind,
  );
  return Math.min(longestRad, (2 * spare) / (DETOUR * DETOUR - 1));
}

/** The direction away from the Sun: its cosine and sine within the orbit's plane, and its sine out of it. */
const night = { cos: 0.5, sin: 0.5, lift: 0.5 };
/** The penumbra's widening, and how far the Sun may have left that direction. */
const SPREAD_RAD = SUN_RADIUS_KM / AU_KM + 0.015;

/** The eccentric longitude at which the orbit is clear of the shadow, on one side of it. */
function besideShadowRad({ aKm, h, k, b }: Ellipse, side: number): number {
  const { cos, sin, lift } = night;
  let x = cos;
  let y = sin;
  let radiusKm = 0;
  for (let pass = 0; pass < 4; pass++) {
    radiusKm = (aKm * b * b) / (1 + k * x + h * y);
    if (pass === 3) break;
    const width2 =
      Math.max(0, (EARTH_RADIUS_KM / radiusKm + SPREAD_RAD) ** 2 - lift * lift) / (1 - lift * lift);
    const across = side * Math.min(1, Math.sqrt(width2) + SHADOW_MARGIN_RAD);
    const along = Math.sqrt(1 - across * across);
    x = cos * along - sin * across;
    y = sin * along + cos * across;
  }
  return eccentricLongitudeAt(radiusKm * x, radiusKm * y, aKm, h, k);
}

/** To the next edge of the shadow's arc, negated if that is its end; Infinity if the orbit passes beside it. */
function shadowLengthRad(ellipse: Ellipse, { numbers: n }: Day, sign: number): number {
  const x = n[SUN];
  const y = n[SUN + 4];
  const z = n[SUN + 8];
  const perSunKm = 1 / Math.sqrt(x * x + y * y + z * z);
  const lift = (night.lift = Math.abs(x * ellipse.wx + y * ellipse.wy + z * ellipse.wz) * perSunKm);
  const perFlat = -perSunKm / Math.sqrt(1 - lift * lift + 1e-12);
  const cos = (night.cos = (x * ellipse.fx + y * ellipse.fy + z * ellipse.fz) * perFlat);
  const sin = (night.sin = (x * ellipse.gx + y * ellipse.gy + z * ellipse.gz) * perFlat);
  const { aKm, h, k, b, eccentricRad } = ellipse;
  // Within the shadow's width the orbit may come nearer than it is straight behind the Earth.
  const nearestKm = (aKm * b * b) / (1 + k * cos + h * sin + 0.5 * Math.abs(k * sin - h * cos));
  if (lift > EARTH_RADIUS_KM / nearestKm + SPREAD_RAD) return Infinity;
  const toEntry = wrapPositive(sign * (besideShadowRad(ellipse, -sign) - eccentricRad));
  const toExit = wrapPositive(sign * (besideShadowRad(ellipse, sign) - eccentricRad));
  // An edge that is nearly reached is the one at which the last arc ended.
  const ahead = toEntry > SHADOW_MARGIN_RAD ? toEntry : Infinity;
  return toExit > SHADOW_MARGIN_RAD && toExit < ahead ? -toExit : ahead;
}

export interface ArcPlan {
  lengthRad: number;
  /** Whether it may hold an edge of the shadow. */
  shadowed: boolean;
}

/** For an arc that starts where `ellipse` stands, and runs the way of `sign`. It lasts little over a day at most. */
export function planArc(ellipse: Ellipse, day: Day, sign: number, plan: ArcPlan): void {
  const dayRad = (1.05 * TWO_PI * ellipse.nu) / (1 + Math.sqrt(1 - ellipse.b * ellipse.b));
  const shadowRad = shadowLengthRad(ellipse, day, sign);
  plan.lengthRad = Math.min(dayRad, smoothLengthRad(ellipse, sign), Math.abs(shadowRad));
  plan.shadowed = shadowRad < 0;
}
