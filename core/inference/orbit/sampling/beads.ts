// Covers a posterior in log range and range rate with small Gaussians. Tethers on a lattice add up to a
// constant, so the posterior is the sum of its products with them, and each product is nearly Gaussian
// however the whole is curved. The lattice is flooded outwards from the maxima.
import { norm, scale } from '../../../astro/vector';
import { backSolve, DIM, newVector } from '../../matrix';
import { BAND, overAdmissibleRegion } from '../finding/admissible';
import type { Attributable } from '../track/prepare';
import { FAST, type ChartFit, type Tether } from './chart-fit';
import type { Regulariser } from '../fitting/fit';
import { chartJacobian, LN_RANGE, RANGE_RATE } from './range-chart';

export interface Bead {
  y: Float64Array;
  /** The Cholesky factor of its information. */
  factor: Float64Array;
  lnMass: number;
}

export interface Covering {
  fit: ChartFit;
  gaussians: Regulariser;
  /** The part of the prior that `gaussians` leaves out, if it matters. */
  density: ((x: Float64Array) => number) | null;
  /** How many draws it is to serve: few draws do not repay many beads. */
  draws: number;
}

/** The lattice's unit: an orbit changes about as much for 3% of range as for 0.1 km/s of range rate. */
const LN_RANGE_UNIT = 0.03;
const RANGE_RATE_UNIT = 0.1;
/** A ridge of length s units sags by about this times s². */
const SAG = 0.05;
const TETHER_SD = 0.55;
/** The flood stops this far below the heaviest bead. */
const LN_DEPTH = 7;
const MOST_BEADS = 4000;
const NEIGHBOURS = [1, 0, -1, 0, 0, 1, 0, -1];

const [probe, offset, x] = [newVector(), newVector(), newVector()];

/** The longest and shortest standard deviations in log range and range rate, in lattice units. */
function extent(factor: Float64Array): { long: number; short: number } {
  const a = factor[LN_RANGE * DIM + LN_RANGE] * LN_RANGE_UNIT;
  const b = factor[RANGE_RATE * DIM + LN_RANGE] * RANGE_RATE_UNIT;
  const c = factor[RANGE_RATE * DIM + RANGE_RATE] * RANGE_RATE_UNIT;
  const half = (a * a + b * b + c * c) / 2;
  const largest = half + Math.sqrt(Math.max(0, half * half - (a * c) ** 2));
  return { long: Math.sqrt(largest) / (a * c), short: 1 / Math.sqrt(largest) };
}

/** The mean of `density` at the bead's centre and at four points around it. */
function meanDensity({ fit, density }: Covering, y: Float64Array): number {
  let total = 0;
  for (let point = 0; point < (density ? 5 : 1); point++) {
    offset.fill(0);
    if (point > 0) offset[FAST + (point & 1)] = point > 2 ? 1.3 : -1.3;
    backSolve(fit.factor, offset, DIM);
    for (let i = 0; i < DIM; i++) probe[i] = y[i] + offset[i];
    if (fit.chart.toElements(probe, x)) total += (density?.(x) ?? 5) * chartJacobian(x, probe[LN_RANGE]);
  }
  return total / 5;
}

export const tetherAt = (lnRange: number, rangeRate: number, units: number): Tether => ({
  lnRange,
  rangeRate,
  lnRangeSd: units * LN_RANGE_UNIT,
  rangeRateSd: units * RANGE_RATE_UNIT,
});

function flood(covering: Covering, seeds: readonly Float64Array[], spacing: number): Bead[] {
  const { fit, gaussians } = covering;
  const [stepU, stepV] = [spacing * LN_RANGE_UNIT, spacing * RANGE_RATE_UNIT];
  const seen = new Set<number>();
  const queue: { i: number; j: number; from: Float64Array; around: number; outside: number }[] = [];
  const visit = (cell: (typeof queue)[number]): void => {
    const key = cell.i * 8192 + cell.j;
    if (!seen.has(key)) queue.push(cell);
    seen.add(key);
  };
  for (const from of seeds) {
    const [i, j] = [Math.round(from[LN_RANGE] / stepU), Math.round(from[RANGE_RATE] / stepV)];
    visit({ i, j, from, around: 0, outside: -6 });
  }
  const beads: Bead[] = [];
  const lnPerTether = -Math.log(2 * Math.PI * TETHER_SD ** 2);
  let [heaviest, likeliest] = [-Infinity, -Infinity];
  for (let next = 0; next < queue.length && beads.length < MOST_BEADS; next++) {
    if (next >= seeds.length && fit.likelihood.work > fit.mostWork) break;
    const { i, j, from, around, outside } = queue[next];
    const y = from.slice();
    if (!fit.settle(y, gaussians, tetherAt(i * stepU, j * stepV, TETHER_SD * spacing))) continue;
    const lnFit = lnPerTether - 0.5 * fit.chi2 - fit.lnDeterminant;
    const own = meanDensity(covering, y);
    // A bead just beyond the prior's edge still reaches inside it.
    const density = Math.max(own, 0.03 * around);
    const lnMass = lnFit + Math.log(density);
    likeliest = Math.max(likeliest, lnFit);
    heaviest = Math.max(heaviest, lnMass);
    if (density > 0 && lnMass > heaviest - LN_DEPTH - 2)
      beads.push({ y, factor: fit.factor.slice(), lnMass });
    const searching = heaviest === -Infinity && outside < 0 && lnFit > likeliest - 3 * LN_DEPTH;
    if (!searching && !(own > 0 && lnMass > heaviest - LN_DEPTH)) continue;
    for (let n = 0; n < 8; n += 2) {
      visit({ i: i + NEIGHBOURS[n], j: j + NEIGHBOURS[n + 1], from: y, around: own, outside: outside + 1 });
    }
  }
  return beads;
}

