// The orbit prior as this sampler sees it. Its density is all that the two samplers have in common.
import { fromVector } from '../../astro/elements';
import { relativeMeanMotion } from '../../astro/kepler';
import type { Instant } from '../../astro/time';
import { LN_TWO_PI, sum } from '../numeric';
import { AREA_TO_MASS, FLAT, type Component, type Shape } from '../prior/families';
import { highestEccentricity, lnPriorDensity, priorOf } from '../prior/prior';
import type { OrbitModel } from '../types';
import type { OrbitVector } from './likelihood';

/** A Gaussian outline of one part of the prior. It steers fits and proposals, and never enters the target. */
export interface Guide {
  mean: OrbitVector;
  /** One over the standard deviation; 0 for the mean longitude, which is uniform. */
  sharpness: OrbitVector;
  /** How far an orbit lies beyond the prior's edge, in units of a soft wall's width; 0 well inside. */
  beyond(orbit: OrbitVector): number;
  /** Roughly the logarithm of this part's density over its unscaled outline, at an orbit. */
  lnHeight(orbit: OrbitVector): number;
}

export interface Prior {
  /** Normalised, for a unit volume of the orbit vector. */
  lnDensity(orbit: OrbitVector): number;
  /** Under two-body motion the seventh element is an idle standard normal, so that one code serves both. */
  hasAreaToMass: boolean;
  /** The expected numbers of objects and of false tracks. */
  count: number;
  clutterCount: number;
  guides: Guide[];
  /** The widest guide, under which modes are searched for. */
  broad: Guide;
  /** The mean motions, in turns a sidereal day, whose revolution counts are tried. */
  nuRange: [number, number];
}

/** The spread of p and of q in a guide that does not pin the plane. */
const OPEN_PLANE_SD = 0.5;
/** About how well one short track fixes its plane. */
const PLANE_BLUR = 0.002;
/** In eccentricity or in ν. */
const WALL_WIDTH = 0.01;
const FLAT_NU: [number, number] = [relativeMeanMotion(FLAT.highKm), relativeMeanMotion(FLAT.lowKm)];
const POPULATION_NU: [number, number] = [0.5, 2.7];

export function orbitPrior(model: OrbitModel, time: Instant): Prior {
  const mixture = priorOf(model, time);
  const hasAreaToMass = model.dynamics === 'perturbed';

  const beyond = ([nu, h, k]: OrbitVector): number => {
    const e = Math.sqrt(h * h + k * k);
    const excess = mixture.flat
      ? Math.max(e - FLAT.e, FLAT_NU[0] - nu, nu - FLAT_NU[1])
      : e - highestEccentricity(Math.max(nu, POPULATION_NU[0]));
    return Math.max(0, 1 + excess / WALL_WIDTH);
  };
  const guideOf = (shape: Shape, members: number[], eccentric?: Component['eccentric']): Guide => {
    const { nu, nuSd } = eccentric ?? shape;
    const eSd = eccentric ? eccentric.radius : shape.eSd;
    const planeSd = shape.pinned?.sd ?? OPEN_PLANE_SD;
    const area = hasAreaToMass ? lnAreaMoments(shape) : { mean: 0, sd: 1 };
    const { equatorP, equatorQ } = mixture;
    return {
      mean: Float64Array.of(nu, 0, 0, 0, equatorP, equatorQ, area.mean),
      sharpness: Float64Array.of(1 / nuSd, 1 / eSd, 1 / eSd, 0, 1 / planeSd, 1 / planeSd, 1 / area.sd),
      beyond,
      lnHeight([, , , , p, q]) {
        const blur = shape.pinned ? 0 : PLANE_BLUR ** 2;
        const planes = sum(
          members.map(
            (j) => mixture.counts[j] * mixture.planeDensity(mixture.components[j].planes, p, q, blur),
          ),
        );
        const outlined = (0.5 * ((p - equatorP) ** 2 + (q - equatorQ) ** 2)) / planeSd ** 2;
        // The floor keeps a mode just outside the prior, whose tail reaches in.
        return Math.log((planes + 1e-30) / (nuSd * eSd * eSd * area.sd)) + Math.min(outlined, 60);
      },
    };
  };
  const guides = mixture.shapes.flatMap((shape, index) => {
    const formOf = (j: number): Component['eccentric'] => mixture.components[j].eccentric;
    const members = mixture.members[index];
    return [...new Set(members.map(formOf))].map((form) =>
      guideOf(
        shape,
        members.filter((j) => formOf(j) === form),
        form,
      ),
    );
  });

  return {
    hasAreaToMass,
    count: mixture.total,
    clutterCount: mixture.flat ? 0 : mixture.counts[mixture.clutter],
    guides,
    broad: guides[0],
    nuRange: mixture.flat ? FLAT_NU : POPULATION_NU,
    lnDensity(orbit) {
      const elements = fromVector(orbit);
      const lnPerNu = Math.log(elements.aKm / (1.5 * orbit[0]));
      return hasAreaToMass
        ? lnPriorDensity(elements, model, time, Math.exp(orbit[6])) + lnPerNu + orbit[6]
        : lnPriorDensity(elements, model, time) + lnPerNu - 0.5 * (orbit[6] ** 2 + LN_TWO_PI);
    },
  };
}

/** The logarithm of a Gaussian cut at zero is centred near ln(mean + sd / 2), and about 1 wide. */
function lnAreaMoments({ areaToMass: weights }: Shape): { mean: number; sd: number } {
  const centres = AREA_TO_MASS.map(({ mean, sd }) => Math.log(0.7 * mean + sd / 2));
  const mean = sum(centres.map((centre, part) => weights[part] * centre));
  return {
    mean,
    sd: Math.sqrt(1 + sum(centres.map((centre, part) => weights[part] * (centre - mean) ** 2))),
  };
}
