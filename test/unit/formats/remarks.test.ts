// What a file says in passing, in a comment, a footer or a column of its own, is obeyed or named.
import { describe, expect, it } from 'vitest';
import { parseIso } from '../../../core/astro/time';
import { readElementSets, readSiteList, readVisits, type ReadOptions } from '../../../core/formats/index';
import { sameLabelPairs } from '../../../core/formats/tracks/labels';
import { hasPythonModule, python } from '../../support/python';
import {
  cells,
  CLEAN,
  expectThePair,
  file,
  HEADER,
  iod,
  iso,
  mjd,
  MPC,
  OWN_SITES,
  POINTS,
  read,
  refusal,
  table,
  tdm,
} from './fixtures';

const withTime = (name: string, spell: (ms: number) => unknown) =>
  table(HEADER.replace('time', name), (point) => cells(point).with(1, spell(point.ms) as string));
const since =
  (origin: string, aheadS = 0) =>
  (ms: number) =>
    (ms - Date.parse(`${origin}Z`)) / 1000 + aheadS;
const zoneless = (ms: number) => iso(ms).slice(0, -1);
const BARE = withTime('time', zoneless);
const withColumn = (name: string, value: unknown, header = HEADER) =>
  table(`${header},${name}`, (point) => [...cells(point), value]);

describe('an origin in words', () => {
  it.each<[string, string, ReadOptions?]>([
    ['a comment', `# time: seconds since 2000-01-01 TAI\n${withTime('time', since('2000-01-01T00:00', 37))}`],
    ['a header', withTime('time (s since 2024-10-14 04:00:00 UTC)', since('2024-10-14T04:00'))],
    ['J2000', `# Seconds past J2000 (TDB)\n${withTime('epoch', since('2000-01-01T12:00', 69.184))}`],
    ['the GPS epoch', `# seconds since the GPS epoch\n${withTime('time', since('1980-01-06T00:00', 18))}`],
    ['that of Unix', `# milliseconds since the epoch\n${withTime('time', (ms) => ms)}`],
    ['days', `# days since 2024-10-01T00:00:00Z\n${withTime('time', (ms) => mjd(ms) - 60_584)}`],
    ['a column of formats', withTime('time,time_format', (ms) => `${since('1980-01-06T00:00', 18)(ms)},gps`)],
    [
      'an MJDREF in two parts',
      `# MJDREFI = 51910\n# MJDREFF = 0.5\n${withTime('tt [s]', since('2001-01-01T12:00', 69.184))}`,
    ],
    [
      'a local clock',
      `# seconds since 2024-10-14\n${withTime('time', since('2024-10-14T00:00', -3600))}`,
      { utcOffsetHours: -1 },
    ],
    ["another column's", `# site: days since 2020-01-01\n${withTime('time', (ms) => ms / 1000)}`],
  ])('is obeyed: %s', async (_, text, options) => expectThePair((await read(text, options)).tracks));

  it('is named where it is not understood', async () => {
    const text = `# time: seconds since launch\n${withTime('time', (ms) => ms / 1000)}`;
    expect((await refusal(text)).cause).toMatch(/since launch/);
  });

  it.skipIf(!hasPythonModule('astropy'))('is obeyed or named in a FITS header', async () => {
    const fits = (name: string, times: number[], header: object) =>
      Buffer.from(
        python(
          `import base64, io
from astropy.table import Table
out = io.BytesIO()
Table(given['columns'], meta=given['header']).write(out, format='fits')
answer = base64.b64encode(out.getvalue()).decode()`,
          {
            header,
            columns: {
              track: POINTS.map(({ id }) => id),
              [name]: times,
              ra_deg: POINTS.map(({ ra }) => ra),
              dec_deg: POINTS.map(({ dec }) => dec),
            },
          },
        ),
        'base64',
      );
    const seconds = POINTS.map(({ ms }) => since('2001-01-01T00:00', 69.184)(ms));
    const header = { MJDREF: 51_910, TIMESYS: 'TT', TIMEUNIT: 's' };
    const site = { site: 'X05' };
    expectThePair((await read(fits('T_MID', seconds, header), site)).tracks);
    expect((await refusal(fits('TIME', seconds, { ...header, TIMEPIXR: 0 }), site)).option).toBe('timeTag');
    const shifted = fits(
      'TIME',
      POINTS.map(({ ms }) => mjd(ms)),
      { TIMESYS: 'UTC', TIMEZERO: 0.01 },
    );
    expect((await refusal(shifted, site)).cause).toMatch(/TIMEZERO/);
  });
});

