import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { expect, it, vi } from 'vitest';
import { toMjd } from '../../../core/astro/time';
import { checkCatalog } from '../../../core/catalog/file/check';
import { putDecision } from '../../../core/catalog/decisions';
import { loadEop, saveEop } from '../../../core/catalog/earth-orientation';
import { directWriter } from '../../../core/catalog/journal';
import { findLink } from '../../../core/catalog/links';
import { listObjects, loadObjects, objectTrackIds } from '../../../core/catalog/objects';
import { isRunLocked, takeRunLock } from '../../../core/catalog/file/run-lock';
import { latestRun, listRuns, pruneRuns } from '../../../core/catalog/runs';
import { summarise } from '../../../core/catalog/summary';
import { loadPseudoPrior } from '../../../core/catalog/track-results';
import { listTracks } from '../../../core/catalog/tracks';
import type { LinkProblem, LinkSettings } from '../../../core/inference/types';
import { excludeMeasurement, labelObject } from '../../../core/workflows/deciding/curate';
import { decide } from '../../../core/workflows/deciding/decide';
import { undo } from '../../../core/workflows/deciding/edits';
import { startRun, upToDateRun } from '../../../core/workflows/linking/run';
import { gatherInputs, planRun } from '../../../core/workflows/linking/run-plan';
import { importTracks, withdrawImport } from '../../../core/workflows/store-import';
import {
  asFile,
  dump,
  FACT_TABLES,
  importAndLink,
  jobs,
  link,
  openLinks,
  SETTINGS,
  smallNight,
  watched,
} from '../../support/catalogue';
import { linkedCopies, open } from './scratch';

const copy = linkedCopies();
const night = smallNight();
const request = { settings: SETTINGS };

it('records a run with its settings, version, runtime, links and pseudo-priors', () => {
  const catalog = open(copy());
  const [run] = listRuns(catalog);
  expect(run).toMatchObject({
    status: 'finished',
    current: true,
    settings: SETTINGS,
    trackCount: night.length,
  });
  expect(run.runtime).toContain(process.versions.v8);
  expect(run.linkedObjects).toBeGreaterThan(5);
  expect(run.uncertainLinks).toBe(openLinks(catalog, 'uncertain').length);
  expect(loadPseudoPrior(catalog, openLinks(catalog)[0].a)?.values[0]).toBeGreaterThan(6378);
  checkCatalog(catalog);
});

it('resumes a cancelled run from its checkpoint, and ends with the links of an undisturbed one', async () => {
  const catalog = open();
  importTracks(catalog, [asFile('night.csv', night)]);
  const stop = new AbortController();
  const host = { jobs: watched({ checkpoint: () => stop.abort() }), signal: stop.signal };
  expect(await startRun(catalog, request, host).ended).toMatchObject({ id: 1, status: 'cancelled' });
  expect(summarise(catalog).objects).toBe(0);

  let given: Uint8Array | undefined;
  const again = startRun(catalog, request, { jobs: watched({ before: (_, resume) => (given = resume) }) });
  expect(await again.ended).toMatchObject({ id: 1, status: 'finished' });
  expect(given?.length).toBeGreaterThan(0);
  expect(dump(catalog, ['links', 'objects'])).toEqual(dump(open(copy()), ['links', 'objects']));
  expect(catalog.count('SELECT count(*) FROM checkpoints')).toBe(0);
});

it('uses no checkpoint that is damaged or was made for other inputs', async () => {
  const catalog = open(copy());
  const other = { settings: { ...SETTINGS, seed: 2 } };
  const crashing = watched({
    checkpoint() {
      throw new Error('out of luck');
    },
  });
  const attempt = async () => {
    const { resumed, ended } = startRun(catalog, other, { jobs: crashing });
    return { resumed, ...(await ended) };
  };
  expect(await attempt()).toMatchObject({ id: 2, status: 'failed', error: 'out of luck', resumed: false });
  catalog.db.exec("UPDATE checkpoints SET state = x'00'");
  expect(await attempt()).toMatchObject({ id: 2, resumed: false });
  decide(catalog, { ...openLinks(catalog)[0], verdict: 'rejected' });
  expect(await attempt()).toMatchObject({ id: 3, resumed: false });
});

