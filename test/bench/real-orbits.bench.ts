// Real satellites and real observers: precise orbits, amateur reports, lone points, and the search's holes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DAY_S } from '../../core/astro/constants';
import { fromState, toKeplerian } from '../../core/astro/elements';
import { writeTracksCsv } from '../../core/formats';
import { DEFAULT_LINK_SETTINGS, linkTracks } from '../../core/inference';
import { Random } from '../../core/inference/random';
import { FAMILIES, searchAgainstReference } from '../support/family-scenes';
import { BURN_FREE, misfitM, precisePositions, sharedEarthOrientation } from '../support/precise-orbits';
import { readRows, sharedTracks, sharedTruth } from '../support/reference-data';
import { hasShared, sharedPath } from '../support/shared';
import { missedGroups } from '../support/true-groups';
import type { Bench } from './harness';
import { linkFolder, reportNight, type LinkedNight } from './linked-night';

const PRECISE = {
  belt: { recall: 0.95 },
  'three-nights': { precision: 1, recall: 0.99 },
  'single-visits': { precision: 0.99, recall: 0.95 },
};
const SEEDS = [11, 12, 13, 14, 15];

/** The rows of orbits.csv, each with the truth of its tracks in time order. */
function orbitsWithTruth(folder: string, { out }: LinkedNight) {
  const truth = new Map(sharedTruth(folder).map((row) => [row.trackId, row]));
  const members = Map.groupBy(readRows(join(out, 'objects.csv')), (row) => row.object_id);
  return readRows(join(out, 'orbits.csv')).map((orbit) => ({
    orbit,
    rows: members
      .get(orbit.object_id)
      .map((row) => truth.get(row.track_id))
      .sort((a, b) => a.time - b.time),
  }));
}

function precise(bench: Bench) {
  const positions = precisePositions();
  bench.atMost(
    'one orbit for ten days of SP3 positions, worst rms',
    Math.max(...BURN_FREE.map((name) => misfitM(positions.get(name)))),
    70,
    ' m',
  );
  const held = Object.entries(PRECISE).flatMap(([name, targets]) => {
    const folder = `precise/${name}`;
    const night = linkFolder(
      bench,
      sharedPath('data', folder),
      '--eop',
      sharedPath('data', 'reference', 'finals2000A.txt'),
    );
    reportNight(bench, folder, night, targets);
    const orbits = orbitsWithTruth(folder, night);
    if (name === 'belt') {
      const whole = BURN_FREE.filter((id) => {
        const own = orbits.filter(({ rows }) => rows.some(({ objectId }) => objectId === id));
        return own.length === 1 && own[0].orbit.manoeuvres === '';
      });
      bench.atLeast(
        `${folder}, burn-free satellites that are one object with no manoeuvre`,
        whole.length,
        BURN_FREE.length,
      );
    }
    return orbits
      .filter(({ rows }) => rows.length > 1)
      .map(({ orbit, rows }) => {
        const { aKm, e, iDeg } = toKeplerian(fromState(rows.at(-1).state));
        const holds = (value: number, name: string, unit: string) =>
          Number(orbit[`${name}_low${unit}`]) <= value && value <= Number(orbit[`${name}_high${unit}`]);
        return { a: holds(aKm, 'a', '_km'), e: holds(e, 'e', ''), i: holds(iDeg, 'i', '_deg') };
      });
  });
  for (const element of ['a', 'e', 'i'] as const) {
    const share = held.filter((each) => each[element]).length / held.length;
    bench.report({
      name: `precise orbits, 90% intervals of ${element} that hold the truth, of ${held.length}`,
      measured: share.toFixed(3),
      target: '0.83 to 0.96',
      met: share >= 0.83 && share <= 0.96,
    });
  }
}

function amateurs(bench: Bench) {
  const folder = sharedPath('data', 'real', 'seesat-2010');
  const seesat = linkFolder(bench, folder);
  reportNight(bench, 'seesat-2010', seesat, { precision: 0.97, recall: 0.92, cpuS: 40 });
  bench.report({ name: 'seesat-2010, wrong links at 0.99 or more', measured: String(seesat.wrongAt99) });
  const { cpuS } = bench.streaklink(
    ...[
      'orbit',
      join(folder, 'tracks.csv'),
      '--sites',
      join(folder, 'sites.csv'),
      '--tracks',
      'R003,R067,R109,R168',
    ],
    ...['--samples', '2000', '--out', join(bench.folder(), 'samples.csv')],
  );
  bench.atMost('seesat-2010, 2,000 samples of four tracks over 33 days', cpuS, 5, ' s');

  const eccentric = linkFolder(bench, sharedPath('data', 'real', 'seesat-eccentric'));
  reportNight(bench, 'seesat-eccentric', eccentric, { precision: 0.95 });
  const statuses = readRows(join(eccentric.out, 'objects.csv'));
  bench.atMost(
    'seesat-eccentric, tracks called clutter',
    statuses.filter(({ status }) => status === 'clutter').length,
    4,
  );
  const truth = sharedTruth('real/seesat-eccentric');
  const near = [...Map.groupBy(truth.keys(), (track) => truth[track].objectId).values()]
    .flatMap((own) => own.slice(1).map((b, i) => [own[i], b]))
    .filter(([a, b]) => truth[b].time - truth[a].time <= 4.5 * DAY_S);
  const found = near.filter(([a, b]) =>
    eccentric.links.some((link) => link.a === a && link.b === b && link.probability >= 0.5),
  );
  bench.atLeast(
    `seesat-eccentric, links found of the ${near.length} with gaps up to 4.5 days`,
    found.length,
    18,
  );
}

