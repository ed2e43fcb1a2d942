// Statistical ranging's coordinates for an orbit: a direction and a range at each of two observations.
import { EARTH_RATE_RAD_S, LIGHT_KM_S, MU_KM3_S2, TWO_PI } from '../../astro/constants';
import { vectorToState } from '../../astro/elements';
import { elementsInto, semiMajorAxisKm } from '../../astro/kepler';
import { lineOfSightKm } from '../../astro/observe';
import type { State, Vector3 } from '../../astro/records';
import { add, cross, dot, norm, scale, subtract, unit, wrapSigned } from '../../astro/vector';
import { solveLambert, type Branch, type Singularity } from './lambert';
import { ORBIT_WIDTH, shiftedOrbit, type Likelihood, type OrbitVector, type Sighting } from './likelihood';

/** An orbit's place in a chart. */
export interface Place {
  coordinates: Float64Array;
  branch: Branch;
  /** ln |∂ coordinates / ∂ orbit vector|, which turns a density in the chart into one in elements. */
  lnJacobian: number;
}

/** Coordinates in which proposals are made. The last is always the orbit vector's own. */
export interface Chart {
  /** Null where the chart does not reach. */
  locate(orbit: OrbitVector): Place | null;
  orbitAt(coordinates: Float64Array, branch: Branch): OrbitVector | Singularity;
}

/** Two of a likelihood's sightings, the earlier first. */
export type Endpoints = readonly [number, number];

/** Perturbed minus Kepler position: `fixedKm` plus `perAreaKm` times the area-to-mass ratio. */
interface Offset {
  fixedKm: Vector3;
  perAreaKm: Vector3;
}

const NO_OFFSET: Offset = { fixedKm: [0, 0, 0], perAreaKm: [0, 0, 0] };
const flatState = new Float64Array(6);

/**
 * For each endpoint: the tangents of the offsets along the error ellipse's axes from the observed direction, and the range
 * in km. Under perturbed motion each position is moved by the offset of a nearby orbit. That offset does
 * not depend on the six elements, so the Jacobian stays that of Kepler motion.
 */
export class RangingChart implements Chart {
  readonly endpoints: [Sighting, Sighting];
  private readonly offsets: Offset[];
  private readonly epoch: number;

  constructor(likelihood: Likelihood, endpoints: Endpoints, near?: OrbitVector) {
    this.endpoints = [likelihood.sightings[endpoints[0]], likelihood.sightings[endpoints[1]]];
    this.epoch = likelihood.epoch;
    this.offsets = endpoints.map((i) =>
      near && likelihood.perturbed ? offsetOf(near, likelihood, i) : NO_OFFSET,
    );
  }

  orbitAt(coordinates: Float64Array, branch: Branch): OrbitVector | Singularity {
    if (!(coordinates[2] > 0 && coordinates[5] > 0)) return 'no-time';
    const [first, second] = this.endpoints;
    const fromKm = this.emissionKm(coordinates, 0);
    const durationS = second.time - first.time - (coordinates[5] - coordinates[2]) / LIGHT_KM_S;
    const velocity = solveLambert({ fromKm, toKm: this.emissionKm(coordinates, 1), durationS }, branch);
    if (typeof velocity === 'string') return velocity;
    flatState.set(fromKm, 0);
    flatState.set(velocity, 3);
    const orbit = new Float64Array(ORBIT_WIDTH);
    if (!elementsInto(flatState, orbit)) return 'unbound';
    orbit[3] += orbit[0] * EARTH_RATE_RAD_S * (this.epoch - first.time + coordinates[2] / LIGHT_KM_S);
    orbit[6] = coordinates[6];
    return orbit;
  }

  locate(orbit: OrbitVector): Place | null {
    if (!isEllipse(orbit)) return null;
    const coordinates = new Float64Array(ORBIT_WIDTH);
    coordinates[6] = orbit[6];
    const emitted: State[] = [];
    // The volume of the two positions for a unit volume of the coordinates.
    let volume = 1;
    for (let end = 0; end < 2; end++) {
      const { time, observer, seen, first, second } = this.endpoints[end];
      const { positionKm, velocityKmS } = keplerState(orbit, time - this.epoch);
      const moved = add(positionKm, this.offsetKm(end, orbit[6]));
      const sight = lineOfSightKm({ positionKm: moved, velocityKmS }, observer);
      const rangeKm = norm(sight);
      const depthKm = dot(sight, seen);
      if (!(depthKm > 0)) return null;
      coordinates[3 * end] = dot(sight, first) / depthKm;
      coordinates[3 * end + 1] = dot(sight, second) / depthKm;
      coordinates[3 * end + 2] = rangeKm;
      const lightS = rangeKm / LIGHT_KM_S;
      const recession = dot(sight, add(velocityKmS, observer.earthVelocityKmS)) / rangeKm;
      volume *= (depthKm ** 3 / rangeKm) * (1 + recession / LIGHT_KM_S);
      const fall = (lightS * MU_KM3_S2) / norm(positionKm) ** 3;
      emitted.push({
        positionKm: add(positionKm, velocityKmS, -lightS),
        velocityKmS: add(velocityKmS, positionKm, fall),
      });
    }
    const durationS =
      this.endpoints[1].time - this.endpoints[0].time - (coordinates[5] - coordinates[2]) / LIGHT_KM_S;
    const { branch, reach } = describeTransfer(orbit, emitted, durationS);
    const lnJacobian = Math.log((reach * stateVolume(orbit)) / volume);
    return Number.isFinite(lnJacobian) ? { coordinates, branch, lnJacobian } : null;
  }

