// Which column to believe, and how far a name can be trusted.
import { describe, expect, it } from 'vitest';
import type { Track } from '../../../core/astro/records';
import { combineTracks } from '../../../core/formats/index';
import { sameLabelPairs } from '../../../core/formats/tracks/labels';
import {
  cells,
  CLEAN,
  expectThePair,
  HEADER,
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
  type Point,
} from './fixtures';

const beside = (name: string, value: (point: Point) => unknown, header = HEADER) =>
  table(`${header},${name}`, (point) => [...cells(point), value(point)]);
const named = (name: string, value: (point: Point) => unknown) =>
  table(HEADER.replace('track_id', name), (point) => cells(point).with(0, value(point) as string));
const trusted = (tracks: Track[]) =>
  sameLabelPairs(tracks.map(({ label, observations }) => ({ label, start: observations[0].time })));
const zoneless = (ms: number) => iso(ms).slice(0, -1);

describe('two columns for one role', () => {
  it.each([
    ['time', beside('utc', ({ ms }) => zoneless(ms + 3_600_000))],
    ['time', beside('mjd_utc', ({ ms }) => mjd(ms + 37_000))],
    ['time', beside('DATE-OBS', ({ ms }) => zoneless(ms - 3 * 3_600_000))],
    ['ra', beside('RA (hms)', ({ ra }) => sexagesimal((ra + 0.02) / 15, 2).join(':'))],
    ['dec', beside('dec_obs', ({ dec }) => dec + 0.01)],
    ['sigma', beside('rms_arcsec', () => 3)],
    ['track', beside('tracklet', () => 'T1')],
    ['site', beside('stn', () => 'W84')],
  ])('are asked about where they disagree on the %s', async (role, text) => {
    const { message, option } = await refusal(text);
    expect([message, option]).toEqual([expect.stringContaining('disagree'), 'columns']);
    expect(message).toMatch(/\(--column \w+=.* or --column \w+=.*\)$/);
    const name = HEADER.split(',').find((each) => each.startsWith(role));
    expectThePair((await read(text, { columns: { [role]: name } })).tracks);
  });

  it.each([
    ['the time in another scale', beside('mjd_tai', ({ ms }) => mjd(ms + 37_000))],
    ['the time in an unstated scale', beside('mjd', ({ ms }) => mjd(ms + 37_000))],
    ['a local time that says so', beside('time_local', ({ ms }) => zoneless(ms - 3_600_000))],
    ["the elements' epoch", beside('epoch', () => '2024-10-01T00:00:00')],
    ['rounded sexagesimal', beside('RA (hms)', ({ ra }) => sexagesimal(ra / 15, 0).join(':'))],
    ["the field's centre", beside('fieldRA', () => 3)],
    ['another name for each track', beside('tracklet', ({ id }) => `T${id}`)],
    ["the site's name", beside('observatory', () => 'Rubin')],
  ])('are no question beside %s', async (_, text) => {
    expectThePair((await read(text)).tracks);
  });
});

it("does not take the field's centre for a measurement", async () => {
  expect((await refusal(CLEAN.replace('ra_deg,dec_deg', 'fieldRA,fieldDec'))).message).toContain(
    'No column was recognised',
  );
  expectThePair(
    (await read(table(`fieldRA,${HEADER.replace('ra_deg', 'obs_ra')}`, (point) => [3, ...cells(point)])))
      .tracks,
  );
});

describe('a name on every row', () => {
  it.each(['objectId', 'name', 'track_id'])('gives way to the motion, as %s', async (name) => {
    const { tracks, notes } = await read(named(name, ({ ms }) => `ZTF${ms % 1e7}`));
    expectThePair(tracks);
    expect(notes.join()).toContain('names of their own');
  });

  it('stays with a point that joins nothing, and where the analyst chose the column', async () => {
    const text = `${named('objectId', ({ ms }) => `Z${ms % 1e7}`)}LONE,${iso(POINTS[0].ms)},20,5,0.8,X05\n`;
    expect((await read(text)).tracks.map(({ label }) => label).filter(Boolean)).toEqual(['LONE']);
    expect((await read(text, { columns: { label: 'objectId' } })).tracks).toHaveLength(9);
  });
});

describe('an identifier that a spreadsheet rounded', () => {
  it.each([
    ['track_id', '2.02509E+12'],
    ['track_id', '"2,02509E+12"'],
    ['objectId', '1.7e+17'],
    ['track_id', '313853517439107000'],
  ])('is refused: %s %s', async (name, id) => {
    const text = named(name, () => id);
    expect((await refusal(text)).message).toContain('a spreadsheet has rounded');
    expectThePair((await read(text, { columns: { track: '', label: '' } })).tracks);
  });

  it.each(['24001E', '2.02509000001E+1', '20241014041000000'])('is not seen in %s', async (stem) => {
    const endings = stem.includes('+') ? ['0', '1'] : stem.endsWith('E') ? ['5', '6'] : ['0', '00'];
    expectThePair((await read(named('track_id', ({ id }) => stem + endings[Number(id === 'B')]))).tracks);
  });
});

