import { describe, expect, it } from 'vitest';
import type { Track } from '../../../core/astro/records';
import { formatIso } from '../../../core/astro/time';
import { writeTracksCsv } from '../../../core/formats/index';
import { Random } from '../../../core/inference/random';
import { SCENES } from '../../../core/survey/scenes';
import { simulateSurvey } from '../../../core/survey/simulate';
import { CLEAN, expectThePair, iso, POINTS, read } from './fixtures';

const withoutIds = (csv: string) => csv.replace(/^[^,\n]*,/gm, '');
const ENDS = 'ra1_deg,dec1_deg,ra2_deg,dec2_deg,sigma_arcsec,site';

/** The streak from point `from` to the next, its ends in either order. */
function streak(from: number, flipped: boolean, afterMs = 0) {
  const ends = POINTS.slice(from, from + 2);
  return [
    ends[0].id,
    iso(ends[0].ms + afterMs),
    15,
    ...(flipped ? ends.toReversed() : ends).flatMap(({ ra, dec }) => [ra, dec]),
    0.8,
    'X05',
  ].join();
}

function shareRecovered(truth: Track[], found: Track[]) {
  const key = ({ observations }: Track) =>
    observations.map(({ time, decDeg }) => `${time.toFixed(2)} ${decDeg.toFixed(7)}`).join();
  const keys = new Set(found.map(key));
  return truth.filter((track) => keys.has(key(track))).length / truth.length;
}

describe('streaks', () => {
  const rows = (afterMs: number) => [
    streak(0, true, afterMs),
    streak(2, false, afterMs),
    streak(4, true, afterMs),
    streak(6, true, afterMs),
  ];

  it('have their ends put in order, with identifiers or without', async () => {
    expectThePair((await read([`track_id,exposure_start,exposure_s,${ENDS}`, ...rows(0)].join('\n'))).tracks);
    expectThePair(
      (await read(withoutIds([`track_id,exposure_mid,exposure_s,${ENDS}`, ...rows(7500)].join('\n')))).tracks,
    );
  });

  it('are taken as prograde only when alone, and that is said', async () => {
    const header = `track_id,exposure_start,exposure_s,${ENDS}`;
    const alone = await read(`${header}\n${streak(0, true)}`);
    expect(alone.tracks[0].observations.map(({ raDeg }) => raDeg)).toEqual([POINTS[0].ra, POINTS[1].ra]);
    expect(alone.notes.join()).toContain('prograde');
    const westward = `${header}\nW,${iso(POINTS[0].ms)},15,9.94,1,10,1,0.8,X05\nW,${iso(POINTS[2].ms)},15,9.864,1,9.924,1,0.8,X05`;
    for (const text of [westward, withoutIds(westward)]) {
      const { tracks, notes } = await read(text);
      expect(tracks[0].observations.map(({ raDeg }) => raDeg)).toEqual([10, 9.94, 9.924, 9.864]);
      expect(notes.join()).not.toContain('prograde');
    }
  });
});

describe('measurements without identifiers', () => {
  const night = simulateSurvey({ ...SCENES.sample, dynamics: 'two-body' }).tracks.filter(
    ({ observations }) => observations.length === 4,
  );

  it('are joined across 0 h', async () => {
    expectThePair((await read(withoutIds(CLEAN))).tracks);
  });

  it("give back a simulated night's tracks, as points and as streaks", async () => {
    expect(night.length).toBeGreaterThan(100);
    const random = new Random(1, 'ends');
    const streaks = night.flatMap(({ observations }) =>
      [0, 2].map((from) => {
        const ends = observations.slice(from, from + 2);
        const angles = (random.uniform() < 0.5 ? ends : ends.toReversed()).flatMap(({ raDeg, decDeg }) => [
          raDeg,
          decDeg,
        ]);
        return [...ends.map(({ time }) => formatIso(time)), ...angles, ends[0].sigmaRaArcsec, 'X05'].join();
      }),
    );
    for (const text of [withoutIds(writeTracksCsv(night)), [`start,end,${ENDS}`, ...streaks].join('\n')]) {
      expect(shareRecovered(night, (await read(text)).tracks)).toBeGreaterThanOrEqual(0.995);
    }
  });

  it('keep twelve satellites of one slot apart', async () => {
    const [track] = (await read(CLEAN)).tracks;
    const random = new Random(2, 'slot');
    const slot = Array.from({ length: 12 }, (_, at) => {
      const [east, north] = [0.1 * random.uniform(), 0.03 * random.uniform()];
      const noise = () => (0.8 / 3600) * random.normal();
      const observations = track.observations.map((point) => ({
        ...point,
        raDeg: (point.raDeg + east + noise()) % 360,
        decDeg: point.decDeg + north + noise(),
      }));
      return { ...track, id: String(at), observations };
    });
    expect(shareRecovered(slot, (await read(withoutIds(writeTracksCsv(slot)))).tracks)).toBe(1);
  });

  it('stay alone where two points could pair either way', async () => {
    const rows = [0, 1].flatMap((at) =>
      [0, 0.01].map((north) => [iso(POINTS[at].ms), POINTS[at].ra, north, 0.8, 'X05'].join()),
    );
    const { tracks, notes } = await read(['time,ra_deg,dec_deg,sigma_arcsec,site', ...rows].join('\n'));
    expect(tracks).toHaveLength(4);
    expect(notes.join()).toContain('kept alone: 4 points');
  });
});
