import { describe, expect, it } from 'vitest';
import { parseIso } from '../../../core/astro/time';
import { combineTracks, inspectTracks, type ReadOptions } from '../../../core/formats/index';
import {
  cells,
  CLEAN,
  expectThePair,
  file,
  HEADER,
  iso,
  mjd,
  read,
  refusal,
  sexagesimal,
  table,
  type Point,
} from './fixtures';

const withTime = (name: string, spell: (ms: number) => unknown) =>
  table(HEADER.replace('time', name), (point) => cells(point).with(1, spell(point.ms) as string));
const withAngles = (names: string, spell: (point: Point) => unknown[]) =>
  table(HEADER.replace('ra_deg,dec_deg', names), (point) => [
    point.id,
    iso(point.ms),
    ...spell(point),
    0.8,
    'X05',
  ]);
const clock = (ms: number) => iso(ms).slice(11, 19);
const radians = ({ ra, dec }: Point) => [(ra * Math.PI) / 180, (dec * Math.PI) / 180];
const hours = ({ ra, dec }: Point) => [ra / 15, dec];

const SPELLINGS: Record<string, string | Uint8Array> = {
  'the plain form': CLEAN,
  'a byte-order mark and Windows line ends': `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`,
  'UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le'),
  'Windows-1252': Buffer.from(CLEAN.replace('ra_deg,dec_deg', 'RA (°),Dec (°)'), 'latin1'),
  'semicolons and decimal commas': CLEAN.replaceAll(',', ';').replaceAll('.', ','),
  'tabs and capitals': CLEAN.replaceAll(',', '\t').toUpperCase(),
  'spaces, under a commented header': `# ${CLEAN.replaceAll(',', '   ')}`,
  'title rows, empty rows and a repeated header': `Time, RA and Dec of the night,,\n,,,\n${CLEAN.replace('\nB', `\n\n${HEADER}\nB`)},,,,,\n`,
  'a row of units': CLEAN.replace(HEADER, 'Track,Time,RA,Dec,Sigma,Site\n,UTC,deg,deg,arcsec,'),
  'rows in reverse': [HEADER, ...CLEAN.trim().split('\n').slice(1).reverse()].join('\n'),
  'a repeated row': CLEAN + CLEAN.split('\n')[2],
  'a typographic minus': CLEAN.replaceAll(',-', ',−'),
  'a zone offset': withTime('time', (ms) => iso(ms - 5.5 * 3_600_000).replace('Z', '-05:30')),
  'an offset in the header': withTime('Time (UTC-3)', (ms) => iso(ms - 3 * 3_600_000).slice(0, -1)),
  'MJD in TAI': withTime('midpointMjdTai', (ms) => mjd(ms + 37_000)),
  'MJD in scientific notation': withTime('mjd_utc', (ms) => mjd(ms).toExponential()),
  'JD in TT': withTime('JD (TT)', (ms) => mjd(ms + 69_184) + 2_400_000.5),
  'GPS time': withTime('time_gps', (ms) => iso(ms + 18_000).slice(0, -1)),
  'Unix time': withTime('timestamp', (ms) => ms / 1000),
  'the day of the year': withTime('epoch', (ms) => `2024:288:${clock(ms)}`),
  'a compact time': withTime('time', (ms) => iso(ms).replace(/[-:]/g, '')),
  'a day above 12, first': withTime('time', (ms) => `14.10.2024 ${clock(ms)}`),
  'a day above 12, second': withTime('time', (ms) => `10/14/24 ${clock(ms).slice(1)} AM`),
  "a month's name": withTime('time', (ms) => `"Oct 14, 2024 ${clock(ms)} UTC"`),
  'date and time apart': withTime('DATE-OBS,TIME-OBS', (ms) => `2024-10-14,${clock(ms)}`),
  "the exposure's start": withTime('exposure_start,exptime (ms)', (ms) => `${iso(ms - 1500)},3000`),
  "the exposure's start and end": withTime('start,end', (ms) => `${iso(ms - 1500)},${iso(ms + 1500)}`),
  sexagesimal: withAngles('RA,Dec', ({ ra, dec }) => [
    sexagesimal(ra / 15, 4).join(':'),
    `-${sexagesimal(dec, 3).join(':')}`,
  ]),
  'sexagesimal with marks': withAngles('RAJ2000,DEJ2000', ({ ra, dec }) => {
    const [[h, m, s], [d, arcmin, arcsec]] = [sexagesimal(ra / 15, 4), sexagesimal(dec, 3)];
    return [`${h}h${m}m${s}s`, `-${d}°${arcmin}'${arcsec}"`];
  }),
  radians: withAngles('ra [rad],dec [rad]', radians),
  hours: withAngles('ra_hours,dec_deg', hours),
  'negative right ascensions': withAngles('ra,dec', ({ ra, dec }) => [ra > 180 ? ra - 360 : ra, dec]),
  'a designation in place of identifiers': table(HEADER.replace('track_id', 'norad'), (point) =>
    cells(point).with(0, '00123'),
  ),
  'row numbers in place of identifiers': table(HEADER.replace('track_id', 'id'), (point) =>
    cells(point).with(0, point.ms),
  ),
};

