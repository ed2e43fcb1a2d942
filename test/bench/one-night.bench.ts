// One night under two-body motion: the exact references, the mock nights, real tracks and the baseline.
import { join } from 'node:path';
import { sampleOrbit } from '../../core/inference';
import { GroupFitter } from '../../core/inference/orbit/fitting/group-fit';
import { prepareTrack, SEARCH_TOLERANCE } from '../../core/inference/orbit/track/prepare';
import { geostationaryStart } from '../../core/inference/orbit/fitting/single';
import { WIDEST } from '../../core/inference/prior/families';
import { priorOf } from '../../core/inference/prior/prior';
import { Random } from '../../core/inference/random';
import { exactCases, exactMisses, FLAT, readRows, sharedTracks } from '../support/reference-data';
import { hasShared, sharedPath } from '../support/shared';
import type { Bench } from './harness';
import { linkFolder, reportNight } from './linked-night';

const POPULATION = { dynamics: 'two-body', orbitPrior: 'population' } as const;

function cpuSecondsOf(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

async function exact(bench: Bench) {
  const misses = [];
  for (const each of exactCases()) misses.push(await exactMisses(each, 4000));
  const worst = (key: keyof (typeof misses)[number]) => Math.max(...misses.map((miss) => miss[key]));
  bench.atMost(`${misses.length} exact cases, worst miss in ln B`, worst('lnBayesFactor'), 0.3);
  bench.atMost('exact cases, worst miss of a mean of a, e or i', worst('mean'), 0.2, ' sd');
  bench.atMost('exact cases, worst miss of a standard deviation', 100 * worst('sd'), 20, '%');
}

async function oneTrack(bench: Bench) {
  const [track] = await sharedTracks('exact/pairs/P01.csv');
  for (const model of [FLAT, POPULATION]) {
    let effective = 0;
    const cpuS = cpuSecondsOf(() => {
      const posterior = sampleOrbit([track], model, { samples: 100000, seed: 1 });
      if (posterior.status === 'ok') effective = posterior.effectiveSamples;
    });
    bench.atLeast(
      `one track, effective samples a CPU second, ${model.orbitPrior} prior`,
      effective / cpuS,
      50000,
    );
  }
}

/** One Gauss-Newton fit from the earlier track's level orbit for every pair, timed on a sample of pairs. */
async function baseline(bench: Bench, name: string) {
  const tracks = (await sharedTracks(`simulated/${name}/tracks.csv`)).map((track) =>
    prepareTrack(track, POPULATION, SEARCH_TOLERANCE),
  );
  const fitter = new GroupFitter(priorOf(POPULATION, tracks[0].time), 'two-body');
  const random = new Random(1, 'baseline');
  const sample = 100000;
  const cpuS = cpuSecondsOf(() => {
    for (let i = 0; i < sample; i++) {
      const pair = [0, 1].map(() => tracks[random.below(tracks.length)]).sort((a, b) => a.time - b.time);
      const start = geostationaryStart(pair[0]);
      if (start && pair[0] !== pair[1]) fitter.fit(pair, [{ ...start, shape: WIDEST }]);
    }
  });
  const pairs = (tracks.length * (tracks.length - 1)) / 2;
  const measured = `${((cpuS * pairs) / sample).toPrecision(3)} CPU s for ${pairs} pairs, before any larger group`;
  bench.report({ name: `${name}, baseline: one fit of every pair with no gate`, measured });
}

export default async function (bench: Bench) {
  if (!hasShared) return bench.skip('one night', 'the reference data is not beside the checkout');
  const link = (folder: string) => linkFolder(bench, sharedPath('data', folder), '--dynamics', 'two-body');
  await exact(bench);
  await oneTrack(bench);
  reportNight(bench, 'kepler-night', link('simulated/kepler-night'), {
    precision: 0.995,
    recall: 0.99,
    cpuS: 10,
  });
  await baseline(bench, 'kepler-night');
  await baseline(bench, 'crowded-night');
  reportNight(bench, 'colocated', link('simulated/colocated'), { precision: 0.98, recall: 0.98, cpuS: 4 });
  const faint = link('simulated/faint-night');
  reportNight(bench, 'faint-night', faint, {});
  bench.atMost('faint-night, Brier score', faint.brier, 0.08);
  bench.atMost('faint-night, calibration error', faint.calibrationError, 0.06);
  bench.atMost('faint-night, wrong links at 0.99 or more', faint.wrongAt99, 4);
  for (const name of ['scudo', 'la-palma']) {
    const night = link(`real/${name}`);
    bench.atMost(`${name}, objects`, night.objects, 1);
    bench.atLeast(
      `${name}, weakest link`,
      Math.min(...night.links.map(({ probability }) => probability)),
      0.9,
    );
    const [{ a_km: aKm }] = readRows(join(night.out, 'orbits.csv'));
    if (name === 'scudo')
      bench.atMost('scudo, distance of a from 42,180 km', Math.abs(Number(aKm) - 42180), 75, ' km');
  }
}
