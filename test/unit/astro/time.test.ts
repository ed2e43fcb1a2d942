import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { earthOrientationAt } from '../../../core/astro/frames';
import { formatIso, instantFromMjd, parseIso, toMjd } from '../../../core/astro/time';

test('a leap second lasts a second, and exists only where there was one', () => {
  expect(parseIso('2017-01-01T00:00:00Z') - parseIso('2016-12-31T23:59:59Z')).toBeCloseTo(2, 6);
  expect(formatIso(parseIso('2016-12-31T23:59:60.5Z'))).toBe('2016-12-31T23:59:60.500Z');
  expect(() => parseIso('2017-12-31T23:59:60Z')).toThrow(/no time/);
  expect(() => parseIso('2025-02-29T00:00:00Z')).toThrow(/no day 29/);
});

test('the scales differ by their defined amounts', () => {
  const at = (scale) => parseIso('2025-09-01T00:00:00', scale);
  expect(
    [at('UTC') - at('TAI'), at('UTC') - at('GPS'), at('TAI') - at('TT')].map((s) => +s.toFixed(5)),
  ).toEqual([37, 18, 32.184]);
});

test('rounding carries into the next day', () => {
  expect(formatIso(parseIso('2025-12-31T23:59:59.9996Z'))).toBe('2026-01-01T00:00:00.000Z');
});

test('text and modified Julian dates survive a round trip', () => {
  const property = fc.property(fc.integer({ min: -8e11, max: 12e11 }), (ms) => {
    const time = ms / 1000;
    expect(Math.abs(parseIso(formatIso(time, 6)) - time)).toBeLessThan(1e-6);
    expect(Math.abs(instantFromMjd(toMjd(time)) - time)).toBeLessThan(2e-6);
  });
  fc.assert(property, { seed: 1 });
});

test('UT1 − UTC is not spread over a day that ends in a leap second', () => {
  const eop = { mjd: [57753, 57754], ut1MinusUtcS: [-0.4077, 0.5913], xpArcsec: [0, 0], ypArcsec: [0, 0] };
  expect(earthOrientationAt(parseIso('2016-12-31T12:00:00Z'), eop).ut1MinusUtcS).toBeCloseTo(-0.4082, 4);
  expect(earthOrientationAt(parseIso('2017-02-01'), eop)).toBeNull();
});
