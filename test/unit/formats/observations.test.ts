// The field's own formats.
import { describe, expect, it } from 'vitest';
import { angleBetween, direction } from '../../../core/astro/vector';
import { inspectTracks, readSites, writeTracksCsv } from '../../../core/formats/index';
import { sameLabelPairs } from '../../../core/formats/tracks/labels';
import { hasPythonModule, python } from '../../support/python';
import {
  b3,
  expectThePair,
  file,
  hms,
  iod,
  iso,
  MPC,
  OWN_SITES,
  POINTS,
  read,
  refusal,
  sexagesimal,
  table,
  tdm,
  type Point,
} from './fixtures';

const epoch = (ms: number) => iso(ms).slice(0, -1);
const padded = (value: number, width: number) => String(Math.round(Math.abs(value))).padStart(width, '0');
const minutes = (value: number, decimals: number, width = 2) =>
  padded(Math.trunc(value), width) + padded((Math.abs(value) % 1) * 60 * 10 ** decimals, 2 + decimals);

describe('TDM', () => {
  it.each([
    ['the site first', tdm()],
    ['the site second', tdm({ PARTICIPANT_1: '703', PARTICIPANT_2: 'X05', PATH: '1,2' })],
    ['a path written backwards', tdm({ PARTICIPANT_2: '40001', PATH: '1,2' })],
    [
      'days of the year in TAI',
      tdm({ TIME_SYSTEM: 'TAI' }, ({ ms, ra, dec }) => [`2024-288T${epoch(ms + 37_000).slice(11)}`, ra, dec]),
    ],
    [
      'corrections that were applied',
      tdm({ CORRECTION_ANGLE_1: '0.5', CORRECTION_RECEIVE: '2', CORRECTIONS_APPLIED: 'YES' }),
    ],
    [
      'corrections to be applied',
      tdm(
        {
          CORRECTION_ANGLE_1: '0.5',
          CORRECTION_ANGLE_2: '-0.25',
          CORRECTION_RECEIVE: '-0.2',
          CORRECTIONS_APPLIED: 'NO',
        },
        ({ ms, ra, dec }) => [epoch(ms + 200), ra - 0.5, dec + 0.25],
      ),
    ],
    [
      'times at the start of the integration',
      tdm({ INTEGRATION_INTERVAL: '4', INTEGRATION_REF: 'START' }, ({ ms, ra, dec }) => [
        epoch(ms - 2000),
        ra,
        dec,
      ]),
    ],
    [
      'XML',
      `<?xml version="1.0"?><n:tdm xmlns:n="urn:x"><body><segment><metadata><TIME_SYSTEM>UTC</TIME_SYSTEM><PARTICIPANT_1>X05</PARTICIPANT_1>
      <ANGLE_TYPE>RADEC</ANGLE_TYPE><REFERENCE_FRAME>ICRF</REFERENCE_FRAME></metadata><data>${POINTS.flatMap(
        ({ ms, ra, dec }) =>
          [ra, dec].map(
            (deg, at) =>
              `<observation><EPOCH>${epoch(ms)}</EPOCH><ANGLE_${at + 1} units="deg">${deg}</ANGLE_${at + 1}></observation>`,
          ),
      ).join('\n')}</data></segment></body></n:tdm>`,
    ],
  ])('reads with %s', async (_, text) => {
    const { tracks } = await read(text);
    expectThePair(tracks);
    expect(tracks[0]).toMatchObject({ aberration: 'astrometric', site: { code: 'X05' } });
  });

  it.each([
    ['a missing end', tdm().slice(0, -30), /cut short/],
    ['a lost marker', tdm().replace('DATA_STOP\n', ''), /DATA_STOP was expected/],
    ['a lone angle', tdm().replace(/ANGLE_2.*\n/, ''), /no ANGLE_2/],
    ['other angles', tdm({ ANGLE_TYPE: 'XEYN' }), /"XEYN" is unsupported/],
    ['no frame', tdm({ REFERENCE_FRAME: '' }), /no REFERENCE_FRAME.*--frame/],
    ["a spacecraft's clock", tdm({ TIME_SYSTEM: 'SCLK' }), /"SCLK" is unsupported/],
    ['corrections that may have been applied', tdm({ CORRECTION_ANGLE_1: '0.1' }), /no CORRECTIONS_APPLIED/],
    [
      'an unknown site',
      tdm({ PARTICIPANT_1: 'DOME', PARTICIPANT_2: '703' }),
      /8 points in 2 tracks.*"DOME" is unknown/,
    ],
  ])('is refused for %s', async (_, text, cause) => {
    expect((await refusal(text)).message).toMatch(cause);
  });

  it('takes aberration from its keyword or the analyst, and only shows a comment', async () => {
    const byKeyword = await read(tdm({ CORRECTION_ABERRATION_YEARLY: '0.005', CORRECTIONS_APPLIED: 'YES' }));
    expect(byKeyword.tracks[0].aberration).toBe('removed');
    const commented = tdm().replace('META_START', 'COMMENT Free of aberration.\nMETA_START');
    const { tracks, notes, understood } = await read(commented);
    expect([tracks[0].aberration, understood.comments]).toEqual(['astrometric', ['Free of aberration.']]);
    expect(notes.join()).toContain('--aberration removed');
    expect((await read(commented, { aberration: 'removed' })).tracks[0].aberration).toBe('removed');
  });
});

