import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { DAY_S } from '../../../core/astro/constants';
import type { Catalog } from '../../../core/catalog/catalog';
import { checkCatalog } from '../../../core/catalog/file/check';
import { findLink } from '../../../core/catalog/links';
import { getObject, loadObjects, objectOfTrack, objectTrackIds } from '../../../core/catalog/objects';
import { openCatalog } from '../../../core/catalog/file/open';
import { currentModel, currentRun, pruneRuns } from '../../../core/catalog/runs';
import { findTrack, trackRows } from '../../../core/catalog/tracks';
import { sum } from '../../../core/inference/numeric';
import { Prior } from '../../../core/inference/prior/prior';
import { Random } from '../../../core/inference/random';
import type { LinkProblem } from '../../../core/inference/types';
import {
  confirmObject,
  detachTrack,
  excludeMeasurement,
  splitObject,
} from '../../../core/workflows/deciding/curate';
import { decide } from '../../../core/workflows/deciding/decide';
import { redo, undo } from '../../../core/workflows/deciding/edits';
import { startRun } from '../../../core/workflows/linking/run';
import { importTracks, withdrawImport } from '../../../core/workflows/store-import';
import { asFile, dump, jobs, link, SETTINGS, watched } from '../../support/catalogue';
import { observe, orbitOverhead } from '../../support/mock-tracks';
import { worstLinkError } from '../../support/summed-links';
import { open, scratchFolder } from './scratch';

const OBJECTS = 34;
const VISITS_S = [0, 2400, 6000];
const random = new Random(5, 'archive');
const orbits = Array.from({ length: OBJECTS }, (_, object) =>
  orbitOverhead({
    eastDeg: 2 * object - OBJECTS,
    aKm: 42164 + 60 * random.normal(),
    e: 0.003 * random.uniform(),
    iDeg: 1 + 10 * random.uniform(),
    nodeDeg: 60 * random.uniform(),
    perigeeDeg: 360 * random.uniform(),
  }),
);

/** A track is named object/night/visit. */
function night(day: number) {
  const looking = { random: new Random(day, 'night') };
  const startsS = VISITS_S.map((afterS) => day * DAY_S + afterS);
  return orbits.flatMap((orbit, object) =>
    observe(orbit, startsS, looking).map((track, visit) => ({ ...track, id: `${object}/${day}/${visit}` })),
  );
}

async function add(catalog: Catalog, day: number, meanwhile?: () => void) {
  importTracks(catalog, [asFile(`night-${day}.csv`, night(day))]);
  let problem!: LinkProblem;
  const before = (given: LinkProblem) => void ((problem = given), meanwhile?.());
  const run = await startRun(catalog, { settings: SETTINGS }, { jobs: watched({ before }) }).ended;
  expect(run).toMatchObject({ error: null, earlierRunId: expect.any(Number) });
  return problem;
}

function expectSound(catalog: Catalog) {
  checkCatalog(catalog);
  expect(worstLinkError(catalog)).toBeLessThan(0.002);
}

const key = (catalog: Catalog, name: string) => findTrack(catalog, name)!;
const pair = (catalog: Catalog, a: string, b: string) => ({ a: key(catalog, a), b: key(catalog, b) });
const objectOf = (catalog: Catalog, name: string) => objectOfTrack(catalog, key(catalog, name))!;
const size = (catalog: Catalog, name: string) => objectTrackIds(catalog, objectOf(catalog, name)).length;

/** For each identifier, the true objects of its tracks. */
const identities = (catalog: Catalog) =>
  loadObjects(catalog).map(({ id, tracks }) => [
    id,
    ...new Set(trackRows(catalog, tracks).map(({ name }) => name.split('/')[0])),
  ]);

/** By symmetry each twin is the object's with probability one half, whatever else is known. */
function expectTwinsInDoubt(catalog: Catalog, last: string) {
  for (const twin of ['5/1/1', '5/1/twin'])
    expect(findLink(catalog, pair(catalog, twin, last))?.probability).toBeCloseTo(0.5, 1);
}

// Nights 0 to 9 but for night 2, the last two added one by one. One track was reported twice.
const folder = mkdtempSync(join(tmpdir(), 'streaklink-'));
const template = join(folder, 'archive.streaklink');
const HISTORY = 9 * VISITS_S.length;
beforeAll(async () => {
  const catalog = openCatalog(template, { create: true });
  const nights = [0, 1, 3, 4, 5, 6, 7].map(night);
  nights[1].push({ ...nights[1].find(({ id }) => id === '5/1/1')!, id: '5/1/twin' });
  importTracks(
    catalog,
    nights.map((tracks, file) => asFile(`${file}.csv`, tracks)),
  );
  await link(catalog);
  for (const day of [8, 9]) await add(catalog, day);
  catalog.close();
}, 120_000);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function archive() {
  const path = join(scratchFolder(), 'copy.streaklink');
  copyFileSync(template, path);
  return open(path);
}

