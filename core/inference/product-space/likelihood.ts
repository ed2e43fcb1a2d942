// The paper's one-orbit likelihood, on every observation of a group of tracks.
import { ARCSEC, EARTH_RATE_RAD_S, LIGHT_KM_S } from '../../astro/constants';
import { Departure, DEPARTURE_WIDTH } from '../../astro/departure';
import { Ellipse } from '../../astro/kepler';
import { observerAt, type Observer } from '../../astro/observe';
import type { Track, Vector3 } from '../../astro/records';
import type { Instant } from '../../astro/time';
import { dot, scale, skyAxes, subtract } from '../../astro/vector';
import { errorEllipses, type ErrorEllipse } from '../orbit/track/error-ellipses';
import { whiten, whiteningVectors } from '../orbit/track/whitening';
import { priorOf } from '../prior/prior';
import type { OrbitModel } from '../types';
import { kickColumns, typicalSizeMS } from './unmodelled';

/** (ν, h, k, λ, p, q) as in `astro/kepler.ts`, then the logarithm of the area-to-mass ratio. */
export type OrbitVector = Float64Array;
export const ORBIT_WIDTH = 7;

/** An observation with its geometry worked out. */
export interface Sighting extends ErrorEllipse {
  time: Instant;
  observer: Observer;
}

export interface PreparedTrack {
  sightings: Sighting[];
  /** For each error that the track's points share, a vector u: residuals r become r − u (u·r). */
  sharedErrors: number[][];
}

/** Over a shorter span than this the perturbations move an object by less than a metre. */
const UNPERTURBED_SPAN_S = 120;

export function prepareTrack(track: Track, model: OrbitModel): PreparedTrack {
  const errors = model.siteErrors?.find(({ site }) => site === track.site.code);
  const sightings = errorEllipses(track.observations, errors).map((ellipse, i): Sighting => {
    const { time } = track.observations[i];
    return {
      time,
      observer: observerAt(track.site, time, { aberration: track.aberration, eop: model.eop }),
      ...ellipse,
    };
  });
  const biasRad = (errors?.biasArcsec ?? 0) * ARCSEC;
  return { sightings, sharedErrors: sharedErrors(sightings, biasRad, errors?.timingS ?? 0) };
}

/** An offset to the east, one to the north, and a clock error. */
function sharedErrors(sightings: Sighting[], biasRad: number, timingS: number): number[][] {
  const [start, end] = [sightings[0], sightings[sightings.length - 1]];
  const late = scale(subtract(end.seen, start.seen), timingS / (end.time - start.time));
  const shifts = [
    (seen: Vector3): Vector3 => scale(skyAxes(seen).east, biasRad),
    (seen: Vector3): Vector3 => scale(skyAxes(seen).north, biasRad),
    (): Vector3 => late,
  ];
  const columns = shifts.map((shift) =>
    sightings.flatMap(({ seen, first, second, firstRad, secondRad }) => [
      dot(shift(seen), first) / firstRad,
      dot(shift(seen), second) / secondRad,
    ]),
  );
  return whiteningVectors(columns).vectors;
}

export function sumOfSquares(values: ArrayLike<number>, count = values.length): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += values[i] * values[i];
  return sum;
}

/** The same Kepler orbit with its elements `laterS` later. */
export function shiftedOrbit(orbit: OrbitVector, laterS: number): OrbitVector {
  const shifted = orbit.slice();
  shifted[3] += orbit[0] * EARTH_RATE_RAD_S * laterS;
  return shifted;
}

/** The stored departure from Kepler motion that serves the orbits of one revolution count. */
interface Anchor {
  nu: number;
  areaToMass: number;
  /** `DEPARTURE_WIDTH` numbers for each sighting. */
  departures: Float64Array;
  /** What takes the unmodelled acceleration out of the residuals. */
  drift: ReturnType<typeof whiteningVectors>;
}

const ellipse = new Ellipse();
const elements = new Float64Array(6);
const state = new Float64Array(6);
const departure = new Departure();

export class Likelihood {
  /** In the order of the tracks, which is the order of the residuals. */
  readonly sightings: Sighting[];
  /** Orbit vectors osculate here: at the observation nearest to the middle of the span. */
  readonly epoch: Instant;
  readonly spanS: number;
  readonly perturbed: boolean;
  private anchors: Anchor[] = [];
  private readonly residuals: Float64Array;

  constructor(
    readonly tracks: PreparedTrack[],
    private readonly model: OrbitModel,
  ) {
    this.sightings = tracks.flatMap((track) => track.sightings);
    const times = this.sightings.map(({ time }) => time).sort((a, b) => a - b);
    this.spanS = times[times.length - 1] - times[0];
    const middle = times[0] + this.spanS / 2;
    this.epoch = times.reduce((best, time) =>
      Math.abs(time - middle) < Math.abs(best - middle) ? time : best,
    );
    this.perturbed = model.dynamics === 'perturbed' && this.spanS > UNPERTURBED_SPAN_S;
    this.residuals = new Float64Array(2 * times.length);
  }

  /** Whether two mean motions make the same number of revolutions over the span. */
  sameRevolution(nu: number, other: number): boolean {
    return Math.abs(nu - other) * EARTH_RATE_RAD_S * this.spanS < Math.PI;
  }

