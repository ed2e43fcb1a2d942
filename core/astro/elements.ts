// Conversions between states, equinoctial and Keplerian elements. None is singular at e = i = 0.
import { DEG, MU_KM3_S2 } from './constants';
import { elementsInto, Ellipse, relativeMeanMotion, semiMajorAxisKm } from './kepler';
import type { Equinoctial, State } from './records';
import { wrapPositive } from './vector';

/** Where the node or the perigee is undefined its angle is 0, and the next angle takes up the rest. */
export interface Keplerian {
  aKm: number;
  e: number;
  iDeg: number;
  nodeDeg: number;
  perigeeDeg: number;
  meanAnomalyDeg: number;
}

export const meanMotionRadS = (aKm: number): number => Math.sqrt(MU_KM3_S2 / aKm ** 3);

/** To the element vector of the hot loops; see `kepler.ts`. */
export function toVector({ aKm, h, k, lambdaRad, p, q }: Equinoctial): Float64Array {
  return Float64Array.of(relativeMeanMotion(aKm), h, k, lambdaRad, p, q);
}

export function fromVector(x: Float64Array): Equinoctial {
  return { aKm: semiMajorAxisKm(x[0]), h: x[1], k: x[2], lambdaRad: wrapPositive(x[3]), p: x[4], q: x[5] };
}

const ellipse = new Ellipse();
const flat = new Float64Array(6);
const vector = new Float64Array(6);

/** The state of an element vector. Throws a RangeError unless it describes an ellipse. */
export function vectorToState(x: Float64Array): State {
  if (!ellipse.set(x)) throw new RangeError(`no ellipse has ν = ${x[0]}, h = ${x[1]} and k = ${x[2]}`);
  ellipse.solve(x[3]);
  ellipse.stateInto(flat);
  return { positionKm: [flat[0], flat[1], flat[2]], velocityKmS: [flat[3], flat[4], flat[5]] };
}

/** The state `afterS` seconds later under two-body motion. */
export function toState(elements: Equinoctial, afterS = 0): State {
  const x = toVector(elements);
  x[3] += meanMotionRadS(elements.aKm) * afterS;
  return vectorToState(x);
}

/** Null for an unbound or exactly retrograde orbit. */
export function fromState(state: State): Equinoctial | null {
  flat.set(state.positionKm, 0);
  flat.set(state.velocityKmS, 3);
  return elementsInto(flat, vector) ? fromVector(vector) : null;
}

export function toKeplerian({ aKm, h, k, lambdaRad, p, q }: Equinoctial): Keplerian {
  const e = Math.sqrt(h * h + k * k);
  const tanHalfI = Math.sqrt(p * p + q * q);
  const node = tanHalfI > 0 ? Math.atan2(p, q) : 0;
  const perigeeLongitude = e > 0 ? Math.atan2(h, k) : node;
  return {
    aKm,
    e,
    iDeg: (2 * Math.atan(tanHalfI)) / DEG,
    nodeDeg: wrapPositive(node) / DEG,
    perigeeDeg: wrapPositive(perigeeLongitude - node) / DEG,
    meanAnomalyDeg: wrapPositive(lambdaRad - perigeeLongitude) / DEG,
  };
}

export function fromKeplerian({ aKm, e, iDeg, nodeDeg, perigeeDeg, meanAnomalyDeg }: Keplerian): Equinoctial {
  const perigeeLongitude = (nodeDeg + perigeeDeg) * DEG;
  const tanHalfI = Math.tan((iDeg * DEG) / 2);
  return {
    aKm,
    h: e * Math.sin(perigeeLongitude),
    k: e * Math.cos(perigeeLongitude),
    lambdaRad: wrapPositive(perigeeLongitude + meanAnomalyDeg * DEG),
    p: tanHalfI * Math.sin(nodeDeg * DEG),
    q: tanHalfI * Math.cos(nodeDeg * DEG),
  };
}
