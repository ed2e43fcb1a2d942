// A prior ready for use: its shapes as a tree, its components, their counts and their densities.
import { EARTH_RADIUS_KM, TWO_PI } from '../../astro/constants';
import { toVector } from '../../astro/elements';
import { intermediateToGcrsInto } from '../../astro/frames';
import { semiMajorAxisKm } from '../../astro/kepler';
import type { Equinoctial } from '../../astro/records';
import type { Instant } from '../../astro/time';
import { normalDensity, normalShareBelow, ringDensity, sum } from '../numeric';
import type { OrbitModel } from '../types';
import {
  AREA_TO_MASS,
  CLUTTER,
  FLAT,
  FLAT_COMPONENT,
  FLAT_SHAPE,
  LAPLACE_Q,
  POPULATION_COMPONENTS,
  POPULATION_SHAPES,
  type Component,
  type Planes,
  type Shape,
} from './families';
import { LEVELS, MOTION_NAMES, MOTIONS, type Motion } from './motions';

/** Orbits of the population keep above this radius and below this eccentricity and period. */
const LOWEST_PERIGEE_KM = EARTH_RADIUS_KM + 80;
const HIGHEST_E = 0.93;
const LOWEST_NU = 0.15;

const FLAT_VOLUME = (FLAT.highKm - FLAT.lowKm) * Math.PI * FLAT.e ** 2 * TWO_PI * Math.PI;

export function highestEccentricity(nu: number): number {
  return nu < LOWEST_NU ? 0 : Math.min(HIGHEST_E, 1 - LOWEST_PERIGEE_KM / semiMajorAxisKm(nu));
}

/** The share of a component's Gaussians that lies among possible orbits. */
function possibleShare(component: Component, shape: Shape): number {
  const { nu, nuSd, radius, sd } = component.eccentric ?? { ...shape, radius: 0, sd: shape.eSd };
  if (highestEccentricity(nu + 5 * nuSd) > radius + 5 * sd && nu - 5 * nuSd > LOWEST_NU) return 1;
  let share = 0;
  for (let z = -4.9; z < 5; z += 0.2) {
    const limit = Math.max(0, highestEccentricity(nu + z * nuSd));
    const inside =
      radius > 0 ? normalShareBelow((limit - radius) / sd) : 1 - Math.exp(-0.5 * (limit / sd) ** 2);
    share += 0.2 * normalDensity(z, 1) * inside;
  }
  return share;
}

function areaToMassDensity(value: number, weights: readonly number[]): number {
  if (value < 0) return 0;
  return sum(
    AREA_TO_MASS.map(
      ({ mean, sd }, part) =>
        (weights[part] * normalDensity(value - mean, sd * sd)) / normalShareBelow(mean / sd),
    ),
  );
}

export class Prior {
  readonly flat: boolean;
  readonly shapes: Shape[];
  readonly components: Component[];
  /** For each shape: the index of its parent (−1 for the root), its children, and its components. */
  readonly parents: number[];
  readonly children: number[][];
  readonly members: number[][];
  /** For each component, its shape and its `possibleShare`. */
  readonly shapeOf: number[];
  readonly possible: number[];
  /** Expected objects of each component, then of clutter. */
  readonly counts: Float64Array;
  /** In the order of `MOTION_NAMES`; and the index into them of each shape, and of each entry of `counts`. */
  readonly motions: Motion[];
  readonly motionOfShape: number[];
  readonly motionOfComponent: number[];
  /** The components that keep station. */
  readonly stationKept: number[];
  /** The (p, q) of the true equator. */
  readonly equatorP: number;
  readonly equatorQ: number;

  /** `time` places the equator, which moves by 20″ a year. */
  constructor(model: Pick<OrbitModel, 'orbitPrior' | 'counts' | 'unmodelled'>, time: Instant) {
    this.flat = model.orbitPrior === 'flat';
    const shapes = (this.shapes = this.flat ? [FLAT_SHAPE] : POPULATION_SHAPES);
    const components = (this.components = this.flat ? [FLAT_COMPONENT] : POPULATION_COMPONENTS);
    const named = (name?: string): number => shapes.findIndex((shape) => shape.name === name);
    const indicesOf = (values: number[], wanted: number): number[] =>
      values.flatMap((value, index) => (value === wanted ? [index] : []));
    this.parents = shapes.map((shape) => named(shape.parent));
    this.shapeOf = components.map((component) => named(component.shape));
    this.children = shapes.map((_, shape) => indicesOf(this.parents, shape));
    this.members = shapes.map((_, shape) => indicesOf(this.shapeOf, shape));
    this.possible = components.map((part, j) =>
      this.flat ? 1 : possibleShare(part, shapes[this.shapeOf[j]]),
    );
    this.counts = Float64Array.from(
      [...components, CLUTTER],
      ({ name, count }) => model.counts?.[name] ?? count,
    );
    this.motions = MOTION_NAMES.map((name) => {
      const learned = model.unmodelled?.[name];
      return { ...MOTIONS[name], levels: learned?.length === LEVELS ? learned : MOTIONS[name].levels };
    });
    this.motionOfShape = shapes.map(({ motion }) => MOTION_NAMES.indexOf(motion));
    this.motionOfComponent = [...this.shapeOf.map((shape) => this.motionOfShape[shape]), 0];
    this.stationKept = this.shapeOf.flatMap((shape, j) =>
      shapes[shape].motion === 'station-kept' ? [j] : [],
    );
    const frame = new Float64Array(9);
    intermediateToGcrsInto(time, frame);
    this.equatorP = frame[2] / (1 + frame[8]);
    this.equatorQ = -frame[5] / (1 + frame[8]);
  }

