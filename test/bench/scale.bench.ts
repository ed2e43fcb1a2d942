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
  // Times swing with the machine's other work, so the two take turns, and the middle run of each counts.
  const crowded = sharedPath('data', 'simulated', 'crowded-night');
  const turns = [1, 2, 3].map(() => ['1', '2'].map((jobs) => linkFolder(bench, crowded, '--jobs', jobs)));
  const [one, two] = [0, 1].map(
    (jobs) => turns.map((turn) => turn[jobs]).sort((x, y) => x.wallS - y.wallS)[1],
  );
  reportNight(bench, 'crowded-night', two, { precision: 0.998, recall: 0.99, cpuS: 90, peakMb: 1024 });
  bench.atLeast(
    `crowded-night, one job's ${one.wallS.toFixed(1)} s over two jobs' ${two.wallS.toFixed(1)} s`,
    one.wallS / two.wallS,
    1.6,
  );
  for (const [name, { cpuS, wallS }] of Object.entries({ 'one job': one, 'two jobs': two }))
    bench.report({ name: `crowded-night, cores kept busy by ${name}`, measured: (cpuS / wallS).toFixed(2) });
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
  bench.report({
    name: 'that night, over crowded-night in CPU time',
    measured: (deep.cpuS / two.cpuS).toFixed(1),
  });
  bench.report({ name: 'that night, by the clock', measured: `${deep.wallS.toFixed(0)} s` });
  const { diagnostics } = JSON.parse(readFileSync(join(deep.out, 'run.json'), 'utf8'));
  bench.report({
    name: 'that night, links whose chains disagree',
    measured: `${diagnostics.unconverged.length}`,
  });
  for (const cap of diagnostics.caps_hit) bench.report({ name: 'that night, cap reached', measured: cap });
}
