// Default settings across nights: mock nights, night by night, the orbits' coverage, and real GPS tracks.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inverse, Matrix } from 'ml-matrix';
import { DAY_S } from '../../core/astro/constants';
import { trajectory } from '../../core/astro/propagate';
import { writeTracksCsv } from '../../core/formats';
import { DEFAULT_LINK_SETTINGS, linkTracks, sampleAt, sampleOrbit } from '../../core/inference';
import { sum } from '../../core/inference/numeric';
import { writeTruthCsv } from '../../core/survey/simulator/truth-csv';
import { mockNights } from '../support/nights';
import { sharedEarthOrientation } from '../support/precise-orbits';
import { propagationErrorsM, sharedTracks, sharedTruth } from '../support/reference-data';
import { hasShared, sharedPath } from '../support/shared';
import type { Bench } from './harness';
import { linkFolder, reportNight, scoreFolder, type LinkedNight } from './linked-night';

const THREE_NIGHTS = 'simulated/three-nights';
const ARCHIVE_NIGHTS = 20;

async function nightByNight(bench: Bench, atOnce: LinkedNight) {
  const tracks = await sharedTracks(`${THREE_NIGHTS}/tracks.csv`);
  const began = tracks[0].observations[0].time;
  const nights = Map.groupBy(tracks, ({ observations }) =>
    Math.floor((observations[0].time - began) / DAY_S + 0.1),
  );
  const folder = bench.folder();
  const times = [...nights].map(([night, own]) => {
    const file = join(folder, `night-${night}.csv`);
    writeFileSync(file, writeTracksCsv(own));
    return bench.streaklink('link', file, '--catalog', join(folder, 'nights.streaklink'), '--out', folder)
      .cpuS;
  });
  const { acrossNights } = scoreFolder(sharedPath('data', THREE_NIGHTS), folder);
  for (const key of ['precision', 'recall'] as const) {
    bench.atLeast(
      `three-nights imported night by night, ${key} across nights`,
      acrossNights[key],
      +(atOnce.acrossNights[key] - 0.01).toFixed(4),
    );
  }
  bench.report({
    name: 'three-nights, CPU time of each night',
    measured: `${times.map((s) => s.toFixed(1)).join(', ')} s`,
  });
}

/** The region is the ellipsoid of the samples' covariance that holds 90% of them, at the last track's start. */
async function coverage(bench: Bench) {
  const [tracks, truth] = [await sharedTracks(`${THREE_NIGHTS}/tracks.csv`), sharedTruth(THREE_NIGHTS)];
  const { objects, model } = await linkTracks({ tracks, settings: DEFAULT_LINK_SETTINGS });
  const models = {
    'by default': model,
    'with --eop': { ...model, eop: sharedEarthOrientation() },
  };
  for (const [label, used] of Object.entries(models)) {
    const inside = objects.map(({ tracks: own, orbit }, seed) => {
      const posterior =
        orbit &&
        sampleOrbit(
          own.map((t) => tracks[t]),
          used,
          { samples: 200, seed, near: orbit.best },
        );
      if (posterior?.status !== 'ok') return false;
      const { time, state } = truth[own.at(-1)];
      const places = new Matrix(
        Array.from(
          { length: 200 },
          (_, i) => trajectory(sampleAt(posterior.samples, i), 'two-body')(time).positionKm,
        ),
      );
      const centre = places.mean('column');
      const offsets = places.clone().subRowVector(centre);
      const precision = inverse(offsets.transpose().mmul(offsets), true);
      const distance = (place: number[]) => {
        const row = Matrix.rowVector(place).subRowVector(centre);
        return row.mmul(precision).mmul(row.transpose()).get(0, 0);
      };
      return places.to2DArray().filter((place) => distance(place) < distance(state.positionKm)).length < 180;
    });
    const share = inside.filter(Boolean).length / inside.length;
    const measured = `${(100 * share).toFixed(1)}% of ${inside.length} objects`;
    bench.report({
      name: `three-nights, true position in the 90% region, ${label}`,
      measured,
      target: '85–95%',
      met: share >= 0.85 && share <= 0.95,
    });
  }
}

/** The cost of a night once the archive has grown, and the links against those of all the tracks at once. */
function growingArchive(bench: Bench) {
  const survey = mockNights(ARCHIVE_NIGHTS, 0.05);
  const { nights, truth } = survey;
  const folder = bench.folder();
  const catalog = ['--catalog', join(folder, 'archive.streaklink')];
  writeFileSync(join(folder, 'truth.csv'), writeTruthCsv(survey));
  const timesS = nights.map((tracks, night) => {
    const file = join(folder, `night-${night}.csv`);
    writeFileSync(file, writeTracksCsv(tracks));
    return bench.streaklink('link', file, ...catalog).cpuS;
  });
  const name = `${ARCHIVE_NIGHTS} mock nights of ${truth.length} tracks added one by one`;
  bench.report({
    name: `${name}, CPU time of each`,
    measured: `${timesS.map((s) => s.toFixed(1)).join(', ')} s`,
  });
  bench.atMost(
    `${name}, the last four over nights 7 to 10`,
    sum(timesS.slice(-4)) / sum(timesS.slice(6, 10)),
    1.3,
  );
  const [thinned, whole] = [[], ['--fresh']].map((options) => {
    const { cpuS } = bench.streaklink('link', ...catalog, '--out', folder, ...options);
    return { cpuS, ...scoreFolder(folder, folder).all };
  });
  for (const key of ['precision', 'recall'] as const) {
    bench.report({
      name: `${name}, ${key}`,
      measured: `${thinned[key].toFixed(4)}; all at once ${whole[key].toFixed(4)}, in ${whole.cpuS.toFixed(1)} s`,
      target: 'within 0.01',
      met: thinned[key] >= whole[key] - 0.01,
    });
  }
}

export default async function (bench: Bench) {
  growingArchive(bench);
  if (!hasShared) return bench.skip('many nights', 'the reference data is not beside the checkout');
  const link = (folder: string) => linkFolder(bench, sharedPath('data', folder));
  const errors = propagationErrorsM();
  bench.atMost(
    `propagator, worst of ${errors.length} objects after two days`,
    Math.max(...errors),
    200,
    ' m',
  );
  const nights = link(THREE_NIGHTS);
  reportNight(
    bench,
    'three-nights, across nights',
    nights,
    { precision: 0.99, recall: 0.95, cpuS: 180 },
    nights.acrossNights,
  );
  await nightByNight(bench, nights);
  await coverage(bench);
  const { objects, objectsRecovered } = link('real/gps-three-nights');
  bench.report({
    name: 'gps-three-nights',
    measured: `${objects} objects, ${objectsRecovered} right`,
    target: '2',
    met: objects === 2 && objectsRecovered === 2,
  });
}
