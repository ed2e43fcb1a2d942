// A built-in population, grown from the belt's history: satellites are parked, retired, left to precess and
// broken up. It shares no numbers with the linker's prior, so that a mock survey is a fair test of it.
import { sunPositionKm } from '../../astro/bodies';
import { DEG, EARTH_RADIUS_KM, GEO_RADIUS_KM, MU_KM3_S2 } from '../../astro/constants';
import { fromKeplerian, fromState, toState, type Keplerian } from '../../astro/elements';
import { itrsToGcrs, trueOfDateToGcrs } from '../../astro/frames';
import type { Equinoctial, Orbit, Site, Vector3 } from '../../astro/records';
import type { Instant } from '../../astro/time';
import { add, cross, direction, rotate, scale, toRaDec, unit, type Matrix3 } from '../../astro/vector';
import { Random } from '../../inference/random';
import { anyDirection, between, logNormal, oneOf } from './draws';
import { forcedEccentricity, precessPole } from './laplace-plane';
import {
  POPULATION_FAMILIES,
  type Breakup,
  type FamilyCounts,
  type OrbitingObject,
  type PopulationFamily,
} from '../types';

/** Earth's bulge pulls a little harder than a point mass, so an orbit that holds its longitude osculates 2 km high. */
const STATIONARY_A_KM = GEO_RADIUS_KM + 2.1;
const NORTH: Vector3 = [0, 0, 1];
const BREAKUP_EVENTS = 24;
const LOWEST_PERIGEE_KM = EARTH_RADIUS_KM + 200;

/** Elements on the true equator of date, about which the belt is arranged. */
interface Draft {
  elements: Equinoctial;
  areaToMass: number;
}

interface Scene {
  random: Random;
  sunRaRad: number;
  greenwichRaRad: number;
}

/** A family hands out drafts one by one; it may remember slots or parents between them. */
type Family = (scene: Scene) => () => Draft;

const intactAreaToMass = (random: Random): number => logNormal(random, 0.025, 0.2);

function planeOf([x, y, z]: Vector3): { p: number; q: number } {
  return { p: x / (1 + z), q: -y / (1 + z) };
}

/** An uncontrolled orbit. Its free eccentricity points anywhere and adds to the one that sunlight forces. */
function adrift(
  scene: Scene,
  orbit: { aKm: number; freeE: number; pole: Vector3; areaToMass: number },
): Draft {
  const { aKm, freeE, pole, areaToMass } = orbit;
  const forced = forcedEccentricity(aKm, areaToMass);
  const perigeeRad = scene.random.angleRad();
  const h = freeE * Math.sin(perigeeRad) + forced * Math.sin(scene.sunRaRad);
  const k = freeE * Math.cos(perigeeRad) + forced * Math.cos(scene.sunRaRad);
  return { elements: { aKm, h, k, lambdaRad: scene.random.angleRad(), ...planeOf(pole) }, areaToMass };
}

/** Most were let go on the equator; some early satellites and upper stages a degree or two off it. */
function releasePole(random: Random): Vector3 {
  const spreadRad = (random.uniform() < 0.25 ? 1.2 : 0.1) * DEG;
  return unit([spreadRad * random.normal(), spreadRad * random.normal(), 1]);
}

const stationKept: Family = ({ random, sunRaRad, greenwichRaRad }) => {
  let slotRad = 0;
  let vacancies = 0;
  return () => {
    if (vacancies === 0) {
      // Slots are assigned in tenths of a degree. One in four is shared, a few by a whole fleet.
      slotRad = 0.1 * random.below(3600) * DEG;
      vacancies =
        random.uniform() < 0.75 ? 1 : 2 + Math.min(6, Math.floor(-1.2 * Math.log(random.uniform())));
    }
    vacancies--;
    const areaToMass = intactAreaToMass(random);
    // Late in life, operators save fuel by holding the longitude only.
    const pole =
      random.uniform() < 0.2
        ? precessPole(NORTH, between(random, 0, 10), { aKm: GEO_RADIUS_KM, areaToMass })
        : unit([0.025 * DEG * random.normal(), 0.025 * DEG * random.normal(), 1]);
    const elements = {
      aKm: STATIONARY_A_KM + 0.7 * random.normal(),
      h: 2e-4 * Math.sin(sunRaRad) + 1.2e-4 * random.normal(),
      k: 2e-4 * Math.cos(sunRaRad) + 1.2e-4 * random.normal(),
      lambdaRad: greenwichRaRad + slotRad + between(random, -0.04, 0.04) * DEG,
      ...planeOf(pole),
    };
    return { elements, areaToMass };
  };
};

