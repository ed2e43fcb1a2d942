// Sites, pointings and element sets get the tolerance that tracks do.
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import { parseIso } from '../../../core/astro/time';
import { writeTleLines } from '../../../core/formats/elements/tle';
import {
  readEarthOrientation,
  readElementSets,
  readSiteList,
  readSites,
  readVisitList,
  readVisits,
  type ListOptions,
} from '../../../core/formats/index';
import { recogniseReference } from '../../../core/formats/references';
import { writeVoTable } from '../../../core/formats/writers/votable';
import { CLEAN, file, iso, mjd, MPC, POINTS, read } from './fixtures';

const grid = (csv: string) =>
  csv
    .trim()
    .split('\n')
    .map((row) => row.split(','));
const CONTAINERS: Record<string, (csv: string) => string | Uint8Array> = {
  Parquet(csv) {
    const [header, ...rows] = grid(csv);
    return new Uint8Array(
      parquetWriteBuffer({
        columnData: header.map((name, at) => ({ name, data: rows.map((row) => row[at]) })),
      }),
    );
  },
  VOTable: (csv) => writeVoTable('list', grid(csv)[0], grid(csv).slice(1)),
  'a titled sheet with a footer': (csv) => `Our list;;\n\n${csv.replaceAll(',', ';')}\nEnd of the list\n`,
};

describe('sites', () => {
  const LIST = 'site,lat_deg,lon_deg,height_m\nHILL,-30.25,-70.5,2500\n';
  const HILL = {
    code: 'HILL',
    latDeg: expect.closeTo(-30.25, 6),
    lonDeg: expect.closeTo(-70.5, 6),
    heightM: expect.closeTo(2500, 0),
  };

  it.each(Object.keys(CONTAINERS))('read from %s', async (name) => {
    expect((await readSiteList(file(CONTAINERS[name](LIST)))).items).toEqual([HILL]);
  });

  it.each([
    'site,lat,lon,elevation\n,rad,rad,ft\nHILL,-0.52796210,-1.23045712,8202',
    'id,code,lat,lon,height,altitude_km\n1,HILL,-30.25,-70.5,2500,2.5',
  ])('read with the units and columns of %s', (text) => {
    expect(readSites(file(text))).toEqual([HILL]);
  });

  it.each(['No   ID  Latitude Longitude   Elev    Observer\n', 'Stations of our group\n', ''])(
    'read from sattools under "%s"',
    (header) => {
      const [site] = readSites(file(`${header}  0042 AB  -30.25  -70.5  2500  Roof\n`));
      expect(site).toEqual({ ...HILL, code: '0042', name: 'Roof', scheme: 'cospar' });
    },
  );

  it.each([
    [`# longitude: west positive\n${LIST}`, /to the west/],
    ['site,lat,lon,height,elevation\nA,1,2,30,2500', /line 2: .*both give the height, and disagree/],
    [`${LIST}DALE,91,0,0`, /line 3: The latitude/],
  ])('are refused for %s', (text, cause) => {
    expect(() => readSites(file(text))).toThrow(cause);
  });

  it('lose a bad line, and both of two rival lines, only when told to', async () => {
    const { items, problems } = await readSiteList(file(`${LIST}A,91,0,0\nB,1,2,3\nB,2,2,3`), {
      skipBadLines: true,
    });
    expect([items, problems.map(({ line }) => line)]).toEqual([[HILL], [3, 5]]);
  });

  it('with coarse parallax constants stay on the ground, and widen the errors with a warning', async () => {
    const sitesOf = (constants: string) => readSites(file(`Z99 ${constants}Made up`));
    const [coarse, fine] = ['289.25   0.864   -0.500   ', '289.250580.864981-0.500958'].map(sitesOf);
    expect([coarse[0].heightM, fine[0].uncertaintyM]).toEqual([0, undefined]);
    // The two places are 2.8 km apart, which is 16″ at geosynchronous height.
    const { tracks, warnings } = await read(MPC.replaceAll('X05', 'Z99'), {}, { sites: coarse });
    expect(tracks[0].observations[0].sigmaDecArcsec).toBeGreaterThan(16);
    expect(tracks[0].observations[0].sigmaDecArcsec).toBeLessThan(50);
    expect(warnings.join()).toMatch(/"Z99" is listed with too few digits/);
    expect((await read(MPC.replaceAll('X05', 'Z99'), {}, { sites: fine })).warnings).toEqual([]);
  });
});

