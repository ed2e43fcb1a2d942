// Other people's files, which lie beside the checkout.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { Track } from '../../../core/astro/records';
import { BUILT_IN_LEAP_SECONDS } from '../../../core/astro/time';
import {
  BUILT_IN_SITES,
  findSite,
  inspectTracks,
  readEarthOrientation,
  readElementSets,
  readLeapSeconds,
  readSites,
  readTracks,
  type ReadOptions,
} from '../../../core/formats/index';
import { identifyObjects } from '../../../core/identify/index';
import { hasShared, sharedPath } from '../../support/shared';

const source = (path: string) => ({ name: path, bytes: readFileSync(sharedPath('data', path)) });
const sitesBeside = (path: string) => ({
  sites: readSites(source(path.replace(/(refuse\/)?[^/]*$/, 'sites.csv'))),
});
const tracksOf = async (path: string, options?: ReadOptions) =>
  (await readTracks(source(path), options, sitesBeside(path))).tracks;
const inspect = (path: string) => inspectTracks(source(path), {}, sitesBeside(path));
const pointsOf = (tracks: Track[]) => tracks.flatMap(({ observations }) => observations);

function expectEveryPoint(expected: Track[], found: Track[], seconds: number, arcsec: number) {
  const points = pointsOf(found);
  const missing = pointsOf(expected).filter(
    (a) =>
      !points.some(
        (b) =>
          Math.abs(a.time - b.time) < seconds &&
          3600 * Math.hypot(a.raDeg - b.raDeg, a.decDeg - b.decDeg) < arcsec,
      ),
  );
  expect(missing).toEqual([]);
}

describe.skipIf(!hasShared)('the reference data', () => {
  it('gives the clean observations in every spelling', async () => {
    const clean = await tracksOf('spellings/clean.csv');
    const names = readdirSync(sharedPath('data/spellings')).filter(
      (name) => name.includes('.') && name !== 'sites.csv',
    );
    expect(names.length).toBeGreaterThan(9);
    for (const name of names) {
      const tracks = await tracksOf(`spellings/${name}`);
      expect(
        tracks.map(({ observations }) => observations.length),
        name,
      ).toEqual([4, 4]);
      expectEveryPoint(clean, tracks, name === 'mpc80.txt' ? 0.05 : 0.001, name.endsWith('.iod') ? 1 : 0.02);
    }
  });

  it.each([
    ['spellings/refuse/angle-field-too-wide.iod', /too wide/],
    ['spellings/refuse/below-horizon.csv', /below the horizon/],
    ['spellings/refuse/cut-short.tdm', /cut short/],
    ['spellings/refuse/radians-called-degrees.csv', /look like radians/],
    ['spellings/refuse/unknown-site.csv', /"Mount Nowhere" is unknown/],
    ['formats/tdm_e8.kvn', /"XSYE" is unsupported/],
    ['formats/TDMExampleAllKeywordsSequential.txt', /out of range/],
    ['formats/TDMExampleAllKeywordsSequential.xml', /out of range/],
  ])('refuses %s', async (path, cause) => {
    await expect(tracksOf(path)).rejects.toThrow(cause);
  });

  it.each([
    ['20200917_041957_001_03005A_UTA-ASTRIANet-02.tdm', 60, 1, []],
    ['aeroB3_1.obs', 78, 26, []],
    ['tdm_e16.kvn', 6, 2, ['sites']],
    ['tdm_e22.kvn', 3, 1, ['sites']],
    ['TDMExample6.xml', 4, 1, ['sites']],
    ['IOD_data_compliant.txt', 46, expect.any(Number), ['sites']],
  ])('understands %s', async (name, points, tracks, asked) => {
    const { understood, problems } = await inspect(`formats/${name}`);
    expect(understood).toMatchObject({ points, tracks });
    expect(problems.map(({ option }) => option)).toEqual(asked);
  });

  it('shows that aberration was removed', async () => {
    expect((await inspect('formats/tdm_e22.kvn')).understood.facts['Annual aberration']).toBe(
      'already removed',
    );
    expect((await inspect('formats/tdm_e16.kvn')).understood.comments[0]).toContain('aberration');
  });

  it('loads every reference file', async () => {
    const sites = readSites(source('reference/ObsCodes.html'));
    expect(sites.length).toBeGreaterThan(2500);
    for (const { code, latDeg, lonDeg } of BUILT_IN_SITES)
      expect(findSite(code, sites)).toMatchObject({ latDeg: expect.closeTo(latDeg, 4), lonDeg });
    const { tracks } = await readTracks(source('formats/2023MQ5.psv'), {}, { sites });
    expect([pointsOf(tracks).length, tracks[0].site.code]).toEqual([2, 'J95']);
    expect(readEarthOrientation(source('reference/finals2000A.txt')).mjd[0]).toBe(55_100);
    expect(readLeapSeconds(source('reference/Leap_Second.dat'))).toEqual(BUILT_IN_LEAP_SECONDS);
    expect((await readElementSets(source('reference/high-orbits-2025-09-01.tle'))).sets).toHaveLength(3253);
    expect((await readElementSets(source('formats/aeroTLE_1.txt'))).sets[0].knownId).toBe('83005');
  });

  it.each([
    ['la-palma/original.csv', { site: 'LAPALMA' }],
    ['seesat-2010/observations.iod', {}],
    ['scudo/original.tdm', {}],
  ])('yields every point of its conversion from %s', async (path, options) => {
    expectEveryPoint(
      await tracksOf(`real/${path.split('/')[0]}/tracks.csv`),
      await tracksOf(`real/${path}`, options),
      0.002,
      0.02,
    );
  });

  it('names the satellite of scudo', async () => {
    const tracks = await tracksOf('real/scudo/original.tdm');
    const { sets } = await readElementSets(source('real/scudo/38091.tle'));
    expect(tracks.length).toBeGreaterThan(2);
    expect(identifyObjects({ tracks, objects: [{ tracks: [...tracks.keys()] }], sets })[0]?.knownId).toBe(
      '38091',
    );
  });
});
