import { Body, Equator, Horizon, Observer } from 'astronomy-engine';
import { describe, expect, test } from 'vitest';
import { formatIso } from '../../../core/astro/time';
import { CADENCE_PRESETS } from '../../../core/survey/presets';
import { scheduleVisits } from '../../../core/survey/simulator/schedule';
import type { Cadence } from '../../../core/survey/types';

const { rubin, fence } = CADENCE_PRESETS;
const patch: Cadence = { ...rubin, blockColumns: 5, blockRows: 3, blocksPerNight: 1 };

function sunElevationDeg({ site }: Cadence, time: number) {
  const date = new Date(formatIso(time));
  const observer = new Observer(site.latDeg, site.lonDeg, site.heightM);
  const { ra, dec } = Equator(Body.Sun, date, observer, true, true);
  return Horizon(date, observer, ra, dec).altitude;
}

describe.each<[string, Cadence]>([
  ['a Rubin night', rubin],
  ['a fence', fence],
  [
    'three nights from the north',
    { ...rubin, nights: 3, site: { code: 'N', latDeg: 33, lonDeg: 243, heightM: 0 } },
  ],
  ['a block longer than its gap', { ...patch, exposures: 4, revisitGapsMin: [10] }],
  ['a revisit three nights later', { ...patch, revisitGapsMin: [4320] }],
])('%s', (_, cadence) => {
  const visits = scheduleVisits(cadence);

  test('leaves time to slew between visits', () => {
    expect(visits.length).toBeGreaterThanOrEqual(30);
    const pausesS = visits.slice(1).map((visit, i) => visit.start - visits[i].end);
    expect(Math.min(...pausesS)).toBeCloseTo(cadence.slewS, 2);
  });

  test('starts when twilight ends, by an independent ephemeris, and stays in the dark', () => {
    const elevationsDeg = visits.map((visit) => sunElevationDeg(cadence, visit.start));
    expect(Math.max(...elevationsDeg)).toBeLessThan(-11.98);
    if (cadence.layout === 'blocks') expect(Math.max(...elevationsDeg)).toBeGreaterThan(-12.3);
  });
});

test.each([10, 240, 1440])('every field is seen again after exactly %i minutes', (gapMin) => {
  const visits = scheduleVisits({ ...patch, exposures: 4, revisit: 'belt', revisitGapsMin: [gapMin] });
  const revisits = visits.flatMap((first) =>
    visits
      .filter((second) => Math.abs(second.start - first.start - gapMin * 60) < 1e-3)
      .filter((second) => Math.abs(second.decDeg - first.decDeg) < 0.2)
      .map((second) => (second.raDeg - first.raDeg + 360) % 360)
      .filter((turnDeg) => Math.abs(turnDeg - (((gapMin / 1436.068) * 360) % 360)) < 0.05),
  );
  expect(visits).toHaveLength(30);
  expect(revisits).toHaveLength(15);
});

test('a revisit to the same stars repeats the pointing', () => {
  const visits = scheduleVisits(patch);
  const pointings = visits.map(({ raDeg, decDeg }) => [raDeg, decDeg]);
  expect(pointings.slice(15)).toEqual(pointings.slice(0, 15));
});

test('nothing is scheduled under the midnight Sun, or where the revisit falls by day', () => {
  const arctic = { code: 'A', latDeg: 70, lonDeg: 20, heightM: 0 };
  expect(scheduleVisits({ ...rubin, site: arctic, firstNight: '2025-06-21' })).toEqual([]);
  expect(scheduleVisits({ ...patch, revisitGapsMin: [720] })).toEqual([]);
});