describe('a remark', () => {
  it.each([
    ['TIMESYS = GPS', 'timeScale'],
    ['clock: master_TAI', 'timeScale'],
    ['Times are in UT1', 'timeScale'],
    ['timezone: America/Santiago', 'utcOffsetHours'],
    ['utc_offset = -3', 'utcOffsetHours'],
    ['All times CEST', 'utcOffsetHours'],
    ['EQUINOX = 1950.0', 'frame'],
    ['Mean equinox J2024.8', 'frame'],
    ['RADESYS = GAPPT', 'frame'],
  ])('is asked about, above the table or below it: %s', async (words, option) => {
    for (const text of [`# ${words}\n${BARE}`, `${BARE}\nEnd of report\n${words}\n`])
      expect(await refusal(text)).toMatchObject({ option, cause: expect.stringContaining(words) });
  });

  it.each([
    'timezone: UTC',
    "time zone = 'Etc/UTC'",
    'utc_offset: +00:00',
    'Written Mon Oct 14 09:00:00 CEST 2024',
    'Times are GPS-stamped',
    'EQUINOX = 2000.0',
    'equinox J2000, epoch 2024.8',
  ])('changes nothing: %s', async (words) => expectThePair((await read(`# ${words}\n${BARE}`)).tracks));

  const timed = (name: string, value: number) => withColumn(name, value, HEADER.replace('time', 'start'));
  const unitless = (sigma: number) => CLEAN.replace('_arcsec', '').replaceAll(',0.8,', `,${sigma},`);
  const trail = (words: string) =>
    `# ${words}\ntime,exposure_s,ra_deg,dec_deg,length,pa,site\n${iso(POINTS[0].ms)},15,359.9,-0.3,225,1.5,X05\n`;

  it.each([
    [`# exptime is in milliseconds\n${timed('exptime', 500)}`, /milliseconds.*exptime_ms/],
    [`# Errors in arcsec\n${unitless(0.008)}`, /Errors in arcsec.*--sigma-unit/],
    [withColumn('sigma_unit', 'mas', HEADER.replace('_arcsec', '')), /sigma_unit = mas/],
    [trail('Lengths in pixels'), /"length".*pixels/],
    [trail('length in arcsec, pa in radians'), /pa_rad/],
    [trail('Angles run from the x axis'), /not measured east of north/],
  ])('on a unit or a convention is named: %#', async (text, message) => {
    expect((await refusal(text)).message).toMatch(message);
  });

  it.each([
    `# exposure in seconds, errors in arcsec\n${timed('exposure', 0).replace('_arcsec', '')}`,
    `# exposure midpoint in days\n${timed('exposure', 0)}`,
    `# rms of the focus in m\n${unitless(0.8)}`,
    `# exposure: 500 ms\n${timed('exposure', 0)}`,
    `# ra in degrees; timing errors in ms\n${unitless(0.8)}`,
  ])('that agrees, or is of something else, changes nothing: %#', async (text) => {
    const { tracks } = await read(text);
    expectThePair(tracks);
    expect(tracks[0].observations[0].sigmaRaArcsec).toBe(0.8);
  });

  it('on the unit of a site list is named', async () => {
    const list = (words: string) =>
      readSiteList(file(`# ${words}\nsite,lat,lon,height\nS,-30.2,-70.7,2.68\n`));
    await expect(list('Heights in km')).rejects.toThrow(/height_km/);
    await expect(list('Longitude: degrees west')).rejects.toThrow(/to the west/);
    await expect(list('Latitudes are geocentric')).rejects.toThrow(/geocentric/);
    expect((await list('The dome is at 70.7 degrees west')).items[0].lonDeg).toBe(-70.7);
    expect((await list('lat and lon in degrees, height in m')).items[0].heightM).toBe(2.68);
  });
});

describe('a list of pointings', () => {
  const visits = (header: string, row: string, words = '') =>
    readVisits(file(`${words}exptime,s_ra,s_dec,site,${header}\n30,359.9,-0.3,X05,${row}\n`));
  const time = iso(POINTS[0].ms);

  it('has one radius, in a known unit', () => {
    expect(() => visits('start,radius', `${time},30`, '# radius in arcmin\n')).toThrow(/radius_arcmin/);
    expect(() => visits('start,radius_deg,fov_radius', `${time},0.5,1`)).toThrow(/disagree/);
    expect(visits('start,radius_deg,radius_arcmin', `${time},0.5,30`)[0].radiusDeg).toBe(0.5);
  });

  it("is asked for the scale of Rubin's midpoint, where nothing else marks it as Rubin's", () => {
    expect(() => visits('exp_midpt', zoneless(POINTS[0].ms))).toThrow(/TAI.*--time-scale/);
  });
});