describe('pointings', () => {
  const { ms } = POINTS[0];
  const PLAIN = `visit_id,start,end,ra_deg,dec_deg,radius_deg,site\n7,${iso(ms)},${iso(ms + 30_000)},30,-3.25,1.75,X05\n`;
  const RUBIN = `visit,ra,dec,band,expMidptMJD,obsStartMJD,expTime\n7,30,-3.25,r,${mjd(ms + 52_000)},${mjd(ms + 37_000)},30\n`;
  const start = parseIso(iso(ms));
  const VISIT = {
    ...{ id: '7', start: expect.closeTo(start, 3), end: expect.closeTo(start + 30, 3) },
    ...{
      raDeg: expect.closeTo(30, 6),
      decDeg: -3.25,
      radiusDeg: expect.closeTo(1.75, 6),
      site: { code: 'X05' },
    },
  };

  it.each<[string, string | Uint8Array, ListOptions?]>([
    ...Object.entries(CONTAINERS).map(([name, wrap]): [string, string | Uint8Array] => [name, wrap(PLAIN)]),
    ["Rubin's Visit table", RUBIN],
    [
      'sexagesimal and arcminutes',
      `Visit,Start (UTC),Exposure (s),RA,Dec,Radius (arcmin),Site\n7,14 Oct 2024 04:10:00,30,02:00:00,-03:15:00,105,X05`,
    ],
    [
      'a scheduler, once its scale is told',
      `observationId,fieldRA,fieldDec,observationStartMJD,visitExposureTime\n7,30,-3.25,${mjd(ms + 37_000)},30`,
      { timeScale: 'tai', site: 'X05' },
    ],
    [
      'the plain form, whatever the options say of the tracks',
      PLAIN,
      { timeScale: 'tai', angleUnit: 'rad', sheet: 'Tracks' },
    ],
  ])('read from %s', async (_, content, options) => {
    expect((await readVisitList(file(content), options)).items).toMatchObject([VISIT]);
  });

  it('need a radius anywhere but at Rubin', () => {
    const text = file(PLAIN.replace(/,(radius_deg|1\.75)/g, '').replace('X05', 'W84'));
    expect(() => readVisits(text)).toThrow('--field-radius');
    expect(readVisits(text, { fieldRadiusDeg: 1.1 })[0].radiusDeg).toBe(1.1);
  });

  it('are asked about in radians, and warned of below the horizon', async () => {
    expect(() =>
      readVisits(file(PLAIN.replace('ra_deg,dec_deg', 'ra,dec').replace('30,-3.25', '0.52,-0.057'))),
    ).toThrow('could be radians');
    expect((await readVisitList(file(PLAIN.replace(',30,', ',210,')))).notes.join()).toContain(
      'Below the horizon: 1 of 1',
    );
  });

  it('lose a bad line only when told to', async () => {
    const text = file(`${PLAIN}8,soon,later,30,0,1.75,X05`);
    await expect(readVisitList(text)).rejects.toThrow('line 3');
    expect(await readVisitList(text, { skipBadLines: true })).toMatchObject({
      items: [VISIT],
      problems: [{ line: 3 }],
    });
  });

  it('are told from measurements', async () => {
    await expect(read(RUBIN)).rejects.toThrow('--visits');
    expect((await recogniseReference(file(RUBIN), {}))?.kind).toBe('visits');
    expect(await recogniseReference(file(PLAIN.replace('radius_deg', 'mag')), {})).toBeUndefined();
  });
});

