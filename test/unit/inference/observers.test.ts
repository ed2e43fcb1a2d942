// What observers really have: lone points, tracks that span nights, errors of time, and favourite targets.
import { describe, expect, test } from 'vitest';
import { DAY_S, DEG } from '../../../core/astro/constants';
import {
  compareTracks,
  DEFAULT_LINK_SETTINGS,
  linkTracks,
  reweigh,
  sampleOrbit,
} from '../../../core/inference';
import { GroupFitter } from '../../../core/inference/orbit/fitting/group-fit';
import { sampleGroup } from '../../../core/inference/orbit/sampling/importance';
import { errorEllipses } from '../../../core/inference/orbit/track/error-ellipses';
import { prepareTrack } from '../../../core/inference/orbit/track/prepare';
import { weighGroup } from '../../../core/inference/orbit/weigh';
import { priorOf } from '../../../core/inference/prior/prior';
import { Rules } from '../../../core/inference/product-space/admission';
import { Random } from '../../../core/inference/random';
import { EVENING, observe, orbitOverhead, SITE } from '../../support/mock-tracks';
import { sharedTracks } from '../../support/reference-data';
import { hasShared } from '../../support/shared';

const SLOW = { timeout: 120000 };
const MODEL = { dynamics: 'perturbed', orbitPrior: 'population' };
const link = (tracks, more = {}) =>
  linkTracks({ tracks, settings: DEFAULT_LINK_SETTINGS, pseudoPriors: false, ...more });
const groups = ({ objects }) => objects.map(({ tracks }) => tracks.join()).sort();
const looking = (seed, more = {}) => ({
  random: new Random(seed, 'observers'),
  dynamics: 'perturbed',
  ...more,
});
const joined = (tracks) => ({
  ...tracks[0],
  observations: tracks.flatMap(({ observations }) => observations),
});
const drifter = orbitOverhead({ aKm: 42300, e: 0.002, iDeg: 11, nodeDeg: 30 });
const atPerigee = (shape, pastDeg) =>
  orbitOverhead({
    ...shape,
    perigeeDeg: orbitOverhead().elements.lambdaRad / DEG - pastDeg - (shape.nodeDeg ?? 0),
  });

describe('a lone point', SLOW, () => {
  const whole = observe(drifter, [0, 2400, DAY_S, DAY_S + 2400], looking(1));

  test('joins the object that predicts it, and no other', async () => {
    const [own] = observe(drifter, [2 * DAY_S], looking(2, { offsetsS: [0] }));
    const [other] = observe(orbitOverhead({ eastDeg: 20 }), [DAY_S + 900], looking(3, { offsetsS: [0] }));
    const result = await link([...whole, own, other]);
    expect(groups(result)).toEqual(['0,1,2,3,4', '5']);
    expect(result.links.find(({ a, b }) => a === 3 && b === 4).probability).toBeGreaterThan(0.99);
    expect(result.diagnostics.warnings).toEqual(['1 track is a lone point that joins no object']);
    expect(compareTracks([whole[3], own], MODEL, { seed: 1 }).lnBayesFactor).toBeGreaterThan(3);
  });

  test('shares its object with a twin in its exposure', async () => {
    const twins = [4, 5].flatMap((seed) => observe(drifter, [2 * DAY_S], looking(seed, { offsetsS: [0] })));
    const { links } = await link([...whole, ...twins]);
    const shares = links.filter(({ a }) => a === 3).map(({ probability }) => probability);
    expect(shares[0] + shares[1]).toBeCloseTo(1, 2);
    expect(Math.min(...shares)).toBeGreaterThan(0.2);
  });
});

