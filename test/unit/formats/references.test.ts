// Sites, pointings, Earth orientation, leap seconds and element sets.
import { describe, expect, it } from 'vitest';
import { BUILT_IN_LEAP_SECONDS, parseIso } from '../../../core/astro/time';
import { siteFromParallax } from '../../../core/formats/built-in-sites';
import { writeTleLines } from '../../../core/formats/elements/tle';
import {
  findSite,
  readEarthOrientation,
  readElementSets,
  readLeapSeconds,
  readSites,
  readVisits,
  writeSitesCsv,
  writeVisitsCsv,
  type ElementSet,
} from '../../../core/formats/index';
import { recogniseReference } from '../../../core/formats/references';
import { writeOmm } from '../../../core/formats/writers/orbit-messages';
import { CLEAN, file, read } from './fixtures';

describe('sites', () => {
  it('asks about a height that may have a thousands mark, and writes none that way', () => {
    const list = (height: string) => file(`site;lat_deg;lon_deg;height_m\nA;-30.2;-70.7;${height}\n`);
    for (const height of ['2,684', '2.684 m'])
      expect(() => readSites(list(height))).toThrow(/line 2: .*could be 2684 m or 2\.684 m/);
    const shore = readSites(list('2.6840'));
    expect(readSites(file(writeSitesCsv(shore)))[0].heightM).toBe(2.684);
  });

  it("turns the MPC's parallax constants for X05 into its stated position", () => {
    const site = siteFromParallax('X05', '', [289.25058, 0.864981, -0.500958]);
    expect(site).toMatchObject({
      latDeg: expect.closeTo(-30.2446, 4),
      lonDeg: -70.74942,
      heightM: expect.closeTo(2684, -1),
    });
  });

  it('reads each kind of list', () => {
    const obsCodes =
      '<pre>\nCode  Long.   cos      sin    Name\nA01 270.000001.000000+0.000000Equator\nA02                           Spacecraft\n</pre>';
    expect(readSites(file(obsCodes))).toEqual([
      { code: 'A01', name: 'Equator', scheme: 'mpc', latDeg: 0, lonDeg: -90, heightM: 0 },
    ]);
    expect(
      readSites(
        file('# No ID   Latitude Longitude   Elev   Observer\n0042 AB  -12.5000  130.2500     40.   Roof'),
      ),
    ).toEqual([{ code: '0042', name: 'Roof', scheme: 'cospar', latDeg: -12.5, lonDeg: 130.25, heightM: 40 }]);
    expect(readSites(file('Code;Longitude;Latitude;Altitude (km)\nHILL;70 30 00 W;30,25 S;2,5'))).toEqual([
      { code: 'HILL', latDeg: -30.25, lonDeg: -70.5, heightM: 2500 },
    ]);
    const own = [{ code: '=1', latDeg: -1, lonDeg: -2, heightM: 3 }];
    expect(readSites(file(writeSitesCsv(own)))).toEqual(own);
  });

  it.each([
    ['site,lat_deg,lon_deg,height_m\nA,120,30,0', /line 2: The latitude 120°/],
    ['site,lat_deg,lon_deg,height_m\nA,20,30,0\nA,21,30,0', /line 3.*listed twice/],
    ['site,lat_deg,lon_west,height_m\nA,20,30,0', /No column was recognised for longitude/],
  ])('refuses %s', (text, cause) => {
    expect(() => readSites(file(text))).toThrow(cause);
  });

  it('finds a code that a spreadsheet stripped of its zeros, and prefers the listed to the built-in', () => {
    const sites = ['0433', 'X05'].map((code) => ({ code, latDeg: 1, lonDeg: 2, heightM: 3 }));
    expect([findSite('433', sites)?.code, findSite('X05', sites)?.latDeg, findSite('x05')?.heightM]).toEqual([
      '0433',
      1,
      2684,
    ]);
  });
});

it('reads the pointings that it writes, and does not take them for measurements', async () => {
  const start = parseIso('2024-10-14T04:00:00Z');
  const visits = [
    { id: 'V1', start, end: start + 34, raDeg: 10.5, decDeg: -3.25, radiusDeg: 1.75, site: findSite('X05')! },
  ];
  const text = writeVisitsCsv(visits);
  expect(readVisits(file(text))).toEqual(visits);
  await expect(read(text)).rejects.toThrow('--visits');
  expect(await recogniseReference(file(text), {})).toEqual({ kind: 'visits', summary: '1 pointing' });
  expect(await recogniseReference(file(CLEAN), {})).toBeUndefined();
});

