import * as fc from 'fast-check';
import { determinant, Matrix, solve } from 'ml-matrix';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { DAY_S, TWO_PI } from '../../../core/astro/constants';
import { fromKeplerian, fromState, meanMotionRadS, toState, toVector } from '../../../core/astro/elements';
import { lineOfSightKm, observerAt, skyOffsetArcsec } from '../../../core/astro/observe';
import { orbitAt } from '../../../core/astro/propagate';
import type { Orbit, Vector3 } from '../../../core/astro/records';
import { cross, norm, subtract, unit, wrapSigned } from '../../../core/astro/vector';
import { sampleOrbit } from '../../../core/inference/index';
import { sampleOrbitByRanging, type RangingSettings } from '../../../core/inference/product-space/index';
import { solveLambert } from '../../../core/inference/product-space/lambert';
import { Likelihood, prepareTrack } from '../../../core/inference/product-space/likelihood';
import { rangeCorrelation, rangeSigmaKm } from '../../../core/inference/product-space/paper-proposal';
import { makePseudoPrior } from '../../../core/inference/product-space/pseudo-prior';
import { RangingChart } from '../../../core/inference/product-space/ranging';
import type { OrbitModel } from '../../../core/inference/types';
import { hasShared } from '../../support/shared';
import { directSampling } from './direct';
import { exactPairs } from './exact';
import { elementMoments, FLAT, moments, nearGeo, observe, worstOffset } from './scenes';

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1e6 }).map((n) => min + ((max - min) * n) / 1e6);
const anyOrbit = fc.record({
  aKm: between(25_000, 50_000),
  e: between(0, 0.7),
  iDeg: fc.oneof(between(0, 85), between(95, 170)),
  nodeDeg: between(0, 360),
  perigeeDeg: between(0, 360),
  meanAnomalyDeg: between(0, 360),
});
const anyGapS = fc.oneof(between(4, 100), between(100, 10 * DAY_S));

function ranged(
  tracks: Parameters<typeof sampleOrbitByRanging>[0],
  options: { samples?: number; model?: OrbitModel; ranging?: Partial<RangingSettings> } = {},
) {
  const result = sampleOrbitByRanging(tracks, options.model ?? FLAT, { samples: 2000, seed: 1, ...options });
  if (result.status !== 'ok') throw new Error(result.reason);
  return result;
}

describe('two positions to an orbit', () => {
  it('recovers any orbit, on one of the two ellipses of its count of revolutions', () => {
    fc.assert(
      fc.property(anyOrbit, anyGapS, (keplerian, durationS) => {
        const elements = fromKeplerian(keplerian);
        const [from, to] = [toState(elements), toState(elements, durationS)];
        const revolutions = Math.floor((meanMotionRadS(elements.aKm) * durationS) / TWO_PI);
        fc.pre(durationS < 100 || norm(cross(unit(from.positionKm), unit(to.positionKm))) > 1e-3);
        const misses = [false, true].map((upper) => {
          const transfer = { fromKm: from.positionKm, toKm: to.positionKm, durationS };
          const velocityKmS = solveLambert(transfer, { revolutions, prograde: keplerian.iDeg < 90, upper });
          if (typeof velocityKmS === 'string') throw new Error(velocityKmS);
          const found = fromState({ positionKm: from.positionKm, velocityKmS })!;
          if (Math.hypot(found.h, found.k) < 0.99)
            expect(norm(subtract(toState(found, durationS).positionKm, to.positionKm))).toBeLessThan(1e-3);
          return norm(subtract(velocityKmS, from.velocityKmS));
        });
        expect(Math.min(...misses)).toBeLessThan(1e-6);
      }),
      { seed: 1, numRuns: 1500 },
    );
  });

  it.each([
    ['collinear', [-40_000, 0, 0], 43_000, 0],
    ['collinear', [42_164, 0, 0], 86_164, 1],
    ['unbound', [0, 42_164, 0], 600, 0],
    ['too-many-revolutions', [0, 42_164, 0], 70_000, 2],
    ['no-time', [0, 42_164, 0], 0, 0],
  ])('reports a transfer that is %s', (reason, toKm, durationS, revolutions) => {
    const transfer = { fromKm: [42_164, 0, 0] as Vector3, toKm: toKm as Vector3, durationS };
    expect(solveLambert(transfer, { revolutions, prograde: true, upper: false })).toBe(reason);
  });
});