describe('element sets', () => {
  const elements = {
    revolutionsPerDay: 1.0027,
    e: 0.0003,
    iDeg: 2.1,
    nodeDeg: 80,
    perigeeDeg: 120,
    meanAnomalyDeg: 34,
    bstar: 0,
  };
  const sets = ['41001', '41002', '41003'].map((knownId) => ({
    knownId,
    name: '',
    designator: '',
    epoch: parseIso('2024-10-14T06:00:00Z'),
    ...elements,
  }));
  const lines = sets.flatMap(writeTleLines);
  const OMM = `NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY\n${sets.map(({ knownId }) => `${knownId},2024-10-14T06:00:00,1.0027,0.0003,2.1,80,120,34`).join('\n')}`;

  it.each<[string, string | Uint8Array]>([
    ['indented lines', lines.map((line) => `   ${line}`).join('\n')],
    ['a web page', `<html><pre>\n${lines.join('\n').replaceAll(' ', '&nbsp;')}</pre></html>`],
    ...Object.entries(CONTAINERS).map(([name, wrap]): [string, string | Uint8Array] => [name, wrap(OMM)]),
  ])('read from %s', async (_, content) => {
    expect((await readElementSets(file(content))).sets).toEqual(sets);
  });

  it.each([
    ['a wrong checksum', lines.with(3, lines[3].replace('80.0', '81.0')).join('\n'), 4],
    ['a lost line', lines.toSpliced(3, 1).join('\n'), 3],
    ['a bad value', OMM.replace(/(41002.*),2\.1/, '$1,200'), 3],
    ['another unit', OMM.replace(/(41002.*),2\.1/, '$1,0.04 [rad]'), 3],
  ])('lose the one with %s only when told to', async (_, text, line) => {
    await expect(readElementSets(file(text))).rejects.toThrow(`line ${line}`);
    expect(await readElementSets(file(text), { skipBadLines: true })).toMatchObject({
      sets: [sets[0], sets[2]],
      problems: [{ line }],
    });
    expect((await recogniseReference(file(text), {}))?.notes?.join(' ')).toContain(
      `Skipped 1 line with problems. Line ${line}:`,
    );
  });
});

describe('Earth orientation', () => {
  const eop = (day: number, ...ut1: number[]) =>
    readEarthOrientation(
      file(`MJD,X,Y,UT1-UTC\n${ut1.map((value, at) => `${day + at},0.1,0.3,${value}`).join('\n')}`),
    );

  it('may be more than a second from UTC, but not in milliseconds', () => {
    expect(eop(70_000, -3.2, -3.201).ut1MinusUtcS).toEqual([-3.2, -3.201]);
    expect(() => eop(60_000, -15.2, -15.7)).toThrow(/line 3: .*in seconds/);
  });

  it('is warned of where it does not cover the tracks', async () => {
    expect((await read(CLEAN, {}, { eop: eop(60_000, 0, 0) })).warnings.join()).toContain(
      'does not cover 2 of 2 tracks',
    );
    expect((await read(CLEAN, {}, { eop: eop(60_597, 0, 0) })).warnings).toEqual([]);
  });
});

it.each([
  [
    'a stray byte',
    Buffer.concat([Buffer.from('site,lat,lon,h,name\nGöttingen-Süd-Öst,1,2,2684,'), Buffer.from([0xe9])]),
  ],
  ["a terminal's colours", 'site,lat,lon,h\n\x1b[32mGöttingen-Süd-Öst\x1b[0m,1,2,2684'],
  ['a row of sums', 'site,lat,lon,h\nGöttingen-Süd-Öst,1,2,2 684\nTotal,1,2,2684'],
])('reads a list with %s', (_, content) => {
  expect(readSites(file(content))).toMatchObject([{ code: 'Göttingen-Süd-Öst', heightM: 2684 }]);
});
