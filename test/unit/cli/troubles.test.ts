// The files of the reference data that other tools' forms were modelled on, through the command line.
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { hasShared, sharedPath } from '../../support/shared';
import { workspace } from '../../support/workspace';

const { rows, run, succeed, text } = workspace();
/** A word with an ending is a file among the troubles. */
const words = (line: string) =>
  line.split(' ').map((word) => (/\.[a-z]+$/.test(word) ? sharedPath('data/troubles', word) : word));
const converted = (line: string) =>
  parse<Record<string, string>>(succeed('convert', ...words(line)).stdout, { columns: true });
const distinct = (all: Record<string, string>[], column: string) =>
  new Set(all.map((row) => row[column])).size;

function linked(line: string) {
  const { stderr } = succeed('link', ...words(line), '--out', 'out');
  return { stderr, objects: rows('out/objects.csv') };
}

describe.skipIf(!hasShared)('a troublesome file', () => {
  let clean: Record<string, string>[] | undefined;

  it.each([
    ['gps-format.ecsv', 0.001],
    ['gps-seconds.csv', 0.001],
    ['two-part-jd.parquet', 0.001],
    ['nested-time.parquet', 0.001],
    ['local-beside-utc.csv --column time=UTC', 0.001],
    ['equinox-of-date.txt', 0.05],
    ['milliseconds.txt', 0.02],
    ['closing-line.txt', 0.05],
    ['plain.iod --sites bare-header-sites.txt', 1],
    ['name-on-every-row.csv', 0.001],
    ['radians.tdm --angle-unit rad', 0.001],
  ])('gives the clean points: %s', (line, precision) => {
    clean ??= converted('clean.csv');
    const found = converted(line);
    expect([found.length, distinct(found, 'track_id')]).toEqual([8, 2]);
    clean.forEach((point, at) => {
      const apart = (column: string) => 3600 * (Number(found[at][column]) - Number(point[column]));
      expect(Math.abs(Date.parse(found[at].time) - Date.parse(point.time)) / 1000).toBeLessThanOrEqual(
        Math.min(precision, 0.05),
      );
      expect(Math.hypot(apart('ra_deg'), apart('dec_deg'))).toBeLessThan(precision);
    });
  });

  it.each([
    ['convert local-beside-utc.csv', /"Time" and "UTC".*disagree/],
    ['convert lost-spaces.iod', /IOD line that has lost spaces/],
    ['convert rounded-ids.csv', /a spreadsheet has rounded/],
    ['convert radians.tdm', /look like radians/],
    ['link named-tracks.csv --known one-bad-checksum.tle --out out', /line 3: The checksum/],
  ])('is refused: %s', (line, cause) => {
    expect(run(...words(line))).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  });

  it('has its origin of time, its declination, its tracks and its error', () => {
    expect(converted('time-origin.vot --site X05')[0].time).toMatch(/^2025-09-01T23:21:00.000/);
    expect(converted('declination-359.tdm')[0].dec_deg).toBe('-0.8753365');
    expect(distinct(converted('two-trkids.psv'), 'track_id')).toBe(2);
    const coarse = succeed(...words('convert coarse-site.txt --sites coarse-obscodes.html'));
    expect(coarse.stderr).toMatch(/warning: .*too few digits/);
    expect(Number(coarse.stdout.split('\n')[1].split(',')[4])).toBeGreaterThan(20);
  });

  it.each([
    ['centre-length-angle.csv --site X05', 2, 1],
    ['placeholder-numbers.iod --sites sites.csv --trust-labels', 3, 3],
    ['batch1.psv batch2.psv --trust-labels', 2, 2],
    ['batch1.psv batch2.psv --trust-labels --catalog batches', 2, 2],
  ])('links as it should: %s', (line, tracks, objects) => {
    const found = linked(line).objects;
    expect([found.length, distinct(found, 'object_id')]).toEqual([tracks, objects]);
  });

  it('serves as pointings, known objects or Earth orientation', () => {
    const { stderr } = linked('clean.csv --visits visit-table.csv --eop stale-eop.csv');
    expect(stderr).toMatch(/warning: .*does not cover.*taken as TAI/s);
    expect(text('out/run.json')).not.toContain('pointings do not cover');
    const named = linked('named-tracks.csv --known one-bad-checksum.tle --skip-bad-lines');
    expect([named.objects[0].known_id, named.stderr]).toEqual([
      '41001',
      expect.stringMatching(/skipped: .*line 3/),
    ]);
    const tle = succeed(...words('export tle named-tracks.csv --tracks A,B --known nine-digits.csv'));
    expect([tle.stdout, tle.stderr]).toEqual([
      expect.stringMatching(/^799500123 .*\n1 80000U/),
      expect.stringContaining('An OMM can'),
    ]);
  });
});
