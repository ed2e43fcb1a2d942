import { expect, test } from 'vitest';
import { toVector } from '../../../core/astro/elements';
import { Ellipse } from '../../../core/astro/kepler';
import { FINE_LATTICE, overAdmissibleRegion } from '../../../core/inference/orbit/finding/admissible';
import { LatticeScan } from '../../../core/inference/orbit/finding/lattice-scan';
import { prepareTrack } from '../../../core/inference/orbit/track/prepare';
import { Random } from '../../../core/inference/random';
import { EVENING, observe, orbitOverhead } from '../../support/mock-tracks';

const model = { dynamics: 'two-body', orbitPrior: 'flat' };
const allowances = { planeRad: 0.015, rate2: 1e-10, worst: 9 };

function ellipseOf(x) {
  const ellipse = new Ellipse();
  expect(ellipse.set(x)).toBe(true);
  return ellipse;
}

function near(scan, track) {
  const found = new Map();
  scan.eachNear(track, allowances, (index, score, x, y) => found.set(index, { score, x, y }));
  return found;
}

const random = new Random(4);
/** Each is a little past apogee. Seven leave the last block of four partly empty. */
const scenes = Array.from({ length: 7 }, (_, i) => {
  const nodeDeg = 50 * i;
  const perigeeDeg = (orbitOverhead().elements.lambdaRad * 180) / Math.PI - nodeDeg + 160;
  const orbit = orbitOverhead({
    aKm: 24400 + 3000 * i,
    e: 0.7 - 0.1 * i,
    iDeg: 25 + 3 * i,
    nodeDeg,
    perigeeDeg,
  });
  const [track] = observe(orbit, [0], { random, sigmaArcsec: 0.01, offsetsS: [-10, 10] });
  return { x: toVector(orbit.elements), track: prepareTrack(track, model, 1) };
});

test('a track is placed on its own orbit where Kepler’s equation has it, and on no other', () => {
  const scan = new LatticeScan(scenes.map(({ x }) => ellipseOf(x)));
  scenes.forEach(({ x, track }, index) => {
    expect(track.time).toBeCloseTo(EVENING, 3);
    const found = near(scan, track);
    expect([...found.keys()]).toEqual([index]);
    const place = ellipseOf(x);
    place.solve(x[3]);
    const { score, x: xKm, y: yKm } = found.get(index);
    expect(score).toBeLessThan(0.01);
    expect(Math.hypot(xKm - place.x, yKm - place.y)).toBeLessThan(20);
  });
});

test('lattices of any size take turns in the kernel’s memory', () => {
  const [{ x, track }] = scenes;
  const orbits = [];
  overAdmissibleRegion(track, FINE_LATTICE, (point) => orbits.push(ellipseOf(point)));
  const [small, large] = [[ellipseOf(x)], [...orbits, ...orbits, ...orbits]].map(
    (each) => new LatticeScan(each),
  );
  const before = near(small, track);
  // Every admissible orbit passes through the track that it was made from.
  expect(orbits.length).toBeGreaterThan(400);
  expect(near(large, track).size).toBeGreaterThan(0.9 * 3 * orbits.length);
  expect(near(small, track)).toEqual(before);
  expect(near(new LatticeScan([]), track).size).toBe(0);
});
