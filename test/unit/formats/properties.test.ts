import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Track } from '../../../core/astro/records';
import { csvCell } from '../../../core/formats/csv-writer';
import { findSite, InputError, inspectTracks, readElementSets, writeCsv } from '../../../core/formats/index';
import { writeObservations } from '../../../core/formats/writers/observations';
import { cataloguedNight, NIGHT_START } from '../../support/catalogued-night';
import { b3, CLEAN, file, iod, MPC, OWN_SITES, read, tdm } from './fixtures';

const SEEDED = { seed: 20_241_014, numRuns: 60 };
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

/** Near the south pole, and so above the horizon of X05 at any time. */
const someTracks = (ids: fc.Arbitrary<string>): fc.Arbitrary<Track[]> =>
  fc
    .uniqueArray(
      fc.tuple(ids, between(30, 359), between(-90, -65), fc.integer({ min: 1, max: 5 }), between(0, 1e7)),
      { selector: ([id]) => id, minLength: 1, maxLength: 5 },
    )
    .map((made) =>
      made.map(([id, raDeg, decDeg, points, afterS]) => ({
        id,
        site: findSite('X05')!,
        aberration: 'astrometric',
        observations: Array.from({ length: points }, (_, at) => ({
          time: NIGHT_START + afterS + 7.3 * at,
          raDeg: raDeg + 0.1 * at,
          decDeg,
          sigmaRaArcsec: 1,
          sigmaDecArcsec: 1,
          magnitude: 12.5,
        })),
      })),
    );
const awkwardIds = fc
  .string({ unit: fc.constantFrom(...'=+-@\'",;#|<&é星aZ01 .\n'), minLength: 1, maxLength: 6 })
  .filter((id) => id === id.trim());

it.each([
  ['csv', awkwardIds],
  ['votable', awkwardIds.filter((id) => !id.startsWith("'"))],
  ['tdm', fc.stringMatching(/^[\w=#-]{1,8}$/)],
] as const)('reads back the %s that it writes', async (format, ids) => {
  await fc.assert(
    fc.asyncProperty(someTracks(ids), async (written) => {
      const { tracks } = await read(writeObservations(written, format, new Date(0)).text);
      expect(tracks).toHaveLength(written.length);
      for (const { id, observations } of written) {
        const near = observations.map((point) => ({
          ...point,
          time: expect.closeTo(point.time, 5),
          raDeg: expect.closeTo(point.raDeg, 6),
          decDeg: expect.closeTo(point.decDeg, 6),
        }));
        expect(tracks.find((track) => track.id === id)?.observations).toEqual(near);
      }
    }),
    SEEDED,
  );
});

it('never writes a formula, and leaves numbers and ordinary identifiers alone', () => {
  expect(writeCsv(['a'], [[-1.5, '-0.25', 'T-1', '00123', '=1+1', '@x', '-x', 'a,b', NaN]])).toBe(
    `a\n-1.5,-0.25,T-1,00123,'=1+1,'@x,'-x,"a,b",\n`,
  );
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'=+-@\t\r "1a(') }), (text) => {
      const shown = csvCell(text).replace(/^"|"$/g, '');
      expect(!/^\s*[=+\-@]/.test(shown) || Number.isFinite(Number(shown))).toBe(true);
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});

const damage = (text: string) =>
  fc
    .tuple(
      fc.nat(text.length - 1),
      fc.constantFrom(0, 1, 1, 5, 40, text.length),
      fc.uint8Array({ maxLength: 2 }),
    )
    .map(([at, removed, added]) => {
      const bytes = Buffer.from(text);
      return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    });

it('meets a damaged file with a problem or with sound tracks, and never breaks down', async () => {
  const votable = writeObservations((await read(CLEAN)).tracks, 'votable', new Date(0)).text;
  await fc.assert(
    fc.asyncProperty(fc.oneof(...[CLEAN, tdm(), iod(), MPC, b3(), votable].map(damage)), async (bytes) => {
      const { tracks, problems } = await inspectTracks(file(bytes), {}, OWN_SITES);
      expect(tracks.length + problems.length).toBeGreaterThan(0);
      for (const { time, raDeg, decDeg, sigmaRaArcsec } of tracks.flatMap(
        ({ observations }) => observations,
      )) {
        expect(
          Number.isFinite(time) && raDeg >= 0 && raDeg < 360 && Math.abs(decDeg) <= 90 && sigmaRaArcsec > 0,
        ).toBe(true);
      }
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});

it('never takes a TLE with one wrong digit', async () => {
  const [, first, second] = cataloguedNight(1).tle.split('\n');
  const text = `${first}\n${second}`;
  const places = [...text].flatMap((letter, at) => (/\d/.test(letter) ? at : []));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...places), fc.integer({ min: 1, max: 9 }), async (at, by) => {
      const damaged = text.slice(0, at) + ((Number(text[at]) + by) % 10) + text.slice(at + 1);
      await expect(readElementSets(file(damaged))).rejects.toBeInstanceOf(InputError);
    }),
    SEEDED,
  );
});
