import { expect, it } from 'vitest';
import { assignIdentifiers } from '../../../core/catalog/identifiers';
import { listImports } from '../../../core/catalog/imports';
import { earthFixedPlace } from '../../../core/catalog/plot-coordinates';
import { loadSiteList, saveSiteList } from '../../../core/catalog/references';
import { settlesBits } from '../../../core/catalog/settles';
import { summarise } from '../../../core/catalog/summary';
import { storedPoint } from '../../../core/catalog/track-results';
import { listTracks, liveTrackIds, loadTracks } from '../../../core/catalog/tracks';
import { loadVisits } from '../../../core/catalog/visits';
import { redo, undo } from '../../../core/workflows/deciding/edits';
import { importTracks, withdrawImport } from '../../../core/workflows/store-import';
import { asFile, dump, smallNight } from '../../support/catalogue';
import { open } from './scratch';

const night = smallNight();
const shifted = (byS: number) =>
  night.map((track) => ({
    ...track,
    observations: track.observations.map((o) => ({ ...o, time: o.time + byS })),
  }));

it('gives back tracks exactly as they were imported', () => {
  const catalog = open();
  const tracks = [{ ...night[0], id: `'; DROP TABLE tracks; -- 100%`, label: '<b>é</b>' }, ...night.slice(1)];
  importTracks(catalog, [asFile('a.csv', tracks)]);
  expect(loadTracks(catalog, liveTrackIds(catalog))).toEqual(tracks);
  expect(listTracks(catalog, { search: '%' }).rows.map(({ name }) => name)).toEqual([tracks[0].id]);
});

it('stores errors of time, and recognises a track with or without them', () => {
  const timed = night.map((track) => ({
    ...track,
    observations: track.observations.map((o, at) => (at > 0 ? { ...o, sigmaTimeS: 0.1 * at } : o)),
  }));
  const catalog = open();
  importTracks(catalog, [asFile('a.iod', timed)]);
  expect(loadTracks(catalog, liveTrackIds(catalog))).toEqual(timed);
  expect(importTracks(catalog, [asFile('a.iod', night)])).toMatchObject({ added: 0, skipped: night.length });
});

it("keeps one batch's labels from those of another, and a grown batch's together", () => {
  const [a, b, c] = night.map((track) => ({ ...track, label: 't1', localLabel: true as const }));
  const catalog = open();
  importTracks(catalog, [asFile('1.psv', [a]), asFile('2.psv', [b])]);
  importTracks(catalog, [asFile('1.psv', [a, c])]);
  expect(loadTracks(catalog, liveTrackIds(catalog)).map(({ label }) => label)).toEqual([
    't1',
    '2.psv:t1',
    't1',
  ]);
});

it('keeps the doubt about a listed site', () => {
  const catalog = open();
  const sites = [
    { code: 'Z99', scheme: 'mpc' as const, latDeg: 1, lonDeg: 2, heightM: 0, uncertaintyM: 3000 },
  ];
  saveSiteList(catalog, sites);
  expect(loadSiteList(catalog)).toEqual(sites);
});

it('adds nothing for the same file, and only the new tracks of a file that has grown', () => {
  const catalog = open();
  importTracks(catalog, [asFile('a.csv', night.slice(0, 10))]);
  const before = dump(catalog);
  expect(importTracks(catalog, [asFile('b.csv', night.slice(0, 10))])).toEqual({
    importIds: [],
    added: 0,
    skipped: 10,
  });
  expect(dump(catalog)).toEqual(before);
  expect(importTracks(catalog, [asFile('a.csv', night.slice(0, 15))])).toMatchObject({
    added: 5,
    skipped: 10,
  });
  withdrawImport(catalog, { importId: 1 });
  expect(summarise(catalog).tracks).toBe(15);
});

it("prefixes an identifier that is taken with its file's name", () => {
  const catalog = open();
  importTracks(catalog, [asFile('a.csv', night.slice(0, 1)), asFile('b.csv', shifted(60).slice(0, 1))]);
  expect(listTracks(catalog, {}).rows.map(({ name }) => name)).toEqual([night[0].id, `b.csv:${night[0].id}`]);
});

it('refuses one file read in two ways, with all that came with it, until the first is withdrawn', () => {
  const catalog = open();
  const file = asFile('a.csv', night);
  importTracks(catalog, [file]);
  const before = dump(catalog);
  const reread = { ...file, tracks: shifted(37) };
  expect(() => importTracks(catalog, [asFile('b.csv', shifted(86400)), reread])).toThrow(
    /withdraw that import/,
  );
  expect(dump(catalog)).toEqual(before);
  withdrawImport(catalog, { importId: 1 });
  importTracks(catalog, [reread]);
  expect(loadTracks(catalog, liveTrackIds(catalog))).toEqual(reread.tracks);
});

