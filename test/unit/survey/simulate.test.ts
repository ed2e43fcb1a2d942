import { describe, expect, test } from 'vitest';
import { isSunlit } from '../../../core/astro/bodies';
import { DEG } from '../../../core/astro/constants';
import { lineOfSightKm, observerAt, skyOffsetArcsec } from '../../../core/astro/observe';
import { trajectory } from '../../../core/astro/propagate';
import { angleBetween, direction } from '../../../core/astro/vector';
import { Camera } from '../../../core/survey/simulator/camera';
import { DEFAULT_SURVEY, NO_OBJECTS, populationWithDebris } from '../../../core/survey/presets';
import { simulateSurvey, surveyPopulation } from '../../../core/survey/simulate';
import type { SurveySettings } from '../../../core/survey/types';
import { hasShared } from '../../support/shared';
import { crowdedNightResidualsArcsec, rms } from './reference-night';

const { cadence, detector } = DEFAULT_SURVEY;
const short: SurveySettings = { ...DEFAULT_SURVEY, cadence: { ...cadence, blocksPerNight: 2 } };
const perfect = { ...detector, detectionRate: 1, falseTracksPerVisit: 0 };
const survey = simulateSurvey(short);

test('the seed alone decides the survey', () => {
  expect(simulateSurvey(short)).toEqual(survey);
  expect(simulateSurvey({ ...short, seed: 2 }).tracks[0]).not.toEqual(survey.tracks[0]);
});

test('measurements scatter about the true orbit by the stated noise', () => {
  const paths = new Map(survey.objects.map(({ id, orbit }) => [id, trajectory(orbit, 'perturbed')]));
  const residuals = survey.tracks.flatMap(({ observations, site }, i) => {
    const path = paths.get(survey.truth[i].objectId ?? '');
    if (!path) return [];
    expect(survey.truth[i].state).toEqual(path(observations[0].time));
    return observations.map((point) =>
      skyOffsetArcsec(point, lineOfSightKm(path(point.time), observerAt(site, point.time))),
    );
  });
  expect(rms(residuals.map(({ raArcsec }) => raArcsec))).toBeCloseTo(0.8, 1);
  expect(rms(residuals.map(({ decArcsec }) => decArcsec))).toBeCloseTo(0.8, 1);
});

test('every point lies in a field, and the edge cuts some tracks short', () => {
  for (const { observations } of survey.tracks) {
    const visit = survey.visits.find(({ end }) => end + 1e-3 >= observations[0].time)!;
    const centre = direction(visit.raDeg, visit.decDeg);
    for (const { raDeg, decDeg } of observations) {
      expect(angleBetween(direction(raDeg, decDeg), centre) / DEG).toBeLessThan(1.752);
    }
  }
  expect(new Set(survey.tracks.map(({ observations }) => observations.length))).toEqual(new Set([2, 4]));
});

test('detections are missed and false tracks added at the stated rates', () => {
  const count = (settings: Partial<SurveySettings>) =>
    simulateSurvey({ ...short, ...settings }).tracks.length;
  expect(count({ detector: { ...perfect, detectionRate: 0.5 } }) / count({ detector: perfect })).toBeCloseTo(
    0.5,
    1,
  );
  const noise = simulateSurvey({
    ...short,
    population: NO_OBJECTS,
    detector: { ...perfect, falseTracksPerVisit: 10 },
  });
  expect(noise.truth.every(({ objectId }) => objectId === null)).toBe(true);
  // A few in a hundred run off the field's edge.
  expect(noise.tracks.length / noise.visits.length / 10).toBeCloseTo(0.98, 1);
});

test("at the equinox the Earth's shadow hides part of the belt, and at the solstice none", () => {
  const shareSeenAtMidnight = (time: string) => {
    const [visit] = simulateSurvey({
      ...short,
      population: NO_OBJECTS,
      cadence: {
        ...cadence,
        firstNight: time,
        blocksPerNight: 1,
        blockColumns: 1,
        blockRows: 1,
        revisit: 'belt',
        revisitGapsMin: [290],
      },
    }).visits.slice(1);
    const population = { ...NO_OBJECTS, stationKept: 3000 };
    const settings = { ...short, population, detector: perfect, pointings: [{ ...visit, radiusDeg: 20 }] };
    const { truth } = simulateSurvey(settings);
    expect(truth.every((track) => isSunlit(track.state!.positionKm, track.time))).toBe(true);
    return truth.length / (3000 * (34 / 360));
  };
  expect(shareSeenAtMidnight('2025-09-22')).toBeLessThan(0.7);
  expect(shareSeenAtMidnight('2025-06-21')).toBeGreaterThan(0.8);
});

test('real pointings are used as given, and those in twilight see nothing', () => {
  const dark = survey.visits.slice(0, 60);
  const twilight = dark.map((visit) => ({ ...visit, start: visit.start - 3000, end: visit.end - 3000 }));
  const result = simulateSurvey({ ...short, pointings: [...dark, ...twilight] });
  expect(result.visits).toEqual([...twilight, ...dark]);
  expect(result.tracks.length).toBeGreaterThan(50);
  expect(result.truth[0].time).toBeGreaterThan(dark[0].start - 1e-3);
});

describe.each(['two-body', 'perturbed'] as const)('under %s motion', (dynamics) => {
  test('the sieve loses nothing that trying every object in every visit finds, after a week too', () => {
    const settings: SurveySettings = {
      ...short,
      dynamics,
      detector: perfect,
      population: {
        ...populationWithDebris(300),
        stationKept: 50,
        drifting: 50,
        graveyard: 50,
        highAreaToMass: 300,
        gto: 100,
        molniya: 50,
        meo: 50,
      },
      cadence: {
        ...cadence,
        blocksPerNight: 1,
        blockColumns: 5,
        blockRows: 3,
        fieldRadiusDeg: 7,
        revisitGapsMin: [7 * 1440],
      },
    };
    const { visits, truth } = simulateSurvey(settings);
    const cameras = visits.map((visit) => new Camera(visit, settings.cadence));
    const expected = surveyPopulation(settings, visits[0].start).flatMap(({ id, orbit }) => {
      const path = trajectory(orbit, dynamics);
      return cameras.flatMap((camera) => camera.sight(path).slice(0, 1)).map(({ time }) => `${id} ${time}`);
    });
    expect(expected.length).toBeGreaterThan(80);
    expect(truth.map(({ objectId, time }) => `${objectId} ${time}`).sort()).toEqual(expected.sort());
  });
});

test.skipIf(!hasShared)(
  'it reproduces a night that was simulated independently, with ERFA geometry',
  async () => {
    const { residualsArcsec, missedFromShadowKm } = await crowdedNightResidualsArcsec();
    expect(residualsArcsec.length / 2).toBeGreaterThan(39_500);
    // We drop a streak that the shadow cuts, and the reference does not. An object moves 105 km in a visit.
    expect(missedFromShadowKm.filter((km) => Math.abs(km) > 105)).toEqual([]);
    expect(rms(residualsArcsec)).toBeCloseTo(0.8, 2);
  },
);
