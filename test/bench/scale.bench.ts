// Default settings on crowded skies: Rubin's scale, a fresh cloud of fragments, and ten times as many tracks.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasShared, sharedPath } from '../support/shared';
import type { Bench } from './harness';
import { linkFolder, reportNight } from './linked-night';

export default async function (bench: Bench) {
  const scene = (name: string) => {
    const folder = bench.folder();
    bench.streaklink('simulate', '--scene', name, '--out', folder);
    return linkFolder(bench, folder);
  };
  reportNight(bench, 'a day-old cloud of 400 fragments', scene('breakup'), {
    precision: 0.97,
    recall: 0.9,
    cpuS: 180,
  });
  if (!hasShared) return bench.skip('crowded-night', 'the reference data is not beside the checkout');
  const [one, two] = ['1', '2'].map((jobs) =>
    linkFolder(bench, sharedPath('data', 'simulated', 'crowded-night'), '--jobs', jobs),
  );
  reportNight(bench, 'crowded-night', two, { precision: 0.998, recall: 0.99, cpuS: 90, peakMb: 1024 });
  bench.atLeast(
    `crowded-night, one job's ${one.wallS.toFixed(1)} s over two jobs' ${two.wallS.toFixed(1)} s`,
    one.wallS / two.wallS,
    1.6,
  );
  const same = readFileSync(join(one.out, 'links.csv')).equals(readFileSync(join(two.out, 'links.csv')));
  bench.report({
    name: 'crowded-night, links with one job and two',
    measured: same ? 'identical' : 'different',
    target: 'identical',
    met: same,
  });
  const deep = scene('deep-night');
  reportNight(bench, `a mock night of ${deep.tracks} tracks`, deep, {
    cpuS: Math.round(20 * two.cpuS),
    peakMb: 4096,
  });
}
