// SGP4, from our element sets and instants to GCRS.
import { json2satrec, sgp4 } from 'satellite.js';
import { temeToGcrs } from '../astro/frames';
import type { State } from '../astro/records';
import { formatIso, type Instant } from '../astro/time';
import { rotate, type Matrix3 } from '../astro/vector';
import type { ElementSet } from '../formats/elements/element-set';

/** Null where SGP4 fails, as for a decayed object. */
export type TemePropagator = (time: Instant) => State | null;

export function temePropagator(set: ElementSet): TemePropagator {
  const record = json2satrec({
    OBJECT_NAME: set.name,
    OBJECT_ID: set.designator,
    NORAD_CAT_ID: set.knownId,
    ELEMENT_SET_NO: 999,
    EPOCH: formatIso(set.epoch, 6),
    MEAN_MOTION: set.revolutionsPerDay,
    ECCENTRICITY: set.e,
    INCLINATION: set.iDeg,
    RA_OF_ASC_NODE: set.nodeDeg,
    ARG_OF_PERICENTER: set.perigeeDeg,
    MEAN_ANOMALY: set.meanAnomalyDeg,
    BSTAR: set.bstar,
    MEAN_MOTION_DOT: 0,
    MEAN_MOTION_DDOT: 0,
  });
  return (time) => {
    const state = sgp4(record, (time - set.epoch) / 60);
    if (!state || !Number.isFinite(state.position.x)) return null;
    const { position: r, velocity: v } = state;
    return { positionKm: [r.x, r.y, r.z], velocityKmS: [v.x, v.y, v.z] };
  };
}

export const rotateState = (rotation: Matrix3, state: State): State => ({
  positionKm: rotate(rotation, state.positionKm),
  velocityKmS: rotate(rotation, state.velocityKmS),
});

const propagators = new WeakMap<ElementSet, TemePropagator>();

/** The GCRS state; null where SGP4 fails. */
export function elementSetState(set: ElementSet, time: Instant): State | null {
  const propagate = propagators.get(set) ?? temePropagator(set);
  propagators.set(set, propagate);
  const state = propagate(time);
  return state && rotateState(temeToGcrs(time), state);
}