it('gives the linker no more on a later night, and keeps identifiers, old links and the counts', async () => {
  const catalog = archive();
  const before = identities(catalog);
  const early = pair(catalog, '3/0/0', '3/1/1');
  const earlyLink = findLink(catalog, early);
  expect(before).toHaveLength(OBJECTS + 1);

  const given = [await add(catalog, 10), await add(catalog, 11)].map(({ tracks }) => tracks.length);
  expect(given[1]).toBe(given[0]);
  expect(given[1]).toBeLessThan(13 * OBJECTS);
  expectTwinsInDoubt(catalog, '5/11/0');
  expect(identities(catalog)).toEqual(before);
  expect(findLink(catalog, early)).toEqual(earlyLink);
  expect(findLink(catalog, pair(catalog, '3/0/1', '3/11/2'))?.probability).toBeGreaterThan(0.999);
  const { orbit } = getObject(catalog, objectOf(catalog, '3/0/0'));
  expect(Math.abs(orbit!.aKm.mean - orbits[3].elements.aKm)).toBeLessThan(4 * orbit!.aKm.sd);
  expect(pruneRuns(catalog, 1)).toBe(4);
  expectSound(catalog);

  // The share of all objects that is still unseen falls with the square of the tracks that each has.
  const unseen = () => {
    const [main] = currentRun(catalog)!.diagnostics!.families.sort((x, y) => y.seen - x.seen);
    const prior = new Prior(currentModel(catalog), 0);
    return sum([...prior.counts].filter((_, j) => prior.familyOf(j) === main.family)) / main.count;
  };
  const learned = unseen();
  const fresh = await startRun(catalog, { settings: SETTINGS, fresh: true }, { jobs }).ended;
  expect(fresh.diagnostics?.counters['tracksLeftOut']).toBeUndefined();
  expect(Math.abs(Math.log(learned / unseen()))).toBeLessThan(0.4);
  expect(identities(catalog)).toEqual(before);
});

it('leaves the objects beyond the reach of a night alone', async () => {
  const catalog = archive();
  const before = loadObjects(catalog);
  expect((await add(catalog, 80)).earlier?.tracks).toEqual([]);
  expect(currentRun(catalog)?.diagnostics?.capsHit.join()).toContain('not searched (919 tracks)');
  expect(loadObjects(catalog).slice(0, before.length)).toEqual(before);
  expectSound(catalog);
});

it('follows decisions on tracks that were left out, obeys them on the next night, and takes them back', async () => {
  const catalog = archive();
  const objectId = objectOf(catalog, '0/0/0');
  const rejected = pair(catalog, '1/1/0', '1/1/1');
  const before = dump(catalog);
  const edits = [
    detachTrack(catalog, { trackId: key(catalog, '0/1/1') }),
    decide(catalog, { ...rejected, verdict: 'rejected' }),
    decide(catalog, { ...pair(catalog, '5/1/0', '5/1/1'), verdict: 'rejected' }),
    confirmObject(catalog, { objectId: objectOf(catalog, '2/0/0') }),
    excludeMeasurement(catalog, { trackId: key(catalog, '3/0/1'), index: 0, excluded: true }),
    splitObject(catalog, {
      objectId: objectOf(catalog, '4/0/0'),
      trackIds: objectTrackIds(catalog, objectOf(catalog, '4/0/0')).slice(0, 6),
    }),
  ];
  for (const { status } of edits) expect(status).toBe('done');
  const sizes = () => [0, 2, 3, 4].map((object) => size(catalog, `${object}/9/0`));
  expect(sizes()).toEqual([HISTORY - 1, HISTORY, HISTORY, HISTORY - 6]);
  expect(findLink(catalog, pair(catalog, '5/1/twin', '5/9/0'))?.probability).toBeGreaterThan(0.99);
  expect(findLink(catalog, pair(catalog, '1/3/0', '1/9/0'))?.probability).toBeGreaterThan(0.99);
  expectSound(catalog);
  while (undo(catalog).status === 'done');
  expect(dump(catalog)).toEqual(before);

  while (redo(catalog).status === 'done');
  await add(catalog, 10);
  expect(sizes()).toEqual([HISTORY + 2, HISTORY + 3, HISTORY + 3, HISTORY - 3]);
  expectSound(catalog);
  while (undo(catalog).status === 'done');
  expectSound(catalog);
  expect(sizes()).toEqual(Array(4).fill(HISTORY + 3));
  expect(findLink(catalog, rejected)?.probability).toBeGreaterThan(0.99);
  expect(objectOf(catalog, '0/1/1')).toBe(objectId);
  expectTwinsInDoubt(catalog, '5/10/0');
});

