import { join } from 'node:path';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { DAY_S } from '../../../core/astro/constants';
import { DEFAULT_LINK_SETTINGS, linkTracks, reweigh } from '../../../core/inference';
import { Random } from '../../../core/inference/random';
import { threadPool } from '../../../core/parallel/threads';
import { DEFAULT_SURVEY, populationWithDebris } from '../../../core/survey/presets';
import { scoreLinks } from '../../../core/survey/score';
import { simulateSurvey } from '../../../core/survey/simulate';
import { burn, observe, orbitOverhead } from '../../support/mock-tracks';
import { sharedTracks, sharedTruth } from '../../support/reference-data';
import { hasShared } from '../../support/shared';

const settings = DEFAULT_LINK_SETTINGS;
const SLOW = { timeout: 180000 };
const groups = ({ objects }) => objects.map(({ tracks }) => tracks.join()).sort();

function survey({ cadence = {}, debris = 4000, ...rest } = {}) {
  const block = {
    revisitGapsMin: [40, 60, 90],
    revisit: 'belt',
    blockColumns: 4,
    blockRows: 4,
    blocksPerNight: 1,
  };
  return simulateSurvey({
    ...DEFAULT_SURVEY,
    population: populationWithDebris(debris),
    cadence: { ...DEFAULT_SURVEY.cadence, ...block, ...cadence },
    ...rest,
  });
}

function expectGood(truth, result, recall = 0.98) {
  const score = scoreLinks(truth, result);
  expect(score.all.truePairs).toBeGreaterThan(100);
  expect(score.all.precision).toBeGreaterThanOrEqual(0.99);
  expect(score.all.recall).toBeGreaterThanOrEqual(recall);
  expect(score.wrongAt99).toBe(0);
}

describe('a crowded night', SLOW, () => {
  const { tracks, truth } = survey({ debris: 20000, cadence: { blockColumns: 6 } });
  const checkpoints = [];
  const progress = [];
  let result;
  beforeAll(async () => {
    result = await linkTracks(
      { tracks, settings },
      {
        onCheckpoint: (state) => checkpoints.push(state),
        onProgress: ({ fraction }) => progress.push(fraction),
      },
    );
  }, SLOW.timeout);

  test('is linked, each track in one object', () => {
    expectGood(truth, result);
    expect(result.objects.flatMap((object) => object.tracks).sort((a, b) => a - b)).toEqual([
      ...tracks.keys(),
    ]);
    expect(result.tracks.filter(({ status, pseudoPrior }) => status === 'ok' && !pseudoPrior)).toEqual([]);
    expect(result.diagnostics).toMatchObject({ converged: true, capsHit: [] });
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  });

  test('counts the objects in orbit, not those seen', () => {
    const total = (key) => result.diagnostics.families.reduce((sum, family) => sum + family[key], 0);
    expect(total('seen')).toBeLessThan(1000);
    expect(total('count')).toBeGreaterThan(23180 / 2);
    expect(total('count')).toBeLessThan(23180 * 2);
  });

  test('finds no errors in clean data beyond those stated', () => {
    expect(result.model.siteErrors).toMatchObject([{ scale: 1, biasArcsec: 0, timingS: 0 }]);
  });

  test('comes out the same with two threads', async () => {
    expect(tracks.length).toBeGreaterThan(1000);
    const folder = mkdtempSync(join(tmpdir(), 'streaklink-'));
    const outfile = join(folder, 'worker.cjs');
    buildSync({ entryPoints: ['core/parallel/worker.ts'], bundle: true, platform: 'node', outfile });
    const pool = threadPool(outfile, 2);
    let shared = 0;
    const workers = { ...pool, call: (...args) => (shared++, pool.call(...args)) };
    try {
      expect(await linkTracks({ tracks, settings }, { workers })).toEqual(result);
      expect(shared).toBeGreaterThan(50);
    } finally {
      await pool.close();
      rmSync(folder, { recursive: true });
    }
  });

  test('comes out the same from a checkpoint', async () => {
    expect(await linkTracks({ tracks, settings }, { resume: checkpoints.slice(0, 3).at(-1) })).toEqual(
      result,
    );
  });

  test('stops when cancelled', async () => {
    const control = new AbortController();
    await expect(
      linkTracks({ tracks, settings }, { signal: control.signal, onProgress: () => control.abort() }),
    ).rejects.toThrow(/abort/);
  });
});