describe('a placeholder', () => {
  /** A second object, a degree to the south, in the same images and under the same name. */
  const twice = (text: string) => text + text.replaceAll('-00', '-01');
  const numbered = (name: string) => iod().replace(/9100\d 24 999A/g, name);

  it.each(['99999 24 999A', '90000 24 999A', '90003 24 788D', '90001 22 500A'])(
    'in IOD is parted by motion and never trusted: %s',
    async (name) => {
      const { tracks } = await read(twice(numbered(name)), {}, OWN_SITES);
      expectThePair(
        tracks.filter(({ observations }) => observations[0].decDeg > -1),
        { arcsec: 1 },
      );
      expect([tracks.length, trusted(tracks)]).toEqual([4, []]);
    },
  );

  it("is not seen in an analyst's lasting number", async () => {
    expect(trusted((await read(numbered('90005 99 804A'), {}, OWN_SITES)).tracks)).toEqual([[0, 1]]);
  });

  it.each([
    ['label', 'UNKNOWN'],
    ['norad', '0'],
    ['track_id', '-1'],
  ])('in a table is parted by motion: %s %s', async (name, value) => {
    const text = named(name, () => value);
    const { tracks } = await read(text + text.replaceAll(',-0.', ',-1.'));
    expect([tracks.map(({ observations }) => observations.length), trusted(tracks)]).toEqual([
      [4, 4, 4, 4],
      [],
    ]);
  });
});

describe('a name of one batch', () => {
  const ades = (extra: (point: Point) => string, header = 'trkID') =>
    table(
      `# version=2022\ntrkSub|${header}|stn|obsTime|ra|dec`,
      (point) => ['t1', extra(point), 'X05', iso(point.ms), point.ra, point.dec],
      '|',
    );
  const ONE = ades(() => '');
  const halves = (text: string, headerLines: number) => {
    const lines = text.trimEnd().split('\n');
    return [0, 4].map((from) =>
      [...lines.slice(0, headerLines), ...lines.slice(headerLines + from).slice(0, 4), ''].join('\n'),
    );
  };
  const combined = async (texts: string[]) =>
    combineTracks(
      await Promise.all(texts.map(async (text, at) => ({ name: `${at}.txt`, ...(await read(text)) }))),
    );

  it('is trusted within its submission alone', async () => {
    expect(trusted(await combined([ONE]))).toEqual([[0, 1]]);
    expect((await combined(halves(ONE, 2))).map(({ label }) => label)).toEqual(['t1', '1.txt:t1']);
    expect(trusted(await combined([halves(ONE, 2).join('')]))).toEqual([]);
  });

  it('gives way to trkID, however close the tracks', async () => {
    const { tracks } = await read(
      ades(({ id }) => `000${id}`),
      { gapS: 9000 },
    );
    expectThePair(tracks);
    expect(trusted(tracks)).toEqual([]);
  });

  it('is not seen in a lasting designation', async () => {
    expect(
      trusted(
        await combined(
          halves(
            ades(() => '1999-001A', 'artSat'),
            2,
          ),
        ),
      ),
    ).toEqual([[0, 1]]);
    expect(trusted(await combined(halves(MPC.replace(/ {5}SAT000./g, '1999-001A   '), 1)))).toEqual([[0, 1]]);
    expect(trusted(await combined(halves(MPC.replace(/SAT000./g, 'SAT0001'), 1)))).toEqual([]);
  });
});

describe('a streak by its centre, length and angle', () => {
  /** From the first point of a track to its last, by plane geometry, which is good to 0.01″ so near the equator. */
  const trails = (header: string, spell: (lengthDeg: number, angleDeg: number) => unknown[]) =>
    [
      `midpoint,exptime,ra_deg,dec_deg,site,${header}`,
      ...[0, 4].map((at) => {
        const [a, b] = [POINTS[at], POINTS[at + 3]];
        const [east, north] = [(b.ra - a.ra + 360) % 360, b.dec - a.dec];
        const shape = spell(Math.hypot(east, north), (Math.atan2(east, north) * 180) / Math.PI);
        return [iso(a.ms + 17_000), 34, (a.ra + east / 2) % 360, a.dec + north / 2, 'X05', ...shape].join();
      }),
    ].join('\n');

  it.each([
    trails('trailLength,trailAngle', (length, angle) => [3600 * length, angle]),
    trails('length (arcmin),PA', (length, angle) => [60 * length, angle - 180]),
    trails('streak_length_deg,position_angle_rad', (length, angle) => [length, (angle * Math.PI) / 180]),
  ])('has its two ends, in form %#', async (text) => {
    const ends = (await read(text)).tracks.flatMap(({ observations }) => observations);
    expect(ends).toHaveLength(4);
    [0, 3, 4, 7].forEach((at, end) => {
      expect(
        3600 * Math.hypot(ends[end].raDeg - POINTS[at].ra, ends[end].decDeg - POINTS[at].dec),
      ).toBeLessThan(0.02);
    });
    expect(ends[1].time - ends[0].time).toBeCloseTo(34, 5);
  });

  it('is refused in pixels, and is a point where it has no length', async () => {
    expect((await refusal(trails('length (px),angle', () => [100, 3]))).message).toMatch(
      /unit of column "length \(px\)"/,
    );
    const { tracks } = await read(trails('trailLength,trailAngle', () => ['NaN', 'NaN']));
    expect(tracks.map(({ observations }) => observations.length)).toEqual([1, 1]);
  });
});

it('skips the lines of an unknown site beside a known one, when told to', async () => {
  const text = `${CLEAN}C,${iso(POINTS[0].ms)},20,5,0.8,Nowhere\nD,${iso(POINTS[0].ms)},21,5,0.8,\n`;
  expect((await refusal(text)).message).toMatch(
    /line 10: The site "Nowhere" is unknown.*\n.*line 11: The line gives no site/,
  );
  const { tracks, problems } = await read(text, { skipBadLines: true });
  expectThePair(tracks);
  expect(problems.map(({ line }) => line)).toEqual([10, 11]);
});