describe('the ranging chart', () => {
  it('undoes itself, and its Jacobian matches finite differences', () => {
    const seen = new Set<string>();
    fc.assert(
      fc.property(anyOrbit, anyGapS, (keplerian, gapS) => {
        const truth = { ...nearGeo(), elements: fromKeplerian(keplerian) };
        const likelihood = new Likelihood(
          [prepareTrack(observe('a', truth, { pointsS: [0, gapS] }), FLAT)],
          FLAT,
        );
        const chart = new RangingChart(likelihood, [0, 1]);
        const orbit = Float64Array.of(...toVector(orbitAt(truth, likelihood.epoch, 'two-body').elements), 0);
        const { coordinates, branch, lnJacobian } = chart.locate(orbit)!;
        const [from, to] = [0, 1].map((i) => unit(likelihood.positionKm(orbit, i)!));
        fc.pre(gapS < 100 || norm(cross(from, to)) > 0.02);
        seen.add(`${branch.revolutions > 0} ${branch.prograde} ${branch.upper}`);

        const back = chart.orbitAt(coordinates, branch);
        if (typeof back === 'string') throw new Error(back);
        back.forEach((value, j) => expect(Math.abs(wrapSigned(value - orbit[j]))).toBeLessThan(1e-5));

        const step = 1e-5 / (1 + gapS / 10_000);
        const columns = [0, 1, 2, 3, 4, 5].map((j) => {
          const [ahead, behind] = [step, -step].map(
            (by) => chart.locate(orbit.with(j, orbit[j] + by))!.coordinates,
          );
          return [0, 1, 2, 3, 4, 5].map((i) => (ahead[i] - behind[i]) / (2 * step));
        });
        expect(Math.abs(Math.log(Math.abs(determinant(new Matrix(columns)))) - lnJacobian)).toBeLessThan(
          1e-4,
        );
      }),
      { seed: 2, numRuns: 300 },
    );
    expect(seen.size).toBe(6);
  });

  it("follows the paper's rules for the ranges, clamped where they break", () => {
    expect([rangeSigmaKm(34), rangeSigmaKm(340)]).toEqual([5000, 500]);
    expect(rangeCorrelation(DAY_S / 2, 0.1)).toBeCloseTo(0.8, 12);
    for (const correlation of [rangeCorrelation(34, 0), rangeCorrelation(1.5 * DAY_S, 0.3)])
      expect(correlation).toBeLessThan(1);
  });
});

describe('the likelihood', () => {
  it('treats an offset and a clock error that a track shares as a full covariance would', () => {
    const errors = { site: 'NORTH', scale: 1.5, biasArcsec: 2, timingS: 0.2, rmsArcsec: 1, points: 4 };
    const model: OrbitModel = { dynamics: 'two-body', orbitPrior: 'population', siteErrors: [errors] };
    const track = observe('a', nearGeo());
    const likelihood = new Likelihood([prepareTrack(track, model)], model);
    const tried: Orbit = orbitAt(
      nearGeo({ meanAnomalyDeg: 50.001, iDeg: 9.001 }),
      likelihood.epoch,
      'two-body',
    );
    const offsets = (lateS: number) =>
      track.observations.flatMap((point) => {
        const state = toState(tried.elements, point.time + lateS - tried.epoch);
        return Object.values(
          skyOffsetArcsec(point, lineOfSightKm(state, observerAt(track.site, point.time + lateS))),
        );
      });
    const residuals = offsets(0);
    const drift = offsets(errors.timingS).map((value, i) => value - residuals[i]);
    const covariance = residuals.map((_, i) =>
      residuals.map((_, j) => (i === j ? 1.2 ** 2 : 0) + (i % 2 === j % 2 ? 4 : 0) + drift[i] * drift[j]),
    );
    const column = Matrix.columnVector(residuals);
    const chiSquared = column.dot(solve(new Matrix(covariance), column));
    expect(-2 * likelihood.lnValue(Float64Array.of(...toVector(tried.elements), 0))).toBeCloseTo(
      chiSquared,
      1,
    );
  });
});