  /** Integrates `orbit`, whose departure then serves its revolution count. False if it breaks up. */
  anchorAt(orbit: OrbitVector): boolean {
    if (!this.perturbed) return true;
    const areaToMass = Math.exp(orbit[6]);
    const departures = new Float64Array(DEPARTURE_WIDTH * this.sightings.length);
    departure.reset(orbit, areaToMass, this.epoch);
    const whole = this.sightings.every(({ time }, i) =>
      departure.at(time - this.epoch, departures.subarray(DEPARTURE_WIDTH * i)),
    );
    if (!whole) return false;
    this.anchors = this.anchors.filter(({ nu }) => !this.sameRevolution(nu, orbit[0]));
    const anchor: Anchor = { nu: orbit[0], areaToMass, departures, drift: whiteningVectors([]) };
    this.anchors.push(anchor);
    // An orbit through two tracks absorbs it.
    if (this.tracks.length > 2) anchor.drift = whiteningVectors(this.driftColumns(orbit));
    return true;
  }

  private driftColumns(orbit: OrbitVector): number[][] {
    return kickColumns({
      orbit,
      epoch: this.epoch,
      dailyMS: typicalSizeMS(priorOf(this.model, this.epoch), orbit),
      trackTimes: this.tracks.map(({ sightings }) => sightings[0].time),
      residualTimes: this.sightings.flatMap(({ time }) => [time, time]),
      residualsOf: (tried) => {
        const residuals = new Float64Array(this.residuals.length);
        this.residualsInto(tried, residuals);
        return residuals;
      },
    });
  }

  clearAnchors(): void {
    this.anchors = [];
  }

  /** Up to a constant for each track, which cancels between partitions. */
  lnValue(orbit: OrbitVector): number {
    if (!this.residualsInto(orbit, this.residuals)) return -Infinity;
    return (this.nearestAnchor(orbit[0])?.drift.lnFactor ?? 0) - 0.5 * sumOfSquares(this.residuals);
  }

  /** Where the object is when a sighting is received. */
  positionKm(orbit: OrbitVector, sighting: number): Vector3 | null {
    if (!ellipse.set(orbit) || !this.moveTo(orbit, sighting, this.nearestAnchor(orbit[0]))) return null;
    return [state[0], state[1], state[2]];
  }

  /** Writes two whitened residuals for each sighting. False unless the orbit is an ellipse. */
  residualsInto(orbit: OrbitVector, out: Float64Array): boolean {
    if (!ellipse.set(orbit)) return false;
    const anchor = this.nearestAnchor(orbit[0]);
    for (let i = 0; i < this.sightings.length; i++) {
      if (!this.moveTo(orbit, i, anchor)) return false;
      residualsAt(this.sightings[i], out, 2 * i);
    }
    let start = 0;
    for (const track of this.tracks) {
      whiten(out, start, track.sharedErrors);
      start += 2 * track.sightings.length;
    }
    if (anchor) whiten(out, 0, anchor.drift.vectors);
    return true;
  }

  private nearestAnchor(nu: number): Anchor | undefined {
    let nearest: Anchor | undefined;
    for (const anchor of this.anchors) {
      if (!nearest || Math.abs(anchor.nu - nu) < Math.abs(nearest.nu - nu)) nearest = anchor;
    }
    return nearest;
  }

  private moveTo(orbit: OrbitVector, sighting: number, anchor: Anchor | undefined): boolean {
    let lambdaRad = orbit[3];
    if (anchor) {
      const extra = Math.exp(orbit[6]) - anchor.areaToMass;
      for (let j = 0, at = DEPARTURE_WIDTH * sighting; j < 6; j++, at++) {
        elements[j] = orbit[j] + anchor.departures[at] + extra * anchor.departures[at + 6];
      }
      if (!ellipse.adjust(elements)) return false;
      lambdaRad = elements[3];
    }
    ellipse.solve(lambdaRad + orbit[0] * EARTH_RATE_RAD_S * (this.sightings[sighting].time - this.epoch));
    ellipse.stateInto(state);
    return true;
  }
}

/** `lineOfSightKm` for the object in `state`, without allocation. */
function residualsAt(sighting: Sighting, out: Float64Array, at: number): void {
  const { observer, seen, first, second } = sighting;
  const { positionKm: site, earthVelocityKmS: earth } = observer;
  let rangeKm = 0;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let pass = 0; pass < 3; pass++) {
    const lightS = rangeKm / LIGHT_KM_S;
    x = state[0] - site[0] - lightS * (state[3] + earth[0]);
    y = state[1] - site[1] - lightS * (state[4] + earth[1]);
    z = state[2] - site[2] - lightS * (state[5] + earth[2]);
    rangeKm = Math.sqrt(x * x + y * y + z * z);
  }
  // A stereographic offset equals the angle when small, and has no false zero behind the observer.
  const perKm = 2 / (rangeKm + x * seen[0] + y * seen[1] + z * seen[2]);
  out[at] = ((x * first[0] + y * first[1] + z * first[2]) * perKm) / sighting.firstRad;
  out[at + 1] = ((x * second[0] + y * second[1] + z * second[2]) * perKm) / sighting.secondRad;
}
