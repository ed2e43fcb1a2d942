import { expect, it } from 'vitest';
import type { Track } from '../../../core/astro/records';
import { writeObservations } from '../../../core/formats/writers/observations';
import { cells, CLEAN, expectThePair, HEADER, iod, iso, OWN_SITES, read, refusal, table } from './fixtures';

const errorsOf = (tracks: Track[]) => tracks.map(({ observations }) => observations[3].sigmaTimeS);
const ofFirstTrack = (name: string, value: unknown) =>
  table(`${HEADER},${name}`, (point) => [...cells(point), point.id === 'A' ? value : '']);

it.each([
  ['17', 0.1],
  ['56', 0.05],
  ['28', 2],
  ['  ', undefined],
])('reads IOD columns 42 and 43: "%s"', async (field, seconds) => {
  const { tracks } = await read(iod().replaceAll(' 17 ', ` ${field} `), {}, OWN_SITES);
  expect(errorsOf(tracks)).toEqual([seconds, seconds]);
});

it("reads ADES's rmsTime, without a note", async () => {
  const text = table(
    'trkSub|stn|obsTime|ra|dec|rmsRA|rmsTime',
    ({ id, ms, ra, dec }) => [id, 'X05', iso(ms), ra, dec, 0.8, id === 'A' ? 0.5 : ''],
    '|',
  );
  const { tracks, notes } = await read(text);
  expect(errorsOf(tracks)).toEqual([0.5, undefined]);
  expect(notes).toEqual([]);
});

it.each([
  ['sigma_time_s', 0.25],
  ['Time error (ms)', 250],
  ['rmsTime', 0.25],
])('reads a column %s', async (name, value) => {
  const { tracks } = await read(ofFirstTrack(name, value));
  expectThePair(tracks);
  expect(errorsOf(tracks)).toEqual([0.25, undefined]);
});

it.each([
  [ofFirstTrack('sigma_time_s', -1), 'sigma_time_s', /An error of time of -1 s/],
  [ofFirstTrack('time_err', '<0.1'), 'time_err', /<0\.1/],
  [ofFirstTrack('sigma_time (ticks)', 1), 'sigma_time (ticks)', /unit of column/],
  [`# time_err [ms]\n${ofFirstTrack('time_err', 20)}`, 'time_err', /ms/],
])(
  'leaves out a bad error with a note, and refuses it in a column that was named: %#',
  async (text, name, cause) => {
    const { tracks, notes } = await read(text);
    expect(errorsOf(tracks)).toEqual([undefined, undefined]);
    expect(notes.join()).toMatch(cause);
    expect((await refusal(text, { columns: { sigmaTime: name } })).message).toMatch(cause);
  },
);

it.each(['csv', 'votable'] as const)('writes them in %s, only where some point has one', async (format) => {
  const written = async (text: string) =>
    writeObservations((await read(text)).tracks, format, new Date(0)).text;
  const { tracks } = await read(await written(ofFirstTrack('sigma_time_s', 0.25)));
  expect(errorsOf(tracks)).toEqual([0.25, undefined]);
  expect(await written(CLEAN)).not.toContain('sigma_time');
});
