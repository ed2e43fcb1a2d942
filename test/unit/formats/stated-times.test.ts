// What a table says of its own times and units is obeyed, or named in a refusal.
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import type { ReadOptions } from '../../../core/formats/index';
import { hasPythonModule, python } from '../../support/python';
import { cells, CLEAN, expectThePair, HEADER, iso, mjd, POINTS, read, refusal, table } from './fixtures';

const withTime = (name: string, spell: (ms: number) => unknown) =>
  table(HEADER.replace('time', name), (point) => cells(point).with(1, spell(point.ms) as string));
const gps = (ms: number) => (ms - Date.UTC(1980, 0, 6)) / 1000 + 18;
const zoneless = (ms: number) => iso(ms).slice(0, -1);

function votable(system: string, unit: string, spell: (ms: number) => number) {
  const [header, ...rows] = withTime('time', spell).trim().split('\n');
  const fields = header.split(',').map((name) => `<FIELD name="${name}" ${name === 'time' ? unit : ''}/>`);
  const data = rows.map((row) => `<TR><TD>${row.replaceAll(',', '</TD><TD>')}</TD></TR>`);
  return `<VOTABLE><RESOURCE><TIMESYS ID="t" ${system}/><TABLE>${fields.join('')}<DATA><TABLEDATA>${data.join('')}</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>`;
}

describe('a count of time', () => {
  it.each<[string, string, ReadOptions?]>([
    ['GPS seconds', withTime('time_gps', gps)],
    ['GPS seconds with their unit', withTime('gps_seconds', gps)],
    ['GPS milliseconds', withTime('GPS time (ms)', (ms) => 1000 * gps(ms))],
    ['GPS seconds by option', withTime('time', gps), { timeScale: 'gps' }],
    ['GPS seconds by a column', withTime('time,timesys', (ms) => `${gps(ms)},GPS`)],
    ['Unix nanoseconds', withTime('time', (ms) => `${ms}000000`)],
    ['a reduced JD in its name', withTime('JD-2400000 (UTC)', (ms) => mjd(ms) + 0.5)],
    ['a reduced JD in a comment', `# utc is JD - 2460000\n${withTime('utc', (ms) => mjd(ms) - 59_999.5)}`],
    ['seconds from an MJDREF', `# MJDREF = 60597\n${withTime('utc [s]', (ms) => (ms % 86_400_000) / 1000)}`],
    ['two parts', withTime('jd1,jd2,timesys', (ms) => `2460598,${mjd(ms) - 60_597.5},UTC`)],
    [
      'an origin in days',
      votable('timeorigin="2400000.0" timescale="UTC"', 'unit="d" ref="t"', (ms) => mjd(ms) + 0.5),
    ],
    [
      'the origin of MJD',
      votable('timeorigin="MJD-origin" timescale="TAI"', 'ref="t"', (ms) => mjd(ms + 37_000)),
    ],
    [
      'an origin in seconds',
      votable(
        'timeorigin="2451545.0" timescale="TT"',
        'unit="s" ref="t"',
        (ms) => (ms + 69_184 - Date.UTC(2000, 0, 1, 12)) / 1000,
      ),
    ],
    [
      'an origin that no column refers to',
      votable('timeorigin="2400000" timescale="UTC"', 'unit="d"', (ms) => mjd(ms) + 0.5),
      { timeScale: 'utc' },
    ],
    ['an exposure in days', withTime('start,exposure [d]', (ms) => `${iso(ms - 8640)},0.0002`)],
  ])('is read as %s', async (_, text, options) => {
    expectThePair((await read(text, options)).tracks);
  });

  it.each([
    [
      'an origin in an unknown unit',
      votable('timeorigin="2400000" timescale="UTC"', 'unit="wk" ref="t"', mjd),
      /unknown unit "wk"/,
    ],
    [
      'UTC seconds across leap seconds',
      votable('timeorigin="2451545" timescale="UTC"', 'unit="s" ref="t"', (ms) => ms / 1000 - 946_728_000),
      /leap seconds/,
    ],
    [
      'barycentric times',
      votable('timescale="TDB" refposition="BARYCENTER"', 'ref="t"', mjd),
      /at the BARYCENTER/,
    ],
    [
      'a name against its declaration',
      votable('timescale="UTC"', 'ref="t"', mjd).replace('"time"', '"mjd_tai"'),
      /named for TAI, and declared as UTC/,
    ],
    [
      'a scale in a closing comment',
      `${withTime('time', zoneless)}# All times are TAI\n`,
      /speaks of a time scale/,
    ],
    ['a comment on the start of exposures', `# time: start of the exposure\n${CLEAN}`, /--time-tag/],
    ['a comment on the unit of errors', `# errors in mas\n${CLEAN.replace('_arcsec', '')}`, /--sigma-unit/],
  ])('is refused for %s', async (_, text, cause) => {
    expect((await refusal(text)).message).toMatch(cause);
  });

  it('is announced where only its size makes it Unix time', async () => {
    expect((await read(withTime('time', (ms) => ms / 1000))).notes.join()).toMatch(/taken as Unix.*gps/);
  });
});