describe('IOD', () => {
  it.each<[string, ((point: Point) => string) | undefined, number]>([
    ['15', undefined, 2],
    ['25', ({ ra, dec }) => `${minutes(ra / 15, 3)}-${minutes(dec, 2)}`, 120],
    ['35', ({ ra, dec }) => `${minutes(ra / 15, 3)}-${padded(dec * 1e4, 6)}`, 7200],
    ['75', ({ ra, dec }) => `${hms(ra)}-${padded(dec * 1e4, 6)}`, 7200],
  ])('reads format and equinox %s', async (code, angles, sigmaArcsec) => {
    const { tracks } = await read(iod(code, angles), {}, OWN_SITES);
    expectThePair(tracks, { arcsec: 1 });
    expect(tracks[0]).toMatchObject({ id: '91001', label: '91001' });
    expect(tracks[0].observations[0]).toMatchObject({ sigmaRaArcsec: sigmaArcsec, magnitude: 11.5 });
  });

  it.each([
    ['too wide an angle', iod().replace(' 28 S', '0 28 S'), /Column 62.*too wide/],
    ['too wide a time', iod().replace('000 17', '0000 17'), /Column 41/],
    ['a line cut short', iod().slice(0, -15), /cut short/],
    ['minutes above 60', iod().replace('-0018', '-0078'), /above 60/],
    ['an unknown format', iod('85'), /angle format "8"/],
  ])('is refused for %s', async (_, text, cause) => {
    expect((await refusal(text, {}, OWN_SITES)).message).toMatch(cause);
  });
});

it('reads MPC 80-column lines, and refuses shifted ones', async () => {
  const { tracks } = await read(MPC);
  expectThePair(tracks, { seconds: 0.05 });
  expect([tracks[1].label, tracks[1].observations[0].magnitude]).toEqual(['SAT000B', 17.5]);
  expect((await refusal(MPC.replace('  SAT', ' SAT'))).message).toMatch(/line 2: The line has 79 columns/);
});

