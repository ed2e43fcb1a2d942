// Forces that the model lacks, and burns. The scenes are flown by a direct integration where they can be.
import { Matrix, CholeskyDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { DAY_S, DEG, EARTH_RADIUS_KM, EARTH_RATE_RAD_S, MU_KM3_S2 } from '../../../core/astro/constants';
import { fromState, toState, toVector } from '../../../core/astro/elements';
import { orbitAt } from '../../../core/astro/propagate';
import { norm, scale, unit } from '../../../core/astro/vector';
import { DEFAULT_LINK_SETTINGS, linkTracks, residuals, sampleAt, sampleOrbit } from '../../../core/inference';
import { Likelihood } from '../../../core/inference/orbit/fitting/likelihood';
import { prepareTrack } from '../../../core/inference/orbit/track/prepare';
import { Random } from '../../../core/inference/random';
import { cowell } from '../../support/cowell';
import { burn, EVENING, observe, orbitOverhead } from '../../support/mock-tracks';

const SLOW = { timeout: 120000 };
const MODEL = { dynamics: 'perturbed', orbitPrior: 'population' };
const link = (tracks) => linkTracks({ tracks, settings: DEFAULT_LINK_SETTINGS, pseudoPriors: false });
const nights = (days, hours = [0, 0.6, 4]) =>
  days.flatMap((day) => hours.map((hour) => day * DAY_S + 3600 * hour));
const upTo = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i);
const looking = (seed) => ({ random: new Random(seed, 'sky'), dynamics: 'perturbed' });

/** Tracks of an object that feels a further acceleration, and its last true orbit. */
function pushed(orbit, startsS, extra, stepS, seed) {
  const seen = looking(seed);
  const tracks = startsS.flatMap((startS) => {
    const epoch = EVENING + startS;
    const forces = { degree: 4, areaToMass: orbit.areaToMass, extra };
    orbit = {
      ...orbit,
      epoch,
      elements: fromState(cowell(toState(orbit.elements), orbit.epoch, epoch, forces, stepS)),
    };
    return observe(orbit, [startS], seen);
  });
  return { tracks, last: orbit };
}

