// Turns a track into the numbers that fits work on: normal points with the observer's place at each,
// the errors that its points share, and its position and rate for searching.
import { earthVelocityKmS } from '../../../astro/bodies';
import { ARCSEC, EARTH_RATE_RAD_S } from '../../../astro/constants';
import { earthOrientationAt } from '../../../astro/frames';
import type { Track, Vector3 } from '../../../astro/records';
import { siteState } from '../../../astro/sites';
import type { Instant } from '../../../astro/time';
import { add, cross, dot, norm, scale, skyAxes, unit } from '../../../astro/vector';
import { LN_TWO_PI, sum } from '../../numeric';
import type { OrbitModel, SiteErrors } from '../../types';
import { whiteningVectors } from './whitening';
import { TrackPolynomial } from './polynomial';
import {
  distinctTimes,
  downWeightOutliers,
  scatter,
  smooth,
  toPoints,
  type Piece,
  type Point,
} from './smooth';

/**
 * A node: time, site (1–3), the Earth's velocity (4–6), each axis of its error ellipse over σ along it
 * (7–9 and 10–12), and the path's rate along each of those (13 and 14).
 */
export const [FIRST_AXIS, SECOND_AXIS, RATES, NODE] = [7, 10, 13, 15];

export function axesAt(nodes: Float64Array, at: number): [Vector3, Vector3] {
  const axis = (from: number): Vector3 => [nodes[at + from], nodes[at + from + 1], nodes[at + from + 2]];
  return [axis(FIRST_AXIS), axis(SECOND_AXIS)];
}

/** A lone point is searched for like a track whose rate is 0 with this error, which holds every orbit's. */
const ANY_RATE_RAD_S = 0.02;

/** The largest left-out term, in standard errors, for searching and for figures that are read alone. */
export const SEARCH_TOLERANCE = 1;
export const FULL_TOLERANCE = 0.01;

/** Leap seconds keep UT1 − UTC within 0.9 s. This much of it moves a site by about 120 m. */
const UT1_SD_S = 0.3;

/** A track's direction and angular rate at one instant, and where it was seen from. */
export interface Attributable {
  time: Instant;
  direction: Vector3;
  rateRadS: Vector3;
  siteKm: Vector3;
  siteKmS: Vector3;
  earthKmS: Vector3;
  variance: number;
  rateVariance: number;
}

export interface PreparedTrack extends Attributable {
  site: string;
  start: Instant;
  end: Instant;
  /** Whether it has one instant only, and so no rate. */
  lone: boolean;
  nodes: Float64Array;
  /** For each error that its points share, a vector u over the nodes' axes: misses r become r − u (u·r). */
  shared: Float64Array;
  /** The variance of the offset that they cause, at its largest. */
  sharedVariance: number;
  /** The log likelihood of an orbit that passes exactly through the nodes, without a shared offset. */
  lnPeak: number;
  /** What the shared offset adds to `lnPeak`. */
  lnShared: number;
  /** The doubt about the Earth's rotation angle, where there is no Earth-orientation data. */
  spinSdRad: number;
  /** The variances by which its position and rate may be out further: for want of terms, and along a long error ellipse. */
  blur: { position: number; rate: number };
  outliers: number[];
}

export type SharedErrors = Pick<SiteErrors, 'biasArcsec' | 'timingS'>;

const NOTHING_SHARED = new Float64Array(0);
export const NO_SHARED_ERRORS: SharedErrors = { biasArcsec: 0, timingS: 0 };

/** The exact references of the flat, two-body model need the stated errors as they are. */
export function takesErrorsAsStated(model: Pick<OrbitModel, 'dynamics' | 'orbitPrior'>): boolean {
  return model.dynamics === 'two-body' && model.orbitPrior === 'flat';
}

/** Two tracks of one exposure are never one object. */
export function shareExposure(a: PreparedTrack, b: PreparedTrack): boolean {
  return a.site === b.site && ((a.start < b.end && b.start < a.end) || a.start === b.start);
}

function normalPoints({ points, polynomial }: Piece): { points: Omit<Point, 'index'>[]; chi2: number } {
  const { aspect, axis, direction: seen } = points[0];
  const across = cross(seen, axis);
  const alike = points.every(
    (point) =>
      Math.abs(point.aspect / aspect - 1) < 0.05 &&
      Math.abs((aspect - 1 / aspect) * dot(point.axis, across)) < 0.05,
  );
  if (!alike || polynomial.terms >= points.length) return { points, chi2: 0 };
  return {
    points: polynomial.nodeTimes().map((time) => {
      const { value, variance } = polynomial.at(time);
      const direction = unit(value);
      return { time, direction, weight: 1 / variance, axis: unit(cross(across, direction)), aspect };
    }),
    chi2: scatter([{ points, polynomial }]).chi2,
  };
}

/** A polynomial with no more terms than leave its middle well fixed, which a pause there does not. */
function centralPath(piece: Piece): Pick<PreparedTrack, 'blur'> & { polynomial: TrackPolynomial } {
  const { points } = piece;
  const least = 1 / sum(points.map(({ weight }) => weight));
  let { polynomial } = piece;
  while (polynomial.terms > 2 && polynomial.at(polynomial.centre).variance > 30 * least) {
    polynomial = new TrackPolynomial(points, polynomial.terms - 1);
  }
  // The first even term that is left out shifts the position, and the first odd one the rate.
  const speed = Math.max(norm(polynomial.at(polynomial.centre).rate), EARTH_RATE_RAD_S);
  const halfRad = (speed * (points[points.length - 1].time - points[0].time)) / 2;
  const position = (0.1 * halfRad ** (2 * Math.ceil(polynomial.terms / 2))) ** 2;
  const rate = (0.2 * speed * halfRad ** (2 * Math.floor(polynomial.terms / 2))) ** 2;
  const { variance, rateVariance } = polynomial.at(polynomial.centre);
  const longer = Math.max(...points.map(({ aspect }) => Math.max(aspect, 1 / aspect))) - 1;
  return { polynomial, blur: { position: position + longer * variance, rate: rate + longer * rateVariance } };
}

