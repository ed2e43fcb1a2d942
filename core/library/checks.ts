// The library is called from plain JavaScript too, so what a caller passes is checked and completed here.
import { availableParallelism } from 'node:os';
import { z } from 'zod';
import type { Track } from '../astro/records';
import { InputError, quote } from '../formats/errors';
import { readOptionsSchema } from '../formats/options-schema';
import { DEFAULT_LINK_SETTINGS } from '../inference/types';

/** Whether one name becomes the other by a change of case or punctuation, or by one slip of the keys. */
function isMisspelling(typed: string, meant: string): boolean {
  const [a, b] = [typed, meant].map((name) => name.toLowerCase().replace(/[_-]/g, ''));
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  const rest = (text: string, skipped: number): string => text.slice(start + skipped);
  const swapped = a[start] === b[start + 1] && a[start + 1] === b[start] && rest(a, 2) === rest(b, 2);
  return swapped || rest(a, 1) === rest(b, 1) || rest(a, 1) === rest(b, 0) || rest(a, 0) === rest(b, 1);
}

/** Without the keys that are null or undefined, which stand for no choice. */
export const stated = (options: object): object =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined && value !== null));

/**
 * Throws an `InputError` that names the setting. A key that is not in the schema is let be, since a caller may
 * keep its own in the same object, unless it looks like a misspelling of one that is.
 */
export function checked<Schema extends z.ZodType>(
  what: string,
  schema: Schema,
  given: unknown,
): z.output<Schema> {
  const isRecord = schema instanceof z.ZodObject && typeof given === 'object' && given !== null;
  if (isRecord) {
    const known = Object.keys(schema.shape);
    for (const key of Object.keys(given).filter((each) => !known.includes(each))) {
      const meant = known.find((name) => name.length > 3 && isMisspelling(key, name));
      if (meant)
        throw new InputError(what, {
          cause: `There is no setting ${quote(key)}.`,
          remedy: `Write ${meant}.`,
        });
    }
  }
  const parsed = schema.safeParse(isRecord ? stated(given) : given, { reportInput: true });
  if (parsed.success) return parsed.data;
  const [{ path, message, input }] = parsed.error.issues;
  const shown =
    typeof input === 'string' ? quote(input) : typeof input === 'object' && input ? 'this' : String(input);
  throw new InputError(what, {
    cause: `${path.join('.') || 'It'} cannot be ${shown}.`,
    remedy: `${message.replace(/^Invalid \w+: e/, 'E')}.`,
  });
}

const defaults = DEFAULT_LINK_SETTINGS;

export const seed = z.number().default(defaults.seed);

export const model = z.looseObject({
  dynamics: z.enum(['two-body', 'perturbed']).default(defaults.dynamics),
  orbitPrior: z.enum(['population', 'flat']).default(defaults.orbitPrior),
});

export const settings = z.object({
  ...model.shape,
  seed,
  chains: z.int().min(1).default(defaults.chains),
  sweeps: z.int().min(0).default(defaults.sweeps),
});

/** `instanceof` would refuse the bytes of another realm, such as a test runner's. */
export const file = z.object(
  {
    name: z.string(),
    bytes: z.custom<Uint8Array>(
      (value) => ArrayBuffer.isView(value),
      'Give the bytes as readFileSync returns them',
    ),
  },
  { error: 'Give { name, bytes }' },
);

export const readOptions = readOptionsSchema.extend({
  // One object may serve as both the options and the context.
  sites: z.unknown().optional(),
  // No pause may be allowed, or any; and a point may have no exposure.
  gapS: z.number().nonnegative().or(z.literal(Infinity)).optional(),
  exposureS: z.number().nonnegative().optional(),
  columns: z
    .preprocess(
      (given) => (typeof given === 'object' && given ? stated(given) : given),
      readOptionsSchema.shape.columns,
    )
    .optional(),
  timeScale: z
    .preprocess(
      (given) => (typeof given === 'string' ? given.toLowerCase() : given),
      readOptionsSchema.shape.timeScale,
    )
    .optional(),
});

export const jobs = z
  .union([z.int().min(1).max(256), z.literal('all').transform(() => availableParallelism())])
  .default(1);

const finite = z.number();
const track = z.object({
  id: z.string(),
  site: z.object({ code: z.string(), latDeg: finite.min(-90).max(90), lonDeg: finite, heightM: finite }),
  aberration: z.enum(['astrometric', 'removed']),
  observations: z
    .array(
      z.object({
        time: finite,
        raDeg: finite,
        decDeg: finite.min(-90).max(90),
        sigmaRaArcsec: finite.positive(),
        sigmaDecArcsec: finite.positive(),
        sigmaTimeS: finite.nonnegative().optional(),
      }),
    )
    .min(1),
});

/** For tracks that a caller made itself. One at a time, so that a large night is not copied. */
export function checkTracks(tracks: readonly Track[], fewest: number): void {
  checked('tracks', z.array(z.unknown()).min(fewest), tracks);
  for (const [at, each] of tracks.entries())
    if (!track.safeParse(each).success) checked(`tracks[${at}]`, track, each);
}
