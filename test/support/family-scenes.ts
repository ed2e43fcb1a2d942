// Small seeded scenes of each family of orbits, seen whenever they happen to be up, across gaps of every length.
import { DAY_S, DEG } from '../../core/astro/constants';
import { fromKeplerian, type Keplerian } from '../../core/astro/elements';
import { lineOfSightKm, observerAt } from '../../core/astro/observe';
import { trajectory } from '../../core/astro/propagate';
import type { Orbit, Track } from '../../core/astro/records';
import { toHorizontal } from '../../core/astro/sites';
import { DEFAULT_LINK_SETTINGS, linkTracks } from '../../core/inference';
import { Random } from '../../core/inference/random';
import { EVENING, observe, orbitOverhead, SITE } from './mock-tracks';
import { referenceLinks } from './reference-search';

type Shape = Partial<Keplerian> & { areaToMass?: number };

/** Each is given a function that draws evenly between two numbers. */
export const FAMILIES: Record<string, (between: (low: number, high: number) => number) => Shape> = {
  'station-kept': (between) => ({
    aKm: between(42163, 42167),
    e: between(0, 4e-4),
    iDeg: between(0.1, 0.2),
    nodeDeg: 90,
  }),
  drifting: (between) => ({
    aKm: between(42140, 42500),
    e: between(0, 0.003),
    iDeg: between(10, 14),
    nodeDeg: between(0, 40),
  }),
  fragment: (between) => ({
    aKm: between(41000, 43500),
    e: between(0.005, 0.06),
    iDeg: between(5, 16),
    nodeDeg: between(-50, 50),
    areaToMass: between(0.05, 0.5),
  }),
  light: (between) => ({
    aKm: between(41700, 42600),
    e: between(0.05, 0.25),
    iDeg: between(5, 20),
    nodeDeg: between(-50, 50),
    areaToMass: between(3, 15),
  }),
  navigation: (between) => ({ aKm: between(25500, 29600), e: between(0, 0.12) ** 2, iDeg: between(54, 65) }),
  transfer: (between) => ({ aKm: between(24300, 24800), e: between(0.69, 0.72), iDeg: between(4, 28) }),
  molniya: (between) => ({
    aKm: between(26400, 26600),
    e: between(0.66, 0.73),
    iDeg: between(62, 65),
    perigeeDeg: between(60, 120),
  }),
  wide: (between) => ({ aKm: between(60000, 85000), e: between(0.7, 0.85), iDeg: between(30, 70) }),
};

const EVERY_GAP_DAYS = [0.02, 0.15, 1, 3, 8, 25];

function drawOrbit(family: string, random: Random): Orbit {
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  const angles = { nodeDeg: between(0, 360), perigeeDeg: between(0, 360), meanAnomalyDeg: between(0, 360) };
  const { areaToMass = 0.02, ...shape } = { ...angles, ...FAMILIES[family](between) };
  const orbit =
    Math.abs(shape.aKm - 42164) < 2000
      ? orbitOverhead({ ...shape, eastDeg: between(-2, 2), areaToMass })
      : { epoch: EVENING, elements: fromKeplerian(shape as Keplerian), areaToMass };
  return { ...orbit, wander: { dailyMS: 0.015 * areaToMass, seed: random.below(1e9) } };
}

/** The first times, from each gap on, at which the object is well up. One that has drifted away has fewer. */
function sightings(orbit: Orbit, count: number, gapsDays: number[], random: Random): number[] {
  const path = trajectory(orbit, 'perturbed');
  const isUp = (time: number) =>
    toHorizontal(lineOfSightKm(path(time), observerAt(SITE, time)), SITE, time).elevationDeg * DEG > 0.25;
  const times: number[] = [];
  for (let fromS = 3600 * random.uniform(); times.length < count && fromS < 55 * DAY_S; fromS += 1700) {
    if (!isUp(EVENING + fromS)) continue;
    times.push(fromS);
    fromS += DAY_S * gapsDays[random.below(gapsDays.length)] * (0.7 + 0.6 * random.uniform());
  }
  return times;
}

/** Seven tracks or fewer, in time order, of one object for each family named. */
export function familyScene(
  families: string[],
  seed: number,
  gapsDays = EVERY_GAP_DAYS,
): { tracks: Track[]; truths: Orbit[] } {
  const random = new Random(seed, families.join());
  const seen = families
    .flatMap((family, i) => {
      const orbit = drawOrbit(family, random);
      const tracks = observe(orbit, sightings(orbit, i === 0 ? 3 : 2, gapsDays, random), {
        random,
        dynamics: 'perturbed',
      });
      return tracks.map((track) => ({ track, orbit }));
    })
    .sort((a, b) => a.track.observations[0].time - b.track.observations[0].time);
  return { tracks: seen.map(({ track }) => track), truths: seen.map(({ orbit }) => orbit) };
}

/** Every pair's probability by the real search and by the reference, under the built-in counts. */
export async function searchAgainstReference(families: string[], seed: number, gapsDays = EVERY_GAP_DAYS) {
  const { tracks, truths } = familyScene(families, seed, gapsDays);
  const { links, model } = await linkTracks({
    tracks,
    settings: DEFAULT_LINK_SETTINGS,
    model: {},
    pseudoPriors: false,
  });
  const found = new Map(links.map(({ a, b, probability }) => [`${a},${b}`, probability]));
  return [...referenceLinks(tracks, truths, model)].map(([pair, expected]) => {
    const [a, b] = pair.split(',').map(Number);
    const gapDays = (tracks[b].observations[0].time - tracks[a].observations[0].time) / DAY_S;
    return { pair, gapDays, same: truths[a] === truths[b], expected, found: found.get(pair) ?? 0 };
  });
}