/** A point joins rightly if it is in the object that holds most of its own object's whole tracks. */
async function lonePoints(bench: Bench) {
  const random = new Random(1, 'lone points');
  const tracks = (await sharedTracks('simulated/three-nights/tracks.csv')).map((track) =>
    random.uniform() < 1 / 3 ? { ...track, observations: track.observations.slice(0, 1) } : track,
  );
  const folder = bench.folder();
  writeFileSync(join(folder, 'tracks.csv'), writeTracksCsv(tracks));
  writeFileSync(
    join(folder, 'truth.csv'),
    readFileSync(sharedPath('data', 'simulated', 'three-nights', 'truth.csv')),
  );
  const night = linkFolder(bench, folder);
  const name = 'three-nights with a third of its tracks cut to one point';
  reportNight(bench, name, night, {});
  const ownerOf = new Map(
    readRows(join(night.out, 'objects.csv')).map((row) => [row.track_id, row.object_id]),
  );
  const lone = new Set(tracks.filter(({ observations }) => observations.length === 1).map(({ id }) => id));
  const objects = Map.groupBy(sharedTruth('simulated/three-nights'), ({ objectId }) => objectId);
  const joined = [...objects].flatMap(([id, rows]) => {
    const whole = rows.filter(({ trackId }) => !lone.has(trackId));
    if (!id || !(whole.at(-1)?.time - whole[0]?.time > DAY_S / 2)) return [];
    const [[main]] = [...Map.groupBy(whole, ({ trackId }) => ownerOf.get(trackId))].sort(
      (a, b) => b[1].length - a[1].length,
    );
    return rows
      .filter(({ trackId }) => lone.has(trackId))
      .map(({ trackId }) => ownerOf.get(trackId) === main);
  });
  bench.atLeast(
    `${name}, right joins of the ${joined.length} whose object has whole tracks on two nights`,
    joined.filter(Boolean).length / joined.length,
    0.95,
  );
}

/** Of the true objects that were not found whole, those that the model prefers by odds of e or more are the search's misses. */
async function holes(bench: Bench) {
  const sets = [
    ...Object.keys(PRECISE).map((name) => `precise/${name}`),
    ...['seesat-2010', 'seesat-eccentric', 'gps-three-nights'].map((name) => `real/${name}`),
    ...['three-nights', 'crowded-night', 'kepler-night', 'colocated', 'faint-night'].map(
      (name) => `simulated/${name}`,
    ),
  ];
  for (const folder of sets) {
    const tracks = await sharedTracks(`${folder}/tracks.csv`);
    const objectOf = new Map(sharedTruth(folder).map(({ trackId, objectId }) => [trackId, objectId]));
    const dynamics = /kepler|colocated|faint/.test(folder) ? 'two-body' : 'perturbed';
    const eop = folder.startsWith('precise') ? sharedEarthOrientation() : undefined;
    const result = await linkTracks({
      tracks,
      eop,
      settings: { ...DEFAULT_LINK_SETTINGS, dynamics },
      pseudoPriors: false,
    });
    const missed = missedGroups(
      tracks,
      tracks.map(({ id }) => objectOf.get(id)),
      result,
    );
    bench.report({
      name: `${folder}, true groups that would have won had they been proposed`,
      measured: `${missed.filter(({ lnGain }) => lnGain > 1).length} of the ${missed.length} not found whole`,
    });
  }
}

async function againstReference(bench: Bench) {
  const names = Object.keys(FAMILIES);
  const links = [];
  for (const seed of SEEDS) {
    const mixed = names.filter((_, i) => (i + seed) % names.length < 3);
    for (const families of [...names.map((name) => [name, name]), mixed])
      links.push(...(await searchAgainstReference(families, seed)));
  }
  const worst = Math.max(...links.map(({ expected, found }) => Math.abs(expected - found)));
  bench.atMost(
    `${SEEDS.length * (names.length + 1)} small scenes, worst of ${links.length} links against the reference search`,
    worst,
    0.05,
  );
}

export default async function (bench: Bench) {
  await againstReference(bench);
  if (!hasShared) return bench.skip('real orbits', 'the reference data is not beside the checkout');
  precise(bench);
  amateurs(bench);
  await lonePoints(bench);
  await holes(bench);
}
