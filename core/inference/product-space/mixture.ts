// The tuned proposal: Student's t distributions in ranging coordinates, strung along the posterior's ridges.
import type { Random } from '../random';
import { sameBranch, type Branch } from './lambert';
import { ORBIT_WIDTH, type OrbitVector } from './likelihood';
import type { Chart, Place } from './ranging';
import { lnDeterminant, offsetBy, type Triangular } from './triangular';

const N = ORBIT_WIDTH;

export interface Component {
  chart: Chart;
  branch: Branch;
  centre: Float64Array;
  /** L Lᵀ is the scale matrix. */
  spread: Triangular;
}

/** A move's proposal, with ln q(current | proposed) − ln q(proposed | current). */
export interface Proposal {
  orbit: OrbitVector;
  lnHastings: number;
}

/** With nine degrees of freedom in seven dimensions the density falls as an eighth power: three products. */
const FREEDOM = 9;
/** ln Γ(8) − ln Γ(9/2) − (7/2) ln 9π. */
const LN_PEAK = Math.log(5040 / (6.5625 * Math.sqrt(Math.PI))) - (N / 2) * Math.log(FREEDOM * Math.PI);
/** Random-walk steps, as a share of a component's spread. */
const WALK_STEP = 0.7;

const whitened = new Float64Array(N);

export function normalVector(random: Random): Float64Array {
  const vector = new Float64Array(N);
  for (let i = 0; i < N; i++) vector[i] = random.normal();
  return vector;
}

export class Mixture {
  /** Components of one chart stand together, so that an orbit is located once in each. */
  readonly components: Component[];
  readonly weights: number[];
  private readonly peaks: number[];

  constructor(parts: { component: Component; weight: number }[]) {
    const charts = [...new Set(parts.map(({ component }) => component.chart))];
    const ordered = charts.flatMap((chart) => parts.filter(({ component }) => component.chart === chart));
    const total = ordered.reduce((sum, { weight }) => sum + weight, 0);
    this.components = ordered.map(({ component }) => component);
    this.weights = ordered.map(({ weight }) => weight / total);
    this.peaks = this.components.map(
      ({ spread }, i) => this.weights[i] * Math.exp(LN_PEAK - lnDeterminant(spread)),
    );
  }

  /** Null where the draw is no orbit, which the caller counts as a rejection. */
  draw(random: Random): OrbitVector | null {
    const { chart, branch, centre, spread } = this.pick(random);
    const stretch = Math.sqrt(FREEDOM / (2 * random.gamma(FREEDOM / 2)));
    const orbit = chart.orbitAt(offsetBy(centre, spread, normalVector(random), stretch), branch);
    return typeof orbit === 'string' ? null : orbit;
  }

  /** A step from the present orbit, shaped like a component that is picked without regard to that orbit. */
  walk(from: OrbitVector, random: Random): Proposal | null {
    const { chart, spread } = this.pick(random);
    const here = chart.locate(from);
    if (!here) return null;
    const orbit = chart.orbitAt(
      offsetBy(here.coordinates, spread, normalVector(random), WALK_STEP),
      here.branch,
    );
    const there = typeof orbit === 'string' ? null : chart.locate(orbit);
    return there && typeof orbit !== 'string'
      ? { orbit, lnHastings: here.lnJacobian - there.lnJacobian }
      : null;
  }

  /** For a unit volume of the orbit vector. `terms` receives each component's part of it. */
  density(orbit: OrbitVector, terms?: Float64Array): number {
    const { components, peaks } = this;
    let sum = 0;
    terms?.fill(0);
    for (let i = 0; i < components.length;) {
      const { chart } = components[i];
      const place = chart.locate(orbit);
      const jacobian = place ? Math.exp(place.lnJacobian) : 0;
      for (; i < components.length && components[i].chart === chart; i++) {
        if (!place) continue;
        const first = FREEDOM / (FREEDOM + distanceSquared(components[i], place));
        const second = first * first;
        const fourth = second * second;
        const term = jacobian * peaks[i] * fourth * fourth;
        if (terms) terms[i] = term;
        sum += term;
      }
    }
    return sum;
  }

  private pick(random: Random): Component {
    let left = random.uniform();
    let i = 0;
    while (i < this.weights.length - 1 && (left -= this.weights[i]) > 0) i++;
    return this.components[i];
  }
}

/** In units of the component's spread; infinite on another branch. */
export function distanceSquared({ centre, spread, branch }: Component, place: Place): number {
  if (!sameBranch(branch, place.branch)) return Infinity;
  const { coordinates } = place;
  let distance2 = 0;
  for (let i = 0; i < N; i++) {
    let value = coordinates[i] - centre[i];
    for (let j = 0; j < i; j++) value -= spread[i * N + j] * whitened[j];
    value /= spread[i * N + i];
    whitened[i] = value;
    distance2 += value * value;
  }
  return distance2;
}