describe('a track that spans nights', SLOW, () => {
  const startsS = [0, DAY_S + 7000, 2 * DAY_S + 16000];

  test('and fits no orbit is clutter, which stands in the way of no decision', async () => {
    const stranger = orbitOverhead({ eastDeg: -20, iDeg: 30 });
    const muddle = joined([
      ...observe(orbitOverhead(), [0], looking(30)),
      ...observe(stranger, [4000], looking(31)),
    ]);
    const tracks = [muddle, ...observe(drifter, [100, 2500, DAY_S], looking(32))];
    const { hypotheses, model, tracks: results } = await link(tracks);
    expect(results[0].status).toBe('clutter');
    const after = reweigh({
      tracks,
      hypotheses,
      model,
      seed: 1,
      constraints: { together: [], apart: [[1, 2]] },
    });
    expect(after.status).toBe('ok');
    expect(after.links.filter(({ a, b }) => a === 1 && b === 2)).toEqual([]);
  });

  test('shares no exposure with a track between its passes, for the paper’s chain either', () => {
    const long = joined(observe(drifter, startsS, looking(33)));
    const allows = (startS) =>
      new Rules([long, ...observe(drifter, [startS], looking(34))], { together: [], apart: [] }).allows(0b11);
    expect([allows(DAY_S), allows(startsS[1] + 5)]).toEqual([true, false]);
  });

  test.each([
    ['whole passes', [0, 15, 19, 34]],
    ['one point a night', [0]],
  ])('of %s has the orbit that those give as separate tracks', (_, offsetsS) => {
    const passes = observe(drifter, startsS, looking(6, { offsetsS }));
    const [one, many] = [[joined(passes)], passes].map((tracks) =>
      sampleOrbit(tracks, MODEL, { samples: 300, seed: 1 }),
    );
    expect(one.summary).toEqual(many.summary);
    expect(Math.abs(one.summary.aKm.mean - 42300)).toBeLessThan(3 * one.summary.aKm.sd + 2);
    expect(one.summary.aKm.sd).toBeLessThan(30);
  });

  test('is linked with a track between its passes, and can be parted from it again', async () => {
    const tracks = [
      joined(observe(drifter, startsS, looking(7))),
      ...observe(drifter, [DAY_S], looking(8)),
      ...observe(orbitOverhead({ eastDeg: 10 }), [500], looking(9)),
    ];
    const run = await link(tracks);
    expect(groups(run)).toEqual(['0,1', '2']);
    expect(run.links).toMatchObject([
      { a: 0, b: 1, probability: expect.closeTo(1, 3), adjacentProbability: expect.closeTo(1, 3) },
    ]);
    expect(run.hypotheses.map(({ tracks: own }) => own)).toEqual([[0, 1]]);
    const constraints = { together: [], apart: [[0, 1]] };
    const parted = reweigh({ tracks, hypotheses: run.hypotheses, model: run.model, seed: 1, constraints });
    expect(groups(parted)).toEqual(['0', '1', '2']);
    expect(parted.objects.find(({ tracks: own }) => own[0] === 0).orbit.aKm.sd).toBeLessThan(30);
    const more = observe(drifter, [3 * DAY_S], looking(10));
    expect(groups(await link([...tracks, ...more], { earlier: run }))).toEqual(['0,1,3', '2']);
  });

  test('of two objects is clutter, and spoils nothing else', async () => {
    const far = observe(orbitOverhead({ eastDeg: 40, iDeg: 40 }), [4000], looking(11));
    const tracks = [
      joined([...observe(drifter, [0], looking(12)), ...far]),
      ...observe(orbitOverhead({ eastDeg: -20 }), [0, 2400], looking(13)),
    ];
    const result = await link(tracks);
    expect(groups(result)).toEqual(['0', '1,2']);
    expect(result.tracks.map(({ status }) => status)).toEqual(['clutter', 'ok', 'ok']);
  });
});