describe('days and nanoseconds in a Parquet structure', () => {
  const nested = (aheadMs: number, kvMetadata: { key: string; value: string }[]) =>
    new Uint8Array(
      parquetWriteBuffer({
        kvMetadata,
        schema: [
          { name: 'root', num_children: 4 },
          { name: 'time', num_children: 2, repetition_type: 'REQUIRED' },
          ...['days', 'nanos'].map((name) => ({ name, type: 'INT64', repetition_type: 'REQUIRED' }) as const),
          ...['ra', 'dec'].map((name) => ({ name, type: 'DOUBLE', repetition_type: 'REQUIRED' }) as const),
          { name: 'site', type: 'BYTE_ARRAY', converted_type: 'UTF8', repetition_type: 'REQUIRED' },
        ],
        columnData: [
          {
            name: 'time',
            data: POINTS.map(({ ms }) => ({
              days: 60_597n,
              nanos: BigInt((ms + aheadMs) % 86_400_000) * 1_000_000n,
            })),
          },
          { name: 'ra', data: POINTS.map(({ ra }) => ra) },
          { name: 'dec', data: POINTS.map(({ dec }) => dec) },
          { name: 'site', data: POINTS.map(() => 'X05') },
        ],
      }),
    );

  it('are in the scale that the file states', async () => {
    expectThePair((await read(nested(37_000, [{ key: 'time.scale', value: 'tai' }]))).tracks);
  });

  it('are else taken as UTC, aloud', async () => {
    const { tracks, notes } = await read(nested(0, []));
    expectThePair(tracks);
    expect(notes.join()).toContain('taken as UTC');
  });
});

it('heeds a Parquet column of the time scale', async () => {
  const [header, ...rows] = withTime('time,timesys', (ms) => `${zoneless(ms + 37_000)},TAI`)
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  const columnData = header.map((name, at) => ({ name, data: rows.map((row) => row[at]) }));
  expectThePair((await read(new Uint8Array(parquetWriteBuffer({ columnData })))).tracks);
});

