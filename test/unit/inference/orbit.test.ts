import { describe, expect, test } from 'vitest';
import { ARCSEC, DAY_S, DEG, MU_KM3_S2 } from '../../../core/astro/constants';
import { toVector } from '../../../core/astro/elements';
import { orbitAt } from '../../../core/astro/propagate';
import { secularDriftInto } from '../../../core/astro/secular';
import { compareTracks, lnPriorDensity, residuals, sampleOrbit } from '../../../core/inference';
import { findModes } from '../../../core/inference/orbit/finding/find-modes';
import { regulariser } from '../../../core/inference/orbit/fitting/fit';
import { GroupFitter } from '../../../core/inference/orbit/fitting/group-fit';
import { Expansion } from '../../../core/inference/orbit/fitting/expansion';
import { Likelihood } from '../../../core/inference/orbit/fitting/likelihood';
import {
  FULL_TOLERANCE,
  NODE,
  prepareTrack,
  SEARCH_TOLERANCE,
  withSharedErrors,
} from '../../../core/inference/orbit/track/prepare';
import { nearStarts } from '../../../core/inference/orbit/fitting/near';
import { Sieve } from '../../../core/inference/orbit/fitting/sieve';
import { priorOf } from '../../../core/inference/prior/prior';
import { Random } from '../../../core/inference/random';
import { burn, EVENING, observe, orbitOverhead } from '../../support/mock-tracks';
import { exactCases, exactMisses, FLAT } from '../../support/reference-data';
import { hasShared } from '../../support/shared';

const POPULATION = { dynamics: 'two-body', orbitPrior: 'population' };
const PERTURBED = { dynamics: 'perturbed', orbitPrior: 'population' };
const fragment = orbitOverhead({ aKm: 42700, e: 0.03, iDeg: 11, nodeDeg: 35, perigeeDeg: 80, areaToMass: 3 });
const parameters = (orbit) => Float64Array.of(...toVector(orbit.elements), orbit.areaToMass);
const halfHour = Array.from({ length: 300 }, (_, i) => 6 * i);

function likelihoodOf(prepared, dynamics, orbit) {
  const likelihood = new Likelihood(dynamics);
  likelihood.load(prepared, orbit.epoch);
  if (likelihood.perturbed) likelihood.integrate(parameters(orbit));
  return likelihood;
}

describe('the likelihood', () => {
  test.each([
    ['two-body', 0],
    ['perturbed', 0],
    ['perturbed', 0.2],
  ])('has the slopes that differences give, %s, with %d m/s a day unmodelled', (dynamics, dailyMS) => {
    const tracks = observe(fragment, [0, 2400, 20000], { random: new Random(1), dynamics });
    const prepared = tracks.map((track) =>
      withSharedErrors(prepareTrack(track, FLAT, 1), { biasArcsec: 1, timingS: 0.1 }),
    );
    const likelihood = likelihoodOf(prepared, dynamics, fragment);
    likelihood.dailyMS = dailyMS;
    const x = parameters(fragment).map((value, i) => value + 2e-5 * (i + 1));
    const expansion = new Expansion();
    likelihood.evaluate(x, expansion);
    for (let i = 0; i < (dynamics === 'perturbed' ? 7 : 6); i++) {
      const step = i === 6 ? 1e-2 : 1e-7;
      const slope =
        (likelihood.evaluate(x.with(i, x[i] + step), null) -
          likelihood.evaluate(x.with(i, x[i] - step), null)) /
        (2 * step);
      expect(slope / (-2 * expansion.pull[i])).toBeCloseTo(1, 2);
    }
  });

  test('of a few normal points is that of the 300 points of a curved track', () => {
    const [track] = observe(fragment, [0], { random: new Random(2), offsetsS: halfHour });
    const prepared = prepareTrack(track, FLAT, FULL_TOLERANCE);
    expect(prepared.nodes.length / NODE).toBeLessThan(9);
    const likelihood = likelihoodOf([prepared], 'two-body', fragment);
    for (const shiftKm of [0, 0.1, -0.3]) {
      const orbit = {
        ...fragment,
        elements: { ...fragment.elements, aKm: fragment.elements.aKm + 10 * shiftKm },
      };
      const each = residuals([track], orbit, FLAT).map(
        ({ raArcsec, decArcsec }) =>
          -0.5 * ((raArcsec ** 2 + decArcsec ** 2) / 0.64) - Math.log(2 * Math.PI * (0.8 * ARCSEC) ** 2),
      );
      const direct = each.reduce((a, b) => a + b);
      expect(
        Math.abs(likelihood.lnPeak - 0.5 * likelihood.evaluate(parameters(orbit), null) - direct),
      ).toBeLessThan(0.1);
    }
  });
});

