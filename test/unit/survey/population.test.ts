import { expect, test } from 'vitest';
import { DAY_S, DEG, GEO_RADIUS_KM } from '../../../core/astro/constants';
import { toKeplerian, toState } from '../../../core/astro/elements';
import { itrsToGcrs } from '../../../core/astro/frames';
import { orbitAt, trajectory } from '../../../core/astro/propagate';
import { parseIso } from '../../../core/astro/time';
import {
  angleBetween,
  cross,
  norm,
  rotate,
  subtract,
  toRaDec,
  transpose,
  unit,
} from '../../../core/astro/vector';
import { precessPole } from '../../../core/survey/simulator/laplace-plane';
import { breakupCloud, builtInPopulation } from '../../../core/survey/simulator/population';
import { DEFAULT_SURVEY, NO_OBJECTS } from '../../../core/survey/presets';
import { median, sum } from '../../../core/survey/statistics';

const epoch = parseIso('2025-09-01');
const geo = { aKm: GEO_RADIUS_KM, areaToMass: 0 };

test('an abandoned equatorial orbit reaches 15° and comes back in 53 years', () => {
  const inclinationDeg = (years: number) => Math.acos(precessPole([0, 0, 1], years, geo)[2]) / DEG;
  expect(inclinationDeg(26.5)).toBeCloseTo(14.8, 0);
  expect(inclinationDeg(52.5)).toBeLessThan(0.6);
});

test('the secular theory agrees with a year of numerical integration', () => {
  const elements = { aKm: GEO_RADIUS_KM + 300, h: 0, k: 0, lambdaRad: 0, p: 0.05, q: -0.02 };
  const poleOf = ({ positionKm, velocityKmS }: ReturnType<typeof toState>) =>
    unit(cross(positionKm, velocityKmS));
  // In 2020 the Moon's node was a quarter turn from the equinox, so its inclination was average.
  const start = parseIso('2020-01-01');
  const before = poleOf(toState(elements));
  const after = poleOf(
    trajectory({ epoch: start, elements, areaToMass: 0 }, 'perturbed')(start + 365.25 * DAY_S),
  );
  const predicted = precessPole(before, 1, { ...geo, aKm: elements.aKm });
  expect(angleBetween(before, after) / DEG).toBeGreaterThan(0.6);
  // The Moon's 5° tilt to the ecliptic, which the theory averages out, is worth 0.14° a year.
  expect(angleBetween(predicted, after) / DEG).toBeLessThan(0.18);
});

test('station-kept satellites hold their longitude, and many share a slot', () => {
  const fleet = builtInPopulation({ ...NO_OBJECTS, stationKept: 200 }, epoch, 1);
  const longitudesDeg = (time: number) =>
    fleet.map(({ orbit }) => {
      const { positionKm } = trajectory(orbit, 'perturbed')(time);
      return toRaDec(rotate(transpose(itrsToGcrs(time)), positionKm)).raDeg;
    });
  const [now, later] = [longitudesDeg(epoch), longitudesDeg(epoch + 86164)];
  const driftsDeg = now.map((deg, i) => later[i] - deg);
  expect(Math.abs(median(driftsDeg))).toBeLessThan(0.01);
  expect(median(driftsDeg.map(Math.abs))).toBeLessThan(0.015);
  const colocated = now.filter((deg, i) => now.some((other, j) => j !== i && Math.abs(other - deg) < 0.1));
  expect(colocated.length).toBeGreaterThan(60);
});

test('each family has its count, stays above the atmosphere, and ignores the counts of the others', () => {
  const all = builtInPopulation(DEFAULT_SURVEY.population, epoch, 3);
  for (const [family, count] of Object.entries(DEFAULT_SURVEY.population)) {
    expect(all.filter((object) => object.family === family)).toHaveLength(count);
  }
  const perigeesKm = all.map(({ orbit }) => toKeplerian(orbit.elements)).map(({ aKm, e }) => aKm * (1 - e));
  expect(Math.min(...perigeesKm)).toBeGreaterThan(6570);
  expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
  const alone = builtInPopulation({ ...NO_OBJECTS, gto: DEFAULT_SURVEY.population.gto }, epoch, 3);
  expect(alone).toEqual(all.filter(({ family }) => family === 'gto'));
});

test('a breakup cloud leaves one point at the given mean speed', () => {
  const site = DEFAULT_SURVEY.cadence.site;
  const cloud = breakupCloud(
    { fragments: 2000, ageHours: 24, meanSpeedMS: 6 },
    { site, start: epoch, seed: 1 },
  );
  const states = cloud.map(({ orbit }) => toState(orbitAt(orbit, epoch - DAY_S, 'two-body').elements));
  const meanKmS = [0, 1, 2].map((i) => sum(states, (state) => state.velocityKmS[i]) / states.length);
  const speedsMS = states.map(
    ({ velocityKmS }) => 1000 * Math.hypot(...velocityKmS.map((v, i) => v - meanKmS[i])),
  );
  expect(sum(speedsMS, (speed) => speed) / states.length).toBeCloseTo(6, 0);
  expect(
    Math.max(...states.map(({ positionKm }) => norm(subtract(positionKm, states[0].positionKm)))),
  ).toBeLessThan(1e-3);
});
