import { expect, it } from 'vitest';
import { DAY_S } from '../../../core/astro/constants';
import type { OrbitSummary } from '../../../core/inference/types';
import { Abridgement } from '../../../core/workflows/posterior/abridgement';
import { chooseAnchors, type AtStake } from '../../../core/workflows/posterior/anchors';

/** One object with a track on each of 40 nights. A track's key is its night. */
const tracks = Array.from({ length: 40 }, (_, night) => night);
const orbitWith = (burnDays: number[]) =>
  ({ manoeuvres: burnDays.map((day) => day * DAY_S) }) as OrbitSummary;

function abridged(atStake: AtStake, burnDays: number[] = []) {
  const stored = {
    objects: [{ tracks, probability: 1, orbit: orbitWith(burnDays) }],
    outlines: [{ id: 1, tracks, probability: 1, lnWeight: 800, fitted: true }],
    starts: new Map(tracks.map((night) => [night, night * DAY_S])),
  };
  return new Abridgement(stored, chooseAnchors(stored, atStake));
}

it('keeps anchors at the end and on either side of a parting, and hands decisions on to them', () => {
  const abridgement = abridged({ tracks: new Set(), partings: [tracks.slice(0, 15)] });
  expect(abridgement.shorten(tracks)).toEqual([...tracks.slice(9, 21), ...tracks.slice(34)]);
  expect(abridgement.lengthen([9, 34])).toEqual([...tracks.slice(0, 10), ...tracks.slice(21, 35)]);
  expect(abridgement.shortenRulings([{ a: 2, b: 30, verdict: 'rejected' }])).toEqual([
    { a: 9, b: 34, verdict: 'rejected' },
  ]);
});

it('keeps stored manoeuvres where they were, and adds new ones', () => {
  const burnsAfter = (stored: number[], found: number[]) => {
    const abridgement = abridged({ tracks: new Set([39]) }, stored);
    const object = { tracks: abridgement.shorten(tracks), probability: 1, orbit: orbitWith(found) };
    return abridgement.lengthenObjects([object])[0].orbit?.manoeuvres.map((time) => time / DAY_S);
  };
  expect(burnsAfter([5.5, 33.5], [34.5, 38.5])).toEqual([5.5, 33.5, 38.5]);
  expect(burnsAfter([5.5, 33.5], [])).toEqual([5.5, 33.5]);
  expect(burnsAfter([5.5], [36.5])).toEqual([5.5, 36.5]);
});