describe('evidence', () => {
  test.skipIf(!hasShared)('matches the exact references', { timeout: 120000 }, async () => {
    for (const each of exactCases()) {
      const misses = await exactMisses(each, 1500);
      expect(misses.lnBayesFactor, each.file).toBeLessThan(0.1);
      expect(misses.mean, each.file).toBeLessThan(0.2);
      expect(misses.sd, each.file).toBeLessThan(0.2);
    }
  });

  test.each([600, 2400, DAY_S / 2, 86164, 3 * DAY_S])('does not depend on the anchor, %d s apart', (gapS) => {
    const tracks = observe(fragment, [0, gapS], { random: new Random(3) });
    const [first, second] = [0, 1].map(
      (anchor) => compareTracks(tracks, POPULATION, { seed: 1, anchor }).lnBayesFactor,
    );
    expect(first).toBeGreaterThan(5);
    expect(Math.abs(first - second)).toBeLessThan(0.1);
  });

  test('of a blurred track is its likelihood averaged over draws from the flat prior', () => {
    // Errors of 5° and points 50 minutes apart make plain Monte Carlo feasible.
    const random = new Random(4);
    const [track] = observe(fragment, [0], { random, sigmaArcsec: 9000, offsetsS: [0, 3000] });
    const likelihood = likelihoodOf([prepareTrack(track, FLAT, 0)], 'two-body', fragment);
    const disc = (radius) => {
      const [r, angle] = [radius * Math.sqrt(random.uniform()), random.angleRad()];
      return [r * Math.sin(angle), r * Math.cos(angle)];
    };
    let total = 0;
    const draws = 3e6;
    for (let i = 0; i < draws; i++) {
      const [[h, k], [p, q]] = [disc(0.8), disc(1)];
      const x = Float64Array.of(
        (42164.17 / (35000 + 15000 * random.uniform())) ** 1.5,
        h,
        k,
        random.angleRad(),
        p,
        q,
        0,
      );
      total += Math.exp(-0.5 * likelihood.evaluate(x, null));
    }
    const { lnEvidence } = sampleOrbit([track], FLAT, { samples: 5000, seed: 1 });
    expect(Math.abs(lnEvidence - likelihood.lnPeak - Math.log(total / draws))).toBeLessThan(0.15);
  });

  test.each([
    ['a station-kept satellite', orbitOverhead()],
    ['a fragment', fragment],
    ['a transfer orbit', orbitOverhead({ aKm: 24600, e: 0.72, iDeg: 6, perigeeDeg: 20 })],
  ])('by Laplace is near that by sampling, for %s', (_, orbit) => {
    const tracks = observe(orbit, [0, 2400], { random: new Random(5), dynamics: 'perturbed' });
    const fitter = new GroupFitter(priorOf(PERTURBED, EVENING), 'perturbed');
    for (const group of [[tracks[0]], tracks]) {
      expect(
        findModes(
          group.map((track) => prepareTrack(track, PERTURBED, SEARCH_TOLERANCE)),
          fitter,
        ),
      ).toBe('converged');
      const { lnEvidence } = sampleOrbit(group, PERTURBED, { samples: 1000, seed: 1 });
      expect(Math.abs(fitter.lnWeight - Math.log(fitter.prior.total) - lnEvidence)).toBeLessThan(0.5);
    }
  });

  test('the flat prior has the stated density', () => {
    expect(lnPriorDensity(fragment.elements, FLAT, EVENING)).toBeCloseTo(
      -Math.log(15000 * 0.64 * Math.PI * 2 * Math.PI * Math.PI),
      9,
    );
    expect(lnPriorDensity({ ...fragment.elements, aKm: 34000 }, FLAT, EVENING)).toBe(-Infinity);
  });
});

