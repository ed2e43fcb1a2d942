import { existsSync, rmSync, statSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { workspace } from '../../support/workspace';

const { path, text, run, write, rows, succeed } = workspace();
const SMALL = {
  blockColumns: 2,
  blockRows: 2,
  blocksPerNight: 1,
  revisit: 'belt',
  debris: 8000,
  dynamics: 'two-body',
};

beforeAll(() => write('small.json', SMALL));

describe('simulate', () => {
  test('lays options over the settings file, and its pointings can be fed back', () => {
    write('north.json', {
      ...SMALL,
      exposures: 4,
      site: { code: 'N1', latDeg: 33, lonDeg: -107, heightM: 2000 },
    });
    succeed('simulate', '--out', 'north', '--settings', 'north.json', '--exposures', '3', '--gaps', '20m,1h');
    expect(rows('north/visits.csv')).toHaveLength(12);
    const points = rows('north/tracks.csv');
    const truth = rows('north/truth.csv');
    expect(new Set(points.map((row) => row.track_id))).toEqual(new Set(truth.map((row) => row.track_id)));
    expect(Math.round(points.length / truth.length)).toBe(6);

    const again = ['--visits', 'north/visits.csv', '--sites', 'north/sites.csv', '--exposures', '3'];
    succeed('simulate', '--out', 'again', '--settings', 'north.json', ...again);
    expect(text('again/truth.csv')).toBe(text('north/truth.csv'));
  });

  test('observes the objects of an element file on their own date, alone or with debris', () => {
    // A geostationary satellite over Chile, made up for this test.
    const omm = {
      NORAD_CAT_ID: 99001,
      OBJECT_NAME: 'TEST',
      EPOCH: '2024-01-01T00:00:00',
      MEAN_MOTION: 1.0027,
      ECCENTRICITY: 0.0001,
      INCLINATION: 0.05,
      RA_OF_ASC_NODE: 0,
      ARG_OF_PERICENTER: 0,
      MEAN_ANOMALY: 29.4,
      BSTAR: 0,
    };
    write('one.json', [omm]);
    write('wide.json', {
      blockColumns: 1,
      blockRows: 1,
      blocksPerNight: 1,
      revisit: 'belt',
      falseTracksPerVisit: 0,
      detectionRate: 1,
    });
    succeed('simulate', '--out', 'one', '--tle', 'one.json', '--settings', 'wide.json');
    expect(rows('one/truth.csv').map((row) => [row.object_id, row.time.slice(0, 10)])).toEqual(
      Array(2).fill(['99001', '2024-01-02']),
    );
    succeed('simulate', '--out', 'both', '--tle', 'one.json', '--settings', 'wide.json', '--debris', '10000');
    const families = new Set(rows('both/truth.csv').map((row) => row.family));
    expect([families.has('catalogue'), families.has('fragments'), families.has('stationKept')]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('takes its site from any of several lists, and does not write over one of them', () => {
    write('other.csv', 'site,lat_deg,lon_deg,height_m\nN2,10,20,30\n');
    const lists = [
      '--settings',
      'small.json',
      '--site',
      'N1',
      '--sites',
      'north/sites.csv',
      '--sites',
      'other.csv',
    ];
    succeed('simulate', '--out', 'lists', ...lists);
    expect(text('lists/sites.csv')).toBe(text('north/sites.csv'));
    expect(run('simulate', '--out', 'north', ...lists).stderr).toContain('would write over it');
  });

  test('refuses bad settings and writes nothing', () => {
    write('bad.json', { revisitGapsMin: [720] });
    const { status, stderr } = run('simulate', '--out', 'bad', '--settings', 'bad.json');
    expect(stderr).toMatch(/bad\.json: .*no field can be visited/);
    expect(status).toBe(2);
    expect(existsSync(path('bad'))).toBe(false);
  });
});

describe('forecast', () => {
  const FORECAST = ['forecast', '--out', 'f', '--settings', 'named.json', '--trials', '2'];
  let table: string;

  beforeAll(() => {
    const cadences = [
      { name: '=<b>soon</b>', revisitGapsMin: [10] },
      { revisitGapsMin: [60], exposures: 3 },
    ];
    write('named.json', { ...SMALL, cadences });
    succeed(...FORECAST, '--jobs', '2');
    table = text('f/forecast.csv');
  });

  test('writes a row for each cadence, and a report in which names stay text', () => {
    const [soon, later] = rows('f/forecast.csv');
    expect([soon.cadence, later.cadence]).toEqual(["'=<b>soon</b>", '3 × 15 s, 1 h']);
    expect(Number(soon.share_recovered)).toBeGreaterThan(0.8);
    expect(Number(soon.share_recovered_se)).toBeGreaterThan(0);
    expect(Number(later.median_a_error_km)).toBeLessThan(Number(soon.median_a_error_km));
    const report = text('f/report.html');
    expect(report).toContain('<svg');
    expect(report).not.toMatch(/<b>soon|<script|(src|href)="http/);
  });

  test('names the lost and the damaged task, redoes only those, and ends with the same table', () => {
    const keptMs = statSync(path('f/tasks/0.json')).mtimeMs;
    rmSync(path('f/tasks/1.json'));
    write('f/tasks/2.json', text('f/tasks/2.json').slice(0, 100));
    const merge = run('forecast', '--out', 'f', '--merge');
    expect(merge.stderr).toContain('Missing 2 of 4 tasks: 1-2');
    expect(merge.status).toBe(1);
    succeed('forecast', '--out', 'f', '--task', '2');
    succeed(...FORECAST, '--jobs', '1');
    expect(text('f/forecast.csv')).toBe(table);
    expect(statSync(path('f/tasks/0.json')).mtimeMs).toBe(keptMs);
  });

  test('leaves a folder that holds another forecast alone', () => {
    const { status, stderr } = run(...FORECAST, '--seed', '2');
    expect(stderr).toContain('holds a forecast with other settings');
    expect(status).toBe(2);
    expect(text('f/forecast.csv')).toBe(table);
  });
});

describe('follow-up', () => {
  const CATALOG = ['--catalog', 'night.streaklink'];

  beforeAll(() => {
    write('faint.json', { blockColumns: 3, blockRows: 2, dynamics: 'two-body' });
    succeed('simulate', '--out', 'night', '--scene', 'sample', '--settings', 'faint.json');
    succeed(
      'link',
      'night/tracks.csv',
      '--out',
      'linked',
      ...CATALOG,
      '--dynamics',
      'two-body',
      '--jobs',
      '1',
    );
  });

  test('lists targets for the next evening, and a prediction for the first agrees with its row', () => {
    succeed('follow-up', 'targets', ...CATALOG, '--limit', '5', '--out', 'targets.csv');
    const targets = rows('targets.csv');
    const losses = targets.map((row) => Number(row.catch_chance) - Number(row.next_night_chance));
    expect(losses).toHaveLength(5);
    losses.slice(1).forEach((loss, i) => expect(loss).toBeLessThan(losses[i] + 0.002));
    const [first] = targets;
    expect(first.time > '2025-09-02T22' && first.time < '2025-09-03T11').toBe(true);

    const where = [
      '--object',
      first.object_id,
      '--time',
      first.time,
      '--point',
      `${first.ra_deg},${first.dec_deg}`,
    ];
    const outlook = JSON.parse(
      succeed('follow-up', 'predict', ...CATALOG, ...where, '--json', '--out', 'cloud.csv').stdout,
    );
    expect(Math.abs(outlook.catch_chance - Number(first.catch_chance))).toBeLessThan(0.2);
    expect(outlook.dark).toBe(true);
    expect(rows('cloud.csv')).toHaveLength(500);
  });

  test('says why a list may be empty', () => {
    const { stderr } = succeed(
      'follow-up',
      'targets',
      ...CATALOG,
      '--night',
      '2025-08-01',
      '--min-tracks',
      '3',
    );
    expect(stderr).toContain('A night before the tracks');
  });

  test('suggests an observation for the most doubtful link', () => {
    const doubt = (row: Record<string, string>) => Math.abs(Number(row.probability) - 0.5);
    const [link] = rows('linked/links.csv').sort((x, y) => doubt(x) - doubt(y));
    const best = JSON.parse(
      succeed('follow-up', 'settle', ...CATALOG, '--tracks', `${link.track_a},${link.track_b}`, '--json')
        .stdout,
    );
    expect(new Set(best.rivals.map((rival: { linked: boolean }) => rival.linked)).size).toBe(2);
    expect(best.elevation_deg).toBeGreaterThan(19);
    expect(best.settle_chance).toBe(
      Math.max(...best.opportunities.map((each: { settle_chance: number }) => each.settle_chance)),
    );
  });

  test.each([
    [['--object', 'SL-999999'], /no object SL-999999/],
    [['--tracks', 'T000000', '--time', '2052-09-02T00:00Z'], /more than 400 days/],
    [['--tracks', 'T000000', '--time', 'tomorrow'], /Give a UTC time/],
  ])('refuses %j', (args, message) => {
    const { status, stderr } = run('follow-up', 'predict', ...CATALOG, ...args);
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
  });
});
