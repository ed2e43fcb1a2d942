// Starts for two lone points, which have no rate to begin from: the round orbits that pass through both.
import { EARTH_RATE_RAD_S, MU_KM3_S2, TWO_PI } from '../../../astro/constants';
import { fromState, toVector } from '../../../astro/elements';
import type { Vector3 } from '../../../astro/records';
import { add, cross, dot, norm, scale, unit } from '../../../astro/vector';
import type { Prior } from '../../prior/prior';
import { rangeAtRadiusKm } from '../../prior/sky-density';
import type { Start } from '../fitting/record';
import { WIDEST } from '../../prior/families';
import type { Attributable } from '../track/prepare';

const [LOWEST_KM, HIGHEST_KM] = [15000, 90000];
/** The radii that are tried differ by so little that the orbit's phase after the gap differs by under this. */
const STEP_RAD = 0.3;
const MOST_STARTS = 60;

const placeOf = (point: Attributable, radiusKm: number): Vector3 =>
  add(point.siteKm, point.direction, rangeAtRadiusKm(point, radiusKm));

/** The prograde round orbit of this radius through both points, and by what angle it misses the later one. */
function roundOrbit(
  a: Attributable,
  b: Attributable,
  radiusKm: number,
): { x: Float64Array | null; lateRad: number } {
  const [from, to] = [placeOf(a, radiusKm), placeOf(b, radiusKm)];
  // Points a whole or half turn apart leave the plane open, and the lowest is then taken.
  const normal = cross(from, to);
  const pole = unit(add(scale(normal, Math.sign(normal[2]) / radiusKm ** 2), [0, 0, 1e-3]));
  const rateRadS = Math.sqrt(MU_KM3_S2 / radiusKm ** 3);
  const elements = fromState({
    positionKm: from,
    velocityKmS: scale(unit(cross(pole, from)), rateRadS * norm(from)),
  });
  const lateRad = rateRadS * (b.time - a.time) - Math.atan2(dot(normal, pole), dot(from, to));
  return {
    x: elements && Float64Array.of(...toVector(elements), 0),
    lateRad: lateRad - TWO_PI * Math.round(lateRad / TWO_PI),
  };
}

/** Those nearest to GEO come first, each under the widest shape and under that of its own region. */
export function loneStarts(a: Attributable, b: Attributable, prior: Prior): Start[] {
  const found: Float64Array[] = [];
  const growth = 1 + Math.min(0.02, STEP_RAD / (7 * EARTH_RATE_RAD_S * Math.abs(b.time - a.time)));
  let before = roundOrbit(a, b, LOWEST_KM).lateRad;
  for (let radiusKm = LOWEST_KM; radiusKm < HIGHEST_KM; radiusKm *= growth) {
    const after = roundOrbit(a, b, radiusKm * growth).lateRad;
    if (before * after <= 0 && Math.abs(before - after) < Math.PI) {
      const { x } = roundOrbit(a, b, radiusKm * (1 + ((growth - 1) * before) / (before - after)));
      if (x) found.push(x);
    }
    before = after;
  }
  const near = (x: Float64Array, shape: number): boolean =>
    Math.abs(x[0] - prior.shapes[shape].nu) < 4 * prior.shapes[shape].nuSd;
  return found
    .sort((x, y) => Math.abs(x[0] - 1) - Math.abs(y[0] - 1))
    .flatMap((x) =>
      [...prior.children[WIDEST].filter((shape) => near(x, shape)), WIDEST].map((shape) => ({
        shape,
        epoch: a.time,
        x,
      })),
    )
    .slice(0, MOST_STARTS);
}
