// The plain records that every layer shares. All of them survive a structured clone.
import type { Instant } from './time';

/** A place on the WGS84 ellipsoid; longitude is positive to the east. */
export interface Site {
  code: string;
  name?: string;
  latDeg: number;
  lonDeg: number;
  heightM: number;
}

/** One measured direction on J2000 (ICRS) axes. Both errors are angles on the sky. */
export interface Observation {
  time: Instant;
  raDeg: number;
  decDeg: number;
  sigmaRaArcsec: number;
  sigmaDecArcsec: number;
  magnitude?: number;
  /** The standard error of `time`, where the observer states one. */
  sigmaTimeS?: number;
}

/**
 * `astrometric` angles come from a plate solution against catalogue stars and so carry the Earth's
 * barycentric motion during the light time (up to 20.5″); `removed` angles were corrected for it.
 */
export type Aberration = 'astrometric' | 'removed';

/** Measurements from one site that are known to be of one object, in time order. */
export interface Track {
  id: string;
  site: Site;
  aberration: Aberration;
  observations: Observation[];
  /** The observer's designation. It is shown, and never steers the linking. */
  label?: string;
}

/** One pointing of a telescope, with a circular field. */
export interface Visit {
  id: string;
  start: Instant;
  end: Instant;
  raDeg: number;
  decDeg: number;
  radiusDeg: number;
  site: Site;
}

/** Daily Earth-orientation values in parallel arrays, by ascending UTC modified Julian date. */
export interface EarthOrientation {
  mjd: number[];
  ut1MinusUtcS: number[];
  xpArcsec: number[];
  ypArcsec: number[];
}

export type Vector3 = [number, number, number];

/** Position and velocity in GCRS. */
export interface State {
  positionKm: Vector3;
  velocityKmS: Vector3;
}

/** h = e sin(ω+Ω), k = e cos(ω+Ω), λ = M+ω+Ω, p = tan(i/2) sin Ω, q = tan(i/2) cos Ω, in GCRS. */
export interface Equinoctial {
  aKm: number;
  h: number;
  k: number;
  lambdaRad: number;
  p: number;
  q: number;
}

/** One of the courses that an unmodelled acceleration may take: see `unmodelled.ts`. */
export interface Wander {
  dailyMS: number;
  seed: number;
}

/** Osculating elements at an epoch. */
export interface Orbit {
  epoch: Instant;
  elements: Equinoctial;
  /** Reflectivity times area over mass, Cr·A/m in m²/kg. Two-body motion ignores it. */
  areaToMass: number;
  /** A draw from a posterior has one, and so has a mock object. Two-body motion ignores it. */
  wander?: Wander;
}

export type Dynamics = 'two-body' | 'perturbed';
