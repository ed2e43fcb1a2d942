// One mode of a group's posterior under one part of the prior, and the components that cover it.
import { EARTH_RATE_RAD_S } from '../../astro/constants';
import { cross, norm, unit } from '../../astro/vector';
import { sum } from '../numeric';
import type { Random } from '../random';
import { fitOrbit, type Fit } from './fit';
import { sameBranch } from './lambert';
import { ORBIT_WIDTH, sumOfSquares, type Likelihood, type OrbitVector } from './likelihood';
import { distanceSquared, normalVector, type Component } from './mixture';
import type { Guide } from './prior';
import { elementChart, RangingChart, type Chart, type Endpoints } from './ranging';
import { lnDeterminant, offsetBy, solveTransposed, triangularFactor } from './triangular';

const N = ORBIT_WIDTH;

/** How many times narrower than the guide a component is held, tried in turn. */
const TETHERS = [1, 1.8, 3.2, 6, 12, 24, 48, 96, 200];
/** A component is short enough when curvature adds about this much to chi-squared across it. */
const TOLERATED_BEND = 1.2;
const BEND_PROBES = 6;
/** Components stand this many of their own standard deviations apart. */
const SPACING = 1.6;
const STEPS_OUTWARDS = 7;
/** A ridge is followed until chi-squared has risen by this much. */
const RIDGE_DEPTH = 12;
/** Ranging across about half a revolution or a whole one is avoided below this sine of the angle. */
const LEAST_SINE = 0.1;

export class Patch {
  private constructor(
    private readonly likelihood: Likelihood,
    private readonly mode: Fit,
    private readonly guide: Guide,
    readonly chart: Chart,
    private readonly tether: Float64Array,
  ) {}

  /** Takes the chart and the longest components in which the posterior is still close to Gaussian. */
  static around(likelihood: Likelihood, mode: Fit, guide: Guide, random: Random): Patch | null {
    const charts = candidateCharts(likelihood, mode.orbit);
    const probes = Array.from({ length: BEND_PROBES }, () => normalVector(random));
    let best: { patch: Patch; bend: number } | null = null;
    for (const tightness of TETHERS) {
      for (const areaTightness of likelihood.perturbed && tightness > 1 ? [1, Math.min(tightness, 6)] : [1]) {
        const tether = guide.sharpness.map(
          (sharpness, j) => sharpness * (j === 6 ? areaTightness : tightness),
        );
        const fit = fitOrbit(likelihood, mode.orbit, { mean: mode.orbit, sharpness: tether });
        if (!fit) continue;
        for (const chart of charts) {
          const component = componentOf(fit, chart);
          if (!component) continue;
          const patch = new Patch(likelihood, mode, guide, chart, tether);
          const bend = patch.bendAcross(component, fit, probes);
          if (bend < TOLERATED_BEND) return patch;
          if (!best || bend < 0.8 * best.bend) best = { patch, bend };
        }
      }
    }
    return best?.patch ?? null;
  }

  /**
   * Up to `most` components: at the mode, at places drawn about it, and then outwards from each of those
   * for as long as the ridge goes on within the prior. A single track's ridge is a long crescent.
   */
  cover(most: number, random: Random): { component: Component; weight: number }[] {
    const placed: { fit: Fit; component: Component; weight: number }[] = [];
    const modeCost = this.costOf(this.mode);
    const place = (from: Fit, reach: number): void => {
      if (placed.length >= most) return;
      const step = solveTransposed(from.precision, normalVector(random));
      const fit = this.fitNear(from.orbit.map((value, j) => value + reach * step[j]));
      const depth = fit ? this.costOf(fit) - modeCost : Infinity;
      const here = fit && depth < RIDGE_DEPTH && this.chart.locate(fit.orbit);
      if (!fit || !here || placed.some(({ component }) => distanceSquared(component, here) < SPACING ** 2))
        return;
      const component = componentOf(fit, this.chart);
      if (component) placed.push({ fit, component, weight: Math.exp(-Math.max(0, depth) / 3) });
    };
    place(this.mode, 0);
    const pieces =
      placed.length > 0
        ? Math.exp(lnDeterminant(placed[0].fit.precision) - lnDeterminant(this.mode.precision))
        : 1;
    for (let i = 2; i < Math.min(most, 2 * pieces); i++) place(this.mode, 1);
    for (const { fit } of placed) {
      if (this.guide.beyond(fit.orbit) > 1 && fit !== placed[0].fit) continue;
      for (let i = 0; i < STEPS_OUTWARDS; i++) place(fit, SPACING);
    }
    const total = sum(placed.map(({ weight }) => weight));
    return placed.map(({ component, weight }) => ({ component, weight: weight / total }));
  }

