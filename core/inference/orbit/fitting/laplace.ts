// A fit knows only its shape's Gaussian. These factors turn its Laplace integral into the evidence of
// each component, by averaging the rest of the prior over the fit's Gaussian posterior.
import { TWO_PI } from '../../../astro/constants';
import { DIM } from '../../matrix';
import { normalDensity, normalShareBelow, ringDensity } from '../../numeric';
import { AREA_TO_MASS, type Planes, type Ring } from '../../prior/families';
import { highestEccentricity, type Prior } from '../../prior/prior';
import type { Gaussian } from './fit';

/** The wide Gaussian that stands for the area-to-mass prior while searching. */
export const searchAreaToMass = (weights: readonly number[]): Gaussian => ({
  mean: 0,
  sd: weights[3] > 0 ? 11 : 1.2,
});

/** The average of a ring's density over a Gaussian at (u, v) from its centre. */
function blurredRing(ring: Ring, u: number, v: number, [uu, uv, vv]: number[]): number {
  const distance2 = u * u + v * v;
  const own = ring.sd * ring.sd;
  if (ring.radius > 0) {
    const radial = (u * u * uu + 2 * u * v * uv + v * v * vv) / (distance2 + 1e-30);
    return ringDensity(Math.sqrt(distance2), ring.radius, own + radial);
  }
  const determinant = (uu + own) * (vv + own) - uv * uv;
  const exponent = (u * u * (vv + own) - 2 * u * v * uv + v * v * (uu + own)) / determinant;
  return Math.exp(-0.5 * exponent) / (TWO_PI * Math.sqrt(determinant));
}

function planeFactor(prior: Prior, planes: Planes, x: Float64Array, c: Float64Array): number {
  if (prior.flat) return normalShareBelow((1 - Math.hypot(x[4], x[5])) / Math.sqrt(c[32] + c[40])) / Math.PI;
  return blurredRing(planes, x[4] - prior.equatorP, x[5] - prior.centreQ(planes), [c[32], c[33], c[40]]);
}

/** For each part of the area-to-mass prior, its evidence over that of the Gaussian that the fit used. */
export function areaToMassFactors(weights: readonly number[], mean: number, variance: number): number[] {
  const used = searchAreaToMass(weights);
  const precision = Math.max(0, 1 / variance - 1 / used.sd ** 2);
  const pull = mean / variance;
  const lnIntegral = (part: Gaussian): number => {
    const [v, m] = [part.sd ** 2, part.mean];
    const growth = 1 + precision * v;
    return (pull * pull * v + 2 * pull * m - precision * m * m) / (2 * growth) - 0.5 * Math.log(growth);
  };
  const lnUsed = lnIntegral(used);
  return AREA_TO_MASS.map((part, index) => {
    if (weights[index] === 0) return 0;
    const combined = precision + 1 / part.sd ** 2;
    const positive = normalShareBelow((pull + part.mean / part.sd ** 2) / Math.sqrt(combined));
    return (
      (weights[index] * Math.exp(lnIntegral(part) - lnUsed) * positive) /
      normalShareBelow(part.mean / part.sd)
    );
  });
}

/** The share of the posterior whose perigee clears the Earth. */
function clearShare(x: Float64Array, c: Float64Array): number {
  const e = Math.sqrt(x[1] * x[1] + x[2] * x[2]);
  const limit = highestEccentricity(x[0]);
  if (e < 0.3 && limit > 0.5) return 1;
  const slope = [(2 * (1 - limit)) / (3 * x[0]), x[1] / e, x[2] / e];
  let variance = 0;
  for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) variance += slope[i] * slope[j] * c[i * DIM + j];
  return normalShareBelow((limit - e) / Math.sqrt(variance));
}

/** Component j's evidence over the fit's integral; x and c are the fit's mean and covariance. */
export function componentFactor(prior: Prior, j: number, x: Float64Array, c: Float64Array): number {
  const { planes, eccentric } = prior.components[j];
  const shape = prior.shapes[prior.shapeOf[j]];
  let factor = (shape.pinned ? 1 : planeFactor(prior, planes, x, c)) / (TWO_PI * prior.possible[j]);
  if (shape.broad) factor *= clearShare(x, c);
  if (!eccentric || factor === 0) return factor;
  // First the component's mean motion, as if it were a measurement; then its ring of eccentricities.
  const spread = c[0] + eccentric.nuSd ** 2;
  const offset = eccentric.nu - x[0];
  const [byH, byK] = [c[1] / spread, c[2] / spread];
  const [nu, h, k] = [x[0] + (c[0] / spread) * offset, x[1] + byH * offset, x[2] + byK * offset];
  const remaining = [c[8] - byH * c[1], c[9] - byH * c[2], c[16] - byK * c[2]];
  const own = normalDensity(offset, spread) * blurredRing(eccentric, h, k, remaining);
  const used =
    normalDensity(nu - shape.nu, shape.nuSd ** 2) * ringDensity(Math.hypot(h, k), 0, shape.eSd ** 2);
  return own > 0 ? (factor * own) / used : 0;
}

/** The same for a component of a pinned shape, where the fit was made under that shape's parent. */
export function narrowingFactor(prior: Prior, j: number, x: Float64Array, c: Float64Array): number {
  const shape = prior.shapeOf[j];
  const [own, used] = [shape, prior.parents[shape]].map((each) =>
    blurredRing({ radius: 0, sd: prior.shapes[each].eSd }, x[1], x[2], [c[8], c[9], c[16]]),
  );
  return own > 0 ? (planeFactor(prior, prior.components[j].planes, x, c) * own) / (TWO_PI * used) : 0;
}
