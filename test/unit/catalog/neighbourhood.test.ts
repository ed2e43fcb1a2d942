import { expect, it } from 'vitest';
import { weighNeighbourhood } from '../../../core/inference/partition/neighbourhood';
import { Random } from '../../../core/inference/random';

const random = new Random(4, 'path');
/** Tracks 0 to 11 in a row, of which two or three neighbours may be one object. */
const pool = Array.from({ length: 11 }, (_, t) => [
  [t, t + 1],
  ...(t % 3 === 0 && t < 9 ? [[t, t + 1, t + 2]] : []),
])
  .flat()
  .map((tracks) => ({ tracks, lnWeight: tracks.length - 1 + random.normal() }));

/** By trying every subset of the pool. */
function probabilities(allowed: (chosen: typeof pool) => boolean) {
  const sums = pool.map(() => 0);
  let total = 0;
  for (let subset = 0; subset < 2 ** pool.length; subset++) {
    const chosen = pool.filter((_, index) => (subset >> index) & 1);
    const tracks = chosen.flatMap((each) => each.tracks);
    if (new Set(tracks).size < tracks.length || !allowed(chosen)) continue;
    const weight = Math.exp(chosen.reduce((sum, each) => sum + each.lnWeight, 0));
    total += weight;
    for (const each of chosen) sums[pool.indexOf(each)] += weight;
  }
  return sums.map((sum) => sum / total);
}

it.each([true, false])('sums part of a cluster as the whole would be summed (joined: %s)', (joined) => {
  const before = probabilities(() => true);
  const after = probabilities(
    (chosen) => chosen.some(({ tracks }) => tracks.includes(4) && tracks.includes(5)) === joined,
  );
  const tracks = [3, 4, 5, 6, 7];
  const stored = pool.map((each, index) => ({ ...each, probability: before[index], expected: after[index] }));
  const held = (each: (typeof pool)[number]) => each.tracks.filter((track) => tracks.includes(track)).length;
  const inside = stored.filter((each) => held(each) === each.tracks.length);
  const straddling = stored.filter((each) => held(each) > 0 && !inside.includes(each));
  const constraints = { together: joined ? [[4, 5] as const] : [], apart: joined ? [] : [[4, 5] as const] };

  const found = weighNeighbourhood({ tracks, inside, straddling, constraints, seed: 1 })!;
  inside.forEach(({ expected }, index) => expect(found.probabilities[index]).toBeCloseTo(expected, 2));
  straddling.forEach(({ expected, probability }, index) =>
    expect(found.shifts[index]).toBeCloseTo(expected - probability, 2),
  );

  // Without the edge the same sum is wrong, so the check above has power.
  const cut = weighNeighbourhood({ tracks, inside, straddling: [], constraints, seed: 1 })!;
  expect(
    Math.max(...inside.map(({ expected }, index) => Math.abs(cut.probabilities[index] - expected))),
  ).toBeGreaterThan(0.05);
});