describe('the unmodelled acceleration', SLOW, () => {
  test('is integrated out as the covariance of its random walks says', () => {
    const orbit = orbitOverhead({ aKm: 42400, e: 0.01, iDeg: 9 });
    const x = Float64Array.of(...toVector(orbit.elements), orbit.areaToMass);
    const startsS = [-2, 0, 1.5, 4].map((days) => days * DAY_S - 17);
    const wandering = (seed) =>
      observe({ ...orbit, wander: { dailyMS: 0.05, seed } }, startsS, {
        ...looking(seed),
        offsetsS: [2, 32],
      });
    const missesOf = (tracks) =>
      residuals(tracks, orbit, MODEL).flatMap((each) => [each.raArcsec, each.decArcsec]);
    const walks = new Matrix(upTo(3000).map((seed) => missesOf(wandering(seed))));
    const factor = new CholeskyDecomposition(walks.transpose().mmul(walks).div(walks.rows));
    const likelihood = new Likelihood('perturbed');
    const differences = upTo(40, 5000).map((seed) => {
      const tracks = wandering(seed);
      const misses = Matrix.columnVector(missesOf(tracks));
      const direct = misses.transpose().mmul(factor.solve(misses)).get(0, 0);
      likelihood.load(
        tracks.map((track) => prepareTrack(track, MODEL, 1)),
        EVENING,
      );
      likelihood.dailyMS = 0.05;
      likelihood.integrate(x);
      return likelihood.evaluate(x, null) - direct;
    });
    expect(Math.max(...differences.map(Math.abs))).toBeLessThan(3);
    const widened = likelihood.lnPeak;
    likelihood.dailyMS = 0;
    likelihood.evaluate(x, null);
    const lnWidening = factor.lowerTriangularMatrix
      .diag()
      .reduce((total, sd) => total + Math.log(sd / 0.8), 0);
    expect(Math.abs(likelihood.lnPeak - widened - lnWidening)).toBeLessThan(0.6);
  });

  const periodS = 2 * Math.PI * Math.sqrt(24400 ** 3 / MU_KM3_S2);
  const atApogee = orbitOverhead().elements.lambdaRad / DEG + 180;
  test.each([
    {
      name: 'tumbling foil',
      orbit: orbitOverhead({ aKm: 42200, e: 0.05, iDeg: 10, areaToMass: 8 }),
      startsS: nights(upTo(8)),
      extra: (time) => scale([0.6, 0.2, 0.7], 1.5e-9 * Math.sin((time - EVENING) / 150000)),
      stepS: 200,
      leastMS: 0.006,
    },
    {
      name: 'a satellite with electric thrusters',
      orbit: orbitOverhead(),
      startsS: nights(upTo(8)),
      extra: (time) => [0, 0, 3e-9 * Math.sin(EARTH_RATE_RAD_S * (time - EVENING))],
      stepS: 200,
      leastMS: 0.035,
    },
    {
      name: 'a transfer orbit with drag',
      orbit: orbitOverhead({
        aKm: 24400,
        e: 1 - (EARTH_RADIUS_KM + 230) / 24400,
        iDeg: 7,
        perigeeDeg: atApogee,
      }),
      startsS: [0, 2, 7, 9, 16].flatMap((turns) => [0, 2400].map((s) => turns * periodS + s)),
      extra: (_, { positionKm, velocityKmS }) =>
        scale(unit(velocityKmS), -8e-8 * Math.exp((EARTH_RADIUS_KM + 230 - norm(positionKm)) / 40)),
      stepS: 20,
      leastMS: 0.001,
    },
  ])(
    'keeps $name whole, with small residuals and an honest orbit',
    async ({ orbit, startsS, extra, stepS, leastMS }) => {
      const { tracks, last } = pushed(
        { ...orbit, epoch: EVENING },
        startsS.map((s) => s + 1),
        extra,
        stepS,
        1,
      );
      const { objects } = await link(tracks);
      expect(objects).toHaveLength(1);
      const { aKm, best, rmsArcsec, unmodelledMS, manoeuvres } = objects[0].orbit;
      expect(manoeuvres).toEqual([]);
      expect(rmsArcsec).toBeLessThan(1);
      expect(unmodelledMS).toBeGreaterThanOrEqual(leastMS);
      expect(Math.abs(aKm.mean - orbitAt(last, best.epoch, 'perturbed').elements.aKm)).toBeLessThan(
        3.5 * aKm.sd,
      );
    },
  );

  test('is learned for a family, and keeps its intervals honest for weeks ahead', async () => {
    const random = new Random(2, 'family');
    const orbits = upTo(30).map((seed) => ({
      ...orbitOverhead({
        eastDeg: 2 * seed - 40,
        aKm: 42200 + 20 * random.normal(),
        e: 0.001,
        iDeg: 12,
        nodeDeg: 30,
      }),
      wander: { dailyMS: 0.035, seed },
    }));
    const tracks = orbits.flatMap((orbit, i) => observe(orbit, nights([0, 1, 4, 9]), looking(i)));
    const { objects, model } = await link(tracks);
    expect(objects).toHaveLength(30);
    expect(model.unmodelled.drifting[3]).toBeGreaterThan(0.6);
    const later = EVENING + 30 * DAY_S;
    const inside = objects.filter(({ tracks: own, orbit }, seed) => {
      const { samples } = sampleOrbit(
        own.map((t) => tracks[t]),
        model,
        { samples: 100, seed, near: orbit.best },
      );
      const truth = orbitAt(orbits[Math.floor(own[0] / 12)], later, 'perturbed').elements.lambdaRad;
      const below = upTo(100).filter(
        (i) => Math.sin(truth - orbitAt(sampleAt(samples, i), later, 'perturbed').elements.lambdaRad) > 0,
      );
      return below.length >= 5 && below.length <= 95;
    });
    expect(inside.length).toBeGreaterThanOrEqual(23);
  });
});

