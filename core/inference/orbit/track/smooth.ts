// Fits polynomials to a track, piece by piece, and finds the points that stand off them.
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import type { Observation, Vector3 } from '../../../astro/records';
import { angleBetween, cross, dot, subtract, unit } from '../../../astro/vector';
import { errorEllipses, type PointErrors } from './error-ellipses';
import { TrackPolynomial, type WeightedPoint } from './polynomial';

export interface Point extends WeightedPoint {
  /** Its place in the track. */
  index: number;
  /** The first axis of its error ellipse. */
  axis: Vector3;
  /** σ along that axis over σ across it; `weight` belongs to their geometric mean. */
  aspect: number;
}

export interface Piece {
  points: Point[];
  polynomial: TrackPolynomial;
}

/** A piece is short enough that each further term of its polynomial is this much smaller. */
const LARGEST_RATIO = 0.15;
const MOST_TERMS = 12;
/** χ² of two degrees of freedom; clean data pass it once in 270,000 points. */
const OUTLIER_CHI2 = 25;
/** Points whose χ² is this close to the worst one's are as likely to be the culprit. */
const AMBIGUOUS_CHI2 = 6;

export function toPoints(observations: readonly Observation[], errors?: PointErrors): Point[] {
  const order = [...observations.keys()].sort((a, b) => observations[a].time - observations[b].time);
  const inTime = order.map((index) => observations[index]);
  return errorEllipses(inTime, errors).map(({ seen, first, firstRad, secondRad }, i) => ({
    time: inTime[i].time,
    direction: seen,
    weight: 1 / (firstRad * secondRad),
    index: order[i],
    axis: first,
    aspect: firstRad / secondRad,
  }));
}

export function distinctTimes(points: readonly Point[]): number {
  return points.filter((point, i) => i === 0 || point.time - points[i - 1].time > 1e-4).length;
}

/**
 * `tolerance` is the largest term that may be left out, in standard errors. An orbit changes its
 * apparent motion on no shorter a scale than about twice its angular rate, which bounds the terms.
 */
export function smooth(points: Point[], tolerance: number): Piece[] {
  const [first, last] = [points[0], points[points.length - 1]];
  const sweptRad = Math.max(
    angleBetween(first.direction, last.direction),
    EARTH_RATE_RAD_S * (last.time - first.time),
  );
  const ratio = sweptRad / 2;
  const times = distinctTimes(points);
  if (ratio > LARGEST_RATIO && times >= 4) {
    const half = points.length >> 1;
    const parts = [points.slice(0, half), points.slice(half)];
    if (parts.every((part) => distinctTimes(part) >= 2))
      return parts.flatMap((part) => smooth(part, tolerance));
  }
  const sigmaRad = 1 / Math.sqrt(points.reduce((total, point) => total + point.weight, 0));
  let terms = 2;
  while (terms < MOST_TERMS && ratio ** terms > tolerance * sigmaRad) terms++;
  return [{ points, polynomial: new TrackPolynomial(points, Math.min(terms, times)) }];
}

/** A point's χ² about the polynomial, and the share of its own error that the fit leaves in it. */
function misfit(point: Point, polynomial: TrackPolynomial): { chi2: number; kept: number } {
  const { value, variance } = polynomial.at(point.time);
  const offset = subtract(point.direction, unit(value));
  const [along, across] = [dot(offset, point.axis), dot(offset, cross(point.direction, point.axis))];
  const chi2 = point.weight * ((along * along) / point.aspect + across * across * point.aspect);
  return { chi2, kept: 1 - point.weight * variance };
}

export function scatter(pieces: readonly Piece[]): { chi2: number; degrees: number } {
  let [chi2, degrees] = [0, 0];
  for (const { points, polynomial } of pieces) {
    for (const point of points) chi2 += misfit(point, polynomial).chi2;
    degrees += 2 * (points.length - polynomial.terms);
  }
  return { chi2, degrees };
}

/**
 * Widens the error of each outlier until it is an ordinary point, and returns their indices. Where
 * the data cannot tell which of several points is wrong, all of them are widened.
 */
export function downWeightOutliers(points: Point[]): number[] {
  const outliers = new Set<number>();
  for (let pass = 0; pass < Math.min(points.length, 20); pass++) {
    const suspects = smooth(points, 1).flatMap((piece) =>
      piece.points.map((point) => {
        const { chi2, kept } = misfit(point, piece.polynomial);
        return { point, kept, chi2: kept > 1e-4 ? chi2 / kept : 0 };
      }),
    );
    const worst = suspects.reduce((most, { chi2 }) => Math.max(most, chi2), 0);
    if (worst < OUTLIER_CHI2) break;
    for (const { point, chi2, kept } of suspects) {
      if (chi2 < worst - AMBIGUOUS_CHI2) continue;
      point.weight *= kept / chi2;
      outliers.add(point.index);
    }
  }
  return [...outliers].sort((a, b) => a - b);
}