it('keeps what is decided and withdrawn while a night is being added', async () => {
  const catalog = archive();
  await add(catalog, 10, () => {
    expect(detachTrack(catalog, { trackId: key(catalog, '0/1/1') }).status).toBe('done');
    expect(withdrawImport(catalog, { importId: 1 }).status).toBe('done');
  });
  expect(['0/1/1', '0/10/0', '1/10/0'].map((name) => size(catalog, name))).toEqual([1, HISTORY - 1, HISTORY]);
  expectSound(catalog);
});

it('brings a withdrawn night back with its decisions on old tracks', async () => {
  const catalog = archive();
  const rejected = pair(catalog, '1/0/1', '2/9/0');
  decide(catalog, { ...rejected, verdict: 'rejected' });
  withdrawImport(catalog, { importId: 9 });
  expect(size(catalog, '1/0/1')).toBe(HISTORY - 3);
  expectTwinsInDoubt(catalog, '5/8/0');
  await add(catalog, 9);
  expect(findLink(catalog, rejected)?.state).toBe('rejected');
  expect(size(catalog, '1/0/1')).toBe(HISTORY);
  expectSound(catalog);
});

it('does not take two chains of acceptances for one where they share an anchor', () => {
  const catalog = archive();
  decide(catalog, { ...pair(catalog, '2/0/0', '2/4/0'), verdict: 'accepted' });
  decide(catalog, { ...pair(catalog, '2/4/1', '2/9/2'), verdict: 'accepted' });
  expect(decide(catalog, { ...pair(catalog, '2/0/0', '2/9/2'), verdict: 'rejected' }).status).toBe('done');
  expect(objectOf(catalog, '2/4/0')).not.toBe(objectOf(catalog, '2/4/1'));
  expectSound(catalog);
});

it('forgets a decision that is reopened or lies dormant after a night is withdrawn', () => {
  const catalog = archive();
  const accepted = pair(catalog, '5/1/twin', '5/5/1');
  const rejected = pair(catalog, '1/1/1', '1/6/1');
  decide(catalog, { ...accepted, verdict: 'accepted' });
  decide(catalog, { ...rejected, verdict: 'rejected' });
  decide(catalog, { ...pair(catalog, '2/0/0', '2/9/0'), verdict: 'accepted' });
  decide(catalog, { ...pair(catalog, '2/4/0', '2/9/0'), verdict: 'rejected' });
  withdrawImport(catalog, { importId: 9 });
  expect(size(catalog, '2/4/0')).toBe(HISTORY - 3);
  for (const decided of [accepted, rejected]) decide(catalog, { ...decided, verdict: 'open' });
  expectTwinsInDoubt(catalog, '5/8/0');
  expect(findLink(catalog, rejected)?.probability).toBeGreaterThan(0.99);
  expectSound(catalog);
});

it('brings a night back whose decisions part two chains that have met meanwhile', async () => {
  const catalog = archive();
  decide(catalog, { ...pair(catalog, '1/0/0', '1/0/1'), verdict: 'accepted' });
  decide(catalog, { ...pair(catalog, '1/0/0', '1/9/0'), verdict: 'accepted' });
  decide(catalog, { ...pair(catalog, '1/4/0', '1/4/1'), verdict: 'accepted' });
  decide(catalog, { ...pair(catalog, '1/4/0', '1/9/0'), verdict: 'rejected' });
  withdrawImport(catalog, { importId: 9 });
  await add(catalog, 9);
  expect(objectOf(catalog, '1/0/1')).not.toBe(objectOf(catalog, '1/4/1'));
  expectSound(catalog);
});

it('fits a late night between its neighbours, and resumes it with the links of an undisturbed run', async () => {
  const [catalog, undisturbed] = [archive(), archive()];
  await add(undisturbed, 2);
  expect(identities(undisturbed)).toEqual(identities(catalog));
  expect(size(undisturbed, '0/2/0')).toBe(HISTORY + 3);
  expectSound(undisturbed);

  importTracks(catalog, [asFile('night-2.csv', night(2))]);
  const stop = new AbortController();
  const host = {
    jobs: watched({ checkpoint: () => stop.abort() }),
    signal: stop.signal,
  };
  expect((await startRun(catalog, { settings: SETTINGS }, host).ended).status).toBe('cancelled');
  const again = startRun(catalog, { settings: SETTINGS }, { jobs });
  expect([again.resumed, (await again.ended).status]).toEqual([true, 'finished']);
  expect(dump(catalog, ['links', 'objects'])).toEqual(dump(undisturbed, ['links', 'objects']));
});
