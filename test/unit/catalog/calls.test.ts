import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import type { CallArgs, CallName, CallResult } from '../../../core/api/contract';
import { openSession } from '../../../core/api/session';
import { LINK_SORTS, OBJECT_SORTS, TRACK_SORTS } from '../../../core/catalog/queries';
import { DEFAULT_EXPORT } from '../../../core/formats/export-kinds';
import { decide } from '../../../core/workflows/deciding/decide';
import { jobs, openLinks, SETTINGS, smallNight } from '../../support/catalogue';
import { linkedCopies, open, scratchFolder } from './scratch';

const copy = linkedCopies();

function start(path = copy()) {
  const emit = vi.fn();
  const saved = join(scratchFolder(), 'saved.csv');
  const session = openSession(path, { jobs, emit, pickSavePath: async () => saved, pickedPath: () => '' });
  onTestFinished(() => session.close());
  async function call<Name extends CallName>(name: Name, args?: CallArgs<Name>) {
    const reply = structuredClone(await session.call(name, args));
    if (!reply.ok) throw new Error(reply.error.message);
    return reply.value as CallResult<Name>;
  }
  return { session, call, emit, saved };
}

it('refuses unknown calls and malformed arguments, and words what the analyst can mend', async () => {
  const { session } = start();
  const error = async (name: string, args: unknown) => {
    const reply = await session.call(name, args);
    return reply.ok ? null : reply.error;
  };
  expect(await error('constructor', {})).toMatchObject({ message: expect.stringContaining('no call') });
  expect(await error('objects.list', { sort: 'id; DROP TABLE links' })).toMatchObject({ kind: 'internal' });
  expect(await error('review.decide', { a: '1', b: 2, verdict: 'accepted' })).toMatchObject({
    kind: 'internal',
  });
  expect(await error('objects.get', { objectId: 999_999 })).toMatchObject({ kind: 'input' });
});

it('pages and sorts every table without losing or repeating a row', async () => {
  const { call } = start();
  const tables = [
    ['review.queue', LINK_SORTS],
    ['objects.list', OBJECT_SORTS],
    ['tracks.list', TRACK_SORTS],
  ] as const;
  for (const [name, sorts] of tables) {
    for (const sort of sorts) {
      const page = (paging: object) => call(name, { sort, descending: true, ...paging } as never);
      const { rows, total } = await page({ limit: 10_000 });
      expect(rows).toHaveLength(total);
      expect([...(await page({ limit: 7 })).rows, ...(await page({ offset: 7, limit: 7 })).rows]).toEqual(
        rows.slice(0, 14),
      );
    }
  }
});

it('counts the queue as its filters list it, with what settles most first', async () => {
  const { call } = start();
  const { rows } = await call('review.queue', { state: 'open' });
  expect(rows.map((row) => row.settlesBits)).toEqual(
    rows.map((row) => row.settlesBits).sort((x, y) => y - x),
  );
  await call('review.decide', { a: rows[0].a, b: rows[0].b, verdict: 'rejected' });
  await call('review.note', { a: rows.at(-1)!.a, b: rows.at(-1)!.b, note: 'look again' });
  const counts = await call('review.counts', {});
  expect([counts.rejected.all, counts.deferred.all]).toEqual([1, 1]);
  for (const state of ['open', 'rejected', 'deferred', 'accepted'] as const) {
    for (const band of ['uncertain', 'likely', 'unlikely'] as const) {
      expect((await call('review.queue', { state, band })).total).toBe(counts[state][band]);
    }
  }
});

it("gives a candidate's rivals, and a prediction that covers its second track", async () => {
  const { call } = start();
  // A doubtful link may well lie outside the prediction, so this takes the surest.
  const [{ a, b }] = (await call('review.queue', { sort: 'probability', descending: true })).rows;
  const { before, second, firstArc, secondArc } = await call('review.candidate', { a: b, b: a });
  expect(before.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['candidate', 'new-object']));
  expect(before.reduce((sum, { probability }) => sum + probability, 0)).toBeCloseTo(1, 2);

  expect((await call('review.compare', { a, b })).lnBayesFactor).toBeGreaterThan(3);

  const { predicted, fit } = await call('review.evidence', { a, b });
  expect(Math.min(...predicted!.decDeg)).toBeLessThan(second.decDeg);
  expect(Math.max(...predicted!.decDeg)).toBeGreaterThan(second.decDeg);
  if (fit.status !== 'ok') throw new Error(fit.reason);
  expect(fit.residuals).toHaveLength(
    [...firstArc, ...secondArc].reduce((sum, { points }) => sum + points, 0),
  );
  for (const { raArcsec, sigmaRaArcsec } of fit.residuals)
    expect(Math.abs(raArcsec)).toBeLessThan(5 * sigmaRaArcsec);
});

it('gives the plots one entry for each track and linked object', async () => {
  const { call } = start();
  const [sky, population, summary] = [
    await call('plots.sky'),
    await call('plots.population'),
    await call('catalog.summary'),
  ];
  expect([...sky.raDeg]).toEqual(smallNight().map(({ observations }) => observations[0].raDeg));
  expect(population.objectId).toHaveLength(summary.linkedObjects);
  // An object of the belt lies where its tracks' lines of sight meet it.
  const belt = population.aKm.findIndex((aKm, i) => Math.abs(aKm - 42164) < 300 && population.e[i] < 0.02);
  const track = sky.objectId.indexOf(population.objectId[belt]);
  expect(Math.abs(population.longitudeDeg[belt] - sky.longitudeDeg[track])).toBeLessThan(3);
});

it('exports whole tables, in which a name stays text', async () => {
  const { call, saved } = start();
  await call('objects.label', { objectId: 1, name: '=1+1' });
  const { objects } = await call('catalog.summary');
  await call('export.write', { ...DEFAULT_EXPORT, kind: 'objects' });
  const text = readFileSync(saved, 'utf8');
  expect(text.match(/^SL-/gm)).toHaveLength(objects);
  expect(text).toContain("\nSL-000001,'=1+1,");
});

it('rehearses a decision without storing anything', async () => {
  const { session, call, emit } = start();
  const outsider = open(session.path);
  const version = outsider.outsideVersion();
  const { rows } = await call('review.queue', { limit: 3 });
  expect(rows).toHaveLength(3);
  for (const { a, b } of rows) await call('review.rehearse', { a, b });
  expect(outsider.outsideVersion()).toBe(version);
  expect(emit).not.toHaveBeenCalled();
});

it('runs, cancels and resumes, telling the window', async () => {
  const { call, emit } = start();
  const { id } = await call('runs.start', { settings: { ...SETTINGS, seed: 2 } });
  await call('runs.cancel');
  expect(emit).toHaveBeenCalledWith('run.ended', expect.objectContaining({ id, status: 'cancelled' }));
  await call('runs.resume', { runId: id });
  const finished = expect.objectContaining({ id, status: 'finished', current: true });
  await vi.waitFor(() => expect(emit).toHaveBeenCalledWith('run.ended', finished), 60_000);
  expect(emit).toHaveBeenCalledWith('run.progress', expect.objectContaining({ runId: id }));
  expect(await call('runs.progress')).toBeNull();
});

it('tells the window when another program writes to the catalogue', async () => {
  const path = copy();
  const { call, emit } = start(path);
  const terminal = open(path);
  decide(terminal, { ...openLinks(terminal)[0], verdict: 'accepted' });
  await vi.waitFor(() => expect(emit).toHaveBeenCalledWith('catalog.changed', { cause: 'outside' }), 60_000);
  expect((await call('catalog.summary')).queue.accepted.all).toBe(1);
});
