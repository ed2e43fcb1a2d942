import { EARTH_RATE_RAD_S } from './constants';
import { Departure, DEPARTURE_WIDTH } from './departure';
import { fromVector, toVector, vectorToState } from './elements';
import type { Dynamics, Orbit, State } from './records';
import { formatIso, type Instant } from './time';
import { randomWalk } from './unmodelled';

/** An orbit's state at any time. Throws a RangeError where the forces have broken the ellipse. */
export type Trajectory = (time: Instant) => State;

function osculatingVectors(orbit: Orbit, dynamics: Dynamics): (time: Instant) => Float64Array {
  const start = toVector(orbit.elements);
  const departure = dynamics === 'perturbed' ? new Departure() : null;
  departure?.reset(start, orbit.areaToMass, orbit.epoch);
  const walk = departure && orbit.wander && randomWalk(start, orbit.wander);
  const change = new Float64Array(DEPARTURE_WIDTH);
  const vector = new Float64Array(6);
  return (time) => {
    const afterS = time - orbit.epoch;
    if (!Number.isFinite(afterS)) throw new RangeError(`${time} is not an instant`);
    if (departure && !departure.at(afterS, change)) {
      throw new RangeError(`the orbit is no longer an ellipse by ${formatIso(time, 0)}`);
    }
    for (let i = 0; i < 6; i++) vector[i] = start[i] + change[i];
    vector[3] += start[0] * EARTH_RATE_RAD_S * afterS;
    walk?.(afterS, vector);
    return vector;
  };
}

/** Perturbed motion is integrated once, as far as it is asked for, so further times are cheap. */
export function trajectory(orbit: Orbit, dynamics: Dynamics): Trajectory {
  const vectorAt = osculatingVectors(orbit, dynamics);
  return (time) => vectorToState(vectorAt(time));
}

/** The same orbit with its elements at another epoch. */
export function orbitAt(orbit: Orbit, epoch: Instant, dynamics: Dynamics): Orbit {
  return { ...orbit, epoch, elements: fromVector(osculatingVectors(orbit, dynamics)(epoch)) };
}