  private offsetKm(end: number, lnAreaToMass: number): Vector3 {
    const { fixedKm, perAreaKm } = this.offsets[end];
    return this.offsets[end] === NO_OFFSET ? fixedKm : add(fixedKm, perAreaKm, Math.exp(lnAreaToMass));
  }

  /** The Kepler position when the light left the object. */
  private emissionKm(coordinates: Float64Array, end: number): Vector3 {
    const { observer, seen, first, second } = this.endpoints[end];
    const rangeKm = coordinates[3 * end + 2];
    const towards = unit(add(add(seen, first, coordinates[3 * end]), second, coordinates[3 * end + 1]));
    const origin = subtract(observer.positionKm, this.offsetKm(end, coordinates[6]));
    return add(add(origin, towards, rangeKm), observer.earthVelocityKmS, rangeKm / LIGHT_KM_S);
  }
}

const ONLY_BRANCH: Branch = { revolutions: 0, prograde: true, upper: false };

/** The elements themselves, for gaps of half a revolution or a whole one, where ranging is singular. */
export function elementChart(near: OrbitVector): Chart {
  return {
    locate(orbit) {
      const coordinates = orbit.slice();
      coordinates[3] = near[3] + wrapSigned(orbit[3] - near[3]);
      return { coordinates, branch: ONLY_BRANCH, lnJacobian: 0 };
    },
    orbitAt: (coordinates) =>
      isEllipse(coordinates) && Math.abs(coordinates[3] - near[3]) < Math.PI
        ? coordinates.slice()
        : 'unbound',
  };
}

function isEllipse(orbit: OrbitVector): boolean {
  return orbit[0] > 0 && orbit[1] * orbit[1] + orbit[2] * orbit[2] < 0.999;
}

function keplerState(orbit: OrbitVector, afterS: number): State {
  return vectorToState(shiftedOrbit(orbit, afterS));
}

function offsetOf(near: OrbitVector, likelihood: Likelihood, sighting: number): Offset {
  const doubled = near.slice();
  doubled[6] += Math.LN2;
  const [once, twice] = [near, doubled].map((orbit) => likelihood.positionKm(orbit, sighting));
  if (!once || !twice) return NO_OFFSET;
  const pressure = subtract(twice, once);
  const kepler = keplerState(near, likelihood.sightings[sighting].time - likelihood.epoch).positionKm;
  return {
    fixedKm: subtract(subtract(once, kepler), pressure),
    perAreaKm: scale(pressure, Math.exp(-near[6])),
  };
}

/** |∂(position, velocity) / ∂(ν, h, k, λ, p, q)|. */
function stateVolume(orbit: OrbitVector): number {
  const aKm = semiMajorAxisKm(orbit[0]);
  const perA = (2 * MU_KM3_S2 * Math.sqrt(MU_KM3_S2 * aKm)) / (1 + orbit[4] ** 2 + orbit[5] ** 2) ** 2;
  return (perA * 2 * aKm) / (3 * orbit[0]);
}

/**
 * The branch that an orbit follows between two of its states, and its reach |∂r₂/∂v₁| in s³, from the
 * transition matrix in Battin (1999), section 9.7.
 */
function describeTransfer(
  orbit: OrbitVector,
  [from, to]: State[],
  durationS: number,
): { branch: Branch; reach: number } {
  const { positionKm: r1, velocityKmS: v1 } = from;
  const { positionKm: r2, velocityKmS: v2 } = to;
  const aKm = semiMajorAxisKm(orbit[0]);
  const rate = orbit[0] * EARTH_RATE_RAD_S;
  const sweep = rate * durationS + (dot(r2, v2) - dot(r1, v1)) / Math.sqrt(MU_KM3_S2 * aKm);
  const versine = 2 * Math.sin(sweep / 2) ** 2;
  const lag = sweep - Math.sin(sweep);
  const g = durationS - lag / rate;
  const c = (aKm ** 2.5 * (sweep * versine - 3 * lag)) / Math.sqrt(MU_KM3_S2) - durationS * aKm * versine;
  const bend = (aKm * versine) / MU_KM3_S2;
  // Within the plane the matrix is g I + alongV v₁ᵀ + alongR r₁ᵀ; across the plane it is g.
  const alongV = add(scale(subtract(r2, r1), bend), v2, c / MU_KM3_S2);
  const alongR = scale(subtract(v2, v1), -bend);
  const inPlane = (g + dot(alongV, v1)) * (g + dot(alongR, r1)) - dot(alongV, r1) * dot(alongR, v1);
  const revolutions = Math.floor(sweep / TWO_PI);
  // The determinant changes sign at the quickest transfer, which is where the two ellipses meet.
  const upper = revolutions > 0 && inPlane < 0;
  return { branch: { revolutions, prograde: cross(r1, v1)[2] >= 0, upper }, reach: Math.abs(g * inPlane) };
}