it('reads ADES in both notations', async () => {
  const names = ['trkSub', 'artSat', 'stn', 'obsTime', 'ra', 'dec', 'rmsRA', 'rmsDec'];
  const values = ({ id, ms, ra, dec }: Point) => [
    id,
    '1999-001A',
    'X05',
    iso(ms).replace('.000', ''),
    ra,
    dec,
    0.3,
    0.4,
  ];
  const records = POINTS.map(
    (point) =>
      `<optical>${values(point)
        .map((value, at) => `<${names[at]}>${value}</${names[at]}>`)
        .join('')}</optical>`,
  );
  for (const text of [
    table(`# version=2022\n! mpcCode X05\n${names.join(' |')}`, values, ' | '),
    `<ades version="2022"><obsData>${records.join('')}</obsData></ades>`,
  ]) {
    const { tracks } = await read(text);
    expectThePair(tracks);
    expect(tracks[1]).toMatchObject({ id: 'B', label: '1999-001A' });
    expect(tracks[1].observations[0]).toMatchObject({ sigmaRaArcsec: 0.3, sigmaDecArcsec: 0.4 });
  }
});

describe('B3', () => {
  it('reads, and cuts one designation at a settable gap', async () => {
    const { tracks } = await read(b3(), {}, OWN_SITES);
    expectThePair(tracks, { arcsec: 1 });
    expect(tracks.map(({ id }) => id)).toEqual(['90001_1', '90001_2']);
    expect((await read(b3(), { gapS: 3000 }, OWN_SITES)).tracks).toHaveLength(1);
  });

  it('reads an overpunched minus', async () => {
    const { tracks } = await read(
      b3('2', ({ ra }) => `K34567 ${hms(ra)}`),
      {},
      OWN_SITES,
    );
    expect(tracks[0].observations[0].decDeg).toBe(-23.4567);
  });

  it("does not take a sensor for the MPC's observatory of that number, nor the other way round", async () => {
    const listed = readSites(file('511 105.7157 0.72140 +0.69034 Elsewhere'));
    expect((await refusal(b3(), {}, { sites: listed })).option).toBe('sites');
    const { understood } = await inspectTracks(
      file(MPC.replaceAll('X05', '511')),
      {},
      { sites: [...listed, ...OWN_SITES.sites!] },
    );
    expect(understood.facts.Site).toContain('105.7157');
  });
});

it('pairs the tracks of one designation in time order, but not those of a placeholder', () => {
  const labels = ['40001', '99999 24 999A', '40001', undefined, '99999 24 999A', '40001'];
  expect(sameLabelPairs(labels.map((label, at) => ({ label, start: -at })))).toEqual([
    [5, 2],
    [2, 0],
  ]);
});

