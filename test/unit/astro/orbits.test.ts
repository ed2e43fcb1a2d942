import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DAY_S } from '../../../core/astro/constants';
import { fromKeplerian, fromState, toKeplerian, toState } from '../../../core/astro/elements';
import { orbitAt, trajectory } from '../../../core/astro/propagate';
import { parseIso } from '../../../core/astro/time';
import { norm, subtract } from '../../../core/astro/vector';
import { cowell } from '../../support/cowell';
import { BURN_FREE, misfitM, precisePositions } from '../../support/precise-orbits';
import { propagationErrorsM } from '../../support/reference-data';
import { hasShared } from '../../support/shared';

const epoch = parseIso('2025-09-21T00:00:00Z');
const keplerian = (aKm, e, iDeg) =>
  fromKeplerian({ aKm, e, iDeg, nodeDeg: 40, perigeeDeg: 110, meanAnomalyDeg: 200 });

describe('elements', () => {
  const range = (min, max) => fc.oneof(fc.constant(min), fc.double({ min, max, noNaN: true }));

  test('survive a round trip through a state and through Keplerian elements, also at e = i = 0', () => {
    const angle = range(0, 359);
    const orbits = fc.record({
      aKm: range(8000, 90000),
      e: range(0, 0.95),
      iDeg: range(0, 150),
      nodeDeg: angle,
      perigeeDeg: angle,
      meanAnomalyDeg: angle,
    });
    const property = fc.property(orbits, (given) => {
      const elements = fromKeplerian(given);
      const { positionKm } = toState(elements, 5000);
      for (const again of [fromState(toState(elements)), fromKeplerian(toKeplerian(elements))]) {
        expect(norm(subtract(toState(again, 5000).positionKm, positionKm))).toBeLessThan(1e-5);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  test('an unbound state has none', () => {
    expect(fromState({ positionKm: [42164, 0, 0], velocityKmS: [0, 4.4, 0] })).toBeNull();
  });
});

describe.each([
  ['a geostationary satellite in eclipse season', keplerian(42164, 0, 0), 0.02, 0.003],
  ['a navigation satellite', keplerian(26560, 0.01, 55), 0.02, 0.005],
  ['a Molniya orbit', keplerian(26560, 0.72, 63), 0.02, 0.03],
  ['a light fragment', keplerian(42500, 0.2, 12), 10, 0.1],
  ['a transfer orbit', keplerian(24500, 0.72, 27), 0.02, 0.1],
])('%s', (_, elements, areaToMass, toleranceKm) => {
  const orbit = { epoch, elements, areaToMass };
  const stepS = Math.hypot(elements.h, elements.k) > 0.5 ? 8 : 30;
  const flown = (spanS, degree) =>
    cowell(toState(elements), epoch, epoch + spanS, { degree, areaToMass }, degree ? stepS : 5).positionKm;

  test('follows Newton’s law as two bodies', () => {
    const at = trajectory(orbit, 'two-body')(epoch + DAY_S).positionKm;
    expect(norm(subtract(at, flown(DAY_S, 0)))).toBeLessThan(0.001);
  });

  test.each([DAY_S, -DAY_S])('follows a direct integration of the forces over %d s', (spanS) => {
    const at = trajectory(orbit, 'perturbed')(epoch + spanS).positionKm;
    expect(norm(subtract(at, flown(spanS, 4)))).toBeLessThan(toleranceKm);
  });

  test('is the same orbit from another epoch', () => {
    const later = orbitAt(orbit, epoch + 30000, 'perturbed');
    expect(
      norm(subtract(trajectory(later, 'perturbed')(epoch).positionKm, toState(elements).positionKm)),
    ).toBeLessThan(toleranceKm);
  });
});

test.skipIf(!hasShared)(
  'the forces agree with an outside propagator within 200 m after two days',
  { timeout: 60000 },
  () => {
    const errors = propagationErrorsM();
    expect(errors.length).toBeGreaterThan(100);
    expect(Math.max(...errors)).toBeLessThan(200);
  },
);

test('foil that grazes the penumbra for a week follows a direct integration', { timeout: 60000 }, () => {
  const orbit = { epoch, elements: keplerian(42500, 0.2, 12), areaToMass: 10 };
  const end = epoch + 7 * DAY_S;
  const { positionKm } = cowell(toState(orbit.elements), epoch, end, { degree: 4, areaToMass: 10 }, 60);
  expect(norm(subtract(trajectory(orbit, 'perturbed')(end).positionKm, positionKm))).toBeLessThan(0.3);
});

test.skipIf(!hasShared)(
  'one orbit follows each burn-free satellite for ten days within 70 m',
  { timeout: 60000 },
  () => {
    const positions = precisePositions();
    for (const name of BURN_FREE) expect(misfitM(positions.get(name)), name).toBeLessThan(70);
  },
);
