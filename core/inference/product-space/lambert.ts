// The ellipse through two positions in a given time, for any number of revolutions. The time equation
// is that of Lancaster and Blanchard (1969), in the variables x and λ of Izzo (2015).
import { MU_KM3_S2 } from '../../astro/constants';
import type { Vector3 } from '../../astro/records';
import { add, cross, dot, norm, scale, subtract } from '../../astro/vector';

/** Two positions and the time between them. */
export interface Transfer {
  fromKm: Vector3;
  toKm: Vector3;
  durationS: number;
}

/** Which of the ellipses through two positions is meant. */
export interface Branch {
  /** Whole revolutions between the positions. */
  revolutions: number;
  /** The direction of motion about the z axis. It settles the half-plane, the sign of sin Δν. */
  prograde: boolean;
  /** After a whole revolution two ellipses fit; this is the one with the larger x. False otherwise. */
  upper: boolean;
}

/**
 * `collinear`: the positions are in line with the Earth's centre, so they fix no plane. `unbound`: only
 * a parabola or hyperbola is quick enough. `too-many-revolutions`: no ellipse makes that many in the time.
 */
export type Singularity = 'no-time' | 'collinear' | 'unbound' | 'too-many-revolutions';

/** Below this sine of the transfer angle, rounding decides the plane. */
const COLLINEAR_SINE = 1e-9;

export function sameBranch(a: Branch, b: Branch): boolean {
  return a.revolutions === b.revolutions && a.prograde === b.prograde && a.upper === b.upper;
}

/** The velocity at the first position in km/s, or the reason why there is none. */
export function solveLambert(transfer: Transfer, branch: Branch): Vector3 | Singularity {
  const { fromKm, toKm, durationS } = transfer;
  if (!(durationS > 0)) return 'no-time';
  const from = norm(fromKm);
  const to = norm(toKm);
  const pole = cross(fromKm, toKm);
  const area = norm(pole);
  if (!(area > COLLINEAR_SINE * from * to)) return 'collinear';

  const halfPlane = pole[2] >= 0 === branch.prograde ? 1 : -1;
  const chord = norm(subtract(toKm, fromKm));
  const semiperimeter = (from + to + chord) / 2;
  const halfAngle = Math.atan2(area, dot(fromKm, toKm)) / 2;
  const meanRadius = Math.sqrt(from * to);
  const lambda = (halfPlane * meanRadius * Math.cos(halfAngle)) / semiperimeter;
  const time = durationS * Math.sqrt((2 * MU_KM3_S2) / semiperimeter ** 3);
  const x = solveTimeEquation(lambda, time, branch);
  if (typeof x === 'string') return x;

  const y = Math.sqrt(1 - lambda * lambda * (1 - x * x));
  const speed = Math.sqrt((MU_KM3_S2 * semiperimeter) / 2) / from;
  const radial = speed * (lambda * y - x - ((from - to) / chord) * (lambda * y + x));
  const transverse = speed * ((2 * meanRadius * Math.sin(halfAngle)) / chord) * (y + lambda * x);
  const ahead = cross(pole, fromKm);
  return add(scale(fromKm, radial / from), ahead, (halfPlane * transverse) / (area * from));
}

/** The scaled time of flight and its first two derivatives by x. */
function flightTime(x: number, lambda: number, revolutions: number): Vector3 {
  const closure = 1 - x * x;
  const root = Math.sqrt(closure);
  const y = Math.sqrt(1 - lambda * lambda * closure);
  const psi = Math.atan2((y - x * lambda) * root, x * y + lambda * closure);
  const time = ((psi + revolutions * Math.PI) / root - x + lambda * y) / closure;
  const cube = lambda * lambda * lambda;
  const slope = (3 * time * x - 2 + (2 * cube * x) / y) / closure;
  const bend = (3 * time + 5 * x * slope + (2 * (1 - lambda * lambda) * cube) / (y * y * y)) / closure;
  return [time, slope, bend];
}

function solveTimeEquation(lambda: number, time: number, branch: Branch): number | Singularity {
  const { revolutions, upper } = branch;
  let low = -1;
  let high = 1;
  if (revolutions === 0) {
    // The margin keeps clear of the parabola, where the time equation loses all its digits.
    if (time <= (2 / 3) * (1 - lambda ** 3) * (1 + 1e-5)) return 'unbound';
  } else {
    if (time < revolutions * Math.PI) return 'too-many-revolutions';
    const quickest = risingRoot(low, high, (x) => {
      const [, slope, bend] = flightTime(x, lambda, revolutions);
      return [slope, bend];
    });
    if (time < flightTime(quickest, lambda, revolutions)[0]) return 'too-many-revolutions';
    if (upper) low = quickest;
    else high = quickest;
  }
  const sign = revolutions > 0 && upper ? 1 : -1;
  return risingRoot(low, high, (x) => {
    const [reached, slope] = flightTime(x, lambda, revolutions);
    return [sign * Math.log(reached / time), (sign * slope) / reached];
  });
}

/** Newton's method on a function that rises through zero, with bisection where a step leaves the bracket. */
function risingRoot(low: number, high: number, at: (x: number) => [value: number, slope: number]): number {
  let x = (low + high) / 2;
  for (let iteration = 0; iteration < 80; iteration++) {
    const [value, slope] = at(x);
    const step = -value / slope;
    if (Math.abs(step) < 1e-9 && Math.abs(value) < 1e-7) return x + step;
    if (value > 0) high = x;
    else low = x;
    x = x + step > low && x + step < high ? x + step : (low + high) / 2;
  }
  return x;
}
