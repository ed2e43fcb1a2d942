// Reading, joining and naming, through the built command line.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readElementSets } from '../../core/formats/index';
import { readRows } from '../support/reference-data';
import { hasShared, sharedPath } from '../support/shared';
import type { Bench } from './harness';
import { nameHeldSatellites } from './held-stations';

function trackKeys(path: string): string[] {
  const tracks = new Map<string, string>();
  for (const row of readRows(path))
    tracks.set(row.track_id, `${tracks.get(row.track_id) ?? ''}${row.time} ${Number(row.dec_deg)};`);
  return [...tracks.values()];
}

/** 250,000 tracks in a cap round the south pole, which never sets at X05. */
function writeMillionRows(path: string): void {
  writeFileSync(path, 'track_id,time,ra_deg,dec_deg,sigma_arcsec,site\n');
  for (let visit = 0; visit < 2500; visit++) {
    const startMs = Date.UTC(2025, 5, 1 + Math.floor(visit / 500), 2) + 39_000 * (visit % 500);
    const rows = Array.from({ length: 100 }, (_, at) =>
      [0, 15, 19, 34].map((afterS) => {
        const angles = [
          ((7.3 * visit + 0.0311 * at + 0.01 * afterS) % 360).toFixed(7),
          (-65 - 0.0337 * at).toFixed(7),
        ];
        return `T${100 * visit + at},${new Date(startMs + 1000 * afterS).toISOString()},${angles.join()},0.8,X05\n`;
      }),
    );
    appendFileSync(path, rows.flat().join(''));
  }
}

function millionRows(bench: Bench): void {
  const folder = bench.folder();
  const path = join(folder, 'million.csv');
  writeMillionRows(path);
  const script = ['--import', 'tsx', '--import', './build/raw-imports.mjs', 'test/bench/import-file.ts'];
  const imported = execFileSync(process.execPath, [...script, path, join(folder, 'million.streaklink')]);
  const usages = {
    converted: bench.streaklink('convert', path, '--out', join(folder, 'out.csv')),
    'imported into a catalogue': JSON.parse(imported.toString()),
  };
  for (const [how, { cpuS, peakMb }] of Object.entries(usages)) {
    bench.atMost(`a million rows ${how}: CPU`, cpuS, 30, ' s');
    bench.atMost(`a million rows ${how}: memory`, peakMb, 1000, ' MB');
  }
}

function crowdedNight(bench: Bench): void {
  const folder = bench.folder();
  const tracks = sharedPath('data/simulated/crowded-night/tracks.csv');
  writeFileSync(join(folder, 'bare.csv'), readFileSync(tracks, 'utf8').replace(/^[^,\n]*,/gm, ''));
  bench.streaklink('convert', join(folder, 'bare.csv'), '--out', join(folder, 'joined.csv'));
  const [wanted, joined] = [trackKeys(tracks), new Set(trackKeys(join(folder, 'joined.csv')))];
  bench.atLeast(
    'crowded-night without identifiers: tracks given back',
    wanted.filter((key) => joined.has(key)).length / wanted.length,
    0.995,
  );

  bench.streaklink(
    'link',
    tracks,
    '--known',
    sharedPath('data/simulated/aged-elements.tle'),
    '--out',
    folder,
  );
  const truth = new Map(
    readRows(sharedPath('data/simulated/crowded-night/truth.csv')).map((row) => [
      row.track_id,
      row.object_id,
    ]),
  );
  const rows = readRows(join(folder, 'objects.csv'));
  const named = rows.filter((row) => row.known_id);
  const catalogued = rows.filter((row) => /^\d/.test(truth.get(row.track_id) ?? ''));
  bench.atLeast(
    'crowded-night: names that are right',
    named.filter((row) => row.known_id === truth.get(row.track_id)).length / named.length,
    0.98,
  );
  bench.atLeast(
    'crowded-night: catalogued tracks named',
    catalogued.filter((row) => row.known_id).length / catalogued.length,
    0.95,
  );
}

function oneObject(bench: Bench, path: string, known: string, knownId: string): void {
  const folder = bench.folder();
  const beside = (name: string) => join(sharedPath('data', path), '..', name);
  bench.streaklink(
    'link',
    sharedPath('data', path),
    '--sites',
    beside('sites.csv'),
    '--known',
    beside(known),
    '--out',
    folder,
  );
  const rows = readRows(join(folder, 'objects.csv'));
  const [objects, names] = ['object_id', 'known_id'].map((column) => [
    ...new Set(rows.map((row) => row[column])),
  ]);
  bench.report({
    name: path,
    measured: `${rows.length} tracks in ${objects.length} object(s), named ${names.join()}`,
    target: `one object, named ${knownId}`,
    met: rows.length > 1 && objects.length === 1 && names.join() === knownId,
  });
}

async function heldStations(bench: Bench): Promise<void> {
  const path = sharedPath('data/reference/high-orbits-2025-09-01.tle');
  const { sets } = await readElementSets({ name: path, bytes: readFileSync(path) });
  const { seen, named, wrong, expectedWrong } = nameHeldSatellites(sets, 30);
  bench.report({
    name: 'station-kept satellites, elements 30 days old',
    measured: `${named} of ${seen} named, ${wrong} wrongly`,
    target: `about the ${expectedWrong.toFixed(1)} wrong that the probabilities promise`,
    met: named > 0 && wrong < expectedWrong + 3 * Math.sqrt(expectedWrong),
  });
}

export default async function formats(bench: Bench): Promise<void> {
  millionRows(bench);
  if (!hasShared) return bench.skip('joining and naming', 'no reference data');
  oneObject(bench, 'real/scudo/original.tdm', '38091.tle', '38091');
  oneObject(bench, 'formats/aeroB3_1.obs', 'aeroTLE_1.txt', '83005');
  crowdedNight(bench);
  await heldStations(bench);
}
