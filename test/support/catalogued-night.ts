// A small night in which half of the objects are catalogued, with aged elements for those.
import { GEO_RADIUS_KM } from '../../core/astro/constants';
import { lineOfSightKm, observerAt } from '../../core/astro/observe';
import type { Track } from '../../core/astro/records';
import { parseIso } from '../../core/astro/time';
import { unit } from '../../core/astro/vector';
import { writeTleLines } from '../../core/formats/elements/tle';
import { findSite, type ElementSet } from '../../core/formats/index';
import { elementSetState } from '../../core/identify/sgp4';
import { Random } from '../../core/inference/random';
import { measure } from '../../core/survey/simulator/camera';

export const NIGHT_START = parseIso('2024-10-14T04:00:00Z');
const KM_DEG = 180 / Math.PI / GEO_RADIUS_KM;

export function observe(set: ElementSet, id: string, start: number, random: Random): Track {
  const site = findSite('X05')!;
  const observations = [0, 15, 19, 34].map((afterS) => {
    const time = start + afterS;
    const towards = unit(lineOfSightKm(elementSetState(set, time)!, observerAt(site, time)));
    return measure({ time, towards }, 0.8, random);
  });
  return { id, site, aberration: 'astrometric', observations };
}

/** Near the meridian of X05 at `NIGHT_START`. */
export function drifter(knownId: string, random: Random, ageDays = 0): ElementSet {
  const [nodeDeg, perigeeDeg] = [360 * random.uniform(), 360 * random.uniform()];
  const revolutionsPerDay = 1.0027 + 0.004 * random.normal();
  const longitudeDeg = 12 + 40 * (random.uniform() - 0.5) - 360 * revolutionsPerDay * ageDays;
  return {
    knownId,
    name: `DRIFTER ${knownId}`,
    designator: '1999-001A',
    epoch: NIGHT_START - ageDays * 86_400,
    revolutionsPerDay,
    e: 0.003 * random.uniform(),
    iDeg: 1 + 12 * random.uniform(),
    nodeDeg,
    perigeeDeg,
    meanAnomalyDeg: (((longitudeDeg - nodeDeg - perigeeDeg) % 360) + 360) % 360,
    bstar: 0,
  };
}

export const shifted = (set: ElementSet, alongKm: number): ElementSet => ({
  ...set,
  meanAnomalyDeg: (set.meanAnomalyDeg + alongKm * KM_DEG + 360) % 360,
});

/** Object `n` has the number 40000 + n and the tracks 3n to 3n + 2. The even ones are in `sets`. */
export function cataloguedNight(count: number) {
  const random = new Random(6, 'catalogued night');
  const truths = Array.from({ length: count }, (_, at) =>
    drifter(String(40_000 + at), random, 4 * random.uniform()),
  );
  const tracks = truths.flatMap((set, at) =>
    [0, 1, 2].map((visit) => observe(set, `T${at}v${visit}`, NIGHT_START + 2100 * visit, random)),
  );
  const sets = truths
    .filter((_, at) => at % 2 === 0)
    .map((set) => shifted(set, (5 + (2 * (NIGHT_START - set.epoch)) / 86_400) * random.normal()));
  const tle = sets.map((set) => [set.name, ...writeTleLines(set), ''].join('\n')).join('');
  return { tracks, sets, tle };
}