  /** The index of clutter in `counts` and in a fit's evidences. */
  get clutter(): number {
    return this.components.length;
  }

  /** Expected objects in all, without clutter. */
  get total(): number {
    let total = 0;
    for (let j = 0; j < this.clutter; j++) total += this.counts[j];
    return total;
  }

  familyOf(component: number): string {
    return component === this.clutter ? CLUTTER.name : this.components[component].family;
  }

  motionOf(shape: number): Motion {
    return this.motions[this.motionOfShape[shape]];
  }

  /** All that a run learns of it. */
  get learned(): Required<Pick<OrbitModel, 'counts' | 'unmodelled'>> {
    return {
      counts: Object.fromEntries([...this.components, CLUTTER].map(({ name }, j) => [name, this.counts[j]])),
      unmodelled: Object.fromEntries(MOTION_NAMES.map((name, m) => [name, this.motions[m].levels])),
    };
  }

  set learned({ counts, unmodelled }) {
    [...this.components, CLUTTER].forEach(({ name }, j) => (this.counts[j] = counts[name]));
    MOTION_NAMES.forEach((name, m) => (this.motions[m].levels = unmodelled[name]));
  }

  centreQ(planes: Planes): number {
    return planes.about === 'laplace' ? this.equatorQ + LAPLACE_Q : this.equatorQ;
  }

  /** The density of orbit planes at (p, q), blurred by a round Gaussian of variance `blur`. */
  planeDensity(planes: Planes, p: number, q: number, blur = 0): number {
    if (this.flat) return p * p + q * q < 1 ? 1 / Math.PI : 0;
    const dp = p - this.equatorP;
    const dq = q - this.centreQ(planes);
    return ringDensity(Math.sqrt(dp * dp + dq * dq), planes.radius, planes.sd * planes.sd + blur);
  }

  /**
   * Σ count · density over the components of one shape, at an element vector. Each component's density
   * is also added, times `weight`, to `each`.
   */
  intensity(shape: number, x: Float64Array, each?: Float64Array, weight = 1): number {
    const e = Math.sqrt(x[1] * x[1] + x[2] * x[2]);
    if (this.flat) {
      const aKm = semiMajorAxisKm(x[0]);
      const inside = aKm > FLAT.lowKm && aKm < FLAT.highKm && e < FLAT.e && x[4] * x[4] + x[5] * x[5] < 1;
      const density = inside ? aKm / (1.5 * x[0] * FLAT_VOLUME) : 0;
      if (each) each[0] += weight * density;
      return this.counts[0] * density;
    }
    if (e > 0.5 || x[0] > 3 || x[0] < LOWEST_NU) if (!(e < highestEccentricity(x[0]))) return 0;
    const { nu, nuSd, eSd } = this.shapes[shape];
    const round = normalDensity(x[0] - nu, nuSd * nuSd) * ringDensity(e, 0, eSd * eSd);
    let total = 0;
    for (const j of this.members[shape]) {
      const { eccentric, planes } = this.components[j];
      const form = eccentric
        ? normalDensity(x[0] - eccentric.nu, eccentric.nuSd ** 2) *
          ringDensity(e, eccentric.radius, eccentric.sd ** 2)
        : round;
      if (form === 0) continue;
      const density = (form * this.planeDensity(planes, x[4], x[5])) / (TWO_PI * this.possible[j]);
      if (each) each[j] += weight * density;
      total += this.counts[j] * density;
    }
    return total;
  }
}

const recent = new WeakMap<OrbitModel, { year: number; prior: Prior }>();

/** The model's prior, built once for each tenth of a year. */
export function priorOf(model: OrbitModel, time: Instant): Prior {
  const stepS = 3155760;
  const year = Math.round(time / stepS);
  let known = recent.get(model);
  if (known?.year !== year) recent.set(model, (known = { year, prior: new Prior(model, year * stepS) }));
  return known.prior;
}

/**
 * The normalised prior density of (a, h, k, λ, p, q) at `epoch`. Given `areaToMass`, it is the joint
 * density with that ratio.
 */
export function lnPriorDensity(
  elements: Equinoctial,
  model: OrbitModel,
  epoch: Instant,
  areaToMass?: number,
): number {
  const prior = priorOf(model, epoch);
  const x = toVector(elements);
  let intensity = 0;
  prior.shapes.forEach((shape, index) => {
    const part = prior.intensity(index, x);
    if (part > 0)
      intensity += areaToMass === undefined ? part : part * areaToMassDensity(areaToMass, shape.areaToMass);
  });
  return Math.log((intensity / prior.total) * ((1.5 * x[0]) / elements.aKm));
}

/** The expected number of objects, by which a group's evidence under the normalised prior is weighed. */
export const expectedObjects = (model: OrbitModel): number => priorOf(model, 0).total;