it.skipIf(!hasPythonModule('astropy'))('brings every frame to the directions that ERFA gives', async () => {
  const frames: Record<string, [number, number][]> = python(
    `
import erfa, numpy as np
answer = {}
def keep(name, lon, lat):
    answer.setdefault(name, []).append([np.degrees(lon) % 360, np.degrees(lat)])
for mjd, ra, dec in given:
    ra, dec, tt = np.radians(ra), np.radians(dec), (2400000.5, mjd + 69.184 / 86400)
    towards = erfa.s2c(ra, dec)
    true = erfa.pnm06a(*tt) @ towards
    fixed = erfa.rz(erfa.gst06a(2400000.5, mjd, *tt), np.eye(3)) @ true
    keep('TOD', *erfa.c2s(true))
    keep('MOD', *erfa.c2s(erfa.pmat06(*tt) @ towards))
    keep('ITRF2014', *erfa.c2s(fixed))
    keep('TEME', *erfa.c2s(erfa.rz(-erfa.gmst82(2400000.5, mjd), np.eye(3)) @ fixed))
    keep('B1950', *erfa.fk54z(ra, dec, 1950.0)[:2])
    for year in [1855, 1875, 1900]:
        keep(str(year), *erfa.c2s(erfa.pmat06(*erfa.epb2jd(year)) @ towards))
    keep('2050', *erfa.c2s(erfa.pmat06(*erfa.epj2jd(2050)) @ towards))
    keep('year', *erfa.c2s(erfa.pmat06(2400000.5, 60309) @ towards))
    lon, lat = erfa.c2s(fixed)
    keep('AZEL', *erfa.hd2ae(np.radians(-70.74942) - lon, lat, np.radians(-30.2446)))
    velocity = erfa.epv00(*tt)[1]['v'] / erfa.DC
    keep('aberrated', *erfa.c2s(erfa.ab(towards, velocity, 1, np.sqrt(1 - velocity @ velocity))))`,
    POINTS.map(({ ms, ra, dec }) => [ms / 86_400_000 + 40_587, ra, dec]),
  );
  const at = (frame: string, point: Point) => frames[frame][POINTS.indexOf(point)];
  const inTdm = (frame: string, meta: Record<string, string>) =>
    tdm(meta, (point) => [epoch(point.ms), ...at(frame, point)]);
  const sign = (deg: number) => (deg < 0 ? '-' : '+');
  for (const frame of ['TOD', 'MOD', 'ITRF2014', 'TEME', 'B1950']) {
    expectThePair((await read(inTdm(frame, { REFERENCE_FRAME: frame }))).tracks, {
      arcsec: frame === 'B1950' ? 0.6 : 0.2,
    });
  }
  const horizontal = await read(inTdm('AZEL', { ANGLE_TYPE: 'AZEL' }));
  expectThePair(horizontal.tracks, { arcsec: 0.2 });
  expect(horizontal.tracks[0].aberration).toBe('removed');

  for (const [code, frame] of ['TOD', '1855', '1875', '1900', 'B1950', '', '2050'].entries()) {
    if (!frame) continue;
    const text = iod(
      `7${code}`,
      (point) =>
        `${hms(at(frame, point)[0])}${sign(at(frame, point)[1])}${padded(at(frame, point)[1] * 1e4, 6)}`,
    );
    expectThePair((await read(text, {}, OWN_SITES)).tracks, { arcsec: 1.3 });
  }
  const horizontals: Record<string, (azimuth: number, elevation: number) => string> = {
    '4 ': (azimuth, elevation) =>
      `${sexagesimal(azimuth, 0).join('').padStart(7, '0')}+${sexagesimal(elevation, 0).join('')}`,
    '5 ': (azimuth, elevation) => `${minutes(azimuth, 2, 3)}+${minutes(elevation, 2)}`,
    '6 ': (azimuth, elevation) => `${padded(azimuth * 1e4, 7)}+${padded(elevation * 1e4, 6)}`,
  };
  for (const [code, spell] of Object.entries(horizontals)) {
    expectThePair(
      (
        await read(
          iod(code, (point) => spell(...at('AZEL', point))),
          {},
          OWN_SITES,
        )
      ).tracks,
      { arcsec: 0.8 },
    );
  }
  for (const [code, frame] of [
    ['0', 'TEME'],
    ['1', 'year'],
    ['3', 'B1950'],
  ]) {
    const text = b3(code, (point) => `-${padded(at(frame, point)[1] * 1e4, 5)} ${hms(at(frame, point)[0])}`);
    expectThePair((await read(text, {}, OWN_SITES)).tracks, { arcsec: 1.3 });
  }
  const inB3 = b3(
    ' ',
    (point) => `${padded(at('AZEL', point)[1] * 1e4, 6)} ${padded(at('AZEL', point)[0] * 1e4, 7)}`,
    '1',
  );
  expectThePair((await read(inB3, {}, OWN_SITES)).tracks, { arcsec: 0.4 });

  // A star's apparent place is where a satellite beside it really is, which is what "removed" means.
  const removed = await read(inTdm('aberrated', {}), { aberration: 'removed' });
  const { raDeg, decDeg } = removed.tracks[0].observations[0];
  expect(
    angleBetween(direction(raDeg, decDeg), direction(POINTS[0].ra, POINTS[0].dec)) * 206_265,
  ).toBeGreaterThan(15);
  expectThePair((await read(writeTracksCsv(removed.tracks))).tracks, { arcsec: 0.02 });
});
