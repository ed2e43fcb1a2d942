// Steady motion across the sky, which is what lets detections without identifiers be joined.
import { ARCSEC } from '../../astro/constants';
import type { Vector3 } from '../../astro/records';
import type { Instant } from '../../astro/time';
import { add, direction, norm, unit } from '../../astro/vector';
import type { Point } from '../draft';

export interface Sighting {
  point: Point;
  time: Instant;
  towards: Vector3;
  varianceRad2: number;
}

/** Stated errors are often a little optimistic. */
const ERROR_MARGIN = 1.5;
/** Gravity at geosynchronous height, as an angular acceleration seen from the ground. */
const GRAVITY_RAD_S2 = 6e-9;

export function sightingOf(point: Point): Sighting {
  const sigmaRad = ERROR_MARGIN * Math.max(point.sigmaRaArcsec, point.sigmaDecArcsec) * ARCSEC;
  return {
    point,
    time: point.time,
    towards: direction(point.raDeg, point.decDeg),
    varianceRad2: sigmaRad ** 2,
  };
}

/** A straight line through two or more sightings, by least squares. */
export class Motion {
  readonly rateRadS: number;
  private readonly time: Instant;
  private readonly centre: Vector3;
  private readonly velocity: Vector3;
  private readonly spreadS2: number;
  private readonly count: number;
  private readonly varianceRad2: number;

  constructor(sightings: readonly Sighting[]) {
    const count = sightings.length;
    let [time, spreadS2, varianceRad2] = [0, 0, 0];
    let centre: Vector3 = [0, 0, 0];
    let velocity: Vector3 = [0, 0, 0];
    for (const each of sightings) {
      time += each.time / count;
      varianceRad2 += each.varianceRad2 / count;
      centre = add(centre, each.towards, 1 / count);
    }
    for (const each of sightings) spreadS2 += (each.time - time) ** 2;
    for (const each of sightings)
      velocity = add(velocity, add(each.towards, centre, -1), (each.time - time) / spreadS2);
    this.rateRadS = norm(velocity);
    this.time = time;
    this.centre = centre;
    this.velocity = velocity;
    this.spreadS2 = spreadS2;
    this.count = count;
    this.varianceRad2 = varianceRad2;
  }

  at(time: Instant): Vector3 {
    return unit(add(this.centre, this.velocity, time - this.time));
  }

  /** Of the prediction on each axis: the errors of the fit, and the curve that a line leaves out. */
  varianceAt(time: Instant): number {
    const aheadS2 = (time - this.time) ** 2;
    const curveRad = 0.25 * (GRAVITY_RAD_S2 + this.rateRadS ** 2) * aheadS2;
    return this.varianceRad2 * (1 / this.count + aheadS2 / this.spreadS2) + curveRad ** 2;
  }

  chiSquare({ time, towards, varianceRad2 }: Sighting): number {
    return norm(add(this.at(time), towards, -1)) ** 2 / (this.varianceAt(time) + varianceRad2);
  }
}

/** Five standard deviations. */
export const GATE_CHI_SQUARE = 25;
/** The rates of high orbits. */
export const ORDINARY_RAD_S = 60 * ARCSEC;

/** Whether points in time order could be of one object: each lies on the line of its two neighbours on one side. */
export function isSteady(points: readonly Point[]): boolean {
  const sightings = points.map(sightingOf);
  if (points.some((point, at) => at > 0 && point.time === points[at - 1].time)) return false;
  if (points.length === 2) return new Motion(sightings).rateRadS < ORDINARY_RAD_S;
  return sightings.slice(2).every((third, at) => {
    const [first, second] = sightings.slice(at, at + 2);
    return (
      Math.max(new Motion([first, second]).chiSquare(third), new Motion([second, third]).chiSquare(first)) <
      GATE_CHI_SQUARE
    );
  });
}
