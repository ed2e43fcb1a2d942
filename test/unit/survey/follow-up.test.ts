import { Body, Observer, SearchAltitude } from 'astronomy-engine';
import { expect, test } from 'vitest';
import { DEG, GEO_RADIUS_KM } from '../../../core/astro/constants';
import { parseIso } from '../../../core/astro/time';
import { direction, toRaDec } from '../../../core/astro/vector';
import { Random } from '../../../core/inference/random';
import { Cloud, momentAt, momentsFrom } from '../../../core/survey/follow-up/cloud';
import { bestField } from '../../../core/survey/follow-up/pointing';
import { predict, visibility } from '../../../core/survey/follow-up/predict';
import { rivalGroups } from '../../../core/survey/follow-up/rivals';
import {
  regionDistance,
  regionOf,
  regionOutline,
  towardsPoint,
} from '../../../core/survey/follow-up/sky-region';
import { breakupCloud } from '../../../core/survey/simulator/population';
import { DEFAULT_SURVEY } from '../../../core/survey/presets';
import { trueGroups } from '../../../core/survey/score';
import { simulateSurvey } from '../../../core/survey/simulate';
import { sum } from '../../../core/survey/statistics';
import { checkPredictions, TELESCOPE } from './follow-up-trials';

function gaussianCloud(length: number, sigmaRaDeg: number, sigmaDecDeg: number) {
  const random = new Random(1);
  return Array.from({ length }, () => direction(sigmaRaDeg * random.normal(), sigmaDecDeg * random.normal()));
}

test('the region of a Gaussian cloud across RA 0 is its 2.146 sigma ellipse', () => {
  const region = regionOf(gaussianCloud(20000, 2, 0.1));
  expect(region.semiMajorDeg / 2).toBeCloseTo(2.146, 1);
  expect(region.semiMinorDeg / 0.1).toBeCloseTo(2.146, 1);
  expect(region.positionAngleDeg).toBeCloseTo(90, 0);
  for (const point of regionOutline(region))
    expect(regionDistance(region)(towardsPoint(point))).toBeCloseTo(1, 6);
});

test('a few far samples neither swell the region nor draw the field away', () => {
  const cloud = [...Array.from({ length: 20 }, (_, i) => direction(40 + i, 30)), ...gaussianCloud(980, 1, 1)];
  expect(regionOf(cloud).semiMajorDeg).toBeLessThan(2.5);
  const field = bestField(
    cloud.map((towards) => ({ towards, weight: 1e-3 })),
    1,
  )!;
  // A circle of one sigma holds 1 − exp(−1/2) of a round Gaussian.
  expect(field.weight).toBeCloseTo(0.98 * 0.393, 1);
  expect(Math.abs(toRaDec(field.centre).decDeg)).toBeLessThan(0.4);
});

test('at the equinox a geostationary satellite is observable from dusk to dawn, but for an eclipse of 69 minutes', () => {
  const { site } = TELESCOPE;
  const start = parseIso('2025-09-22T17:00');
  const [{ orbit }] = breakupCloud({ fragments: 1, ageHours: 0, meanSpeedMS: 0 }, { site, start, seed: 1 });
  const { aKm, h, k, lambdaRad, p, q } = orbit.elements;
  const cloud = new Cloud(
    { epoch: start, values: Float64Array.of(aKm, h, k, lambdaRad, p, q, 0) },
    'two-body',
  );
  const { windows } = visibility(
    cloud,
    momentsFrom(TELESCOPE, { start, hours: 24, stepMin: 0.5 }),
    TELESCOPE,
  );
  const twilight = (sense: number) => {
    const observer = new Observer(site.latDeg, site.lonDeg, site.heightM);
    return parseIso(
      SearchAltitude(Body.Sun, observer, sense, new Date('2025-09-22T17:00Z'), 1, -12)!.date.toISOString(),
    );
  };
  expect(windows).toHaveLength(2);
  expect(Math.abs(windows[0].start - twilight(-1))).toBeLessThan(40);
  expect(Math.abs(windows[1].end - twilight(1))).toBeLessThan(40);
  expect(Math.abs((windows[1].start - windows[0].end) / 60 - 69.6)).toBeLessThan(1.2);

  const at = (time: number) => predict(cloud, momentAt(TELESCOPE, time), TELESCOPE)!;
  const latRad = -site.latDeg * DEG;
  const seen = at(windows[0].start);
  expect(seen.elevationDeg).toBeCloseTo(
    Math.atan2(Math.cos(latRad) - 6375 / GEO_RADIUS_KM, Math.sin(latRad)) / DEG,
    1,
  );
  expect(seen.eastRateArcsecS).toBeCloseTo(15.04 * Math.cos(seen.pointing.decDeg * DEG), 1);
  expect(seen.catchChance).toBe(1);
  expect(at(windows[0].end + 1800)).toMatchObject({ sunlitChance: 0, inFieldChance: 1, catchChance: 0 });
  expect(at(start)).toMatchObject({ dark: false, catchChance: 0 });
});

test('rivals hold both tracks of a link or just one, and what is left is each track alone', () => {
  const hypotheses = [
    { tracks: [1, 2], probability: 0.5 },
    { tracks: [1, 3], probability: 0.3 },
    { tracks: [3, 4], probability: 0.7 },
  ];
  expect(rivalGroups(hypotheses, [1, 2])).toEqual([
    { tracks: [1, 2], probability: 0.5, linked: true },
    { tracks: [2], probability: 0.5, linked: false },
    { tracks: [1, 3], probability: 0.3, linked: false },
    { tracks: [1], probability: expect.closeTo(0.2), linked: false },
  ]);
});

test('the 90% region and the chance of a field are honest, an hour and a day ahead', () => {
  const cadence = { ...DEFAULT_SURVEY.cadence, blocksPerNight: 1, blockColumns: 14, revisitGapsMin: [60] };
  const survey = simulateSurvey({ ...DEFAULT_SURVEY, cadence, dynamics: 'two-body' });
  const groups = [...trueGroups(survey.truth).values()];
  const checks = checkPredictions(
    survey,
    groups,
    { dynamics: 'two-body', orbitPrior: 'population' },
    [3600, 86400],
  );
  expect(groups.length).toBeGreaterThan(150);
  for (const aheadS of [3600, 86400]) {
    const some = checks.filter((check) => check.aheadS === aheadS);
    const mean = (key: 'inRegion' | 'inField' | 'statedInField') =>
      sum(some, (check) => Number(check[key])) / some.length;
    // Three standard errors of so few objects. The benchmark holds a larger sample to 85–95%.
    expect(Math.abs(mean('inRegion') - 0.9)).toBeLessThan(3 * Math.sqrt(0.09 / some.length));
    expect(Math.abs(mean('inField') - mean('statedInField'))).toBeLessThan(3 * Math.sqrt(0.25 / some.length));
  }
});
