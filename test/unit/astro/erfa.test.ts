import { describe, expect, test } from 'vitest';
import { earthVelocityKmS, sunAndMoonInto, sunPositionKm } from '../../../core/astro/bodies';
import { ARCSEC } from '../../../core/astro/constants';
import { meanOfDateToGcrs, temeToGcrs, trueOfDateToGcrs } from '../../../core/astro/frames';
import { lineOfSightKm, observerAt } from '../../../core/astro/observe';
import { siteState } from '../../../core/astro/sites';
import { instantFromCalendar, toCalendar, toDayAndSeconds } from '../../../core/astro/time';
import { angleBetween, direction, norm, subtract } from '../../../core/astro/vector';
import erfa from '../../reference/erfa-values.json';

/** 6 m is 0.03″ at GEO. */
const SITE_KM = 0.006;
const FRAME_RAD = 0.2 * ARCSEC;
const SKY_RAD = 0.04 * ARCSEC;

const apart = (a, b) => norm(subtract(a, b));

describe.each(erfa.cases)('against ERFA in $utc.year', (expected) => {
  const time = instantFromCalendar(expected.utc);

  test('UTC becomes TT and comes back, through leap seconds', () => {
    expect(Math.abs(time - expected.ttS)).toBeLessThan(1e-6);
    expect(toCalendar(time)).toEqual(expected.utc);
  });

  test('the site is where ERFA puts it, with and without Earth orientation', () => {
    const { positionKm, velocityKmS } = siteState(expected.site, time);
    expect(apart(positionKm, expected.siteKm)).toBeLessThan(SITE_KM);
    expect(apart(velocityKmS, expected.siteKmS)).toBeLessThan(1e-6);
    const { day } = toDayAndSeconds(time);
    const twice = (value) => [value, value];
    const { ut1MinusUtcS, xpArcsec, ypArcsec } = erfa.eop;
    const eop = {
      mjd: [day, day + 1],
      ut1MinusUtcS: twice(ut1MinusUtcS),
      xpArcsec: twice(xpArcsec),
      ypArcsec: twice(ypArcsec),
    };
    expect(apart(siteState(expected.site, time, eop).positionKm, expected.siteWithEopKm)).toBeLessThan(
      SITE_KM,
    );
    expect(apart(positionKm, expected.siteWithEopKm)).toBeGreaterThan(5 * SITE_KM);
  });

  test('the frames of date', () => {
    for (const [name, rotation] of Object.entries({ meanOfDateToGcrs, trueOfDateToGcrs, temeToGcrs })) {
      rotation(time).forEach((row, i) => expect(apart(row, expected[name][i]), name).toBeLessThan(FRAME_RAD));
    }
  });

  test('the Sun, the Moon and the Earth’s velocity', () => {
    expect(apart(earthVelocityKmS(time), expected.earthKmS)).toBeLessThan(0.005);
    expect(apart(sunPositionKm(time), expected.sunKm) / norm(expected.sunKm)).toBeLessThan(1e-4);
    const bodies = new Float64Array(6);
    sunAndMoonInto(time, bodies);
    expect(apart([...bodies.subarray(3)], expected.moonKm) / norm(expected.moonKm)).toBeLessThan(1e-4);
  });

  test('the astrometric direction, which annual aberration moves', () => {
    const seen = direction(...expected.astrometricDeg);
    const sight = (aberration) =>
      lineOfSightKm(expected.state, observerAt(expected.site, time, { aberration }));
    expect(angleBetween(sight('astrometric'), seen)).toBeLessThan(SKY_RAD);
    expect(angleBetween(sight('removed'), seen)).toBeGreaterThan(2 * ARCSEC);
  });
});