describe('real errors', SLOW, () => {
  const { tracks, truth } = survey();
  const spoiled = (spoil) => tracks.map((track) => ({ ...track, observations: spoil(track.observations) }));

  test('a clock error shared along each track is learned', async () => {
    const random = new Random(1);
    const late = spoiled((points) => {
      const errorS = 0.25 * random.normal();
      return points.map((point) => ({ ...point, time: point.time + errorS }));
    });
    const result = await linkTracks({ tracks: late, settings });
    expectGood(truth, result, 0.97);
    expect(result.model.siteErrors[0].timingS).toBeGreaterThan(0.12);
    expect(result.model.siteErrors[0].timingS).toBeLessThan(0.5);
  });

  test('understated errors are found out, except where the exact references need them as stated', async () => {
    const sure = spoiled((points) =>
      points.map((point) => ({ ...point, sigmaRaArcsec: 0.4, sigmaDecArcsec: 0.4 })),
    );
    const result = await linkTracks({ tracks: sure, settings });
    expectGood(truth, result);
    expect(Math.abs(result.model.siteErrors[0].scale - 2)).toBeLessThan(0.2);
    const flat = await linkTracks({
      tracks: sure.slice(0, 20),
      settings: { ...settings, dynamics: 'two-body', orbitPrior: 'flat' },
    });
    expect(flat.model.siteErrors).toBeUndefined();
  });
});

describe('across nights', SLOW, () => {
  test('night by night gives what all at once does, for less work', async () => {
    const { tracks, truth } = survey({ debris: 2000, cadence: { revisitGapsMin: [60, 1380, 60, 1380, 60] } });
    const whole = await linkTracks({ tracks, settings });
    expectGood(truth, whole, 0.97);
    let earlier;
    for (const nights of [0.5, 1.5, 2.5]) {
      earlier = await linkTracks({
        tracks: tracks.filter((_, i) => truth[i].time < truth[0].time + nights * DAY_S),
        settings,
        earlier,
      });
    }
    const recall = (result) => scoreLinks(truth, result).acrossNights.recall;
    expect(Math.abs(recall(earlier) - recall(whole))).toBeLessThan(0.01);
    expect(earlier.diagnostics.counters.predictions).toBeLessThan(
      0.7 * whole.diagnostics.counters.predictions,
    );
  });

  test('two satellites of one slot stay two objects when one of them manoeuvres', async () => {
    const looking = { random: new Random(2), dynamics: 'perturbed' };
    const night = (n) => [0, 2400, 9000, 20000].map((s) => s + n * DAY_S);
    const [kept, neighbour] = [
      orbitOverhead(),
      orbitOverhead({ eastDeg: 0.04, iDeg: 0.17, nodeDeg: 10, perigeeDeg: 120 }),
    ];
    const tracks = [
      ...observe(kept, [...night(0), ...night(1)], looking),
      ...observe(burn(kept, 1.6 * DAY_S, 0.15), [...night(2), ...night(3)], looking),
      ...observe(neighbour, [0, 1, 2, 3].flatMap(night), looking),
    ];
    const { objects } = await linkTracks({ tracks, settings });
    const found = objects
      .toSorted((a, b) => a.tracks[0] - b.tracks[0])
      .map(({ tracks: own, orbit }) => [own[0], own.at(-1), own.length, orbit.manoeuvres.length]);
    expect(found).toEqual([
      [0, 15, 16, 1],
      [16, 31, 16, 0],
    ]);
  });
});