const drifting: Family = (scene) => () => {
  const { random } = scene;
  // Dead satellites librate about the two low points of the geoid; upper stages were dropped well off the belt.
  const librating = random.uniform() < 0.45;
  const aKm =
    STATIONARY_A_KM +
    (librating ? 30 * random.uniform() * Math.sin(random.angleRad()) : 450 * random.normal());
  const freeE = librating ? logNormal(random, 5e-4, 0.35) : Math.min(0.1, logNormal(random, 4e-3, 0.5));
  const areaToMass = intactAreaToMass(random);
  const pole = precessPole(releasePole(random), between(random, 5, 60), { aKm, areaToMass });
  return adrift(scene, { aKm, freeE, pole, areaToMass });
};

const graveyard: Family = (scene) => () => {
  const { random } = scene;
  const aKm = GEO_RADIUS_KM + 150 + logNormal(random, 170, 0.3);
  const areaToMass = intactAreaToMass(random);
  const pole = precessPole(NORTH, between(random, 1, 42), { aKm, areaToMass });
  return adrift(scene, { aKm, freeE: logNormal(random, 8e-4, 0.35), pole, areaToMass });
};

const fragments: Family = (scene) => {
  const { random } = scene;
  const events = Array.from({ length: BREAKUP_EVENTS }, () => {
    const parentAgeYears = between(random, 10, 58);
    const yearsAgo = parentAgeYears * random.uniform();
    const parent = { aKm: GEO_RADIUS_KM + 300 * random.normal(), areaToMass: 0.02 };
    const pole = precessPole(releasePole(random), parentAgeYears - yearsAgo, parent);
    return {
      yearsAgo,
      state: toState(adrift(scene, { ...parent, freeE: 0.004 * random.uniform(), pole }).elements),
    };
  });
  return () => {
    for (;;) {
      // Squaring makes a few clouds much richer than the rest.
      const { yearsAgo, state } = events[Math.floor(random.uniform() ** 2 * BREAKUP_EVENTS)];
      const areaToMass = Math.min(1, logNormal(random, 0.12, 0.4));
      // As in NASA's breakup model for explosions, lighter pieces leave faster: about 45 m/s at 0.1 m²/kg.
      const speedKmS = logNormal(random, 0.07 * areaToMass ** 0.2, 0.4);
      const velocityKmS = add(state.velocityKmS, anyDirection(random), speedKmS);
      const thrown = fromState({ positionKm: state.positionKm, velocityKmS });
      if (!thrown || speedKmS > 0.4) continue;
      const { aKm } = thrown;
      const pole = precessPole(unit(cross(state.positionKm, velocityKmS)), yearsAgo, { aKm, areaToMass });
      return adrift(scene, { aKm, freeE: Math.hypot(thrown.h, thrown.k), pole, areaToMass });
    }
  };
};

/** Insulation that peeled off on a circular orbit, so that its free eccentricity equals the forced one. */
const highAreaToMass: Family = (scene) => () => {
  const { random } = scene;
  const areaToMass = 30 ** (random.uniform() ** 1.5);
  const aKm = GEO_RADIUS_KM + 900 * random.normal();
  const shedPole = precessPole(NORTH, between(random, 0, 30), { aKm, areaToMass: 0 });
  const pole = precessPole(shedPole, between(random, 0, 30), { aKm, areaToMass });
  return adrift(scene, { aKm, freeE: forcedEccentricity(aKm, areaToMass), pole, areaToMass });
};

function intact(random: Random, shape: Pick<Keplerian, 'aKm' | 'e' | 'iDeg'> & Partial<Keplerian>): Draft {
  const anyDeg = (): number => between(random, 0, 360);
  const elements = fromKeplerian({
    nodeDeg: anyDeg(),
    perigeeDeg: anyDeg(),
    meanAnomalyDeg: anyDeg(),
    ...shape,
  });
  return { elements, areaToMass: intactAreaToMass(random) };
}

/** GPS, GLONASS, Galileo and BeiDou. */
const NAVIGATION_SHELLS = [
  { aKm: 26560, iDeg: 55, planes: 6 },
  { aKm: 25508, iDeg: 64.8, planes: 3 },
  { aKm: 29600, iDeg: 56, planes: 3 },
  { aKm: 27906, iDeg: 55, planes: 3 },
];

const meo: Family = ({ random }) => {
  const shells = NAVIGATION_SHELLS.map((shell) => ({ ...shell, firstNodeDeg: between(random, 0, 360) }));
  return () => {
    const shell = oneOf(random, shells);
    const retired = random.uniform() < 0.55;
    return intact(random, {
      aKm: shell.aKm + (retired ? 400 : 1) * random.normal(),
      e: Math.min(0.1, logNormal(random, retired ? 0.005 : 0.001, 0.45)),
      iDeg: shell.iDeg + random.normal(),
      nodeDeg:
        shell.firstNodeDeg +
        (360 * random.below(shell.planes)) / shell.planes +
        (retired ? 25 : 2) * random.normal(),
    });
  };
};

