// The fit of a group of tracks, packed into one array so that it is cheap to send and to store:
// a header, the evidence under each component of the prior, then a few Gaussian envelopes.
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import type { Instant } from '../../../astro/time';
import { DIM, newMatrix } from '../../matrix';
import type { Prior } from '../../prior/prior';

export type FitRecord = Float64Array;

/** Raise this when the layout or the prior's components change: stored fits are then made afresh. */
const LAYOUT = 1;
const [VERSION, COMPONENTS, LN_SCALE, CHI2, SEGMENTS, EVIDENCES] = [0, 1, 2, 3, 4, 5];
const ENVELOPE = 3 + DIM + (DIM * (DIM + 1)) / 2;

/** Where a fit begins: parameters at an epoch, and the shape that regularises it. */
export interface Start {
  shape: number;
  epoch: Instant;
  x: Float64Array;
}

/** A Gaussian wide enough to hold `share` of a posterior, for predicting from it. */
export interface Envelope extends Start {
  share: number;
  covariance: Float64Array;
}

export interface RecordParts {
  /** The evidence under component j is exp(lnScale) · evidences[j]. */
  lnScale: number;
  evidences: Float64Array;
  /** Of the data, at the most probable orbit. */
  chi2: number;
  /** Stretches of free flight; one more than the suspected manoeuvres. */
  segments: number;
  envelopes: readonly Envelope[];
}

export function packRecord({ lnScale, evidences, chi2, segments, envelopes }: RecordParts): FitRecord {
  const record = new Float64Array(EVIDENCES + evidences.length + envelopes.length * ENVELOPE);
  record[VERSION] = LAYOUT;
  record[COMPONENTS] = evidences.length;
  record[LN_SCALE] = lnScale;
  record[CHI2] = chi2;
  record[SEGMENTS] = segments;
  record.set(evidences, EVIDENCES);
  let at = EVIDENCES + evidences.length;
  for (const { shape, share, epoch, x, covariance } of envelopes) {
    record[at++] = shape;
    record[at++] = share;
    record[at++] = epoch;
    for (let i = 0; i < DIM; i++) record[at++] = x[i];
    for (let i = 0; i < DIM; i++) for (let j = 0; j <= i; j++) record[at++] = covariance[i * DIM + j];
  }
  return record;
}

/** Whether a stored record was made by this version under this prior. */
export function isCurrent(record: FitRecord, prior: Prior): boolean {
  const rest = record.length - EVIDENCES - prior.counts.length;
  return record[VERSION] === LAYOUT && record[COMPONENTS] === prior.counts.length && rest % ENVELOPE === 0;
}

export const segmentsOf = (record: FitRecord): number => record[SEGMENTS];

/** ln Σ count · evidence: the group's weight in a partition. */
export function lnWeightOf(record: FitRecord, counts: Float64Array): number {
  let total = 0;
  for (let j = 0; j < counts.length; j++) total += counts[j] * record[EVIDENCES + j];
  return record[LN_SCALE] + Math.log(total);
}

/** Adds to `totals`, for each component, `times` the probability that the group belongs to it. */
export function addShares(
  record: FitRecord,
  counts: Float64Array,
  totals: Float64Array,
  times: number,
): void {
  const per = times * Math.exp(record[LN_SCALE] - lnWeightOf(record, counts));
  for (let j = 0; per < Infinity && j < counts.length; j++)
    totals[j] += counts[j] * record[EVIDENCES + j] * per;
}

export const hasEnvelope = (record: FitRecord): boolean => record.length > EVIDENCES + record[COMPONENTS];

/** The probability that the group belongs to any of these components. */
export function shareIn(record: FitRecord, counts: Float64Array, components: readonly number[]): number {
  let part = 0;
  for (const j of components) part += counts[j] * record[EVIDENCES + j];
  return part > 0 ? part * Math.exp(record[LN_SCALE] - lnWeightOf(record, counts)) : 0;
}

export function rescale(record: FitRecord, lnFactor: number): void {
  record[LN_SCALE] += lnFactor;
}

export function startsOf(record: FitRecord): Start[] {
  const starts: Start[] = [];
  for (let at = EVIDENCES + record[COMPONENTS]; at < record.length; at += ENVELOPE) {
    starts.push({ shape: record[at] | 0, epoch: record[at + 2], x: record.slice(at + 3, at + 3 + DIM) });
  }
  return starts;
}

export function envelopesOf(record: FitRecord): Envelope[] {
  return startsOf(record).map(({ shape, epoch, x }, index) => {
    const first = EVIDENCES + record[COMPONENTS] + index * ENVELOPE;
    const covariance = newMatrix();
    for (let i = 0, at = first + 3 + DIM; i < DIM; i++) {
      for (let j = 0; j <= i; j++) covariance[i * DIM + j] = covariance[j * DIM + i] = record[at++];
    }
    return { shape, epoch, x, share: record[first + 1], covariance };
  });
}

export function unpackRecord(record: FitRecord): RecordParts {
  return {
    lnScale: record[LN_SCALE],
    evidences: record.slice(EVIDENCES, EVIDENCES + record[COMPONENTS]),
    chi2: record[CHI2],
    segments: record[SEGMENTS],
    envelopes: envelopesOf(record),
  };
}

/** The start's mean longitude at another time, under Kepler motion. */
export function longitudeAt({ x, epoch }: Start, time: Instant): number {
  return x[3] + x[0] * EARTH_RATE_RAD_S * (time - epoch);
}
