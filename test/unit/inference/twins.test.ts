// Two satellites a few standard errors apart, seen at the same hours on three nights.
import { expect, test } from 'vitest';
import { DEG } from '../../../core/astro/constants';
import { DEFAULT_LINK_SETTINGS, linkTracks } from '../../../core/inference';
import { Random } from '../../../core/inference/random';
import { observe, orbitOverhead } from '../../support/mock-tracks';

const STARTS_S = Array.from({ length: 12 }, (_, i) => 86164 * Math.floor(i / 4) + 6000 * (i % 4));

async function wrongLinks(apartArcsec, seed) {
  const random = new Random(seed);
  const offsetDeg = () => (apartArcsec / 3600) * random.normal();
  const orbits = [0, 1].map(() =>
    orbitOverhead({
      iDeg: 0.05 + offsetDeg(),
      nodeDeg: 60,
      eastDeg: offsetDeg(),
      e: 0.0002 + (offsetDeg() * DEG) / 2,
    }),
  );
  const tracks = orbits.flatMap((orbit) =>
    observe(orbit, STARTS_S, { random, dynamics: 'perturbed', sigmaArcsec: 4 }),
  );
  const { links, objects } = await linkTracks({
    tracks,
    settings: DEFAULT_LINK_SETTINGS,
    model: {},
    pseudoPriors: false,
  });
  expect(objects.map((object) => object.tracks.length)).toEqual([12, 12]);
  return links.filter(({ a, b }) => a < 12 !== b < 12).map(({ probability }) => probability);
}

test.each([0, 2])('a wrong link that fits on every night has its rival found (seed %i)', async (seed) => {
  const wrong = await wrongLinks(16, seed);
  expect(Math.max(...wrong)).toBeGreaterThan(0.02);
  expect(Math.max(...wrong)).toBeLessThan(0.5);
});

test('twins too near to tell apart leave their links in doubt', async () => {
  expect(Math.max(...(await wrongLinks(4, 0)))).toBeLessThan(0.95);
});