describe('burns', SLOW, () => {
  const NORTH = [0, 0, 1];
  /** Flies an orbit through burns of [day, m/s, direction], and observes it at these times. */
  function burning(orbit, burns, startsS, seed) {
    const seen = looking(seed);
    const ends = [...burns.map(([day]) => day * DAY_S), Infinity];
    return ends.flatMap((endS, i) => {
      if (i > 0) orbit = burn(orbit, ends[i - 1], burns[i - 1][1], burns[i - 1][2]);
      return observe(
        orbit,
        startsS.filter((s) => s > (ends[i - 1] ?? -1) && s < endS),
        seen,
      );
    });
  }

  test.each([
    ['an east-west burn', 0.12, undefined],
    ['a north-south burn', 2, NORTH],
    ['a large change of plane', 20, NORTH],
  ])(
    '%s is reported with its time and Δv, and each stretch has its own residuals',
    async (_, speedMS, towards) => {
      const tracks = burning(orbitOverhead(), [[3.6, speedMS, towards]], nights(upTo(8)), 3);
      const { objects } = await link(tracks);
      expect(objects).toHaveLength(1);
      const [found, ...others] = objects[0].orbit.burns;
      expect(others.filter(({ probability }) => probability > 0.5)).toEqual([]);
      expect(found.probability).toBeGreaterThan(0.95);
      expect([found.from < EVENING + 3.62 * DAY_S, found.to > EVENING + 3.58 * DAY_S]).toEqual([true, true]);
      expect(found.to - found.from).toBeLessThan(0.84 * DAY_S);
      expect(Math.abs(found.deltaVMS.mean - speedMS)).toBeLessThan(3 * found.deltaVMS.sd);
      expect(found.deltaVMS.sd).toBeLessThan(0.25 * speedMS);
      const { path } = sampleOrbit(tracks, MODEL, { samples: 50, seed: 1 });
      const misses = residuals(tracks, path, MODEL).flatMap((each) => [each.raArcsec, each.decArcsec]);
      expect(Math.max(...misses.map(Math.abs))).toBeLessThan(3.5);
    },
  );

  test('a relocation of ten degrees along the belt stays one object', async () => {
    const burns = [
      [2.5, -1.4],
      [3, -1.4],
      [12.5, 1.4],
      [13, 1.4],
    ];
    const tracks = burning(
      orbitOverhead(),
      burns,
      nights([0, 1, 2, 4, 5, 8, 11, 12, 14, 15, 17], [0, 0.6]),
      4,
    );
    const { objects } = await link(tracks);
    expect(objects).toHaveLength(1);
    const likely = objects[0].orbit.burns.filter(({ probability }) => probability > 0.5);
    expect(likely.map(({ from }) => Math.floor((from - EVENING) / DAY_S / 2))).toEqual([1, 6]);
    for (const { deltaVMS } of likely) expect(Math.abs(deltaVMS.mean - 2.8)).toBeLessThan(0.5);
  });

  test('a navigation satellite stays one object through a burn', async () => {
    const orbit = orbitOverhead({ aKm: 26560, e: 0.005, iDeg: 55, nodeDeg: 200 });
    const startsS = upTo(7).flatMap((day) => [0, 2400].map((s) => 86160 * day + s));
    const { objects } = await link(burning(orbit, [[3.4, 0.4]], startsS, 5));
    expect(objects.map(({ orbit: { manoeuvres } }) => manoeuvres.length)).toEqual([1]);
  });

  test('each object’s habit is learned from its own history', () => {
    const intervalOf = (days) => {
      const burns = days.map((day, i) => [day + 0.6, i % 2 ? -2 : 2, NORTH]);
      return sampleOrbit(burning(orbitOverhead(), burns, nights(upTo(40), [0, 4]), 6), MODEL, {
        samples: 50,
        seed: 1,
      }).summary;
    };
    const [often, seldom] = [upTo(12).map((i) => 3 * i + 2), [20]].map(intervalOf);
    expect([often.manoeuvres.length, seldom.manoeuvres.length]).toEqual([12, 1]);
    expect(often.burnIntervalDays).toBeLessThan(5);
    expect(seldom.burnIntervalDays).toBeGreaterThan(15);
  });
});
