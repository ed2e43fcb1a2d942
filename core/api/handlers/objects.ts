import { z } from 'zod';
import { listObjects, listTags } from '../../catalog/objects';
import { describeObject } from '../../workflows/viewing/candidate';
import {
  confirmObject,
  detachTrack,
  excludeMeasurement,
  labelObject,
  mergeObjects,
  splitObject,
} from '../../workflows/deciding/curate';
import { fitTracks } from '../../workflows/viewing/evidence';
import type { Handlers } from '../context';
import { editing } from './editing';
import { key, none, note, objectQuery, shortText, why } from './schemas';
import type { ObjectCalls } from '../calls/workbench';

const object = z.object({ objectId: key });
const someKeys = z.array(key).min(1).max(10_000);

export const objectHandlers: Handlers<ObjectCalls> = {
  'objects.list': { args: objectQuery, run: ({ catalog }, query) => listObjects(catalog, query) },
  'objects.tags': { args: none, run: ({ catalog }) => listTags(catalog) },
  'objects.get': { args: object, run: ({ catalog }, { objectId }) => describeObject(catalog, objectId) },
  'objects.label': {
    args: object.extend({
      name: shortText.optional(),
      tags: z.array(shortText).max(100).optional(),
      note: note.optional(),
    }),
    run: editing(labelObject),
  },
  'objects.confirm': { args: object.extend(why), run: editing(confirmObject) },
  'objects.merge': { args: z.object({ ...why, objectIds: someKeys }), run: editing(mergeObjects) },
  'objects.split': { args: object.extend({ ...why, trackIds: someKeys }), run: editing(splitObject) },
  'tracks.detach': { args: z.object({ ...why, trackId: key }), run: editing(detachTrack) },
  'tracks.exclude': {
    args: z.object({
      trackId: key,
      index: z.int().nonnegative(),
      excluded: z.boolean(),
      note: note.optional(),
    }),
    run: editing(excludeMeasurement),
  },
  'tracks.fit': {
    args: z.object({
      trackIds: someKeys,
      samples: z.int().min(1).max(100_000).optional(),
      epoch: z.number().optional(),
    }),
    run: fitTracks,
  },
};