describe('Earth orientation', () => {
  const finals = [
    '241014 60597.00 I  0.221000 0.000020  0.390000 0.000020  I-0.0550000 0.0000100',
    '241015 60598.00 P  0.222000 0.000020 -0.391000 0.000020  P 0.0560000 0.0000100',
    '241016 60599.00',
  ].join('\n');

  it.each([
    finals,
    'VERSION 1.1\nBEGIN OBSERVED\n2024 10 14 60597  0.221  0.390 -0.055  0 0 0 0 0 37\nEND OBSERVED\nBEGIN PREDICTED\n2024 10 15 60598  0.222 -0.391  0.056  0 0 0 0 0 37',
    'DATE,MJD,X,Y,UT1-UTC,LOD,DX,DAT\n2024-10-14,60597,0.221,0.390,-0.055,0,0,37\n2024-10-15,60598,0.222,-0.391,0.056,0,0,37',
  ])('reads form %#', (text) => {
    expect(readEarthOrientation(file(text))).toEqual({
      mjd: [60597, 60598],
      xpArcsec: [0.221, 0.222],
      ypArcsec: [0.39, -0.391],
      ut1MinusUtcS: [-0.055, 0.056],
    });
  });

  it('refuses a line that is cut short', () => {
    expect(() => readEarthOrientation(file(finals.slice(0, 140)))).toThrow('line 2');
  });
});

it('reads leap seconds, applies a new one, and refuses a list that stops early', async () => {
  const leaps = [...BUILT_IN_LEAP_SECONDS, { mjd: 60310, taiMinusUtcS: 38 }];
  const iers = leaps.map(({ mjd, taiMinusUtcS }) => `    ${mjd}.0    1  1 2000       ${taiMinusUtcS}`);
  const ntp = leaps.map(({ mjd, taiMinusUtcS }) => `${(mjd - 15_020) * 86_400}\t${taiMinusUtcS}\t# a date`);
  for (const lines of [iers, ntp])
    expect(readLeapSeconds(file(`# List\n${lines.join('\n')}`))).toEqual(leaps);
  expect(() => readLeapSeconds(file(iers.slice(0, 20).join('\n')))).toThrow('does not run');
  const [before, after] = [await read(CLEAN), await read(CLEAN, {}, { leapSeconds: leaps })].map(
    ({ tracks }) => tracks[0].observations[0].time,
  );
  expect(after - before).toBeCloseTo(1, 6);
});

describe('element sets', () => {
  const set: ElementSet = {
    ...{
      knownId: '270365',
      name: 'SAT ONE',
      designator: '1999-001AB',
      epoch: parseIso('2024-10-14T06:00:00Z'),
    },
    ...{
      revolutionsPerDay: 1.00271234,
      e: 0.0001234,
      iDeg: 0.0321,
      nodeDeg: 80.5,
      perigeeDeg: 200.25,
      meanAnomalyDeg: 9.125,
      bstar: 0,
    },
  };
  const [first, second] = writeTleLines(set);
  const omm = writeOmm(
    { ...set, dynamics: 'two-body', created: new Date(0), remarks: [] },
    { set, spanDays: 1, rmsKm: 1, worstKm: 1 },
  );
  const fields = [...omm.matchAll(/^(\w+) = (.*)$/gm)].map(([, key, value]) => [key, value]);
  const setsOf = async (text: string) => (await readElementSets(file(text))).sets;

  it('writes the columns of a TLE', () => {
    expect([first, second]).toEqual([
      '1 T0365U 99001AB  24288.25000000  .00000000  00000-0  00000-0 0  9994',
      '2 T0365   0.0321  80.5000 0001234 200.2500   9.1250  1.00271234    01',
    ]);
  });

  it.each([
    ['three lines', `0 SAT ONE\r\n${first}\r\n${second}\r\n`],
    ['no checksums', `SAT ONE\n${first.slice(0, 68)}\n${second.slice(0, 68)}`],
    ['KVN', omm],
    [
      'XML',
      `<ndm><omm><data>${fields.map(([key, value]) => `<${key}>${value}</${key}>`).join('')}</data></omm></ndm>`,
    ],
    ['JSON', JSON.stringify([Object.fromEntries(fields)])],
    ['CSV', [0, 1].map((part) => fields.map((field) => field[part]).join()).join('\n')],
  ])('reads %s', async (_, text) => {
    expect(await setsOf(text)).toEqual([set]);
  });

  it('reads two lines with a blank designator and a drag term', async () => {
    const bare = { ...set, knownId: '634', name: '', designator: '', bstar: -0.00012345 };
    expect(await setsOf(writeTleLines(bare).join('\n'))).toEqual([bare]);
  });

  it.each([
    [`${first}\n${second.replace('80.5', '81.5')}`, /line 2: The checksum/],
    [`${first}\n${first}\n${second}`, /line 1.*no second line/],
    [`${first}\n${second.replace(/ +/g, ' ')}`, /line 2: The columns/],
    [`${first}\n${writeTleLines({ ...set, knownId: '5' })[1]}`, /not one number/],
    [omm.replace('= SGP4', '= SGP4-XP'), /no SGP4 element set/],
  ])('refuses fault %#', async (text, cause) => {
    await expect(setsOf(text)).rejects.toThrow(cause);
  });
});