  /** The component at the point of the ridge nearest to `orbit`. */
  componentNear(orbit: OrbitVector): Component | null {
    const fit = this.fitNear(orbit);
    return fit && componentOf(fit, this.chart);
  }

  private fitNear(orbit: OrbitVector): Fit | null {
    return fitOrbit(this.likelihood, orbit, { mean: orbit, sharpness: this.tether });
  }

  private costOf({ orbit, chiSquared }: Fit): number {
    const { mean, sharpness } = this.guide;
    return chiSquared + sumOfSquares(orbit.map((value, j) => (value - mean[j]) * sharpness[j]));
  }

  /** The mean square of the residuals' second difference across a component, each capped. */
  private bendAcross({ centre, spread, branch }: Component, fit: Fit, probes: Float64Array[]): number {
    const measured = 2 * this.likelihood.sightings.length;
    const residualsOf = (orbit: OrbitVector | string): Float64Array | null => {
      const residuals = new Float64Array(measured + N);
      if (typeof orbit === 'string' || !this.likelihood.residualsInto(orbit, residuals)) return null;
      for (let j = 0; j < N; j++) residuals[measured + j] = orbit[j] * this.guide.sharpness[j];
      return residuals;
    };
    const middle = residualsOf(fit.orbit);
    let total = 0;
    for (const probe of probes) {
      const [ahead, behind] = [1, -1].map((sign) =>
        residualsOf(this.chart.orbitAt(offsetBy(centre, spread, probe, sign), branch)),
      );
      const bend =
        middle && ahead && behind
          ? middle.reduce((sum, value, i) => sum + ((ahead[i] + behind[i]) / 2 - value) ** 2, 0)
          : 1e6;
      // The logarithm lets one wild probe count, without letting it decide.
      total += bend < 3 ? bend : 3 + 3 * Math.log(bend / 3);
    }
    return total / probes.length;
  }
}

/** Carries a fit's covariance into a chart. Null at a fold of the chart. */
function componentOf({ orbit, precision }: Fit, chart: Chart): Component | null {
  const place = chart.locate(orbit);
  if (!place) return null;
  const step = 1e-3;
  const rows = Array.from({ length: N }, () => new Float64Array(N));
  for (let j = 0; j < N; j++) {
    const axis = new Float64Array(N);
    axis[j] = step;
    solveTransposed(precision, axis);
    const [ahead, behind] = [1, -1].map((sign) =>
      chart.locate(orbit.map((value, i) => value + sign * axis[i])),
    );
    if (!ahead || !behind || !sameBranch(ahead.branch, behind.branch)) return null;
    for (let i = 0; i < N; i++) rows[i][j] = (ahead.coordinates[i] - behind.coordinates[i]) / (2 * step);
  }
  const spread = triangularFactor(rows);
  return spread && { chart, branch: place.branch, centre: place.coordinates, spread };
}

/** Ranging from the first observation to the last; across the squarest angle; within one track; no ranging. */
function candidateCharts(likelihood: Likelihood, orbit: OrbitVector): Chart[] {
  const { sightings, tracks } = likelihood;
  const gapS = ([from, to]: Endpoints): number => sightings[to].time - sightings[from].time;
  const sine = (pair: Endpoints): number => {
    const [from, to] = pair.map((i) => unit(likelihood.positionKm(orbit, i) ?? [1, 0, 0]));
    return norm(cross(from, to));
  };
  const pairs: Endpoints[] = [[0, sightings.length - 1]];
  if (tracks.length > 2) {
    const starts = tracks.map((track) => sightings.indexOf(track.sightings[0]));
    const across = starts.flatMap((to, i) => starts.slice(0, i).map((from): Endpoints => [from, to]));
    pairs.push(across.reduce((best, pair) => (sine(pair) > sine(best) ? pair : best)));
  }
  if (tracks.length > 1) pairs.push([0, tracks[0].sightings.length - 1]);
  const ranging = pairs
    .filter(
      (pair) => gapS(pair) > 0 && (orbit[0] * EARTH_RATE_RAD_S * gapS(pair) < 1 || sine(pair) > LEAST_SINE),
    )
    .map((pair) => new RangingChart(likelihood, pair, orbit));
  return [...ranging, elementChart(orbit)];
}