it('keeps, with a warning, what an earlier release made of a file under the same options and sites', () => {
  const catalog = open();
  const file = { ...asFile('a.csv', night), choices: { site: 'X05', gapS: 60 } };
  importTracks(catalog, [file]);
  const warnings: string[] = [];
  const again = (changes: object) =>
    importTracks(catalog, [{ ...file, tracks: shifted(37), ...changes }], {
      warn: (text) => warnings.push(text),
    });
  expect(() => again({})).toThrow(/other options or sites/);

  catalog.db.exec(`UPDATE imports SET choices = '{"gapS":60,"site":"X05"}'`);
  const before = dump(catalog);
  const moved = night.map((track) => ({ ...track, site: { ...track.site, latDeg: -31 } }));
  expect(() => again({ choices: { site: 'X05' } })).toThrow(/other options or sites/);
  expect(() => again({ tracks: moved })).toThrow(/other options or sites/);
  expect(again({})).toMatchObject({ added: 0, importIds: [] });
  expect(warnings).toEqual([expect.stringMatching(/^a.csv: An earlier release .* import 1/)]);
  expect(dump(catalog)).toEqual(before);
});

it('brings tracks back under their keys, whichever names were taken meanwhile, with their labels as now read', () => {
  const catalog = open();
  const [a, b] = [asFile('a.csv', night.slice(0, 1)), asFile('b.csv', shifted(60).slice(0, 1))];
  const rows = () => listTracks(catalog, {}).rows.map(({ id, name, label }) => [id, name, label]);
  const { id: name } = night[0];
  importTracks(catalog, [a]);
  withdrawImport(catalog, { importId: 1 });
  importTracks(catalog, [b, a]);
  expect(rows()).toEqual([
    [1, `a.csv:${name}`, null],
    [2, name, null],
  ]);
  for (const importId of [2, 3]) withdrawImport(catalog, { importId });
  importTracks(catalog, [{ ...a, tracks: [{ ...night[0], label: 'Glint' }] }]);
  expect(rows()).toEqual([[1, `a.csv:${name}`, 'Glint']]);
});

it('undoes and redoes an import', () => {
  const catalog = open();
  importTracks(catalog, [asFile('a.csv', night)]);
  const imported = dump(catalog);
  undo(catalog);
  expect(summarise(catalog)).toMatchObject({ tracks: 0, observations: 0, redo: { kind: 'import' } });
  expect(listImports(catalog)[0].withdrawn).toBe(true);
  redo(catalog);
  expect(dump(catalog)).toEqual(imported);
});

it('stores a pointing once, and leaves it out while its night is withdrawn', () => {
  const catalog = open();
  const { site, observations } = night[0];
  const visit = {
    id: 'V1',
    site,
    start: observations[0].time,
    end: observations[0].time + 34,
    raDeg: 1,
    decDeg: 2,
    radiusDeg: 3,
  };
  importTracks(catalog, [asFile('a.csv', night)], { visits: [visit, visit] });
  importTracks(catalog, [asFile('b.csv', shifted(86400))]);
  expect(loadVisits(catalog)).toEqual([visit]);
  withdrawImport(catalog, { importId: 1 });
  expect(loadVisits(catalog)).toEqual([]);
});

it('places a track that is straight overhead at the longitude of its site', () => {
  // At J2000.0 the Earth rotation angle is 280.46°; the instant 64.184 s is noon UTC of that day.
  const site = { code: 'E', latDeg: 0, lonDeg: 30, heightM: 0 };
  const observations = [{ time: 64.184, raDeg: 310.46, decDeg: 0, sigmaRaArcsec: 1, sigmaDecArcsec: 1 }];
  const place = earthFixedPlace({ id: 'T', site, aberration: 'astrometric', observations });
  expect(place.longitudeDeg).toBeCloseTo(30, 2);
  expect(place.latitudeDeg).toBeCloseTo(0, 2);
});

it('counts excluded points when it stores an outlier', () => {
  expect([0, 1, 2].map((given) => storedPoint(given, [0, 2]))).toEqual([1, 3, 4]);
});

it('hands identifiers on by labels, overlap and age, and gives retired ones back', () => {
  const objectOf = new Map([1, 1, 1, 2, 3].map((object, track) => [track, object]));
  const heritage = { objectOf, labelled: new Set<number>(), retiredWith: () => undefined, nextId: 9 };
  expect(assignIdentifiers([[0], [1, 2], [3, 4]], heritage)).toEqual([9, 1, 2]);
  expect(assignIdentifiers([[0, 1, 2, 4], [3]], heritage)).toEqual([1, 2]);
  expect(assignIdentifiers([[0, 1, 2, 4], [3]], { ...heritage, labelled: new Set([3]) })).toEqual([3, 2]);
  expect(
    assignIdentifiers([[0], [1, 2], [3], [4]], {
      ...heritage,
      retiredWith: (t) => (t[0] === 1 ? undefined : 7),
    }),
  ).toEqual([7, 1, 2, 3]);
});

it('ranks a link by the bits that deciding it removes', () => {
  const link = (a: number, b: number, probability: number) => ({
    ...{ a, b, probability, adjacentProbability: probability, error: 0, lnBayesFactor: null },
  });
  // A coin toss is one bit; with one rival that takes the rest, two links are settled; behind an arc of two, two pairs.
  expect(settlesBits([link(0, 1, 0.5)])).toEqual([1]);
  expect(settlesBits([link(0, 1, 0.5), link(0, 2, 0.5)])).toEqual([2, 2]);
  expect(settlesBits([link(0, 1, 1), link(1, 2, 0.5)])).toEqual([0, 2]);
});