describe('with errors of a degree', () => {
  const track = observe('a', nearGeo(), { sigmaArcsec: 3600, pointsS: [0, 600, 1200, 1800] });
  const direct = directSampling(track, 1_500_000);
  afterEach(() => vi.restoreAllMocks());

  it('the tuned chain and its normalisation agree with direct importance sampling', () => {
    expect(worstOffset(elementMoments(ranged([track]).samples), direct.moments)).toBeLessThan(0.1);
    expect(Math.abs(makePseudoPrior(track, FLAT)!.lnNormalisation - direct.lnEvidence)).toBeLessThan(0.08);
  });

  it('a chain without the Jacobian does not', () => {
    const { locate } = RangingChart.prototype;
    vi.spyOn(RangingChart.prototype, 'locate').mockImplementation(function (this: RangingChart, orbit) {
      const place = locate.call(this, orbit);
      return place && { ...place, lnJacobian: 0 };
    });
    expect(
      worstOffset(elementMoments(ranged([track], { samples: 500 }).samples), direct.moments),
    ).toBeGreaterThan(0.2);
  });
});

describe('ranging chains', () => {
  const track = observe('a', nearGeo());
  const collapsed = (tracks: (typeof track)[], model: OrbitModel) => {
    const posterior = sampleOrbit(tracks, model, { samples: 3000, seed: 1 });
    if (posterior.status !== 'ok') throw new Error(posterior.reason);
    return posterior;
  };

  const alone = elementMoments(collapsed([track], FLAT).samples);

  it.each<Partial<RangingSettings>>([
    { proposal: 'tuned' },
    { proposal: 'paper' },
    { proposal: 'paper', rangeMean: 'fixed' },
    { proposal: 'paper', endpoints: 'random' },
  ])('find the posterior of one track with %o', (ranging) => {
    const { samples } = ranged([track], { samples: 400, ranging });
    expect(worstOffset(elementMoments(samples), alone)).toBeLessThan(0.2);
  });

  it("measure a light object's area-to-mass ratio over three nights", () => {
    const model: OrbitModel = { dynamics: 'perturbed', orbitPrior: 'population' };
    const tracks = [0, 9000, 90_000, 98_000, 170_000, 181_000].map((startS, i) =>
      observe(`n${i}`, nearGeo({}, 4), { startS, dynamics: 'perturbed' }),
    );
    const { samples, diagnostics } = ranged(tracks, { model, samples: 800 });
    const found = moments([...samples.values].filter((_, i) => i % 7 === 6));
    expect(diagnostics.converged).toBe(true);
    expect(found.sd).toBeLessThan(1);
    expect(Math.abs(found.mean - 4)).toBeLessThan(3 * found.sd);
    expect(worstOffset([found], [collapsed(tracks, model).summary.areaToMass!])).toBeLessThan(0.2);
  });

  it('refuse a lone point, and say when no orbit fits', () => {
    const options = { samples: 10, seed: 1 };
    expect(sampleOrbitByRanging([observe('a', nearGeo(), { pointsS: [0] })], FLAT, options).status).toBe(
      'refused',
    );
    const elsewhere = observe('b', nearGeo({ nodeDeg: 200, perigeeDeg: 230 }), { startS: 2400 });
    expect(sampleOrbitByRanging([track, elsewhere], FLAT, options).status).toBe('no-orbit');
  });

  it.skipIf(!hasShared)('match the reference moments of one track', async () => {
    for (const { tracks, aloneMoments } of (await exactPairs()).slice(1, 3)) {
      const { samples, diagnostics } = ranged([tracks[0]], { samples: 1000 });
      expect(worstOffset(elementMoments(samples), aloneMoments)).toBeLessThan(0.2);
      expect(diagnostics.stepsPerSample).toBeLessThan(40);
    }
  });
});