it('obeys the scale of a table of element sets, or asks for it', async () => {
  const others =
    'NORAD_CAT_ID,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY';
  const sets = (header: string) =>
    readElementSets(file(`${header},${others}\n2024-10-14T00:00:37,41001,1.0027,0.0002,0.1,10,20,30\n`));
  expect((await sets('EPOCH (TAI)')).sets[0].epoch).toBeCloseTo(parseIso('2024-10-14T00:00:00Z'), 3);
  await expect(sets('# Epochs are TAI\nEPOCH')).rejects.toThrow(/Epochs are TAI/);
});

describe("a comment in one of the field's formats", () => {
  it.each(['time 2 s for each frame', 'Time sigma is not known'])('is no directive: COM %s', async (words) =>
    expectThePair((await read(`COM ${words}\n${MPC}`)).tracks, { arcsec: 0.02, seconds: 0.05 }),
  );

  it('may describe the site in figures, with no mark before it', async () => {
    const site = 'COSPAR 0042 (Home): 30.24460 S, 70.74942 W, +2684 m';
    const { tracks, notes } = await read(
      `${site}\n${iod()}\nSite 0042: -30.24460, -70.74942\n`,
      {},
      OWN_SITES,
    );
    expectThePair(tracks, { arcsec: 1.5 });
    expect(notes.join()).toMatch(/Passed over as words: 2 lines/);
  });

  it.each(['X05 (Lat: 30.2 (S), Lon: 70.7 (W))', 'X05 [Lat: -30.2, Lon: -70.7]'])(
    'may follow the name of a participant: %s',
    async (name) => expect((await read(tdm({ PARTICIPANT_1: name }))).tracks[0].site.code).toBe('X05'),
  );

  it('may give a directive with its unit', async () => {
    const { tracks } = await read(`COM Time sigma 0.1 s\nCOM Posn sigma 0.5"\n${MPC}`);
    expect(tracks[0].observations[0]).toMatchObject({ sigmaTimeS: 0.1, sigmaRaArcsec: 0.5 });
  });

  it('is warned of where it speaks of another frame, however many come before it', async () => {
    const others = Array.from({ length: 40 }, (_, at) => `COM note ${at}\n`).join('');
    expect((await read(`${others}COM Equinox of date\n${MPC}`)).warnings).toEqual([
      expect.stringMatching(/Equinox of date/),
    ]);
  });

  it("is refused where it is Find_Orb's directive, and the lines are not of 80 columns", async () => {
    const ades = table(
      'trkSub|stn|obsTime|ra|dec',
      ({ id, ms, ra, dec }) => [id, 'X05', iso(ms), ra, dec],
      '|',
    );
    for (const text of [ades, iod()])
      expect((await refusal(`#toffset 5\n${text}`, {}, OWN_SITES)).cause).toMatch(/toffset 5/);
  });
});

describe('two columns', () => {
  it('disagree where the one in use would have to be in another scale than it is read in', async () => {
    const text = withTime('time,utc', (ms) => `${zoneless(ms + 37_000)},${zoneless(ms)}`);
    expect((await refusal(text)).option).toBe('columns');
    expectThePair((await read(text, { timeScale: 'tai' })).tracks);
  });

  it('agree where objects with their own catalogue numbers share a name', async () => {
    const text = table(`${HEADER},norad_id,object_name`, (point) => [
      ...cells(point),
      point.id === 'A' ? 41_001 : 41_002,
      'SL-12 R/B',
    ]);
    expect((await read(text)).tracks.map(({ label }) => label)).toEqual(['41001', '41002']);
  });
});

describe('a placeholder', () => {
  it.each(['-1.0', '-999', '<NA>', '--'])('holds no two tracks together: %s', async (id) =>
    expectThePair((await read(CLEAN.replace(/^[AB],/gm, `${id},`))).tracks),
  );

  it.each(['99999.0', '0.0', '-9999', 'Unknown object', 'UNCORRELATED', 'TBA - TO BE ASSIGNED'])(
    'is never trusted as a label: %s',
    (label) => expect(sameLabelPairs([0, 1].map((start) => ({ label, start })))).toEqual([]),
  );
});
