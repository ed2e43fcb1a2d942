// The shapes of arguments that several areas share.
import { z } from 'zod';
import { LINK_SORTS, OBJECT_SORTS, TRACK_SORTS } from '../../catalog/queries';
import { EXPORT_KIND_NAMES, EXPORT_RANGES, OMM_FORM_NAMES } from '../../formats/export-kinds';

export const none = z.undefined();
export const key = z.int().positive();
/** As many as a brush over a large catalogue selects. */
export const keys = z.array(key).max(1_000_000);
export const pair = z.object({ a: key, b: key });
export const note = z.string().max(10_000);
export const why = { note: note.optional(), replace: z.boolean().optional() };
export const shortText = z.string().max(200);

const probability = z.number().min(0).max(1);
const range = { minProbability: probability, maxProbability: probability };
const pages = { offset: z.int().nonnegative(), limit: z.int().min(0).max(10_000) };
const sorted = { ...pages, descending: z.boolean() };

export const paging = z.object(pages).partial();

export const linkFilter = z
  .object({
    ...range,
    state: z.enum(['open', 'accepted', 'rejected', 'deferred']),
    band: z.enum(['uncertain', 'likely', 'unlikely']),
    search: note,
    trackIds: keys,
    objectIds: keys,
    neighbours: z.boolean(),
  })
  .partial();

export const linkQuery = linkFilter.extend({ ...sorted, sort: z.enum(LINK_SORTS) }).partial();

export const objectQuery = z
  .object({
    ...sorted,
    ...range,
    sort: z.enum(OBJECT_SORTS),
    search: note,
    status: z.enum(['proposed', 'confirmed']),
    tag: shortText,
    family: shortText,
    minTracks: z.int(),
    maxTracks: z.int(),
    objectIds: keys,
  })
  .partial();

export const trackQuery = z
  .object({
    ...sorted,
    sort: z.enum(TRACK_SORTS),
    search: note,
    site: shortText,
    status: z.enum(['ok', 'lone-point', 'clutter', 'failed']),
    trackIds: keys,
    objectIds: keys,
  })
  .partial();

const within = ([least, most]: readonly [number, number]): z.ZodNumber => z.number().min(least).max(most);

export const exportRequest = z.object({
  kind: z.enum(EXPORT_KIND_NAMES),
  tableFormat: z.enum(['csv', 'votable']),
  ommForm: z.enum(OMM_FORM_NAMES).optional(),
  epoch: z.number().optional(),
  days: within(EXPORT_RANGES.days),
  stepS: within(EXPORT_RANGES.stepS),
  samples: within(EXPORT_RANGES.samples).int(),
  objectIds: keys.optional(),
  uncorrelated: z.boolean().optional(),
});
