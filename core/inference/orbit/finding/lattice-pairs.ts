// Starts for a pair of tracks on any orbit: each admissible orbit of one is tried against the other.
import { EARTH_RATE_RAD_S, TWO_PI } from '../../../astro/constants';
import { Ellipse, meanLongitudeAt } from '../../../astro/kepler';
import type { Vector3 } from '../../../astro/records';
import { add, dot, unit } from '../../../astro/vector';
import { overAdmissibleRegion, type Fineness } from './admissible';
import { LatticeScan } from './lattice-scan';
import type { Attributable } from '../track/prepare';
import type { Start } from '../fitting/record';
import { WIDEST } from '../fitting/single';

/** How far a lattice point's orbit may miss, since the true orbit lies between the points. */
const OFF_PLANE_RAD = 0.015;
const RATE_SHARE = 0.15;
const MOTION_SHARE = 0.15;

export interface Effort {
  /** The largest sum of squared misses, each over its allowance. */
  worst: number;
  /** Starts for each count of revolutions and direction of travel, and in all. */
  each: number;
  most: number;
}

export class OrbitLattice {
  private readonly orbits: { ellipse: Ellipse; lambdaRad: number; outbound: boolean }[] = [];
  private readonly scan: LatticeScan;
  /** A cap that holds all the orbits' poles. */
  private readonly pole: Vector3;
  private readonly capRad: number;

  constructor(
    private readonly track: Attributable,
    fineness: Fineness,
    admits: (x: Float64Array) => boolean,
  ) {
    overAdmissibleRegion(track, fineness, (x) => {
      const ellipse = new Ellipse();
      if (!admits(x) || !ellipse.set(x)) return;
      this.orbits.push({ ellipse, lambdaRad: x[3], outbound: x[2] * Math.sin(x[3]) > x[1] * Math.cos(x[3]) });
    });
    this.scan = new LatticeScan(this.orbits.map(({ ellipse }) => ellipse));
    const poles = this.orbits.map(({ ellipse }): Vector3 => [ellipse.wx, ellipse.wy, ellipse.wz]);
    this.pole = unit(poles.reduce((total, pole) => add(total, pole), [0, 0, 1e-9]));
    this.capRad = Math.acos(poles.reduce((least, pole) => Math.min(least, dot(pole, this.pole)), 1));
  }

  startsTo(other: Attributable, effort: Effort): Start[] {
    // The parallax of the lowest orbits that matter keeps the line of sight within 0.5 of the plane.
    if (Math.abs(dot(this.pole, other.direction)) > this.capRad + 0.5) return [];
    const sweptRad = EARTH_RATE_RAD_S * (other.time - this.track.time);
    const rate2 = RATE_SHARE ** 2 * (dot(other.rateRadS, other.rateRadS) + 1e-9) + other.rateVariance;
    const planeRad = OFF_PLANE_RAD + 2e-3 * Math.abs(sweptRad);
    const found: { score: number; kind: number; nu: number; index: number }[] = [];
    this.scan.eachNear(other, { planeRad, rate2, worst: effort.worst }, (index, placed, xKm, yKm) => {
      const { ellipse, lambdaRad, outbound } = this.orbits[index];
      const advanceRad = meanLongitudeAt(xKm, yKm, ellipse.aKm, ellipse.h, ellipse.k) - lambdaRad;
      const expectedRad = ellipse.nu * sweptRad;
      const allowedRad = MOTION_SHARE * Math.abs(expectedRad) + 1e-3;
      const reachRad = allowedRad * Math.sqrt(effort.worst - placed);
      for (let turns = Math.ceil((expectedRad - reachRad - advanceRad) / TWO_PI); ; turns++) {
        const missRad = advanceRad + TWO_PI * turns - expectedRad;
        if (!(missRad <= reachRad)) break;
        // Over a short gap the timing says more about the range than about the period.
        const nu = Math.abs(expectedRad) > 1.5 ? ellipse.nu + missRad / sweptRad : ellipse.nu;
        const kind = 2 * Math.floor((expectedRad + missRad) / TWO_PI) + (outbound ? 1 : 0);
        found.push({ score: placed + (missRad / allowedRad) ** 2, kind, nu, index });
      }
    });
    if (found.length === 0) return [];
    const taken = new Map<number, number>();
    const starts: Start[] = [];
    for (const { kind, nu, index } of found.sort((a, b) => a.score - b.score)) {
      const count = taken.get(kind) ?? 0;
      if (count >= effort.each) continue;
      taken.set(kind, count + 1);
      const { ellipse, lambdaRad } = this.orbits[index];
      const x = Float64Array.of(nu, ellipse.h, ellipse.k, lambdaRad, ellipse.p, ellipse.q, 0);
      if (starts.push({ shape: WIDEST, epoch: this.track.time, x }) >= effort.most) break;
    }
    return starts;
  }
}
