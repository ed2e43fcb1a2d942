import { expect, it } from 'vitest';
import { GEO_RADIUS_KM } from '../../../core/astro/constants';
import { itrsToGcrs } from '../../../core/astro/frames';
import { observerAt, skyPosition } from '../../../core/astro/observe';
import { cross, direction, rotate, scale, toRaDec, transpose } from '../../../core/astro/vector';
import { identifyObjects, stalenessNote, weighIdentities } from '../../../core/identify/index';
import { settleClaims } from '../../../core/identify/rivals';
import { elementSetState } from '../../../core/identify/sgp4';
import { Random } from '../../../core/inference/random';
import { cataloguedNight, drifter, NIGHT_START, observe, shifted } from '../../support/catalogued-night';

const alone = [{ tracks: [0] }];

it('names the catalogued objects and no others, whether linked or as lone tracks', () => {
  const { tracks, sets } = cataloguedNight(60);
  const truth = (object: number) => (object % 2 === 0 ? String(40_000 + object) : undefined);
  const linked = Array.from({ length: 60 }, (_, at) => ({ tracks: [3 * at, 3 * at + 1, 3 * at + 2] }));
  expect(identifyObjects({ tracks, sets, objects: linked }).map((name) => name?.knownId)).toEqual(
    linked.map((_, at) => truth(at)),
  );
  const lone = identifyObjects({ tracks, sets, objects: tracks.map((_, at) => ({ tracks: [at] })) });
  expect(lone.map((name) => name?.knownId)).toEqual(tracks.map((_, at) => truth(Math.floor(at / 3))));
});

it('forgives old elements an offset that it does not forgive fresh ones', () => {
  const probability = (ageDays: number) => {
    const random = new Random(3, 'age');
    const truth = drifter('1', random, ageDays);
    const tracks = [observe(truth, 'A', NIGHT_START, random)];
    return weighIdentities({ tracks, objects: alone, sets: [shifted(truth, 400)] })[0][0]?.probability ?? 0;
  };
  expect(probability(0)).toBeLessThan(0.1);
  expect(probability(60)).toBeGreaterThan(0.9);
});

it('gives no name between two equally good ones, and warns of elements that are too old', () => {
  const random = new Random(4, 'twins');
  const truth = drifter('1', random);
  const tracks = [observe(truth, 'A', NIGHT_START, random)];
  const sets = [shifted(truth, 4), { ...shifted(truth, -4), knownId: '2' }];
  expect(weighIdentities({ tracks, objects: alone, sets })[0].map(({ probability }) => probability)).toEqual([
    expect.closeTo(0.5, 1),
    expect.closeTo(0.5, 1),
  ]);
  expect(identifyObjects({ tracks, objects: alone, sets })).toEqual([null]);
  expect(stalenessNote({ tracks, sets })).toBeUndefined();
  expect(stalenessNote({ tracks, sets: [drifter('3', random, 400)] })).toContain('1 of 1 tracks');
  expect(stalenessNote({ tracks, sets: [{ ...truth, revolutionsPerDay: 15 }] })).toContain('low orbits');
});

it('shares out a known object between two that were seen together, as counting the cases does', () => {
  const claims = [
    { object: 0, knownId: 'X', lnOdds: Math.log(100) },
    { object: 1, knownId: 'X', lnOdds: Math.log(50) },
    { object: 1, knownId: 'Y', lnOdds: Math.log(20) },
  ];
  // The cases weigh: none 1, 0X 100, 1X 50, 1Y 20, and 0X with 1Y 2,000.
  expect(settleClaims(claims, () => true)).toEqual(
    [2100, 50, 2020].map((weight) => expect.closeTo(weight / 2171, 9)),
  );
});

it('keeps a slight preference between two ways to name colocated satellites slight', () => {
  const claims = [3e6, 1e6, 1e6, 1e6].map((odds, at) => ({
    object: at >> 1,
    knownId: 'XY'[at % 2],
    lnOdds: Math.log(odds),
  }));
  expect(settleClaims(claims, () => true)).toEqual(
    [0.75, 0.25, 0.25, 0.75].map((share) => expect.closeTo(share, 4)),
  );
});

/** Elements of a geostationary satellite, and a track of one that stands still `eastDeg` from its slot. */
function onStation(ageDays: number, eastDeg: number) {
  const set = { ...drifter('1', new Random(1, 'slot')), revolutionsPerDay: 1.00272, e: 1e-4, iDeg: 0.02 };
  set.epoch -= ageDays * 86_164;
  const slot = toRaDec(rotate(transpose(itrsToGcrs(set.epoch)), elementSetState(set, set.epoch)!.positionKm));
  const track = observe(set, 'A', NIGHT_START, new Random(1));
  for (const point of track.observations) {
    const positionKm = rotate(
      itrsToGcrs(point.time),
      scale(direction(slot.raDeg + eastDeg, 0), GEO_RADIUS_KM),
    );
    const state = { positionKm, velocityKmS: cross([0, 0, 7.292e-5], positionKm) };
    Object.assign(point, skyPosition(state, observerAt(track.site, point.time)));
  }
  return weighIdentities({ tracks: [track], objects: alone, sets: [set] })[0][0]?.probability ?? 0;
}

it.each([10, 30, 60])(
  'names a satellite that has kept its station for %i days, and none beside it',
  (days) => {
    expect(onStation(days, 0.02)).toBeGreaterThan(0.9);
    for (const eastDeg of [-6, -3, 3, 6]) expect(onStation(days, eastDeg)).toBeLessThan(0.2);
  },
);