describe('errors of time', SLOW, () => {
  const mistimed = (tracks, sdS, random, stated) =>
    tracks.map((track) => ({
      ...track,
      observations: track.observations.map((point) => ({
        ...point,
        time: point.time + sdS * random.normal(),
        ...(stated && { sigmaTimeS: sdS }),
      })),
    }));

  test('lengthen the error ellipse along the path', () => {
    const point = (time) => ({
      time,
      raDeg: time / 600,
      decDeg: time / 450,
      sigmaRaArcsec: 1,
      sigmaDecArcsec: 1,
      sigmaTimeS: 0.5,
    });
    const [{ first, firstRad, secondRad }] = errorEllipses([point(0), point(10)]);
    expect([firstRad, secondRad].map((rad) => (3600 * rad) / DEG)).toEqual([
      expect.closeTo(Math.hypot(1, 5), 4),
      expect.closeTo(1, 6),
    ]);
    expect(first.map(Math.abs)).toEqual([0, 0.6, 0.8].map((part) => expect.closeTo(part, 4)));
  });

  test('are used where they are stated', async () => {
    const tracks = observe(drifter, [0, 2400, 9000, DAY_S, DAY_S + 2400], looking(14, { offsetsS: [0, 30] }));
    const [stated, unstated] = [true, false].map((told) => mistimed(tracks, 1, new Random(15), told));
    expect(groups(await link(stated))).toEqual(['0,1,2,3,4']);
    expect(sampleOrbit(unstated, MODEL, { samples: 10, seed: 1 }).status).toBe('no-orbit');
  });

  test('are learned from fast tracks where they are not', async () => {
    const random = new Random(16);
    const tracks = Array.from({ length: 12 }, (_, i) => {
      const orbit = atPerigee(
        { aKm: 26560, e: 0.7, iDeg: 63, nodeDeg: orbitOverhead().elements.lambdaRad / DEG + 20 },
        15 + i,
      );
      return observe(orbit, [600 * i], looking(i, { sigmaArcsec: 3, offsetsS: [0, 60, 120, 180, 240] }))[0];
    });
    const result = await link(mistimed(tracks, 0.6, random, false));
    expect(result.model.siteErrors[0].jitterS).toBeGreaterThan(0.3);
    expect(result.model.siteErrors[0].jitterS).toBeLessThan(1.1);
    expect(result.tracks.filter(({ status }) => status !== 'ok')).toEqual([]);
  });
});

test.each([
  ['Molniya', { aKm: 26560, e: 0.72, iDeg: 63.4, nodeDeg: orbitOverhead().elements.lambdaRad / DEG + 20 }],
  ['transfer', { aKm: 24400, e: 0.72, iDeg: 27, nodeDeg: orbitOverhead().elements.lambdaRad / DEG + 60 }],
])('a track that curves round a %s orbit’s perigee is not clutter', SLOW, async (_, shape) => {
  for (const pastDeg of [-10, 4, 12]) {
    const tracks = observe(
      atPerigee(shape, pastDeg),
      [0],
      looking(17, { sigmaArcsec: 20, offsetsS: [0, 60, 130, 200, 300] }),
    );
    expect((await link(tracks, { model: {} })).tracks[0].status).toBe('ok');
  }
});