describe('an orbit’s posterior', () => {
  test('holds the true semi-major axis in its 90% interval nine times in ten', () => {
    const random = new Random(6);
    let inside = 0;
    for (let trial = 0; trial < 150; trial++) {
      const aKm = 38000 + 9000 * random.uniform();
      const orbit = orbitOverhead({
        aKm,
        e: 0.2 * random.uniform(),
        iDeg: 20 * random.uniform(),
        perigeeDeg: 360 * random.uniform(),
      });
      const { low, high } = sampleOrbit(observe(orbit, [0, 9000], { random }), FLAT, {
        samples: 100,
        seed: trial,
        near: orbit,
      }).summary.aKm;
      if (low < aKm && aKm < high) inside++;
    }
    expect(inside).toBeGreaterThan(124);
    expect(inside).toBeLessThan(145);
  });

  test('uses a long track’s curvature', () => {
    const spread = (offsetsS) =>
      sampleOrbit(observe(fragment, [0], { random: new Random(7), offsetsS }), FLAT, {
        samples: 500,
        seed: 1,
      }).summary.e;
    const long = spread(halfHour);
    expect(long.sd).toBeLessThan(0.2 * spread([0, 1800]).sd + 0.01);
    expect(long.sd).toBeLessThan(0.2 * spread([0, 30]).sd);
    expect(Math.abs(long.mean - 0.03)).toBeLessThan(4 * long.sd);
  });

  test('finds the area-to-mass ratio across nights', () => {
    const starts = [0, 2400, 20000].flatMap((s) => [s, s + DAY_S, s + 2 * DAY_S]);
    const { summary } = sampleOrbit(
      observe(fragment, starts, { random: new Random(8), dynamics: 'perturbed' }),
      PERTURBED,
      { samples: 200, seed: 1 },
    );
    expect(summary.areaToMass.sd).toBeLessThan(0.1);
    expect(Math.abs(summary.areaToMass.mean - 3)).toBeLessThan(4 * summary.areaToMass.sd);
    expect(summary.rmsArcsec).toBeLessThan(1);
    expect(summary.best.elements.aKm).toBeCloseTo(
      orbitAt(fragment, summary.best.epoch, 'perturbed').elements.aKm,
      0,
    );
  });

  test('marks a manoeuvre', () => {
    const looking = { random: new Random(9), dynamics: 'perturbed' };
    const night = (n) => [0, 2400, 9000, 20000].map((s) => s + n * DAY_S);
    const before = orbitOverhead();
    const tracks = [
      ...observe(before, [...night(0), ...night(1)], looking),
      ...observe(burn(before, 1.6 * DAY_S, 0.15), night(2), looking),
    ];
    const { manoeuvres, rmsArcsec } = sampleOrbit(tracks, PERTURBED, { samples: 100, seed: 1 }).summary;
    expect(manoeuvres.map((time) => Math.floor((time - EVENING) / DAY_S))).toEqual([1]);
    expect(rmsArcsec).toBeLessThan(1);
  });

  test('says why there is none', () => {
    const random = new Random(10);
    const [a] = observe(fragment, [0], { random });
    const [far] = observe(orbitOverhead({ eastDeg: -40 }), [600], { random });
    const [twin] = observe(orbitOverhead({ eastDeg: 0.01 }), [0], { random });
    const options = { samples: 10, seed: 1 };
    expect(sampleOrbit([a, far], POPULATION, options).status).toBe('no-orbit');
    expect(sampleOrbit([a, twin], POPULATION, options).reason).toMatch(/same time/);
    expect(
      sampleOrbit([{ ...a, observations: a.observations.slice(0, 1) }], POPULATION, options),
    ).toMatchObject({ status: 'failed', reason: expect.stringMatching(/lone point/) });
  });
});

