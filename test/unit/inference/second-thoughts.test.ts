// What new tracks or a decision make the linker look for again.
import { expect, test } from 'vitest';
import { DAY_S, DEG } from '../../../core/astro/constants';
import { DEFAULT_LINK_SETTINGS, linkTracks, reweigh } from '../../../core/inference';
import { Random } from '../../../core/inference/random';
import { burn, observe, orbitOverhead } from '../../support/mock-tracks';

const link = (tracks, more = {}) =>
  linkTracks({ tracks, settings: DEFAULT_LINK_SETTINGS, pseudoPriors: false, ...more });
const groups = ({ objects }) => objects.map(({ tracks }) => tracks.join()).sort();
const NORTH = [0, 0, 1];

test('a track that a new night frees from a wrong link finds its own object', async () => {
  const looking = { random: new Random(1, 'x'), dynamics: 'perturbed' };
  // Two objects that cross a third orbit, at whose places they are first seen.
  const between = orbitOverhead({ aKm: 42400, e: 0.002, iDeg: 12, nodeDeg: 10 });
  const [a, b] = [burn(between, 17, 3, NORTH), burn(between, 3017, -3, NORTH)];
  const first = [...observe(a, [0], looking), ...observe(b, [3000], looking)];
  const second = [...observe(a, [95400], looking), ...observe(b, [87400, 90000, 100000], looking)];
  const earlier = await link(first);
  expect(groups(earlier)).toEqual(['0,1']);
  expect(groups(await link([...first, ...second], { earlier }))).toEqual(['0,2', '1,3,4,5']);
});

test('nights from before a manoeuvre join those after it, whichever are linked first', async () => {
  const looking = { random: new Random(6), dynamics: 'perturbed', sigmaArcsec: 0.1 };
  const nights = (...days) =>
    days.flatMap((day) => [0, 2000, 7000, 15000, 22000, 30000].map((s) => s + day * DAY_S));
  const orbit = orbitOverhead({ iDeg: 0.05, nodeDeg: 60 });
  const halves = [
    observe(orbit, nights(-1, 0), looking),
    observe(burn(orbit, 50000, 0.2), nights(1, 2), looking),
  ];
  for (const [stored, added] of [halves, halves.toReversed()]) {
    const { objects } = await link([...stored, ...added], { earlier: await link(stored) });
    expect(objects.map(({ tracks, orbit: { manoeuvres } }) => [tracks.length, manoeuvres.length])).toEqual([
      [24, 1],
    ]);
  }
});

test('a track that a rejection frees is paired at once on a transfer orbit', async () => {
  const random = new Random(5);
  for (const pastApogeeDeg of [-90, -60, 30]) {
    const perigeeDeg = orbitOverhead().elements.lambdaRad / DEG + 180 - pastApogeeDeg;
    const orbit = orbitOverhead({ aKm: 24400, e: 0.72, iDeg: 20, perigeeDeg });
    const tracks = observe(orbit, [0, 1500, 3000], { random, dynamics: 'perturbed' });
    const { hypotheses, objects, model } = await link(tracks.slice(0, 2));
    const constraints = { together: [], apart: [[0, 1]] };
    const { links } = reweigh({ tracks, hypotheses, known: objects, model, constraints, seed: 1 });
    expect(links.reduce((total, { probability }) => total + probability, 0)).toBeGreaterThan(0.9);
  }
});

test('rejecting a near-certain link among colocated satellites gives at once what a new run does', async () => {
  const random = new Random(2, 'f');
  const tracks = Array.from({ length: 6 }, () => {
    const orbit = orbitOverhead({
      eastDeg: 0.03 * random.normal(),
      nodeDeg: 360 * random.uniform(),
      iDeg: 0.03,
      perigeeDeg: 360 * random.uniform(),
    });
    const starts = [0, 1800, 4000, 9000, 86400, 90000].filter(() => random.uniform() < 0.8);
    return observe(orbit, starts, { random, dynamics: 'perturbed' });
  })
    .flat()
    .sort((x, y) => x.observations[0].time - y.observations[0].time);
  const problem = { tracks, settings: DEFAULT_LINK_SETTINGS, model: {}, pseudoPriors: false };
  const run = await linkTracks(problem);
  const certain = run.links.filter(({ probability }) => probability > 0.999);
  for (let trial = 0; trial < 4; trial++) {
    const { a, b } = certain[random.below(certain.length)];
    const constraints = { together: [], apart: [[a, b]] };
    const atOnce = reweigh({
      tracks,
      hypotheses: run.hypotheses,
      known: run.objects,
      model: run.model,
      seed: 1,
      constraints,
    });
    const differences = new Map();
    for (const [sign, { links }] of [
      [1, atOnce],
      [-1, await linkTracks({ ...problem, constraints })],
    ]) {
      for (const link of links)
        differences.set(
          `${link.a},${link.b}`,
          (differences.get(`${link.a},${link.b}`) ?? 0) + sign * link.probability,
        );
    }
    expect(Math.max(...[...differences.values()].map(Math.abs))).toBeLessThan(0.08);
  }
});
