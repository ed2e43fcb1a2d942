// The field's formats as mail, web pages and other programs leave them.
import { describe, expect, it } from 'vitest';
import { writeTracksCsv } from '../../../core/formats/index';
import { writeObservations } from '../../../core/formats/writers/observations';
import {
  b3,
  CLEAN,
  expectThePair,
  iod,
  iso,
  mjd,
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

const ADES = table('trkSub|stn|obsTime|ra|dec', ({ id, ms, ra, dec }) => [id, 'X05', iso(ms), ra, dec], '|');
const SAMPLES = { IOD: iod(), MPC, B3: b3(), TDM: tdm(), ADES };
const DRESSES: Record<string, (text: string) => string> = {
  indented: (text) => text.replace(/^(?=.)/gm, '    '),
  'quoted in a reply': (text) => text.replace(/^(?=.)/gm, '> '),
  'within a mail': (text) =>
    `Date: Mon, 14 Oct 2024 06:01:00 +0000\nHello all,\n\n${text}----- end -----\nClear skies!\n`,
  'on a web page': (text) => `<html><body><h1>Reports</h1>\n<pre>\n${text}</pre></body></html>`,
};
const LOOSE = { arcsec: 1, seconds: 0.05 };
const epoch = (ms: number) => iso(ms).slice(0, -1);

describe.each(Object.entries(SAMPLES))('%s', (format, text) => {
  it.each(Object.keys(DRESSES))('reads %s', async (dress) => {
    const { tracks, understood } = await read(DRESSES[dress](text), {}, OWN_SITES);
    expectThePair(tracks, LOOSE);
    expect(understood.format).toContain(format);
  });
});

it.each([
  ['IOD', /an IOD line that has lost spaces/],
  ['MPC', /80-column format that has lost spaces/],
  ['B3', /a B3 line that has lost spaces/],
] as const)('names %s whose spaces were closed up', async (format, cause) => {
  expect((await refusal(SAMPLES[format].replace(/ +/g, ' '), {}, OWN_SITES)).message).toMatch(cause);
});

it('says what it passed over as words, and never takes a damaged record for them', async () => {
  expect((await read(`${MPC}----- end -----`)).notes.join()).toMatch(/Passed over as words: 1 line.*line 10/);
  expect((await refusal(`${iod()}91003 24 999A   00`, {}, OWN_SITES)).message).toMatch(
    /line 10: This is not an IOD/,
  );
});

it('reads a table with a rule and a footer, but not with words among its rows', async () => {
  const [header, ...rows] = CLEAN.replaceAll(',', ' | ').split('\n');
  const { tracks, notes } = await read([header, '------+------+-----', ...rows, '(8 rows)'].join('\n'));
  expectThePair(tracks);
  expect(notes.join()).toContain('Passed over as words: 2 lines');
  expect((await refusal(CLEAN.replace('\nB', '\nnow in TAI\nB'))).line).toBe(6);
});

describe("Find_Orb's extensions", () => {
  const put = (from: number, width: number, spell: (point: Point) => string, text = MPC) =>
    text.replace(/^ {5}SAT.*/gm, (line) => {
      const point =
        POINTS[
          text
            .split('\n')
            .filter((each) => each.startsWith('     SAT'))
            .indexOf(line)
        ];
      return line.slice(0, from) + spell(point).padEnd(width) + line.slice(from + width);
    });
  const clock = (ms: number) => iso(ms).slice(11).replace(/\D/g, '');
  const EXACT = put(15, 17, ({ ms }) => `K241014:${clock(ms)}`);

  it.each([
    ['milliseconds', EXACT],
    ['a decimal day', put(15, 17, ({ ms }) => `K241014${(mjd(ms) % 1).toFixed(9).slice(1)}`)],
    ['JD', put(15, 17, ({ ms }) => (mjd(ms) + 2_400_000.5).toFixed(9))],
    ['MJD', put(15, 17, ({ ms }) => `M0${mjd(ms).toFixed(9)}`)],
    [
      'degrees',
      put(32, 24, ({ ra, dec }) => `${ra.toFixed(7).padStart(11, '0')} -0${(-dec).toFixed(7)}`, EXACT),
    ],
    ['hours', put(32, 12, ({ ra }) => (ra / 15).toFixed(9).padStart(12, '0'), EXACT)],
    [
      'packed angles',
      put(
        32,
        12,
        ({ ra }) =>
          sexagesimal(ra / 15, 5)
            .join('')
            .replace('.', ''),
        EXACT,
      ),
    ],
    ['an offset of the times', `#toffset -2\n${put(15, 17, ({ ms }) => `K241014:${clock(ms + 2000)}`)}`],
    ['a time for the next line', EXACT.replace(/(.*):041000000/, '#time 2024-10-14T04:10:00\n$1:000000000')],
    ['suppressed lines', `${EXACT}#suppress_obs\n${MPC}#include_obs\n#ignore obs\n${MPC}#end ignore obs\n`],
    ['a line that is commented out', `${EXACT}#${MPC.split('\n')[2].slice(1)}`],
    ['its indentation stripped', EXACT.replace(/^ +/gm, '')],
  ])('reads %s', async (_, text) => {
    expectThePair((await read(text)).tracks);
  });

  it('turns the angles from the epoch of a directive, for the lines that follow it', async () => {
    const lines = EXACT.split('\n');
    const first = async (directive: string) => {
      const { tracks } = await read(
        [directive, ...lines.slice(0, 5), '#coord epoch 2000', ...lines.slice(5)].join('\n'),
      );
      expect(tracks[1].observations[0].decDeg).toBeCloseTo(POINTS[4].dec, 5);
      return tracks[0].observations[0];
    };
    // At the equinox, a year of precession is 46.12″ in right ascension and 20.04″ in declination.
    for (const [directive, years] of [
      ['#coord epoch 2010', 10],
      ['COM coord epoch 0', 24.785],
    ] as const) {
      const { raDeg, decDeg } = await first(directive);
      expect((3600 * (POINTS[0].ra - raDeg)) / years).toBeCloseTo(46.12, 1);
      expect((3600 * (POINTS[0].dec - decDeg)) / years).toBeCloseTo(20.04, 1);
    }
  });

  it.each([
    [`#Posn sigma 0.3 0.4\n#Time sigma 0.02\n${MPC}`, [0.3, 0.4, 0.02], 0.3],
    [`COM Weight 4\n${MPC}`, [0.25, 0.25, undefined], 0.25],
    [`COM Sigmas 0.3x0.4,0.1 m:0.1 t:0.5\n${MPC}`, [0.3, 0.4, 0.5], 1],
    [`#Posn sigma 5\n#override_sigma\n${MPC}`, [1, 1, undefined], 1],
    [put(56, 9, () => ' 300 400m'), [0.3, 0.4, undefined], 0.3],
    [put(80, 12, () => ' 0.300 0.400'), [0.3, 0.4, undefined], 0.3],
  ])('takes stated errors %#', async (text, expected, ofSecond) => {
    const [first, second] = (await read(text)).tracks[0].observations;
    expect([first.sigmaRaArcsec, first.sigmaDecArcsec, first.sigmaTimeS]).toEqual(expected);
    expect(second.sigmaRaArcsec).toBe(ofSecond);
  });

  it.each(['#coord epoch apparent', '#coord epoch soon', '#toffset late'])(
    'stops at "%s", even when skipping lines',
    async (directive) => {
      expect((await refusal(`${directive}\n${MPC}`, { skipBadLines: true })).line).toBe(1);
    },
  );

  it('refuses dates that are all too coarse, as in a table', async () => {
    expect(
      (await refusal(put(15, 17, ({ ms }) => `2024 10 ${(14 + (mjd(ms) % 1)).toFixed(4)}`))).message,
    ).toMatch(/only to 8.6 s/);
  });
});

describe('the checks for slips', () => {
  const RAD = Math.PI / 180;
  const IN_RADIANS = tdm({}, ({ ms, ra, dec }) => [epoch(ms), ra * RAD, dec * RAD]);

  it.each([
    ['radians in a TDM', IN_RADIANS, 'rad'],
    ['hours in a TDM', tdm({}, ({ ms, ra, dec }) => [epoch(ms), ra / 15, dec]), 'hours'],
    [
      'radians in ADES',
      table(
        'trkSub|stn|obsTime|ra|dec',
        ({ id, ms, ra, dec }) => [id, 'X05', iso(ms), ra * RAD, dec * RAD],
        '|',
      ),
      'rad',
    ],
  ] as const)('ask about %s, and read once told', async (_, text, angleUnit) => {
    expect((await refusal(text)).option).toBe('angleUnit');
    expectThePair((await read(text, { angleUnit })).tracks);
  });

  it('find radians in azimuth and elevation', async () => {
    const text = tdm({ ANGLE_TYPE: 'AZEL' }, ({ ms }) => [epoch(ms), 0.3, 0.9]);
    expect((await refusal(text)).message).toContain('look like radians');
  });

  it("leave a sound TDM alone when the unit is meant for the batch's tables", async () => {
    expectThePair((await read(tdm(), { angleUnit: 'rad' })).tracks);
  });

  it('warn of a comment that speaks of another clock', async () => {
    expect((await read(`# times in TAI\n${MPC}`)).warnings.join()).toContain('read as UTC');
  });
});

describe('a TDM', () => {
  it.each([
    [
      'a stated unit',
      tdm({}, ({ ms, ra, dec }) => [epoch(ms), ...[ra, dec].map((deg) => `${(deg * Math.PI) / 180} [rad]`)]),
    ],
    ['a declination above 180°', tdm({}, ({ ms, ra, dec }) => [epoch(ms), ra, dec + 360])],
    [
      'a position after the name of its site',
      tdm({ PARTICIPANT_1: '40001', PARTICIPANT_2: 'X05 (Lat: -30.2, Lon: -70.7, Alt: 2.7 km)' }),
    ],
    [
      'a correction in arcseconds',
      tdm({ CORRECTION_ANGLE_2: '36 [arcsec]', CORRECTIONS_APPLIED: 'NO' }, ({ ms, ra, dec }) => [
        epoch(ms),
        ra,
        dec - 0.01,
      ]),
    ],
  ])('reads with %s', async (_, text) => {
    expectThePair((await read(text)).tracks);
  });

  it('asks for such a site by its name alone, and for a unit that it does not know', async () => {
    expect(
      (await refusal(tdm({ PARTICIPANT_1: 'SAT_OBS1', PARTICIPANT_2: 'TRCK1 (Lat: 1, Lon: 2)' }))).message,
    ).toContain('"TRCK1" is unknown');
    expect((await refusal(tdm({}, ({ ms, ra, dec }) => [epoch(ms), `${ra} [gon]`, dec]))).message).toContain(
      '[gon]',
    );
  });
});

describe('what is written', () => {
  it('reads again with the largest error of IOD', async () => {
    const { tracks, notes } = await read(
      iod(
        '75',
        ({ ra }) =>
          `${sexagesimal(ra / 15, 1)
            .join('')
            .replace('.', '')}-003100`,
      ).replaceAll(' 28 S', ' 99 S'),
      {},
      OWN_SITES,
    );
    expect(notes.join()).toContain('error above 1°');
    const again = await read(writeTracksCsv(tracks), {}, OWN_SITES);
    expect(again.tracks[0].observations[0].sigmaRaArcsec).toBe(90 * 3600);
  });

  it('keeps names that a TDM cannot hold distinct, and reads them again', async () => {
    const site = { ...OWN_SITES.sites![0], code: 'Göttingen' };
    const names = [
      ['Луч', 'Гео'],
      ['é', 'e'],
      ['%41', 'A'],
    ];
    for (const pair of names) {
      const tracks = (await read(CLEAN)).tracks.map((track, at) => ({
        ...track,
        site,
        id: pair[at],
        label: pair[at],
      }));
      const { text, notes } = writeObservations(tracks, 'tdm', new Date(0));
      expect(text).toMatch(/^[ -~\n]*$/);
      expect(notes.join()).toContain('stay distinct');
      const again = await read(text, {}, { sites: [site] });
      expect(again.tracks.map(({ id, label }) => [id, label])).toEqual(pair.map((name) => [name, name]));
    }
  });

  it('keeps long names distinct in a TDM', async () => {
    const tracks = (await read(CLEAN)).tracks.map((track) => ({ ...track, id: 'x'.repeat(300) + track.id }));
    const { text } = writeObservations(tracks, 'tdm', new Date(0));
    expect(new Set(text.match(/^TRACK_ID = .{1,243}$/gm)).size).toBe(2);
  });
});
