// How densely each component of the prior covers the sky along a line of sight.
import { GEO_RADIUS_KM, TWO_PI } from '../../astro/constants';
import { semiMajorAxisKm } from '../../astro/kepler';
import type { Vector3 } from '../../astro/records';
import { add, dot, skyAxes, unit } from '../../astro/vector';
import { LAPLACE_Q, type Planes } from './families';
import type { Prior } from './prior';

interface Sightline {
  direction: Vector3;
  siteKm: Vector3;
}

/** The range at which the line of sight is `radiusKm` from the Earth's centre. */
export function rangeAtRadiusKm({ direction, siteKm }: Sightline, radiusKm: number): number {
  const rise = dot(direction, siteKm);
  return Math.sqrt(Math.max(0, rise * rise - dot(siteKm, siteKm) + radiusKm * radiusKm)) - rise;
}

function onSphere(
  prior: Prior,
  planes: Planes,
  sightline: Sightline,
  radiusKm: number,
  blurRad: number,
): number {
  const rangeKm = rangeAtRadiusKm(sightline, radiusKm);
  const place = unit(add(sightline.siteKm, sightline.direction, rangeKm));
  const { east, north } = skyAxes(place);
  // An orbit passes through this place if its pole lies on the great circle at right angles to it.
  const blur = (blurRad / 2) ** 2;
  const sd = prior.flat ? 0.05 : Math.sqrt(planes.sd ** 2 + blur);
  const extent =
    planes.radius + (planes.about === 'laplace' ? LAPLACE_Q : 0.005) + 4 * planes.sd + 4 * Math.sqrt(blur);
  const step = Math.min(0.2, 2.5 * sd);
  let total = 0;
  for (let turn = -2 * Math.atan(extent); turn < 2 * Math.atan(extent); turn += step) {
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const lift = 1 + cos * north[2];
    const [p, q] = [(cos * north[0] + sin * east[0]) / lift, -(cos * north[1] + sin * east[1]) / lift];
    total += (prior.planeDensity(planes, p, q, blur) * step) / (lift * lift);
  }
  return ((total / TWO_PI) * (rangeKm / radiusKm) ** 2) / dot(place, sightline.direction);
}

/** For one object of each component, then for one false track: the chance per steradian of being there. */
export function skyDensities(prior: Prior, sightline: Sightline, blurRad = 0): Float64Array {
  const known = new Map<Planes, Map<number, number>>();
  const densities = new Float64Array(prior.counts.length).fill(1 / (2 * TWO_PI));
  prior.components.forEach(({ planes, eccentric }, j) => {
    const shape = prior.shapes[prior.shapeOf[j]];
    // The mean radius over time is a (1 + e²/2).
    const own = semiMajorAxisKm((eccentric ?? shape).nu) * (1 + 0.5 * (eccentric?.radius ?? shape.eSd) ** 2);
    const radiusKm = shape.broad ? 5000 * Math.round(own / 5000) : GEO_RADIUS_KM;
    const byRadius = known.get(planes) ?? new Map<number, number>();
    densities[j] = byRadius.get(radiusKm) ?? onSphere(prior, planes, sightline, radiusKm, blurRad);
    known.set(planes, byRadius.set(radiusKm, densities[j]));
  });
  return densities;
}