describe('the sieve for groups far from GEO', () => {
  const prior = priorOf(PERTURBED, EVENING);
  const gaussians = regulariser(prior, 0, { mean: 0, sd: 11 });
  const refuses = (orbit, tracks) => {
    const likelihood = new Likelihood('perturbed');
    likelihood.load(
      tracks.map((track) => prepareTrack(track, PERTURBED, SEARCH_TOLERANCE)),
      orbit.epoch,
    );
    return new Sieve().refuses(likelihood, gaussians, parameters(orbit), likelihood.degrees + 20);
  };

  test.each([
    ['transfer', { aKm: 24400, e: 0.72, iDeg: 20 }],
    ['Molniya', { aKm: 26560, e: 0.7, iDeg: 63.4 }],
    ['navigation', { aKm: 26560, e: 0.01, iDeg: 55 }],
  ])('passes a %s orbit over four days, and refuses its neighbour’s tracks', (_, shape) => {
    const random = new Random(5);
    const periodS = 2 * Math.PI * Math.sqrt(shape.aKm ** 3 / MU_KM3_S2);
    const looking = { random, dynamics: 'perturbed' };
    for (let trial = 0; trial < 12; trial++) {
      // Each is at apogee at the start.
      const nodeDeg = 360 * random.uniform();
      const overheadDeg = orbitOverhead().elements.lambdaRad / DEG;
      const place = { ...shape, nodeDeg, perigeeDeg: overheadDeg - nodeDeg + 180, areaToMass: 0.1 };
      const orbit = orbitOverhead(place);
      const [first, later] = [0, (2 + random.below(7)) * periodS].map((startS) => [startS, startS + 2400]);
      expect(refuses(orbit, observe(orbit, [...first, ...later], looking))).toBe(false);
      const neighbour = orbitOverhead({ ...place, iDeg: shape.iDeg + 4, nodeDeg: nodeDeg + 4 });
      expect(refuses(orbit, [...observe(orbit, first, looking), ...observe(neighbour, later, looking)])).toBe(
        true,
      );
    }
  });

  test('turns a transfer orbit as the integrated forces do', () => {
    const orbit = orbitOverhead({ aKm: 24400, e: 0.72, iDeg: 20, nodeDeg: 50, perigeeDeg: 10 });
    const afterS = 10 * 2 * Math.PI * Math.sqrt(24400 ** 3 / MU_KM3_S2);
    const [before, after] = [orbit, orbitAt(orbit, EVENING + afterS, 'perturbed')].map(parameters);
    const drift = new Float64Array(6);
    secularDriftInto(before, afterS, drift);
    for (const i of [1, 4]) {
      const miss = Math.hypot(...[i, i + 1].map((j) => after[j] - before[j] - drift[j]));
      expect(miss).toBeLessThan(0.1 * Math.hypot(drift[i], drift[i + 1]));
    }
  });
});

test.each([
  ['transfer', { aKm: 24400, e: 0.725, iDeg: 20 }],
  ['Molniya', { aKm: 26560, e: 0.7, iDeg: 63 }],
])('a %s orbit seen only near apogee is fitted to its noise over a month', (_, shape) => {
  const periodS = 2 * Math.PI * Math.sqrt(shape.aKm ** 3 / MU_KM3_S2);
  const startsS = [0, 3, 9, 15, 24, 30].flatMap((day) =>
    [0, 2400].map((s) => Math.round((day * DAY_S) / periodS) * periodS + s),
  );
  for (const nodeDeg of [0, 100, 200]) {
    const orbit = orbitOverhead({
      ...shape,
      nodeDeg,
      perigeeDeg: orbitOverhead().elements.lambdaRad / DEG + 180 - nodeDeg,
    });
    const tracks = observe(orbit, startsS, { random: new Random(nodeDeg), dynamics: 'perturbed' });
    const fitter = new GroupFitter(priorOf(PERTURBED, EVENING), 'perturbed');
    const prepared = tracks.map((track) => prepareTrack(track, PERTURBED, SEARCH_TOLERANCE));
    expect(fitter.fit(prepared, nearStarts(orbit, fitter.prior))).toBe('converged');
    const { degrees } = fitter.likelihood;
    expect(fitter.rankedModes()[0].chi2).toBeLessThan(degrees + 4 * Math.sqrt(2 * degrees));
  }
});