describe('a table', () => {
  it.each(Object.keys(SPELLINGS))('reads with %s', async (name) => {
    const { tracks } = await read(SPELLINGS[name]);
    expectThePair(tracks);
    expect(tracks[0].observations[0].sigmaRaArcsec).toBe(0.8);
    expect(tracks[0].site.heightM).toBe(2684);
  });

  it.each<[string, string, ReadOptions]>([
    ['an MJD without a scale', withTime('mjd', (ms) => mjd(ms + 37_000)), { timeScale: 'tai' }],
    [
      'a scale in a comment',
      `# times in TAI\n${withTime('time', (ms) => iso(ms + 37_000).slice(0, -1))}`,
      { timeScale: 'tai' },
    ],
    [
      'local time',
      withTime('Time (CLST)', (ms) => iso(ms - 3 * 3_600_000).slice(0, -1)),
      { utcOffsetHours: -3 },
    ],
    ['a start without a length', withTime('exposure_start', (ms) => iso(ms - 1500)), { exposureS: 3 }],
    [
      'a time beside an exposure',
      withTime('utc,exptime', (ms) => `${iso(ms - 1500)},3`),
      { timeTag: 'start' },
    ],
    ['radians called degrees', withAngles('ra_deg,dec_deg', radians), { angleUnit: 'rad' }],
    ['hours without a unit', withAngles('ra,dec', hours), { angleUnit: 'hours' }],
    [
      'errors without a unit',
      CLEAN.replace('sigma_arcsec', 'err').replaceAll('0.8,', '800,'),
      { sigmaUnit: 'mas' },
    ],
    ['no site', CLEAN.replace(/,(site|X05)/g, ''), { site: 'X05' }],
    ['unknown names', CLEAN.replace('ra_deg,dec_deg', 'x,y'), { columns: { ra: 'x', dec: 'y' } }],
  ])('asks about %s, and reads once told', async (_, text, options) => {
    expect((await refusal(text)).option).toBe(Object.keys(options)[0]);
    expectThePair((await read(text, options)).tracks);
  });

  it('asks which of day and month comes first', async () => {
    const text = withTime('time', (ms) => `10/11/2024 ${clock(ms)}`);
    expect((await refusal(text)).message).toContain('--date-order');
    const start = async (dateOrder: 'dmy' | 'mdy') =>
      (await read(text, { dateOrder })).tracks[0].observations[0].time;
    expect(await start('dmy')).toBe(parseIso('2024-11-10T04:10:00Z'));
    expect(await start('mdy')).toBe(parseIso('2024-10-11T04:10:00Z'));
  });

  it.each([
    [
      'local time taken for UTC',
      withTime('time', (ms) => iso(ms + 11 * 3_600_000)),
      /below the horizon.*local time/,
    ],
    ['times without seconds', withTime('time', (ms) => iso(ms).slice(0, 16)), /no seconds/],
    ['a rounded MJD', withTime('mjd_utc', (ms) => mjd(ms).toFixed(3)), /only to 86 s/],
    ["a spreadsheet's day numbers", withTime('utc', (ms) => mjd(ms) - 15_018), /spreadsheet/],
    ['Z under a TAI header', CLEAN.replace('time', 'time_tai'), /marked UTC, and its column TAI/],
    ['a day that does not exist', CLEAN.replace('10-14', '02-30'), /line 2: The time does not exist/],
    ['an unknown site', CLEAN.replaceAll('X05', 'Nowhere'), /"Nowhere" is unknown/],
    ['an unquoted decimal comma', CLEAN.replace('359.93', '359,93'), /line 2: The row has 7 cells/],
    ['a last row cut short', CLEAN.slice(0, -12), /line 9: The row has 4 cells/],
    [
      'a declination out of range',
      CLEAN.replace('-0.31,', '-91,'),
      /line 2: The declination -91° is out of range/,
    ],
    ['an error of zero', CLEAN.replace('0.8', '0'), /line 2: An error \(sigma\) of 0/],
    ['two places at one time', CLEAN.replace('10:15', '10:19'), /another position at the same time/],
    ['a track from two sites', CLEAN.replace('X05', 'W84'), /changes its site/],
    [
      'an angle in three columns',
      withAngles('ra_h,ra_m,ra_s,dec_deg', ({ ra, dec }) => [...sexagesimal(ra / 15, 3), dec]),
      /split over/,
    ],
    ['a column twice', CLEAN.replace('sigma_arcsec', 'ra_deg'), /Two columns/],
    ['an open quote', `${CLEAN}"C,`, /never closed/],
    ['a very long line', 'x'.repeat(70_000), /limit of 65,536/],
  ])('is refused for %s', async (_, text, cause) => {
    expect((await refusal(text)).message).toMatch(cause);
  });

  it('points to the sign of the longitude', async () => {
    const sites = [{ code: 'X05', latDeg: -30.2446, lonDeg: 70.74942, heightM: 2684 }];
    expect((await refusal(CLEAN, {}, { sites })).remedy).toContain('other sign of the longitude');
  });

  it('skips bad lines only when told to, and lists them', async () => {
    const text = `${CLEAN}C,soon,1,2,0.8,X05\n`;
    expect((await inspectTracks(file(text))).problems).toMatchObject([{ line: 10 }]);
    const { tracks, notes } = await read(text, { skipBadLines: true });
    expectThePair(tracks);
    expect(notes.join()).toContain('Skipped 1 line');
  });

  it('keeps errors for each axis, magnitudes and identifiers as they are', async () => {
    const text = table('track,time,ra,dec,raErr,dec_err (mas),gmag,site', ({ id, ms, ra, dec }) => [
      id === 'A' ? '00123' : '24001E5',
      iso(ms),
      ra,
      dec,
      0.0005,
      400,
      17.5,
      'X05',
    ]);
    const { tracks, notes } = await read(text);
    expect(tracks.map(({ id }) => id)).toEqual(['00123', '24001E5']);
    expect(tracks[0].observations[0]).toMatchObject({
      sigmaRaArcsec: 1.8,
      sigmaDecArcsec: expect.closeTo(0.4, 9),
      magnitude: 17.5,
    });
    expect(notes.join()).toContain('"raErr" has no unit; it is taken as degrees');
  });

  it('announces a default error, daylight and rows that are commented out', async () => {
    const bare = CLEAN.replace(/,(sigma_arcsec|0\.8)/g, '');
    expect((await read(bare)).notes.join()).toContain('default sigma of 1″');
    expect((await read(bare, { sigmaArcsec: 3 })).tracks[0].observations[0].sigmaDecArcsec).toBe(3);
    expect((await read(CLEAN.replaceAll('10-14T04', '04-14T16'))).notes.join()).toContain('The Sun was up');
    expect((await read(CLEAN.replace('\nA', '\n#A'))).notes.join()).toContain('start with #');
  });

  it('reads a leap second', async () => {
    const { tracks } = await read(
      `${HEADER}\nA,2016-12-31T23:59:59.5Z,30,0,1,X05\nA,2016-12-31T23:59:60.5Z,30.004,0,1,X05\nA,2017-01-01T00:00:00.5Z,30.008,0,1,X05`,
    );
    const [first, , last] = tracks[0].observations;
    expect(last.time - first.time).toBeCloseTo(2, 6);
  });

  it("has its identifiers prefixed where an earlier file's are the same", async () => {
    const { tracks } = await read(CLEAN);
    const files = ['a.csv', 'nights/b.csv'].map((name) => ({ name, tracks }));
    expect(combineTracks(files).map(({ id }) => id)).toEqual(['A', 'B', 'b.csv:A', 'b.csv:B']);
  });
});
