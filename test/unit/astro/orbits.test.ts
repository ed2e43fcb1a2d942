import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DAY_S, MU_KM3_S2 } from '../../../core/astro/constants';
import { COARSE_STEP_RAD } from '../../../core/astro/departure';
import { fromKeplerian, fromState, toKeplerian, toState } from '../../../core/astro/elements';
import { ACCELERATIONS, ForceField, GRAVITY, SUNLIGHT } from '../../../core/astro/forces';
import { orbitAt, trajectory } from '../../../core/astro/propagate';
import { parseIso } from '../../../core/astro/time';
import { add, norm, scale, subtract } from '../../../core/astro/vector';
import { propagationErrorsM } from '../../support/reference-data';
import { hasShared } from '../../support/shared';

const epoch = parseIso('2025-09-21T00:00:00Z');
const keplerian = (aKm, e, iDeg) =>
  fromKeplerian({ aKm, e, iDeg, nodeDeg: 40, perigeeDeg: 110, meanAnomalyDeg: 200 });

/** Newton's law in Cartesian coordinates by small fixed steps: it shares no formula with the product. */
function cowell(orbit, spanS, perturbed) {
  const field = new ForceField();
  const push = new Float64Array(ACCELERATIONS);
  const acceleration = (time, r) => {
    const central = scale(r, -MU_KM3_S2 / norm(r) ** 3);
    if (!perturbed) return central;
    field.moveTo(time);
    field.accelerationsInto(Float64Array.from(r), push);
    return add(add(add(central, push), push.slice(GRAVITY)), push.slice(SUNLIGHT), orbit.areaToMass);
  };
  let { positionKm: r, velocityKmS: v } = toState(orbit.elements);
  const steps = Math.ceil(Math.abs(spanS) / 5);
  const h = spanS / steps;
  for (let i = 0, time = orbit.epoch; i < steps; i++, time += h) {
    const a1 = acceleration(time, r);
    const a2 = acceleration(time + h / 2, add(add(r, v, h / 2), a1, (h * h) / 8));
    const a3 = acceleration(time + h, add(add(r, v, h), a2, (h * h) / 2));
    r = add(add(r, v, h), add(a1, a2, 2), (h * h) / 6);
    v = add(v, add(add(a1, a2, 4), a3), h / 6);
  }
  return r;
}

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
  ['a light fragment', keplerian(42500, 0.2, 12), 10, 0.1],
  ['a transfer orbit', keplerian(24500, 0.72, 27), 0.02, 0.1],
])('%s', (_, elements, areaToMass, toleranceKm) => {
  const orbit = { epoch, elements, areaToMass };

  test('follows Newton’s law as two bodies', () => {
    const at = trajectory(orbit, 'two-body')(epoch + DAY_S).positionKm;
    expect(norm(subtract(at, cowell(orbit, DAY_S, false)))).toBeLessThan(0.001);
  });

  test.each([DAY_S, -DAY_S])('follows a direct integration of the forces over %d s', (spanS) => {
    const expected = cowell(orbit, spanS, true);
    const miss = (dynamics, step) =>
      norm(subtract(trajectory(orbit, dynamics, step)(epoch + spanS).positionKm, expected));
    expect(miss('perturbed')).toBeLessThan(toleranceKm);
    expect(miss('perturbed', COARSE_STEP_RAD)).toBeLessThan(0.01 * miss('two-body'));
  });

  test('is the same orbit from another epoch', () => {
    const later = orbitAt(orbit, epoch + 30000, 'perturbed');
    expect(
      norm(subtract(trajectory(later, 'perturbed')(epoch).positionKm, toState(elements).positionKm)),
    ).toBeLessThan(toleranceKm);
  });
});

test.skipIf(!hasShared)('the forces agree with an outside propagator within 200 m after two days', () => {
  const errors = propagationErrorsM();
  expect(errors.length).toBeGreaterThan(100);
  expect(Math.max(...errors)).toBeLessThan(200);
});
