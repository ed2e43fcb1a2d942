// Newton's law in Cartesian coordinates, by small fixed steps in double precision. It shares no formula with
// the product: gravity is the numerical gradient of the potential, and the shadow is the overlap of two discs.
import { sunAndMoonInto } from '../../core/astro/bodies';
import { AU_KM, EARTH_RADIUS_KM, J2, MU_KM3_S2 } from '../../core/astro/constants';
import { HARMONICS } from '../../core/astro/forces/gravity';
import { itrsToGcrs } from '../../core/astro/frames';
import type { State, Vector3 } from '../../core/astro/records';
import { add, angleBetween, norm, rotate, scale, subtract, transpose } from '../../core/astro/vector';

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** The associated Legendre function, by the recurrence in degree. */
function legendre(n: number, m: number, sin: number): number {
  if (n < m) return 0;
  if (n === m) return (factorial(2 * m) / (2 ** m * factorial(m))) * (1 - sin * sin) ** (m / 2);
  return ((2 * n - 1) * sin * legendre(n - 1, m, sin) - (n + m - 1) * legendre(n - 2, m, sin)) / (n - m);
}

const TERMS = [[2, 0, (-1e6 * J2) / Math.sqrt(5), 0], ...HARMONICS].map(([n, m, c, s]) => {
  const normal = 1e-6 * Math.sqrt(((m > 0 ? 2 : 1) * (2 * n + 1) * factorial(n - m)) / factorial(n + m));
  return { n, m, c: normal * c, s: normal * s };
});

function potential(fixed: Vector3, degree: number): number {
  const [r, longitude] = [norm(fixed), Math.atan2(fixed[1], fixed[0])];
  let total = 0;
  for (const { n, m, c, s } of TERMS.filter((term) => term.n <= degree)) {
    const wave = c * Math.cos(m * longitude) + s * Math.sin(m * longitude);
    total += (EARTH_RADIUS_KM / r) ** n * legendre(n, m, fixed[2] / r) * wave;
  }
  return (MU_KM3_S2 / r) * total;
}

function sunlitShare(r: Vector3, toSun: Vector3): number {
  const [sun, earth] = [Math.asin(695700 / norm(toSun)), Math.asin(EARTH_RADIUS_KM / norm(r))];
  const apart = angleBetween(toSun, scale(r, -1));
  if (Math.abs(apart - earth) >= sun) return apart > earth ? 1 : 0;
  const segment = (own: number, other: number) => {
    const half = Math.acos((apart ** 2 + own ** 2 - other ** 2) / (2 * apart * own));
    return own ** 2 * (half - Math.sin(2 * half) / 2);
  };
  return 1 - (segment(sun, earth) + segment(earth, sun)) / (Math.PI * sun ** 2);
}

export interface Forces {
  /** Of the Earth's gravity; 0 is two-body motion with no other force. */
  degree: number;
  areaToMass: number;
  /** Any further acceleration, in km/s². */
  extra?: (time: number, state: State) => Vector3;
}

const bodies = new Float64Array(6);

function acceleration(time: number, state: State, { degree, areaToMass, extra }: Forces): Vector3 {
  const r = state.positionKm;
  let total = scale(r, -MU_KM3_S2 / norm(r) ** 3);
  if (degree === 0) return total;
  const toGcrs = itrsToGcrs(time);
  const fixed = rotate(transpose(toGcrs), r);
  const at = (axis: number, km: number) => potential(fixed.with(axis, fixed[axis] + km) as Vector3, degree);
  total = add(
    total,
    rotate(toGcrs, [0, 1, 2].map((axis) => (at(axis, 0.1) - at(axis, -0.1)) / 0.2) as Vector3),
  );
  sunAndMoonInto(time, bodies);
  const [sun, moon] = [0, 3].map((from) => [...bodies.subarray(from, from + 3)] as Vector3);
  for (const [body, mu] of [[sun, 1.32712440018e11] as const, [moon, 4902.800066] as const]) {
    const towards = subtract(body, r);
    total = add(add(total, towards, mu / norm(towards) ** 3), body, -mu / norm(body) ** 3);
  }
  const toSun = subtract(sun, r);
  total = add(total, toSun, (-4.56e-9 * AU_KM ** 2 * areaToMass * sunlitShare(r, toSun)) / norm(toSun) ** 3);
  return extra ? add(total, extra(time, state)) : total;
}

/** The state at `to`, from that at `from`, by Nyström's fourth-order rule in steps of at most `stepS`. */
export function cowell(state: State, from: number, to: number, forces: Forces, stepS = 10): State {
  let { positionKm: r, velocityKmS: v } = state;
  const steps = Math.ceil(Math.abs(to - from) / stepS);
  const h = (to - from) / steps;
  const pull = (time: number, positionKm: Vector3) =>
    acceleration(time, { positionKm, velocityKmS: v }, forces);
  for (let i = 0; i < steps; i++) {
    const time = from + i * h;
    const a1 = pull(time, r);
    const a2 = pull(time + h / 2, add(add(r, v, h / 2), a1, (h * h) / 8));
    const a3 = pull(time + h, add(add(r, v, h), a2, (h * h) / 2));
    r = add(add(r, v, h), add(a1, a2, 2), (h * h) / 6);
    v = add(v, add(add(a1, a2, 4), a3), h / 6);
  }
  return { positionKm: r, velocityKmS: v };
}
