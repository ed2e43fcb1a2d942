// JSON and binary columns. A catalogue may come from anyone, so each is checked as it is read.
import { z } from 'zod';
import type { LinkSettings, OrbitModel, OrbitSummary, RunDiagnostics, SiteErrors } from '../inference/types';
import { DamagedValue } from './errors';

/** JSON has no NaN or infinity, and writes null for them. */
const number = z
  .number()
  .nullable()
  .transform((value) => value ?? NaN);

export const keys = z.array(z.int().nonnegative());
export const texts = z.array(z.string());

export const linkSettings = z.object({
  dynamics: z.enum(['two-body', 'perturbed']),
  orbitPrior: z.enum(['population', 'flat']),
  seed: z.int().nonnegative(),
  chains: z.int().min(1).max(64),
  sweeps: z.int().min(1).max(1_000_000),
}) satisfies z.ZodType<LinkSettings>;

const estimate = z.object({ mean: number, sd: number, low: number, high: number });

export const orbitSummary = z.looseObject({
  best: z.looseObject({
    epoch: z.number(),
    elements: z.object({ aKm: number, h: number, k: number, lambdaRad: number, p: number, q: number }),
    areaToMass: number,
  }),
  aKm: estimate,
  e: estimate,
  iDeg: estimate,
  areaToMass: estimate.nullable(),
  family: z.string(),
  rmsArcsec: number,
  manoeuvres: z.array(z.number()),
  burns: z
    .array(z.object({ probability: number, from: z.number(), to: z.number(), deltaVMS: estimate }))
    .optional(),
  burnIntervalDays: number.optional(),
  unmodelledMS: number.optional(),
  limited: z.boolean().optional(),
}) satisfies z.ZodType<OrbitSummary>;

export const siteErrors = z.array(
  z.looseObject({
    site: z.string(),
    scale: number,
    jitterS: z.number().nonnegative().optional(),
    biasArcsec: number,
    timingS: number,
    returns: z.number().positive().optional(),
    revisits: z.number().positive().optional(),
    followsUp: z.number().positive().optional(),
    rmsArcsec: number,
    points: number,
  }),
) satisfies z.ZodType<SiteErrors[]>;

const numbers = z.array(z.number());

export const orbitModel = z.looseObject({
  ...linkSettings.pick({ dynamics: true, orbitPrior: true }).shape,
  eop: z.object({ mjd: numbers, ut1MinusUtcS: numbers, xpArcsec: numbers, ypArcsec: numbers }).optional(),
  counts: z.record(z.string(), number).optional(),
  unmodelled: z.record(z.string(), z.array(z.number().positive())).optional(),
  siteErrors: siteErrors.optional(),
}) satisfies z.ZodType<OrbitModel>;

export const runDiagnostics = z.looseObject({
  converged: z.boolean(),
  worstRhat: z.number().nullable(),
  smallestEss: z.number().nullable(),
  unconverged: z.array(z.tuple([z.int(), z.int()])),
  failedFits: z.array(z.object({ tracks: keys, reason: z.string() })),
  capsHit: texts,
  corrections: texts,
  warnings: texts,
  families: z.array(z.looseObject({ family: z.string(), count: number, seen: number })),
  counters: z.record(z.string(), number),
}) satisfies z.ZodType<RunDiagnostics>;

export function fromJson<Value>(schema: z.ZodType<Value>, text: string): Value {
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    throw new DamagedValue('a stored value has the wrong form', { cause: error });
  }
}

/** Every platform that Electron and better-sqlite3 are built for is little-endian. */
export function toBlob(values: Float64Array): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}

export function fromBlob(blob: Uint8Array, width = 1): Float64Array {
  if (blob.length % (8 * width) !== 0) throw new DamagedValue('a stored array has the wrong length');
  return new Float64Array(Uint8Array.from(blob).buffer);
}
