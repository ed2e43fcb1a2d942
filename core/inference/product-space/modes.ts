// Finds the separate places where a group's posterior lies: one or more for each count of revolutions.
import { EARTH_RADIUS_KM, EARTH_RATE_RAD_S, GEO_RADIUS_KM, MU_KM3_S2, TWO_PI } from '../../astro/constants';
import { fromState, toVector } from '../../astro/elements';
import { add, norm, scale, skyAxes, unit, wrapPositive } from '../../astro/vector';
import { fitOrbit, type Fit } from './fit';
import type { Branch } from './lambert';
import { shiftedOrbit, type Likelihood, type OrbitVector } from './likelihood';
import type { Prior } from './prior';
import { RangingChart } from './ranging';

/** A group whose modes are known, from which those of a larger one start. */
export interface Searched {
  likelihood: Likelihood;
  modes: Fit[];
}

/** From a low transfer orbit's perigee to beyond the apogee of the widest orbit of the priors. */
const GRID_RANGES_KM = [3000, 7000, 12000, 18000, 24000, 30000, 36000, 42000, 50000, 60000, 74000];
const GRID_RANGE_RATES_KM_S = [-2, -1, -0.4, 0, 0.4, 1, 2];
const STARTS_PER_BRANCH = 2;
/** Modes whose cost exceeds the best by more than this hold no probability. */
const COST_WINDOW = 60;

/** Orbits ranged between the first and the last observation: the best few of a grid, on every branch. */
export function rangedStarts(likelihood: Likelihood, prior: Prior): OrbitVector[] {
  const chart = new RangingChart(likelihood, [0, likelihood.sightings.length - 1]);
  const gapS = chart.endpoints[1].time - chart.endpoints[0].time;
  const turns = (EARTH_RATE_RAD_S * gapS) / TWO_PI;
  const branches: Branch[] = [];
  const [slowest, fastest] = prior.nuRange;
  for (let revolutions = Math.floor(slowest * turns); revolutions < fastest * turns + 0.5; revolutions++) {
    branches.push({ revolutions, prograde: true, upper: false });
    if (revolutions > 0) branches.push({ revolutions, prograde: true, upper: true });
  }
  return branches.flatMap((branch) => {
    const scored: { orbit: OrbitVector; lnLikelihood: number }[] = [];
    for (const fromKm of GRID_RANGES_KM) {
      const reached = GRID_RANGE_RATES_KM_S.map((rate) => fromKm + rate * gapS);
      for (const toKm of gapS > 10000 ? GRID_RANGES_KM : reached) {
        const orbit = chart.orbitAt(Float64Array.of(0, 0, fromKm, 0, 0, toKm, prior.broad.mean[6]), branch);
        if (typeof orbit === 'string' || orbit[0] < 0.5 * slowest || orbit[0] > 2 * fastest) continue;
        const lnLikelihood = likelihood.lnValue(orbit);
        if (lnLikelihood > -Infinity) scored.push({ orbit, lnLikelihood });
      }
    }
    scored.sort((a, b) => b.lnLikelihood - a.lnLikelihood);
    return scored.slice(0, STARTS_PER_BRANCH).map(({ orbit }) => orbit);
  });
}

/** A circular orbit through the first direction, for a track whose errors are too large to range between its ends. */
export function circularStart(likelihood: Likelihood, prior: Prior): OrbitVector[] {
  const { observer, seen, time } = likelihood.sightings[0];
  const positionKm = add(observer.positionKm, seen, GEO_RADIUS_KM - EARTH_RADIUS_KM);
  const velocityKmS = scale(skyAxes(unit(positionKm)).east, Math.sqrt(MU_KM3_S2 / norm(positionKm)));
  const elements = fromState({ positionKm, velocityKmS });
  return elements
    ? [shiftedOrbit(Float64Array.of(...toVector(elements), prior.broad.mean[6]), likelihood.epoch - time)]
    : [];
}

/**
 * The mean of two tracks' own orbits, with each mean motion that carries one mean longitude to the other.
 * These need no Lambert solution, so they serve gaps of half a revolution and whole ones too.
 */
export function phasedStarts(likelihood: Likelihood, prior: Prior, [early, late]: Searched[]): OrbitVector[] {
  const turnRad = EARTH_RATE_RAD_S * (late.likelihood.epoch - early.likelihood.epoch);
  if (!(turnRad > 0.1)) return [];
  const [from, to] = [early.modes[0].orbit, late.modes[0].orbit];
  const starts: OrbitVector[] = [];
  const [slowest, fastest] = prior.nuRange;
  for (let sweep = wrapPositive(to[3] - from[3]); sweep < 1.1 * fastest * turnRad; sweep += TWO_PI) {
    if (sweep < 0.9 * slowest * turnRad) continue;
    const start = from.map((value, j) => (value + to[j]) / 2);
    start[0] = sweep / turnRad;
    start[3] = from[3];
    starts.push(shiftedOrbit(start, likelihood.epoch - early.likelihood.epoch));
  }
  return starts;
}

export function inheritedStarts(likelihood: Likelihood, parts: Searched[]): OrbitVector[] {
  return parts.flatMap((part) =>
    part.modes.map(({ orbit }) => shiftedOrbit(orbit, likelihood.epoch - part.likelihood.epoch)),
  );
}

/** The distinct minima reached from `starts`, best first. Leaves the likelihood anchored on them. */
export function findModes(likelihood: Likelihood, prior: Prior, starts: OrbitVector[]): Fit[] {
  const isSame = (a: Fit, b: Fit): boolean =>
    likelihood.sameRevolution(a.orbit[0], b.orbit[0]) &&
    Math.hypot(...[0, 1, 2, 4, 5].map((j) => a.orbit[j] - b.orbit[j])) < 0.08;
  const distinct = (fits: (Fit | null)[]): Fit[] =>
    fits
      .filter((fit) => fit !== null)
      .sort((a, b) => a.cost - b.cost)
      .filter((fit, i, sorted) => !sorted.slice(0, i).some((better) => isSame(fit, better)));

  let fits = distinct(starts.map((start) => fitOrbit(likelihood, start, prior.broad)));
  if (likelihood.perturbed) fits = distinct(fits.map((fit) => underPerturbations(likelihood, prior, fit)));
  const modes = fits.filter(({ cost }) => cost < fits[0].cost + COST_WINDOW);
  likelihood.clearAnchors();
  for (const { orbit } of modes.toReversed()) likelihood.anchorAt(orbit);
  return modes;
}

function underPerturbations(likelihood: Likelihood, prior: Prior, kepler: Fit): Fit | null {
  let fit: Fit | null = kepler;
  for (let pass = 0; fit && pass < 3; pass++) {
    const before: Fit = fit;
    likelihood.clearAnchors();
    fit = likelihood.anchorAt(before.orbit) ? fitOrbit(likelihood, before.orbit, prior.broad) : null;
    if (fit && Math.abs(fit.cost - before.cost) < 0.5 + 0.1 * fit.cost) break;
  }
  return fit;
}