describe('returns', SLOW, () => {
  test('a site that returns to its targets gets better odds, and a survey beside it does not', async () => {
    const random = new Random(18);
    const anyOrbit = (eastDeg) =>
      orbitOverhead({
        eastDeg,
        aKm: 42200 + 30 * random.normal(),
        e: 0.001,
        iDeg: 10 + 3 * random.uniform(),
        nodeDeg: 40 * random.uniform(),
      });
    const amateur = { ...SITE, code: 'HOME' };
    const targeted = Array.from({ length: 12 }, (_, i) =>
      observe(
        anyOrbit(6 * i - 35),
        [0, 1, 2, 4].map((day) => day * DAY_S + 300 * i + 2000 * day),
        looking(i),
      ),
    ).flat();
    const surveyed = [0, 1, 2].flatMap((day) =>
      Array.from({ length: 60 }, (_, i) =>
        observe(
          anyOrbit(80 * random.uniform() - 40),
          [0, 2000].map((s) => s + day * DAY_S + 9000 + 60 * (i % 12)),
          looking(100 * day + i),
        ),
      ).flat(),
    );
    const { model } = await link([...targeted.map((track) => ({ ...track, site: amateur })), ...surveyed]);
    const returnsOf = (code) => model.siteErrors.find(({ site }) => site === code).returns ?? 1;
    expect(returnsOf('HOME')).toBeGreaterThan(3);
    expect(returnsOf(SITE.code)).toBe(1);
  });

  const keptAt = (eastDeg, day, random) => {
    const orbit = orbitOverhead({
      eastDeg,
      aKm: 42165 + 0.5 * random.normal(),
      e: 3e-4 * random.uniform(),
      perigeeDeg: 360 * random.uniform(),
      iDeg: 0.14 + 0.03 * random.normal(),
      nodeDeg: 90 + 15 * random.normal(),
    });
    return { ...orbit, epoch: orbit.epoch + day * 86164.09 };
  };

  test.each([21, 22, 23])(
    'within a night say nothing of the next, nor of how many are in orbit (seed %i)',
    async (seed) => {
      const random = new Random(seed, 'once each');
      const tracks = Array.from({ length: 48 }, (_, i) => {
        const day = i % 6;
        const startsS = [0, 2000].map((s) => s + day * DAY_S + 15 * i);
        return observe(keptAt(100 * random.uniform() - 50, day, random), startsS, looking(100 * seed + i));
      }).flat();
      const { links, model, diagnostics } = await link(tracks);
      const [{ revisits, returns }] = model.siteErrors;
      expect(revisits).toBeGreaterThan(100);
      expect(returns).toBeLessThan(revisits / 10);
      expect(diagnostics.families.find(({ family }) => family === 'station-kept').count).toBeGreaterThan(400);
      expect(links.filter(({ a, b, probability }) => a >> 1 !== b >> 1 && probability > 0.95)).toEqual([]);
    },
  );

  test.each([0.05, 0.2, 0.5])('to a slot do not join a neighbour %d° away', async (apartDeg) => {
    const random = new Random(24, 'slot');
    const nights = (days) => days.flatMap((day) => [0, 2200, 14000].map((s) => day * DAY_S + s));
    const { objects } = await link([
      ...observe(keptAt(0, 0, random), nights([0, 1, 2]), looking(25)),
      ...observe(keptAt(apartDeg, 3, random), nights([3, 4, 5]), looking(26)),
    ]);
    expect(objects.map(({ tracks }) => tracks.length)).toEqual([9, 9]);
  });
});

describe('the bound on work', SLOW, () => {
  test('stops a sampler, which says so', () => {
    const tracks = observe(
      drifter,
      [0, 10, 20, 30].map((days) => days * DAY_S),
      looking(19),
    ).map((track) => prepareTrack(track, MODEL, 1));
    const fitter = new GroupFitter(priorOf(MODEL, EVENING), 'perturbed');
    const record = weighGroup(tracks, [], fitter);
    const [bounded, free] = [1e5, Infinity].map((mostWork) => {
      const before = fitter.likelihood.work;
      const effort = { effective: 2000, mostDraws: 1e5, mostWork, exactForces: true };
      return {
        ...sampleGroup({ tracks, record, effort }, fitter, new Random(1)),
        work: fitter.likelihood.work - before,
      };
    });
    expect([bounded.limited, free.limited]).toEqual([true, false]);
    expect(bounded.work).toBeLessThan(1.3e5);
    expect(Math.abs(bounded.lnWeight - free.lnWeight)).toBeLessThan(4 * bounded.lnWeightError + 0.05);
  });
});

describe.skipIf(!hasShared)('the reference files', SLOW, () => {
  test.each(['one-id-three-nights', 'one-point-a-night'])('%s is a geostationary satellite', async (name) => {
    const { aKm, e } = sampleOrbit(await sharedTracks(`troubles/${name}.csv`), MODEL, {
      samples: 500,
      seed: 1,
    }).summary;
    expect(Math.abs(aKm.mean - 42165)).toBeLessThan(2);
    expect(aKm.sd).toBeLessThan(2);
    expect(Math.abs(e.mean - 0.00014)).toBeLessThan(2 * e.sd);
  });

  test('two GLONASS tracks a day apart are linked', async () => {
    const tracks = await sharedTracks('hard/glonass.csv');
    const { links } = await link(tracks);
    expect(
      links.find(({ a, b }) => tracks[a].id === 'T0000' && tracks[b].id === 'T0008').probability,
    ).toBeGreaterThan(0.99);
  });
});