it('tells a run whose program died from one under way, and allows one at a time', async () => {
  const path = copy();
  const [app, terminal] = [open(path), open(path)];
  const { ended } = startRun(terminal, { settings: { ...SETTINGS, seed: 2 } }, { jobs });
  expect(latestRun(app)?.status).toBe('running');
  expect(() => startRun(app, request, { jobs })).toThrow(/under way already/);
  await ended;
  app.db.exec("UPDATE runs SET status = 'running' WHERE id = 2");
  expect(latestRun(app)?.status).toBe('interrupted');
});

it.skipIf(process.platform === 'win32')(
  'shows a run that waited for the last one to end as under way',
  async () => {
    const path = copy();
    const [app, terminal] = [open(path), open(path)];
    const lastRun = new Worker(
      `const { parentPort, workerData } = require('node:worker_threads');
     const db = new (require('better-sqlite3'))(workerData);
     db.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
     parentPort.postMessage('locked');
     setTimeout(() => (require('node:fs').rmSync(workerData), db.close()), 100);`,
      { eval: true, workerData: `${realpathSync(path)}-run` },
    );
    await once(lastRun, 'message');
    const unlock = await vi.waitFor(() => takeRunLock(terminal), 20_000);
    expect(isRunLocked(app)).toBe(true);
    unlock();
    expect(isRunLocked(app)).toBe(false);
  },
);

it('keeps and obeys what another program decides while a run is under way', async () => {
  const path = copy();
  const [app, terminal] = [open(path), open(path)];
  const [rejected, shortened] = openLinks(app, 'likely');
  const { ended } = startRun(terminal, { settings: { ...SETTINGS, seed: 2 } }, { jobs });
  expect(decide(app, { ...rejected, verdict: 'rejected' }).status).toBe('done');
  expect(excludeMeasurement(app, { trackId: shortened.a, index: 0, excluded: true }).status).toBe('done');
  expect((await ended).status).toBe('finished');
  expect(findLink(app, rejected)).toMatchObject({ state: 'rejected', probability: 0 });
  checkCatalog(app);
});

it('obeys decisions in a later run, which keeps identifiers and names, and still undoes them', async () => {
  const catalog = open(copy());
  const [rejected] = openLinks(catalog, 'likely');
  const accepted = openLinks(catalog, 'uncertain').find(({ probability }) => probability < 0.5)!;
  const sure = listObjects(catalog, { minTracks: 2, minProbability: 0.99 }).rows.at(-1)!;
  const tracks = objectTrackIds(catalog, sure.id);
  labelObject(catalog, { objectId: sure.id, name: 'Keeper' });
  decide(catalog, { ...accepted, verdict: 'accepted' });
  decide(catalog, { ...rejected, verdict: 'rejected' });
  expect(upToDateRun(catalog, request)).toBeNull();

  const facts = dump(catalog, FACT_TABLES);
  await link(catalog, { seed: 7 });
  expect(dump(catalog, FACT_TABLES)).toEqual(facts);
  expect([accepted, rejected].map((pair) => findLink(catalog, pair)?.probability)).toEqual([1, 0]);
  expect(
    listObjects(catalog, { search: 'keeper' }).rows.map(({ id }) => objectTrackIds(catalog, id)),
  ).toEqual([tracks]);

  expect(undo(catalog).status).toBe('done');
  expect(findLink(catalog, rejected)?.probability).toBeGreaterThan(0.95);
  checkCatalog(catalog);
});

it('keeps an acceptance that a later model has no orbit for, and lets it be reopened', async () => {
  const catalog = open(copy());
  // Written past the check on decisions, as if an earlier model had had an orbit for it.
  const [first, ...others] = listTracks(catalog, { status: 'ok' }).rows;
  const far = others.find(({ start, decDeg }) => start > first.end && Math.abs(decDeg - first.decDeg) > 1)!;
  const [a, b] = [first.id, far.id];
  putDecision(catalog, directWriter(catalog), { a, b, verdict: 'accepted', note: '' });
  const { diagnostics } = await link(catalog);
  expect(diagnostics?.failedFits).toContainEqual(expect.objectContaining({ tracks: [a, b] }));
  checkCatalog(catalog);
  expect(decide(catalog, { a, b, verdict: 'open' }).status).toBe('done');
  expect(findLink(catalog, { a, b })).toBeUndefined();
  checkCatalog(catalog);
});