const copied = (v: Vector3): Vector3 => [v[0], v[1], v[2]];

/**
 * The same track, built in the one way that all are. V8 lays out a spread or a cloned object differently,
 * and code that meets two layouts is compiled again and runs slower.
 */
export function uniformTrack(track: PreparedTrack): PreparedTrack {
  return {
    time: track.time,
    direction: copied(track.direction),
    rateRadS: copied(track.rateRadS),
    siteKm: copied(track.siteKm),
    siteKmS: copied(track.siteKmS),
    earthKmS: copied(track.earthKmS),
    variance: track.variance,
    rateVariance: track.rateVariance,
    blur: { position: track.blur.position, rate: track.blur.rate },
    site: track.site,
    start: track.start,
    end: track.end,
    lone: track.lone,
    nodes: track.nodes,
    shared: track.shared,
    sharedVariance: track.sharedVariance,
    lnPeak: track.lnPeak,
    lnShared: track.lnShared,
    spinSdRad: track.spinSdRad,
    outliers: track.outliers,
  };
}

/** The same track with an offset on the sky and a clock error that all its points share. */
export function withSharedErrors(track: PreparedTrack, { biasArcsec, timingS }: SharedErrors): PreparedTrack {
  if (!(biasArcsec > 0 || timingS > 0))
    return uniformTrack({ ...track, shared: NOTHING_SHARED, sharedVariance: -0, lnShared: -0 });
  const biasRad = Math.hypot(biasArcsec * ARCSEC, track.lone ? timingS * EARTH_RATE_RAD_S : 0);
  const columns: number[][] = [[], [], []];
  for (let at = 0; at < track.nodes.length; at += NODE) {
    const axes = axesAt(track.nodes, at);
    const { east, north } = skyAxes(unit(cross(...axes)));
    axes.forEach((axis, i) => {
      columns[0].push(biasRad * dot(axis, east));
      columns[1].push(biasRad * dot(axis, north));
      columns[2].push(timingS * track.nodes[at + RATES + i]);
    });
  }
  const { vectors, lnFactor } = whiteningVectors(columns);
  return uniformTrack({
    ...track,
    shared: Float64Array.from(vectors.flat()),
    sharedVariance: biasRad ** 2 + (timingS * norm(track.rateRadS)) ** 2,
    lnShared: lnFactor,
  });
}

/** The same track with every error `times` as large, and none shared. Its likelihood is not normalised. */
export function withWiderErrors(track: PreparedTrack, times: number): PreparedTrack {
  const nodes = track.nodes.map((value, at) => (at % NODE < FIRST_AXIS ? value : value / times));
  const [variance, rateVariance] = [track.variance * times ** 2, track.rateVariance * times ** 2];
  return withSharedErrors({ ...track, nodes, variance, rateVariance }, NO_SHARED_ERRORS);
}

export function prepareTrack(track: Track, model: OrbitModel, tolerance: number): PreparedTrack {
  const asStated = takesErrorsAsStated(model);
  const errors = asStated ? undefined : model.siteErrors?.find(({ site }) => site === track.site.code);
  const points = toPoints(track.observations, errors);
  const outliers = asStated ? [] : downWeightOutliers(points);
  const pieces = smooth(points, tolerance);
  const reduced = pieces.map(normalPoints);
  const { polynomial, blur } = centralPath(pieces[pieces.length >> 1]);
  const time = polynomial.centre;
  const earthKmS: Vector3 = track.aberration === 'removed' ? [0, 0, 0] : earthVelocityKmS(time);
  const lone = distinctTimes(points) < 2;
  const nodes = reduced.flatMap((piece, p) =>
    piece.points.flatMap((point) => {
      const first = scale(point.axis, Math.sqrt(point.weight / point.aspect));
      const second = scale(cross(point.direction, point.axis), Math.sqrt(point.weight * point.aspect));
      const { rate } = pieces[p].polynomial.at(point.time);
      const site = siteState(track.site, point.time, model.eop).positionKm;
      const earth = track.aberration === 'removed' ? earthKmS : earthVelocityKmS(point.time);
      return [point.time, ...site, ...earth, ...first, ...second, dot(rate, first), dot(rate, second)];
    }),
  );
  const middle = polynomial.at(time);
  const direction = unit(middle.value);
  const site = siteState(track.site, time, model.eop);
  const prepared: PreparedTrack = {
    time,
    direction,
    rateRadS: add(middle.rate, direction, -dot(middle.rate, direction)),
    siteKm: site.positionKm,
    siteKmS: site.velocityKmS,
    earthKmS,
    variance: middle.variance,
    rateVariance: lone ? ANY_RATE_RAD_S ** 2 : middle.rateVariance,
    blur,
    site: track.site.code,
    start: points[0].time,
    end: points[points.length - 1].time,
    lone,
    nodes: Float64Array.from(nodes),
    shared: NOTHING_SHARED,
    sharedVariance: 0,
    lnPeak:
      sum(points.map((point) => Math.log(point.weight) - LN_TWO_PI)) -
      0.5 * sum(reduced.map(({ chi2 }) => chi2)),
    lnShared: 0,
    spinSdRad: asStated || earthOrientationAt(time, model.eop) ? 0 : UT1_SD_S * EARTH_RATE_RAD_S,
    outliers,
  };
  return withSharedErrors(prepared, errors ?? NO_SHARED_ERRORS);
}
