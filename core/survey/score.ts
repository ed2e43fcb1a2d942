// Compares a linking result with the truth. Tracks are named by their index in the truth.
import { share, sum } from './statistics';
import type { TrackTruth } from './types';

export type Identity = Pick<TrackTruth, 'objectId' | 'time'>;

/** The parts of a result that are scored; a `LinkResult` has them. An unlisted pair has probability 0. */
export interface Claims {
  links: readonly { a: number; b: number; probability: number }[];
  objects: readonly { tracks: readonly number[] }[];
}

/** A pair is claimed at probability 0.5 or more. A share of nothing is null. */
export interface PairScore {
  truePairs: number;
  claimed: number;
  claimedRight: number;
  precision: number | null;
  recall: number | null;
}

export interface CalibrationBin {
  low: number;
  high: number;
  pairs: number;
  /** The number of right pairs that the stated probabilities promise. */
  expectedRight: number;
  right: number;
}

export interface Score {
  all: PairScore;
  within90Min: PairScore;
  /** More than 90 minutes apart, and up to 12 hours. */
  sameNight: PairScore;
  acrossNights: PairScore;
  calibration: CalibrationBin[];
  calibrationError: number | null;
  /** Summed over all pairs; `brier` is this for each true pair. */
  squaredError: number;
  brier: number | null;
  wrongAt99: number;
  objectsSeen: number;
  /** True objects with two tracks or more. */
  objectsLinkable: number;
  /** Reported objects with two tracks or more, and those of them that mix no true objects. */
  objectsFound: number;
  objectsPure: number;
  /** Linkable objects reported with all their tracks and no other. */
  objectsRecovered: number;
}

const BIN_EDGES = [0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 1];
const CLAIMED = 0.5;
const CERTAIN = 0.99;

interface JudgedPair {
  gapS: number;
  probability: number;
  right: boolean;
}

/** The tracks of each true object. False tracks belong to none. */
export function trueGroups(truth: readonly Identity[]): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  truth.forEach(({ objectId }, track) => {
    if (objectId === null) return;
    const group = groups.get(objectId);
    if (group) group.push(track);
    else groups.set(objectId, [track]);
  });
  return groups;
}

/** The one true object that made all these tracks, if there is one. */
export function commonObject(truth: readonly Identity[], tracks: readonly number[]): string | null {
  const { objectId } = truth[tracks[0]];
  return tracks.every((track) => truth[track].objectId === objectId) ? objectId : null;
}

export function uncertainBins(bins: readonly CalibrationBin[]): CalibrationBin[] {
  return bins.filter((bin) => bin.low >= 0.1 && bin.high <= CERTAIN);
}

/** The mean gap between stated and actual rates of being right, over links from 0.1 to 0.99. */
export function calibrationError(bins: readonly CalibrationBin[]): number | null {
  const uncertain = uncertainBins(bins);
  return share(
    sum(uncertain, (bin) => Math.abs(bin.expectedRight - bin.right)),
    sum(uncertain, (bin) => bin.pairs),
  );
}

function calibrationBins(pairs: JudgedPair[]): CalibrationBin[] {
  return BIN_EDGES.slice(1).map((high, i) => {
    const low = BIN_EDGES[i];
    const inside = pairs.filter(
      ({ probability }) => probability >= low && (probability < high || high === 1),
    );
    return {
      low,
      high,
      pairs: inside.length,
      expectedRight: sum(inside, (pair) => pair.probability),
      right: inside.filter((pair) => pair.right).length,
    };
  });
}

/**
 * With `minGapS`, pairs closer in time are left out, and so are objects whose tracks span less:
 * sightings in the overlap of two neighbouring fields say nothing about a revisit.
 */
export function scoreLinks(truth: readonly Identity[], claims: Claims, minGapS = 0): Score {
  // Rounded to the files' millisecond, so that a gap of exactly 90 minutes stays on one side.
  const gapS = (a: number, b: number): number =>
    Math.round(Math.abs(truth[a].time - truth[b].time) * 1000) / 1000;
  const groups = trueGroups(truth);
  const gapsS = (group: readonly number[]): number[] =>
    group.flatMap((b, i) => group.slice(0, i).map((a) => gapS(a, b))).filter((gap) => gap >= minGapS);
  const trueGapsS = [...groups.values()].flatMap(gapsS);
  const pairs = claims.links
    .map(({ a, b, probability }) => ({
      gapS: gapS(a, b),
      probability,
      right: commonObject(truth, [a, b]) !== null,
    }))
    .filter((pair) => pair.gapS >= minGapS);

  const scoreGaps = (aboveS: number, upToS: number): PairScore => {
    const inRange = (gap: number): boolean => gap > aboveS && gap <= upToS;
    const truePairs = trueGapsS.filter(inRange).length;
    const claimed = pairs.filter((pair) => pair.probability >= CLAIMED && inRange(pair.gapS));
    const claimedRight = claimed.filter((pair) => pair.right).length;
    return {
      truePairs,
      claimed: claimed.length,
      claimedRight,
      precision: share(claimedRight, claimed.length),
      recall: share(claimedRight, truePairs),
    };
  };

  const unlistedTruePairs = trueGapsS.length - pairs.filter((pair) => pair.right).length;
  const squaredError = unlistedTruePairs + sum(pairs, (pair) => (Number(pair.right) - pair.probability) ** 2);
  const calibration = calibrationBins(pairs);
  const found = claims.objects.filter((object) => gapsS(object.tracks).length > 0);
  const pure = found.flatMap(({ tracks }) => {
    const objectId = commonObject(truth, tracks);
    return objectId === null ? [] : [{ whole: groups.get(objectId)?.length === tracks.length }];
  });

  return {
    all: scoreGaps(-1, Infinity),
    within90Min: scoreGaps(-1, 90 * 60),
    sameNight: scoreGaps(90 * 60, 12 * 3600),
    acrossNights: scoreGaps(12 * 3600, Infinity),
    calibration,
    calibrationError: calibrationError(calibration),
    squaredError,
    brier: share(squaredError, trueGapsS.length),
    wrongAt99: pairs.filter((pair) => pair.probability >= CERTAIN && !pair.right).length,
    objectsSeen: groups.size,
    objectsLinkable: [...groups.values()].filter((group) => gapsS(group).length > 0).length,
    objectsFound: found.length,
    objectsPure: pure.length,
    objectsRecovered: pure.filter((object) => object.whole).length,
  };
}
