// The library's entry for catalogues, 'streaklink/catalog'. It loads SQLite, and so needs Node 22.14.
import { z } from 'zod';
import * as schemas from '../api/handlers/schemas';
import type { Catalog as Stored } from '../catalog/catalog';
import { listDecisions } from '../catalog/decisions';
import { explain, StorageError } from '../catalog/errors';
import { backUp } from '../catalog/file/backup';
import { checkCatalog } from '../catalog/file/check';
import { openCatalog as openFile } from '../catalog/file/open';
import { listHistory } from '../catalog/history';
import { listImports } from '../catalog/imports';
import { listLinks } from '../catalog/links';
import { getObject, listObjects } from '../catalog/objects';
import type { Page } from '../catalog/records';
import { currentModel, listRuns } from '../catalog/runs';
import { summarise } from '../catalog/summary';
import { findTrack, listTracks, loadTracks } from '../catalog/tracks';
import { InputError, quote } from '../formats/errors';
import { DEFAULT_EXPORT } from '../formats/export-kinds';
import { inProcessRunner } from '../jobs/in-process';
import { confirmObject, labelObject, mergeObjects, splitObject } from '../workflows/deciding/curate';
import { decide } from '../workflows/deciding/decide';
import { redo, undo } from '../workflows/deciding/edits';
import { acceptLabels } from '../workflows/deciding/labels';
import { exportCatalog } from '../workflows/exporting/export';
import { withdrawImport } from '../workflows/store-import';
import { identitiesOf } from '../workflows/viewing/known';
import type { Catalog, ObjectRef, TrackRef, Why } from './catalog-types';
import { importFiles, linkCatalog } from './catalog-work';
import { checked, stated } from './checks';

export { InputError, StorageError };
export type * from './catalog-types';
export type { LinkQuery, ObjectQuery, TrackQuery } from '../catalog/queries';
export type {
  CatalogSummary,
  Decision,
  HistoryEntry,
  ImportRow,
  LinkRow,
  ObjectRow,
  RunRow,
  TrackRow,
} from '../catalog/records';
export type { Identities, IdentityRow } from '../identify/standings';
export type { EditOutcome } from '../workflows/records';

const limit = z.int().nonnegative().optional();
const QUERIES = {
  tracks: schemas.trackQuery.extend({ limit }),
  links: schemas.linkQuery.extend({ limit }),
  objects: schemas.objectQuery.extend({ limit }),
};
const verdicts = z.enum(['accepted', 'rejected', 'deferred', 'open']);
const labels = z
  .object({ name: schemas.shortText, tags: z.array(schemas.shortText), note: schemas.note })
  .partial();
const reason = (why: Why = {}): Why => checked('why', z.object(schemas.why), why);

function trackKey(catalog: Stored, track: TrackRef): number {
  const key = typeof track === 'string' ? findTrack(catalog, track) : checked('track', schemas.key, track);
  if (key !== undefined) return key;
  throw catalog.refuse(
    `There is no track named ${quote(String(track))}.`,
    'Give the name or the id of a row of tracks().',
  );
}

function objectKey(catalog: Stored, object: ObjectRef): number {
  const digits = typeof object === 'string' ? /^SL-(\d+)$/i.exec(object)?.[1] : undefined;
  return getObject(
    catalog,
    checked(
      'object',
      z.int({ error: 'Give a designation such as SL-000042' }),
      digits ? Number(digits) : object,
    ),
  ).id;
}

function facade(catalog: Stored): Catalog {
  const bench = { catalog, jobs: inProcessRunner() };
  const read = <Result>(work: () => Result): Result => catalog.read(work);
  const rows = <Query extends { limit?: number | undefined }, Row>(
    list: (stored: Stored, query: Query) => Page<Row>,
    query: Query,
  ): Row[] => read(() => list(catalog, { ...query, limit: query.limit ?? Infinity }).rows);
  const explained = <Result>(work: Promise<Result>): Promise<Result> =>
    work.catch((error: unknown) => {
      throw explain(error, catalog.path);
    });
  const track = (each: TrackRef): number => trackKey(catalog, each);
  const object = (each: ObjectRef): number => objectKey(catalog, each);
  return {
    path: catalog.path,
    get analyst() {
      return catalog.analyst;
    },
    set analyst(name) {
      catalog.analyst = checked('analyst', schemas.shortText.min(1), name);
    },
    import: (files, options = {}) => explained(importFiles(catalog, files, options)),
    withdraw: (importId) => withdrawImport(catalog, { importId }),
    link: (options = {}) => explained(linkCatalog(catalog, options)),

    summary: () => summarise(catalog),
    tracks: (query = {}) => rows(listTracks, checked('query', QUERIES.tracks, query)),
    links: (query = {}) => rows(listLinks, checked('query', QUERIES.links, query)),
    objects: (query = {}) => rows(listObjects, checked('query', QUERIES.objects, query)),
    decisions: () => read(() => listDecisions(catalog)),
    history: () => rows(listHistory, {}),
    imports: () => read(() => listImports(catalog)),
    runs: () => read(() => listRuns(catalog)),
    loadTracks: (tracks) => loadTracks(catalog, tracks.map(track)),
    model: () => read(() => currentModel(catalog)),

    decide: (a, b, verdict, why) =>
      decide(catalog, {
        ...reason(why),
        a: track(a),
        b: track(b),
        verdict: checked('verdict', verdicts, verdict),
      }),
    confirm: (each, why) => confirmObject(catalog, { ...reason(why), objectId: object(each) }),
    merge: (objects, why) => mergeObjects(catalog, { ...reason(why), objectIds: objects.map(object) }),
    split: (each, leaving, why) =>
      splitObject(catalog, { ...reason(why), objectId: object(each), trackIds: leaving.map(track) }),
    label: (each, label) =>
      labelObject(catalog, { ...checked('label', labels, label), objectId: object(each) }),
    trustLabels: (why) => acceptLabels(catalog, reason(why)),
    undo: () => undo(catalog),
    redo: () => redo(catalog),

    identify: () => explained(identitiesOf(bench)),
    async export(kind, { objects, ...options } = {}) {
      const request = {
        ...DEFAULT_EXPORT,
        ...stated(options),
        kind,
        ...(objects && { objectIds: objects.map(object) }),
      };
      return explained(exportCatalog(bench, checked('options', schemas.exportRequest, request)));
    },

    backUp: (path) => backUp(catalog, path),
    check: () => checkCatalog(catalog),
    close: () => catalog.close(),
  };
}

/** With `create`, a catalogue is made where there is none. One that is there is opened, never replaced. */
export function openCatalog(path: string, options: { create?: boolean } = {}): Catalog {
  // The ready-made SQLite module would crash this Node, not fail.
  if (Number(process.versions.napi) < 10) {
    throw new StorageError(
      `Catalogues need Node 22.14 or later, and this is ${process.versions.node}. The entry 'streaklink' works without one.`,
    );
  }
  return facade(
    openFile(
      checked('path', z.string(), path),
      checked('options', z.object({ create: z.boolean().optional() }), options),
    ),
  );
}