/** `seeds` are range coordinates at or near the maxima, the most important first. */
export function coverWithBeads(covering: Covering, seeds: readonly Float64Array[]): Bead[] {
  const { fit, gaussians, density } = covering;
  const whole: Bead[] = [];
  const slack = covering.draws < 300 ? 2.5 : 1;
  let spacing = Infinity;
  let curved = false;
  for (const seed of seeds.slice(0, 4)) {
    const y = seed.slice();
    // Loose enough to leave a narrow shape as it is, and to tell that a broad one is wide.
    const units = density ? 4 : 15;
    if (!fit.settle(y, gaussians, tetherAt(y[LN_RANGE], y[RANGE_RATE], units))) {
      curved = true;
      continue;
    }
    const { long, short } = extent(fit.factor);
    spacing = Math.min(spacing, Math.sqrt((slack * short) / SAG) / TETHER_SD);
    curved ||= SAG * long * long > slack * short || (density !== null && long > 0.8 * slack);
    const lnMass = -0.5 * fit.chi2 - fit.lnDeterminant + Math.log(meanDensity(covering, y) + 1e-300);
    whole.push({ y, factor: fit.factor.slice(), lnMass });
  }
  if ((!curved && seeds.length <= 4) || (covering.draws < 12 && whole.length > 0)) return whole;
  const beads = flood(covering, seeds, Math.max(0.2, Math.min(spacing, density ? 2 + slack / 2 : 4)));
  return beads.length > 0 ? beads : whole;
}

/** A straight track's likelihood is the same at every range and range rate, so its beads need no fits. */
export function coverAdmissibleRegion(
  { fit, gaussians, density, draws }: Covering,
  track: Attributable,
): Bead[] {
  const fineness = draws < 300 ? { ranges: 2, rates: 10 } : { ranges: 4, rates: 20 };
  const lnRangeStep = BAND / fineness.ranges;
  const beads: Bead[] = [];
  let solved: Bead | undefined;
  // A slower track can be farther away, so an uncertain rate needs the regions of other rates too.
  const doubt = Math.min(0.4, Math.sqrt(track.rateVariance) / norm(track.rateRadS));
  for (const sigmas of doubt > 0.02 ? [0, -1.2, 1.2, -2.2] : [0]) {
    const rateRadS = scale(track.rateRadS, 1 + sigmas * doubt);
    overAdmissibleRegion({ ...track, rateRadS }, fineness, (elements, y, area) => {
      const mass = (density?.(elements) ?? 0) * chartJacobian(elements, y[LN_RANGE]) * area;
      if (!(mass > 0)) return;
      const centre = y.slice();
      if (!solved && fit.settle(centre, gaussians, tetherAt(y[LN_RANGE], y[RANGE_RATE], 1))) {
        solved = { y: centre, factor: fit.factor.slice(), lnMass: 0 };
      }
      if (!solved) return;
      const bead = {
        y: solved.y.slice(),
        factor: solved.factor.slice(),
        lnMass: Math.log(mass) - 0.5 * sigmas ** 2,
      };
      bead.y.set(y.subarray(FAST), FAST);
      bead.factor.fill(0, FAST * DIM);
      bead.factor[LN_RANGE * DIM + LN_RANGE] = 1 / Math.hypot(TETHER_SD * lnRangeStep, 0.4 * doubt);
      bead.factor[RANGE_RATE * DIM + RANGE_RATE] = lnRangeStep / (TETHER_SD * area);
      beads.push(bead);
    });
  }
  return beads;
}