describe.skipIf(!hasPythonModule('astropy'))('a table that Astropy wrote', () => {
  const FORMATS = ['gps', 'unix', 'unix_tai', 'cxcsec', 'jyear', 'jd', 'mjd', 'yday'];
  let written: Record<string, string> | undefined;
  function file(name: string) {
    written ??= python(
      `
import base64, io, warnings
import numpy as np, astropy.units as u
from astropy.coordinates import SkyCoord
from astropy.io import fits
from astropy.table import QTable, Table
from astropy.time import Time
from astropy.utils import iers
iers.conf.auto_download = False
warnings.simplefilter('ignore')
points, formats = given
ids, ms, ra, dec = ([p[key] for p in points] for key in ('id', 'ms', 'ra', 'dec'))
time = Time(np.array(ms) / 1000, format='unix')
answer = {}
def keep(name, write):
    out = io.BytesIO() if 'fits' in name else io.StringIO()
    write(out)
    content = out.getvalue()
    answer[name] = base64.b64encode(content if 'fits' in name else content.encode()).decode()
def tracks(time, frame='icrs'):
    return QTable({'track': ids, 'time': time, 'c': SkyCoord(ra * u.deg, dec * u.deg, frame=frame), 'site': ['X05'] * 8})
for form in formats + ['decimalyear']:
    shown = time.tai.copy()
    shown.format = form
    keep(form, lambda out: tracks(shown).write(out, format='ascii.ecsv'))
keep('two parts', lambda out: tracks(time.tt).write(out, format='ascii.ecsv', serialize_method={Time: 'jd1_jd2'}))
keep('fits', lambda out: tracks(time.tai).write(out, format='fits'))
within = QTable({'track': ids, 'c': SkyCoord(ra * u.deg, dec * u.deg, obstime=Time(time.tai, format='isot')), 'site': ['X05'] * 8})
keep('obstime', lambda out: within.write(out, format='ascii.ecsv'))
keep('obstime in fits', lambda out: within.write(out, format='fits'))
timed = tracks(time - 2 * u.s)
timed['exptime'] = time - (time - 4 * u.s)
timed.rename_column('time', 'start')
keep('a TimeDelta in fits', lambda out: timed.write(out, format='fits'))
keep('fk4 fits', lambda out: tracks(time, 'fk4').write(out, format='fits'))
def by_hand(kind, forms, times, **keywords):
    columns = zip(('TRACK', 'TIME', 'RA', 'DEC', 'SITE'), forms, (None, None, 'rad', 'rad', None),
                  ([2 ** 62 + ord(each) for each in ids], times, np.radians(ra), np.radians(dec), ['X05'] * 8))
    hdu = kind.from_columns([fits.Column(name=n, format=f, unit=unit, array=a) for n, f, unit, a in columns])
    hdu.header.update(keywords)
    return fits.HDUList([fits.PrimaryHDU(np.zeros((3, 5))), hdu]).writeto
binary = ('K', 'D', 'D', 'D', '8A')
seconds = (time.tt - Time(60000.25, format='mjd', scale='tt')).sec
keep('fits in seconds', by_hand(fits.BinTableHDU, binary, seconds - 7, TIMESYS='TT', MJDREFI=60000, MJDREFF=0.25, TIMEZERO=7))
keep('ascii fits', by_hand(fits.TableHDU, ('I20', 'D25.17', 'D25.17', 'D25.17', 'A4'), time.tai.mjd, TIMESYS='TAI'))
keep('barycentric fits', by_hand(fits.BinTableHDU, binary, time.mjd, TIMESYS='TDB', TREFPOS='BARYCENTER'))
keep('fits of 1950', by_hand(fits.BinTableHDU, binary, time.mjd, TIMESYS='UTC', EQUINOX=1950.0))
keep('fits image', fits.PrimaryHDU(np.zeros((3, 5))).writeto)
`,
      [POINTS, FORMATS],
    );
    return Buffer.from(written![name], 'base64');
  }

  it.each([
    ...FORMATS,
    'obstime',
    'obstime in fits',
    'a TimeDelta in fits',
    'two parts',
    'fits',
    'fits in seconds',
    'ascii fits',
  ])('reads as %s', async (name) => {
    expectThePair((await read(file(name))).tracks);
  });

  it('keeps all the digits of a long identifier in FITS', async () => {
    expect((await read(file('fits in seconds'))).tracks[0].id).toBe(String(2n ** 62n + 65n));
  });

  it.each([
    ['decimalyear', /format "decimalyear"/],
    ['fk4 fits', /frame other than J2000 \("fk4"/],
    ['barycentric fits', /at the BARYCENTER/],
    ['fits of 1950', /frame other than J2000 \("1950/],
    ['fits image', /holds no table/],
  ])('is refused for %s', async (name, cause) => {
    expect((await refusal(file(name))).message).toMatch(cause);
  });

  it('is refused as a FITS file cut short', async () => {
    expect((await refusal(file('fits').subarray(0, -2800))).message).toMatch(/cut short/);
  });
});
