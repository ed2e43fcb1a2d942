// The fit of a group of tracks, packed into one array so that it is cheap to send and to store:
// a header, how the evidence depends on the unmodelled acceleration, the evidence under each component of
// the prior, then a few Gaussian envelopes.
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import type { Instant } from '../../../astro/time';
import { DIM, newMatrix } from '../../matrix';
import { LEVELS, MOTION_NAMES } from '../../prior/motions';
import type { Prior } from '../../prior/prior';

export type FitRecord = Float64Array;

/** Raise this when the layout or the prior's components change: stored fits are then made afresh. */
const LAYOUT = 2;
const [VERSION, COMPONENTS, LN_SCALE, CHI2, BURN_SHARE, BY_LEVEL] = [0, 1, 2, 3, 4, 5];
const EVIDENCES = BY_LEVEL + LEVELS;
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
  /** In proportion to the evidence at each level of unmodelled acceleration. */
  levels: ArrayLike<number>;
  /** Of the data, at the most probable orbit. */
  chi2: number;
  /** The probability that the object burned between its tracks. */
  burnShare: number;
  envelopes: readonly Envelope[];
}

const [factors, weights] = [new Float64Array(MOTION_NAMES.length), new Float64Array(256)];

/** Fills `factors` with what each kind of object's shares of the levels make of the record's evidence. */
function fillFactors(record: FitRecord, { motions }: Prior): void {
  for (let m = 0; m < motions.length; m++) {
    let factor = 0;
    for (let level = 0; level < LEVELS; level++)
      factor += motions[m].levels[level] * record[BY_LEVEL + level];
    factors[m] = factor;
  }
}

/** Fills `weights` with each component's count times its evidence, over exp(lnScale), and returns their sum. */
function fillWeights(record: FitRecord, prior: Prior): number {
  const { counts, motionOfComponent } = prior;
  fillFactors(record, prior);
  let total = 0;
  for (let j = 0; j < counts.length; j++)
    total += weights[j] = counts[j] * record[EVIDENCES + j] * factors[motionOfComponent[j]];
  return total;
}

/** The evidences are stored without the prior's shares of the levels, so that those can be learned afterwards. */
export function packRecord(
  { lnScale, evidences, levels, chi2, burnShare, envelopes }: RecordParts,
  prior: Prior,
): FitRecord {
  const record = new Float64Array(EVIDENCES + evidences.length + envelopes.length * ENVELOPE);
  record[VERSION] = LAYOUT;
  record[COMPONENTS] = evidences.length;
  record[LN_SCALE] = lnScale;
  record[CHI2] = chi2;
  record[BURN_SHARE] = burnShare;
  let most = 0;
  for (let level = 0; level < LEVELS; level++) most = Math.max(most, levels[level]);
  for (let level = 0; level < LEVELS; level++) record[BY_LEVEL + level] = most > 0 ? levels[level] / most : 1;
  fillFactors(record, prior);
  for (let j = 0; j < evidences.length; j++)
    record[EVIDENCES + j] = evidences[j] / factors[prior.motionOfComponent[j]];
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

export const burnShareOf = (record: FitRecord): number => record[BURN_SHARE];

/** In proportion to the evidence at each level of unmodelled acceleration; the largest is 1. */
export const levelsOf = (record: FitRecord): Float64Array => record.subarray(BY_LEVEL, EVIDENCES);

/** The highest level of unmodelled acceleration that the tracks leave room for, which a prediction must allow. */
export const loosestLevel = (record: FitRecord): number =>
  levelsOf(record).findLastIndex((evidence) => evidence > 0.01);

/** Whether the tracks call for one of the two largest unmodelled accelerations, which can take up a burn. */
export const isRestless = (record: FitRecord): boolean =>
  levelsOf(record).findIndex((evidence) => evidence > 0.05) >= LEVELS - 2;

/** ln Σ count · evidence: the group's weight in a partition. */
export const lnWeightOf = (record: FitRecord, prior: Prior): number =>
  record[LN_SCALE] + Math.log(fillWeights(record, prior));

/** Adds to `totals`, for each component, `times` the probability that the group belongs to it. */
export function addShares(record: FitRecord, prior: Prior, totals: Float64Array, times: number): void {
  const per = times / fillWeights(record, prior);
  for (let j = 0; per < Infinity && j < totals.length; j++) totals[j] += weights[j] * per;
}

export const hasEnvelope = (record: FitRecord): boolean => record.length > EVIDENCES + record[COMPONENTS];

/** The probability that the group belongs to any of these components. */
export function shareIn(record: FitRecord, prior: Prior, components: readonly number[]): number {
  const total = fillWeights(record, prior);
  let part = 0;
  for (const j of components) part += weights[j];
  return part > 0 ? part / total : 0;
}

/** The group's weight as a station-kept satellite, at the built-in counts of those, over its whole weight. */
export function stationShare(record: FitRecord, prior: Prior): number {
  const total = fillWeights(record, prior);
  let part = 0;
  for (const j of prior.stationKept) part += (weights[j] * prior.components[j].count) / prior.counts[j];
  return part > 0 ? Math.min(1, part / total) : 0;
}

export function rescale(record: FitRecord, lnFactor: number): void {
  record[LN_SCALE] += lnFactor;
}

/** Also those of a record of the first layout, which had no levels, so that it can be fitted again from them. */
export function startsOf(record: FitRecord): Start[] {
  const starts: Start[] = [];
  for (
    let at = (record[VERSION] === 1 ? BY_LEVEL : EVIDENCES) + record[COMPONENTS];
    at + ENVELOPE <= record.length;
    at += ENVELOPE
  ) {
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

export function unpackRecord(record: FitRecord, prior: Prior): RecordParts {
  fillFactors(record, prior);
  return {
    lnScale: record[LN_SCALE],
    evidences: prior.counts.map((_, j) => record[EVIDENCES + j] * factors[prior.motionOfComponent[j]]),
    levels: levelsOf(record),
    chi2: record[CHI2],
    burnShare: record[BURN_SHARE],
    envelopes: envelopesOf(record),
  };
}

/** The record of a group that has these two explanations, which exclude each other. */
export function eitherRecord(a: FitRecord, b: FitRecord, prior: Prior): FitRecord {
  const lnOdds = lnWeightOf(b, prior) - lnWeightOf(a, prior);
  const [main, minor] = (lnOdds > 0 ? [b, a] : [a, b]).map((record) => unpackRecord(record, prior));
  const odds = Math.exp(-Math.abs(lnOdds));
  const scale = Math.exp(minor.lnScale - main.lnScale);
  const rivals = odds > 1e-3 ? minor.envelopes.map((each) => ({ ...each, share: each.share * odds })) : [];
  return packRecord(
    {
      ...main,
      evidences: main.evidences.map(
        (evidence, j) => evidence + (minor.evidences[j] && minor.evidences[j] * scale),
      ),
      burnShare: (main.burnShare + odds * minor.burnShare) / (1 + odds),
      envelopes: [...main.envelopes, ...rivals],
    },
    prior,
  );
}

/** The start's mean longitude at another time, under Kepler motion. */
export function longitudeAt({ x, epoch }: Start, time: Instant): number {
  return x[3] + x[0] * EARTH_RATE_RAD_S * (time - epoch);
}
