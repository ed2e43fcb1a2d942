// One pair of tracks to be spelled in many ways. The first crosses 0 h, and both lie at −00°.
import { expect } from 'vitest';
import type { Track } from '../../../core/astro/records';
import { parseIso } from '../../../core/astro/time';
import { InputError, readTracks, type ReadContext, type ReadOptions } from '../../../core/formats/index';

export interface Point {
  id: string;
  /** Milliseconds of Unix time. */
  ms: number;
  ra: number;
  dec: number;
}

const START_MS = Date.UTC(2024, 9, 14, 4, 10);

export const POINTS: Point[] = [0, 15, 19, 34, 2400, 2415, 2419, 2434].map((s) => ({
  id: s < 100 ? 'A' : 'B',
  ms: START_MS + 1000 * s,
  ra: Number(((359.93 + 0.00418 * s) % 360).toFixed(7)),
  dec: Number((-0.31 + 0.00004 * s).toFixed(7)),
}));

export const iso = (ms: number) => new Date(ms).toISOString();
export const mjd = (ms: number) => ms / 86_400_000 + 40_587;
export const file = (content: string | Uint8Array, name = 'night.txt') => ({
  name,
  bytes: typeof content === 'string' ? Buffer.from(content) : content,
});

export const table = (header: string, row: (point: Point) => unknown[], separator = ',') =>
  [header, ...POINTS.map((point) => row(point).join(separator)), ''].join('\n');

export const HEADER = 'track_id,time,ra_deg,dec_deg,sigma_arcsec,site';
export const cells = ({ id, ms, ra, dec }: Point) => [id, iso(ms), ra, dec, 0.8, 'X05'];
export const CLEAN = table(HEADER, cells);

/** Whole units, minutes and seconds, each of two digits, without the sign. */
export function sexagesimal(value: number, decimals: number): string[] {
  const ticks = Math.round(Math.abs(value) * 3600 * 10 ** decimals);
  const seconds = ticks / 10 ** decimals;
  const whole = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60].map((part) =>
    String(part).padStart(2, '0'),
  );
  return [...whole, (seconds % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, '0')];
}

export const read = (content: string | Uint8Array, options?: ReadOptions, context?: ReadContext) =>
  readTracks(file(content), options, context);

export async function refusal(content: string | Uint8Array, options?: ReadOptions, context?: ReadContext) {
  const error = await read(content, options, context).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error as InputError;
}

export function expectThePair(tracks: Track[], { arcsec = 0.01, seconds = 0.001 } = {}) {
  expect(tracks.map(({ observations }) => observations.length)).toEqual([4, 4]);
  const inOrder = tracks.toSorted((a, b) => a.observations[0].time - b.observations[0].time);
  inOrder
    .flatMap(({ observations }) => observations)
    .forEach(({ time, raDeg, decDeg }, at) => {
      expect(Math.abs(time - parseIso(iso(POINTS[at].ms)))).toBeLessThan(seconds);
      expect(3600 * Math.hypot(raDeg - POINTS[at].ra, decDeg - POINTS[at].dec)).toBeLessThan(arcsec);
    });
}

/** `meta` replaces keywords of each segment, or with an empty value removes them. */
export function tdm(
  meta: Record<string, string> = {},
  spell = (point: Point): unknown[] => [iso(point.ms).slice(0, -1), point.ra, point.dec],
) {
  const keywords = {
    ...{ TIME_SYSTEM: 'UTC', PARTICIPANT_1: 'X05', PARTICIPANT_2: 'UNKNOWN', PATH: '2,1' },
    ...{ ANGLE_TYPE: 'RADEC', REFERENCE_FRAME: 'EME2000', ...meta },
  };
  const segment = (points: Point[]) => [
    'META_START',
    ...Object.entries(keywords).flatMap(([key, value]) => (value ? `${key} = ${value}` : [])),
    'META_STOP',
    'DATA_START',
    ...points
      .map(spell)
      .flatMap(([epoch, first, second]) => [
        `ANGLE_1 = ${epoch} ${first}`,
        `PRESSURE = ${epoch} 740`,
        `ANGLE_2 = ${epoch} ${second}`,
      ]),
    'DATA_STOP',
  ];
  return ['CCSDS_TDM_VERS = 2.0', ...segment(POINTS.slice(0, 4)), ...segment(POINTS.slice(4)), ''].join('\n');
}

export const OWN_SITES: ReadContext = {
  sites: ['0042', '511'].map((code) => ({ code, latDeg: -30.2446, lonDeg: -70.74942, heightM: 2684 })),
};

const digits = (ms: number) => iso(ms).replace(/\D/g, '');
export const hms = (ra: number) =>
  sexagesimal(ra / 15, 1)
    .join('')
    .replace('.', '');

export const iod = (
  code = '15',
  angles = (point: Point) => `${hms(point.ra)}-${sexagesimal(point.dec, 0).join('')}`,
) =>
  table('# Report', (point) => [
    `9100${point.id === 'A' ? 1 : 2} 24 999A   0042 G ${digits(point.ms)} 17 ${code} ${angles(point)} 28 S+115 10`,
  ]);

export const MPC = table('COD X05', ({ id, ms, ra, dec }) => [
  `     SAT000${id}  C2024 10 ${(14 + (mjd(ms) % 1)).toFixed(6)}${sexagesimal(ra / 15, 3).join(' ')}-${sexagesimal(dec, 2).join(' ')}         17.5 G      X05`,
]);

export const b3 = (
  equinox = '2',
  angles = (point: Point) => `-${String(Math.round(-point.dec * 1e4)).padStart(5, '0')} ${hms(point.ra)}`,
  kind = '5',
) =>
  table('', (point) => [
    `U9000151124288${digits(point.ms).slice(8)}${angles(point)}`.padEnd(74) + kind + equinox,
  ]);