it('builds on the last run where tracks were added, unless the model or the Earth has changed', async () => {
  const catalog = open();
  const [half, most] = [Math.floor(night.length * 0.6), night.length - 3];
  await importAndLink(catalog, night.slice(0, half));
  expect(upToDateRun(catalog, request)?.id).toBe(1);
  const firstIds = loadObjects(catalog).filter(
    ({ tracks, probability }) => tracks.length > 1 && probability > 0.99,
  );

  let earlier: LinkProblem['earlier'];
  const host = { jobs: watched({ before: (problem) => (earlier = problem.earlier) }) };
  importTracks(catalog, [asFile('more.csv', night.slice(half, most))]);
  expect(await startRun(catalog, request, host).ended).toMatchObject({ status: 'finished', earlierRunId: 1 });
  expect(earlier?.tracks).toHaveLength(half);
  expect(firstIds.length).toBeGreaterThan(0);
  for (const { id, tracks } of firstIds)
    expect(objectTrackIds(catalog, id)).toEqual(expect.arrayContaining(tracks));
  checkCatalog(catalog);

  const mjd = Math.floor(toMjd(night[0].observations[0].time));
  const addWith = async (last: number, ut1MinusUtcS: number) => {
    const days = (value: number) => [value, value, value, value];
    const pole = { xpArcsec: days(0), ypArcsec: days(0) };
    saveEop(catalog, { mjd: [mjd - 1, mjd, mjd + 1, mjd + 2], ut1MinusUtcS: days(ut1MinusUtcS), ...pole });
    importTracks(catalog, [asFile(`${last}.csv`, [night[last]])]);
    return (await startRun(catalog, request, host).ended).earlierRunId;
  };
  expect(await addWith(most, 0.2)).toBeNull();
  expect(earlier).toBeUndefined();

  // A daily file revises yesterday's forecast by less than a millisecond.
  const trackId = openLinks(catalog, 'likely')[0].a;
  const samples = loadPseudoPrior(catalog, trackId);
  excludeMeasurement(catalog, { trackId, index: 0, excluded: true });
  expect(await addWith(most + 1, 0.2005)).toBe(3);
  expect(loadPseudoPrior(catalog, trackId)).not.toEqual(samples);
  checkCatalog(catalog);

  importTracks(catalog, [asFile('last.csv', night.slice(most + 2))]);
  const buildsOn = (settings: Partial<LinkSettings>) =>
    planRun(catalog, gatherInputs(catalog, { ...SETTINGS, ...settings }), false).earlierRunId;
  expect([{ seed: 9 }, { orbitPrior: 'flat' }, { dynamics: 'perturbed' }].map(buildsOn)).toEqual([
    4,
    null,
    null,
  ]);
});

it('withdraws an import that a run has used, and undoes that exactly', async () => {
  const catalog = open();
  const half = Math.floor(night.length * 0.6);
  importTracks(catalog, [asFile('a.csv', night.slice(0, half)), asFile('b.csv', night.slice(half))]);
  await link(catalog);
  expect(undo(catalog).status).toBe('unchanged');
  decide(catalog, { ...openLinks(catalog, 'likely').find(({ b }) => b > half)!, verdict: 'accepted' });
  const before = dump(catalog);
  expect(withdrawImport(catalog, { importId: 2 }).status).toBe('done');
  expect(summarise(catalog)).toMatchObject({ tracks: half, newTracks: 0, queue: { accepted: { all: 0 } } });
  checkCatalog(catalog);
  undo(catalog);
  expect(dump(catalog)).toEqual(before);
});

it('prunes old runs without touching decisions or the present links', async () => {
  const catalog = open(copy());
  decide(catalog, { ...openLinks(catalog)[0], verdict: 'accepted' });
  await link(catalog, { seed: 2 });
  const before = dump(catalog);
  expect(pruneRuns(catalog, 0)).toBe(1);
  expect(catalog.column('SELECT DISTINCT run_id FROM run_links')).toEqual([2]);
  expect(listRuns(catalog).map(({ pruned }) => pruned)).toEqual([false, true]);
  expect(dump(catalog)).toEqual(before);
  checkCatalog(catalog);
});

it('merges Earth-orientation files by day', () => {
  const catalog = open();
  const days = (mjd: number[], value: number) => {
    const values = mjd.map(() => value);
    return { mjd, ut1MinusUtcS: values, xpArcsec: values, ypArcsec: values };
  };
  saveEop(catalog, days([2, 3], 0.1));
  saveEop(catalog, days([1, 2], 0.2));
  expect(loadEop(catalog)).toMatchObject({ mjd: [1, 2, 3], ut1MinusUtcS: [0.2, 0.2, 0.1] });
});
