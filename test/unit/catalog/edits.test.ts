import { describe, expect, it } from 'vitest';
import { checkCatalog } from '../../../core/catalog/file/check';
import { listDecisions } from '../../../core/catalog/decisions';
import { listHistory } from '../../../core/catalog/history';
import { findLink, listLinks } from '../../../core/catalog/links';
import { getObject, listObjects, objectTrackIds } from '../../../core/catalog/objects';
import { listTracks } from '../../../core/catalog/tracks';
import { Random } from '../../../core/inference/random';
import { decideBulk, previewBulk } from '../../../core/workflows/deciding/bulk';
import { describeCandidate, describeObject } from '../../../core/workflows/viewing/candidate';
import * as curate from '../../../core/workflows/deciding/curate';
import { decide } from '../../../core/workflows/deciding/decide';
import { redo, undo } from '../../../core/workflows/deciding/edits';
import { fitTracks } from '../../../core/workflows/viewing/evidence';
import { dump, FACT_TABLES, jobs, link, openLinks } from '../../support/catalogue';
import { enumerateLinks } from '../../support/enumerate-links';
import { randomEdit } from '../../support/random-edits';
import { linkedCopies, open } from './scratch';

const copy = linkedCopies();

function withTriple() {
  const catalog = open(copy());
  const objectId = listObjects(catalog, { minTracks: 3, maxTracks: 3, minProbability: 0.99 }).rows[0].id;
  const [x, y, z] = objectTrackIds(catalog, objectId);
  return { catalog, objectId, x, y, z };
}

describe('a decision', () => {
  it.each(['accepted', 'rejected'] as const)('%s moves its rivals to what enumeration gives', (verdict) => {
    const catalog = open(copy());
    const contested = openLinks(catalog, 'uncertain').filter(
      (pair) => describeCandidate(catalog, pair).rulesOut.length,
    );
    expect(contested.length).toBeGreaterThan(1);
    let farthest = 0;
    for (const pair of contested.slice(0, 5)) {
      const { rulesOut } = describeCandidate(catalog, pair);
      expect(decide(catalog, { ...pair, verdict }).status).toBe('done');
      // Afterwards, since a decision may bring new candidates to light.
      const exact = enumerateLinks(catalog, { ...pair, verdict });
      for (const rival of rulesOut) {
        const probability = findLink(catalog, rival)?.probability ?? 0;
        expect(Math.abs(probability - exact(rival))).toBeLessThan(0.01);
        farthest = Math.max(farthest, Math.abs(probability - rival.probability));
        if (exact(rival) === 0) expect(probability).toBe(0);
      }
      undo(catalog);
    }
    expect(farthest).toBeGreaterThan(0.05);
  });

  it('is stopped, with the reason, where it contradicts earlier ones', () => {
    const { catalog, x, y, z } = withTriple();
    decide(catalog, { a: x, b: y, verdict: 'accepted' });
    decide(catalog, { a: z, b: y, verdict: 'accepted' });
    const before = dump(catalog);
    expect(decide(catalog, { a: x, b: z, verdict: 'rejected' })).toMatchObject({
      status: 'refused',
      cause: 'contradiction',
      reason: expect.stringContaining(`${findLink(catalog, { a: x, b: y })?.nameA} –`),
      conflicts: [
        { a: x, b: y },
        { a: y, b: z },
      ],
    });
    expect(dump(catalog)).toEqual(before);

    expect(decide(catalog, { a: x, b: z, verdict: 'rejected', replace: true }).status).toBe('done');
    const [kept, ...rest] = listDecisions(catalog).filter(({ verdict }) => verdict === 'accepted');
    expect(rest).toEqual([]);
    const other = kept.a === x ? { a: y, b: z } : { a: x, b: y };
    expect(decide(catalog, { ...other, verdict: 'accepted' })).toMatchObject({ conflicts: [{ a: x, b: z }] });
    checkCatalog(catalog);
  });

  it('is stopped where no orbit fits', () => {
    const catalog = open(copy());
    const [first, ...others] = listTracks(catalog, { status: 'ok' }).rows;
    const far = others.find(({ start, decDeg }) => start > first.end && Math.abs(decDeg - first.decDeg) > 1)!;
    const before = dump(catalog);
    expect(decide(catalog, { a: first.id, b: far.id, verdict: 'accepted' })).toMatchObject({
      status: 'refused',
      cause: 'no-orbit',
      reason: expect.stringContaining(far.name),
    });
    expect(dump(catalog)).toEqual(before);
  });

  it('is in the history, and can be undone and redone, after a restart', () => {
    const path = copy();
    const first = open(path);
    const [pair] = openLinks(first);
    const before = dump(first);
    first.analyst = 'night shift';
    decide(first, { ...pair, verdict: 'rejected', note: 'too bright' });
    const after = dump(first);
    first.close();

    const second = open(path);
    expect(listHistory(second, {}).rows[0]).toMatchObject({
      analyst: 'night shift',
      note: 'too bright',
      runId: 1,
    });
    undo(second);
    expect(dump(second)).toEqual(before);
    second.close();

    const third = open(path);
    redo(third);
    expect(dump(third)).toEqual(after);
  });

  it('that is reopened gives the link its probability back', () => {
    const catalog = open(copy());
    const [pair] = openLinks(catalog, 'uncertain');
    decide(catalog, { ...pair, verdict: 'rejected' });
    decide(catalog, { ...pair, verdict: 'open' });
    expect(Math.abs(findLink(catalog, pair)!.probability - pair.probability)).toBeLessThan(
      0.01 + 4 * pair.error,
    );
  });
});