describe('odd input', () => {
  const looking = { random: new Random(3) };
  const orbit = orbitOverhead({ aKm: 42500, e: 0.01, iDeg: 9 });
  const twoBody = { ...settings, dynamics: 'two-body' };

  test('no tracks give no objects', async () => {
    expect(await linkTracks({ tracks: [], settings })).toMatchObject({ objects: [], links: [] });
  });

  test('a link that rests on one visit in each of two nights comes with a warning', async () => {
    const tracks = observe(orbit, [0, DAY_S, DAY_S + 2400], { random: new Random(4) });
    const [two, three] = await Promise.all(
      [2, 3].map((count) => linkTracks({ tracks: tracks.slice(0, count), settings: twoBody })),
    );
    expect(groups(two)).toEqual(['0,1']);
    expect(two.diagnostics.warnings).toEqual([expect.stringMatching(/one visit in each of two nights: 1\./)]);
    expect(three.diagnostics.warnings).toEqual([]);
  });

  test('a lone point, a false track and an outlier are each kept and named', async () => {
    const [a, b, c] = observe(orbit, [0, 2400, 4800], { ...looking, offsetsS: [0, 10, 20, 30, 40, 50] });
    c.observations[2].decDeg += 40 / 3600;
    const [lone] = observe(orbitOverhead({ eastDeg: 30 }), [7000], { ...looking, offsetsS: [0] });
    const racing = {
      ...a,
      observations: a.observations.map((point, i) => ({
        ...point,
        time: point.time + 900,
        raDeg: 200 - 0.3 * i,
        decDeg: 0.0001 * i,
      })),
    };
    const result = await linkTracks({ tracks: [lone, c, racing, a, b], settings: twoBody });
    expect(result.tracks.map(({ status }) => status)).toEqual(['lone-point', 'ok', 'clutter', 'ok', 'ok']);
    expect(result.tracks[1].outliers).toEqual([2]);
    expect(groups(result)).toEqual(['0', '1,3,4', '2']);
  });

  test.each([
    ['two points half an hour apart', [0, 1800]],
    ['two bursts with a pause of half an hour', [0, 5, 10, 1790, 1795, 1800]],
  ])('tracks of %s are linked', async (_, offsetsS) => {
    for (const eastDeg of [-25, 0, 25]) {
      const tracks = observe(orbitOverhead({ eastDeg, iDeg: 6, aKm: 42400 }), [0, 4200, 10600], {
        ...looking,
        offsetsS,
      });
      const result = await linkTracks({ tracks, settings: twoBody });
      expect(groups(result)).toEqual(['0,1,2']);
      expect(result.tracks.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
    }
  });

  test('a lone point is out of its object for as long as the analyst says so', async () => {
    const tracks = [
      ...observe(orbit, [0, 1800, 7200], looking),
      ...observe(orbit, [9000], { ...looking, offsetsS: [0] }),
    ];
    const run = await linkTracks({ tracks, settings: twoBody });
    const decide = ({ hypotheses }, apart) =>
      reweigh({ tracks, hypotheses, model: run.model, seed: 1, constraints: { together: [], apart } });
    const rejected = decide(run, [[0, 3]]);
    expect(groups(rejected)).toEqual(['0,1,2', '3']);
    expect(groups(decide(rejected, []))).toEqual(['0,1,2,3']);
  });

  test('decisions that cannot hold are refused with the reason', async () => {
    const tracks = [
      ...observe(orbit, [0, 2400, 4800], looking),
      ...observe(orbitOverhead({ eastDeg: 30 }), [0, 1200], looking),
    ];
    const run = await linkTracks({ tracks, settings: twoBody });
    const decide = (together, apart = []) =>
      reweigh({
        tracks,
        hypotheses: run.hypotheses,
        known: run.objects,
        model: run.model,
        seed: 1,
        constraints: { together, apart },
      });
    expect(
      decide(
        [
          [0, 1],
          [1, 2],
        ],
        [[0, 2]],
      ),
    ).toMatchObject({ status: 'contradiction', tracks: [0, 2] });
    const constraints = {
      together: [
        [0, 1],
        [1, 2],
      ],
      apart: [[0, 2]],
    };
    await expect(linkTracks({ tracks, settings: twoBody, constraints })).rejects.toThrow(/was rejected/);
    expect(decide([[0, 3]]).reason).toMatch(/same time/);
    expect(decide([[0, 4]]).status).toBe('no-orbit');
    expect(
      groups(
        decide(
          [],
          [
            [0, 1],
            [1, 2],
          ],
        ),
      ),
    ).toEqual(['0,2', '1', '3,4']);
  });
});

describe.skipIf(!hasShared)('observations from real telescopes', SLOW, () => {
  test.each(['scudo', 'la-palma'])('%s is one object', async (name) => {
    const tracks = await sharedTracks(`real/${name}/tracks.csv`);
    const { objects, links } = await linkTracks({ tracks, settings: { ...settings, dynamics: 'two-body' } });
    expect(objects).toHaveLength(1);
    expect(Math.min(...links.map(({ probability }) => probability))).toBeGreaterThan(0.9);
    if (name === 'scudo') expect(Math.abs(objects[0].orbit.aKm.mean - 42180)).toBeLessThan(75);
  });

  test('two GPS satellites are two objects across three nights', async () => {
    const result = await linkTracks({
      tracks: await sharedTracks('real/gps-three-nights/tracks.csv'),
      settings,
    });
    expect(scoreLinks(sharedTruth('real/gps-three-nights'), result)).toMatchObject({
      objectsRecovered: 2,
      objectsFound: 2,
    });
  });
});