function ellipse(perigeeHeightKm: number, apogeeHeightKm: number): { aKm: number; e: number } {
  const aKm = EARTH_RADIUS_KM + (perigeeHeightKm + apogeeHeightKm) / 2;
  return { aKm, e: (apogeeHeightKm - perigeeHeightKm) / (2 * aKm) };
}

/** Spent stages, at the inclinations of launches from Kourou, Cape Canaveral, Xichang and Baikonur. */
const gto: Family =
  ({ random }) =>
  () =>
    intact(random, {
      ...ellipse(
        250 + Math.min(8000, logNormal(random, 300, 0.55)),
        35786 - logNormal(random, 2500, 0.3) * random.uniform(),
      ),
      iDeg: Math.abs(oneOf(random, [4, 6, 7, 20, 26, 27, 48]) + 1.5 * random.normal()),
    });

const molniya: Family =
  ({ random }) =>
  () => {
    const perigeeHeightKm = 500 + Math.min(5000, logNormal(random, 900, 0.35));
    return intact(random, {
      ...ellipse(perigeeHeightKm, 40360 - perigeeHeightKm + 300 * random.normal()),
      iDeg: 63.4 + 1.5 * random.normal(),
      perigeeDeg: 270 + 20 * random.normal(),
    });
  };

const FAMILIES: Record<PopulationFamily, { prefix: string; family: Family }> = {
  stationKept: { prefix: 'SK', family: stationKept },
  drifting: { prefix: 'DR', family: drifting },
  graveyard: { prefix: 'GY', family: graveyard },
  fragments: { prefix: 'FR', family: fragments },
  highAreaToMass: { prefix: 'HA', family: highAreaToMass },
  meo: { prefix: 'ME', family: meo },
  gto: { prefix: 'GT', family: gto },
  molniya: { prefix: 'MO', family: molniya },
};

const serial = (prefix: string, i: number): string => prefix + String(i).padStart(6, '0');

/** Null for a draft that would hit the atmosphere. */
function inGcrs({ elements, areaToMass }: Draft, toGcrs: Matrix3, epoch: Instant): Orbit | null {
  if (elements.aKm * (1 - Math.hypot(elements.h, elements.k)) < LOWEST_PERIGEE_KM) return null;
  const { positionKm, velocityKmS } = toState(elements);
  const turned = fromState({
    positionKm: rotate(toGcrs, positionKm),
    velocityKmS: rotate(toGcrs, velocityKmS),
  });
  return turned && { epoch, elements: turned, areaToMass };
}

/** Each family has its own random stream, so changing one count leaves the other families as they were. */
export function builtInPopulation(counts: FamilyCounts, epoch: Instant, seed: number): OrbitingObject[] {
  const toGcrs = trueOfDateToGcrs(epoch);
  const sunRaRad = toRaDec(sunPositionKm(epoch)).raDeg * DEG;
  const greenwichRaRad = toRaDec(rotate(itrsToGcrs(epoch), [1, 0, 0])).raDeg * DEG;
  return POPULATION_FAMILIES.flatMap((name) => {
    const { prefix, family } = FAMILIES[name];
    const draw = family({ random: new Random(seed, `population ${name}`), sunRaRad, greenwichRaRad });
    const objects: OrbitingObject[] = [];
    while (objects.length < counts[name]) {
      const orbit = inGcrs(draw(), toGcrs, epoch);
      if (orbit) objects.push({ id: serial(prefix, objects.length), family: name, orbit });
    }
    return objects;
  });
}

/** Fragments leave in all directions with Maxwellian speeds. */
export function breakupCloud(
  breakup: Breakup,
  survey: { site: Site; start: Instant; seed: number },
): OrbitingObject[] {
  const random = new Random(survey.seed, 'breakup');
  const epoch = survey.start - breakup.ageHours * 3600;
  const toGcrs = itrsToGcrs(epoch);
  const up = rotate(toGcrs, direction(survey.site.lonDeg, 0));
  const positionKm = scale(up, GEO_RADIUS_KM);
  const parentKmS = scale(cross(rotate(toGcrs, NORTH), up), Math.sqrt(MU_KM3_S2 / GEO_RADIUS_KM));
  const sigmaKmS = (breakup.meanSpeedMS / 1000) * Math.sqrt(Math.PI / 8);
  const objects: OrbitingObject[] = [];
  while (objects.length < breakup.fragments) {
    const velocityKmS = add(parentKmS, [random.normal(), random.normal(), random.normal()], sigmaKmS);
    const elements = fromState({ positionKm, velocityKmS });
    if (!elements) continue;
    const orbit = { epoch, elements, areaToMass: Math.min(1, logNormal(random, 0.12, 0.4)) };
    objects.push({ id: serial('BR', objects.length), family: 'breakup', orbit });
  }
  return objects;
}