it('accepts a filtered view as its preview says, passing over rivals, and undoes it in one step', () => {
  const catalog = open(copy());
  const before = dump(catalog);
  const request = { filter: { state: 'open' as const }, verdict: 'accepted' as const };
  const { count, skipped } = previewBulk(catalog, request);
  expect(skipped).toBeGreaterThan(0);
  expect(count + skipped).toBe(listLinks(catalog, { ...request.filter, neighbours: true }).total);
  expect(decideBulk(catalog, request).status).toBe('done');
  expect(listDecisions(catalog)).toHaveLength(count);
  checkCatalog(catalog);
  undo(catalog);
  expect(dump(catalog)).toEqual(before);
});

describe('an object', () => {
  it('is confirmed once accepted links join all its tracks', () => {
    const { catalog, objectId, x, y } = withTriple();
    decide(catalog, { a: x, b: y, verdict: 'accepted' });
    expect(getObject(catalog, objectId).status).toBe('proposed');
    curate.confirmObject(catalog, { objectId });
    expect(getObject(catalog, objectId).status).toBe('confirmed');
  });

  it('keeps its identifier and name when a track is detached and merged back, with lineage', () => {
    const { catalog, objectId, x, y, z } = withTriple();
    curate.labelObject(catalog, { objectId, name: 'Glint', tags: ['tumbling'] });
    curate.detachTrack(catalog, { trackId: x });
    expect(objectTrackIds(catalog, objectId)).toEqual([y, z]);
    const [{ toObject }] = describeObject(catalog, objectId).lineage;
    expect(objectTrackIds(catalog, toObject)).toEqual([x]);

    const merge = { objectIds: [toObject, objectId] };
    expect(curate.mergeObjects(catalog, merge)).toMatchObject({ cause: 'contradiction' });
    expect(curate.mergeObjects(catalog, { ...merge, replace: true })).toMatchObject({
      objectIds: [objectId],
    });
    expect(listObjects(catalog, { tag: 'tumbling' }).rows).toMatchObject([{ name: 'Glint', trackCount: 3 }]);
    expect(describeObject(catalog, toObject)).toMatchObject({
      object: { trackCount: 0 },
      lineage: [{ toObject: objectId }, { fromObject: objectId }],
    });
  });

  it('is refitted without an excluded measurement, which keeps its residual', async () => {
    const { catalog, objectId, x, y, z } = withTriple();
    const before = getObject(catalog, objectId).orbit!;
    curate.excludeMeasurement(catalog, { trackId: z, index: 0, excluded: true });
    expect(getObject(catalog, objectId).orbit!.best).not.toEqual(before.best);
    const fit = await fitTracks({ catalog, jobs }, { trackIds: [x, y, z], samples: 50 });
    if (fit.status !== 'ok') throw new Error(fit.reason);
    expect(fit.residuals.filter(({ excluded }) => excluded)).toMatchObject([{ trackId: z, index: 0 }]);
  });
});

describe('random edits, undos and redos', () => {
  it.each([1, 2])('keep the catalogue consistent, and undoing all restores the start (seed %i)', (seed) => {
    const catalog = open(copy());
    const random = new Random(seed, 'edits');
    const start = dump(catalog);
    let made = 0;
    for (let step = 0; step < 90; step++) {
      if (randomEdit(catalog, random).status !== 'done') continue;
      made++;
      checkCatalog(catalog);
    }
    expect(made).toBeGreaterThan(40);
    while (redo(catalog).status === 'done');
    const end = dump(catalog);
    while (undo(catalog).status === 'done');
    expect(dump(catalog)).toEqual(start);
    while (redo(catalog).status === 'done');
    expect(dump(catalog)).toEqual(end);
  });

  it('can all be undone across a run, too', async () => {
    const catalog = open(copy());
    const random = new Random(3, 'edits');
    const start = dump(catalog, FACT_TABLES);
    for (let step = 0; step < 50; step++) {
      randomEdit(catalog, random);
      if (step === 35) await link(catalog, { seed: 2 });
    }
    while (undo(catalog).status === 'done') checkCatalog(catalog);
    expect(dump(catalog, FACT_TABLES)).toEqual(start);
  });
});
