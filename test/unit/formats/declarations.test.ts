import { describe, expect, it } from 'vitest';
import type { ReadOptions } from '../../../core/formats/index';
import { cells, CLEAN, expectThePair, HEADER, iso, mjd, POINTS, read, refusal, table } from './fixtures';

const withTime = (name: string, spell: (ms: number) => unknown) =>
  table(HEADER.replace('time', name), (point) => cells(point).with(1, spell(point.ms) as string));
const withColumn = (name: string, value: string) =>
  table(`${name},${HEADER}`, (point) => [value, ...cells(point)]);
const zoneless = (ms: number) => iso(ms).slice(0, -1);
const IN_TAI = withTime('time', (ms) => zoneless(ms + 37_000));

const ecsv = (yaml: string[], body: string) =>
  ['%ECSV 1.0', '---', "delimiter: ','", 'datatype:', ...yaml].map((line) => `# ${line}\n`).join('') + body;

function votable(declared: string, timeField = '') {
  const [header, ...rows] = IN_TAI.trim().split('\n');
  const fields = header
    .split(',')
    .map((name) => `<FIELD name="${name}">${name === 'time' ? timeField : ''}</FIELD>`);
  const data = rows.map((row) => `<TR><TD>${row.replaceAll(',', '</TD><TD>')}</TD></TR>`);
  return `<VOTABLE><RESOURCE>${declared}<TABLE>${fields.join('')}<DATA><TABLEDATA>${data.join('')}</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>`;
}

describe('what a table says beside its headers', () => {
  it.each([
    ['a column of the time scale', withTime('time,time_scale', (ms) => `${zoneless(ms + 37_000)},TAI`)],
    ['an MJD with TIMESYS', withTime('mjd,TIMESYS', (ms) => `${mjd(ms)},utc`)],
    ['a plate scale', withColumn('scale', '0.2')],
    ['numbered frames', withColumn('frame', '1950')],
    ['the usual equinox', withColumn('equinox', '2000.0')],
    ["the site's zone beside UTC", withColumn('timezone', 'America/Santiago')],
    ['a distance and a phase angle', withColumn('delta,alpha', '0.3,20').replaceAll('_deg', '')],
    ["the track's start and length", withColumn('start_time,duration', `${iso(POINTS[0].ms)},34`)],
    [
      'a packed time of day',
      withTime('date,UT', (ms) => zoneless(ms).replace(/[-:]/g, '').replace('T', ',')),
    ],
    ['a time of day twice', withTime('DATE-OBS,UT', (ms) => `${zoneless(ms)},${iso(ms).slice(11, 19)}`)],
    ['an MJD beside its date', withTime('date,utc', (ms) => `2024-10-14,${mjd(ms)}`)],
    ['Unix milliseconds', withTime('timestamp', (ms) => ms)],
    ["STK's name for UTC", withTime('Time (UTCG)', (ms) => `14 Oct 2024 ${zoneless(ms).slice(11)}`)],
  ])('is understood for %s', async (_, text) => {
    expectThePair((await read(text)).tracks);
  });

  it.each<[string, string, ReadOptions]>([
    [
      'a zone',
      withTime('time,timezone', (ms) => `${zoneless(ms - 3_600_000)},-01:00`),
      { utcOffsetHours: -1 },
    ],
    ["an ECSV's meta", ecsv(['meta: !!omap', '- {TIMESYS: TAI}'], IN_TAI), { timeScale: 'tai' }],
    [
      "an ECSV's description",
      ecsv(["- {name: time, description: 'Middle, TAI'}"], IN_TAI),
      { timeScale: 'tai' },
    ],
    ["a VOTable's description", votable('', '<DESCRIPTION>In TAI</DESCRIPTION>'), { timeScale: 'tai' }],
    ["a VOTable's parameter", votable('<PARAM name="TIMESYS" value="TAI"/>'), { timeScale: 'tai' }],
    ['a system that nothing refers to', votable('<TIMESYS ID="t" timescale="TAI"/>'), { timeScale: 'tai' }],
    ['a column of the frame', withColumn('frame', 'TEME'), { frame: 'j2000' }],
    ['another equinox', withColumn('equinox', '1950'), { frame: 'j2000' }],
    ['a frame in a comment', `# true of date\n${CLEAN}`, { frame: 'j2000' }],
    ['apparent places', CLEAN.replaceAll('_deg', ' (apparent)'), { frame: 'j2000' }],
    [
      'one angle in radians',
      table(HEADER.replace('ra_deg,dec_deg', 'ra_rad,dec'), (point) =>
        cells({ ...point, ra: (point.ra * Math.PI) / 180, dec: (point.dec * Math.PI) / 180 }),
      ),
      { angleUnit: 'rad' },
    ],
  ])('is asked about for %s', async (_, text, options) => {
    expect((await refusal(text)).option).toBe(Object.keys(options)[0]);
    expectThePair((await read(text, options)).tracks);
  });

  it.each([
    [
      'mixed scales',
      withTime('time,timesys', (ms) => `${zoneless(ms)},${ms % 2000 ? 'TAI' : 'UTC'}`),
      /mixes/,
    ],
    [
      'seconds of the day',
      withTime('date,utc', (ms) => `2024-10-14,${55_000.123456 + (ms % 1e6) / 1e3}`),
      /seconds or/,
    ],
    ["a spreadsheet's mm:ss.0", withTime('time', (ms) => iso(ms).slice(14, 21)), /lost their date/],
  ])('is refused for %s', async (_, text, cause) => {
    expect((await refusal(text)).message).toMatch(cause);
  });
});

it("leaves out ADES's deprecated records", async () => {
  const text = table(
    'trkSub|stn|obsTime|ra|dec|rmsRA|rmsTime|deprecated',
    ({ id, ms, ra, dec }) => [id, 'X05', iso(ms), ra, dec, 0.8, 0.5, ''],
    '|',
  );
  const { tracks, notes } = await read(`${text}A|X05|${iso(POINTS[0].ms + 1000)}|1|1|0.8||X\n`);
  expectThePair(tracks);
  expect(notes.join()).toMatch(/deprecated/);
});
