import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { turnDeg, unwrapper, wrapDeg } from '../../../renderer/charts/angles';
import { histogramOutline } from '../../../renderer/charts/corner';
import { timeline } from '../../../renderer/charts/timeline';
import { WHOLE, zoomedBox, zoomForKey } from '../../../renderer/charts/zoom';

it('keeps any patch of sky in one piece, wherever 0° falls', () => {
  const offsets = fc.array(fc.double({ min: 0, max: 170, noNaN: true }), { minLength: 1 });
  fc.assert(
    fc.property(fc.double({ min: 0, max: 360, noNaN: true }), offsets, (start, each) => {
      const angles = each.map((offset) => wrapDeg(start + offset));
      const plotted = angles.map(unwrapper(angles));
      plotted.forEach((x, index) => {
        expect(x - plotted[0]).toBeCloseTo(each[index] - each[0], 9);
        expect(turnDeg(x, angles[index])).toBeCloseTo(0, 9);
      });
    }),
    { seed: 1 },
  );
});

it('bins a histogram over the bulk of its samples, not over a stray one', () => {
  const outline = histogramOutline([...Array.from({ length: 999 }, (_, index) => index / 998), 1e6]);
  expect(outline.at(-1)![0]).toBeLessThanOrEqual(1);
  expect(Math.min(...outline.slice(1, -1).map(([, height]) => height))).toBeGreaterThan(0.9);
});

it('pans to the right on screen, which is towards smaller right ascension', () => {
  const ranges = [
    { min: 100, max: 200 },
    { min: -10, max: 10 },
  ];
  const closer = zoomForKey(WHOLE, '+', true)!;
  expect(zoomedBox(closer, ranges)).toEqual({ xMin: 120, xMax: 180, yMin: -6, yMax: 6 });
  expect(zoomedBox(zoomForKey(closer, 'ArrowRight', true)!, ranges)).toMatchObject({ xMin: 108, xMax: 168 });
  expect(zoomForKey(closer, '0', true)).toEqual(WHOLE);
});

it('cuts the gaps out of a time axis, and keeps the spacing within each track', () => {
  const times = [
    [7, 9000],
    [3, 0],
    [3, 15],
    [3, 60],
  ];
  const { x, starts } = timeline(times.map(([trackId, time]) => ({ trackId, time })));
  expect(starts).toEqual([0, 9000]);
  expect(x[0]).toBe(1.5);
  expect((x[2] - x[1]) / (x[3] - x[1])).toBeCloseTo(0.25);
});
