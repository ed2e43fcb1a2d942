// Starts for a pair of tracks on any orbit: each admissible orbit of one is tried against the other.
import { DAY_S, EARTH_RATE_RAD_S, TWO_PI } from '../../../astro/constants';
import { Ellipse, meanLongitudeAt } from '../../../astro/kepler';
import type { Vector3 } from '../../../astro/records';
import { secularDriftInto } from '../../../astro/secular';
import { add, dot, unit } from '../../../astro/vector';
import { newVector } from '../../matrix';
import type { Prior } from '../../prior/prior';
import { isStraight } from '../fitting/clutter';
import { ridgeOrbits } from './ridge';
import { PHASE, type Revolutions } from './revolutions';
import { overAdmissibleRegion, type Fineness } from './admissible';
import { LatticeScan } from './lattice-scan';
import type { PreparedTrack } from '../track/prepare';
import type { Start } from '../fitting/record';
import { WIDEST } from '../../prior/families';

/** How far a lattice point's orbit may miss, since the true orbit lies between the points. */
const OFF_PLANE_RAD = 0.015;
const RATE_SHARE = 0.15;
const MOTION_SHARE = 0.15;
/** The further miss of the plane for each radian that the Earth turns, since J2 turns neighbouring orbits apart. */
const SPREADING = 1e-3;
/** A track faster than this is so near that it may be seen in any direction from its orbit's plane. */
const FAST_RAD_S = 3e-4;
/** The lattice is turned by J2 in steps of this time. */
const TURNING_S = 2 * DAY_S;
/** Up to the second of these angles swept, an orbit's timing tests it. From the first, its count of revolutions is in doubt. */
const [REVOLVING_RAD, TIMED_RAD] = [2.6, 4];

export interface Effort {
  /** The largest sum of squared misses, each over its allowance. */
  worst: number;
  /** Starts for each count of revolutions and direction of travel, and in all. */
  each: number;
  most: number;
}

/** The lattice's orbits at some time. */
interface Turned {
  afterS: number;
  ellipses: Ellipse[];
  scan: LatticeScan;
  /** A cap that holds all the orbits' poles. */
  pole: Vector3;
  capRad: number;
}

const [drift, moved] = [newVector(), newVector()];

function turn(orbits: readonly Float64Array[], afterS: number): Turned {
  const ellipses = orbits.map((x) => {
    const ellipse = new Ellipse();
    if (afterS !== 0) secularDriftInto(x, afterS, drift);
    for (let i = 0; i < 6; i++) moved[i] = x[i] + (afterS !== 0 ? drift[i] : 0);
    ellipse.set(moved);
    return ellipse;
  });
  const poles = ellipses.map(({ wx, wy, wz }): Vector3 => [wx, wy, wz]);
  const pole = unit(poles.reduce((total, each) => add(total, each), [0, 0, 1e-9]));
  const capRad = Math.acos(poles.reduce((least, each) => Math.min(least, dot(each, pole)), 1));
  return { afterS, ellipses, scan: new LatticeScan(ellipses), pole, capRad };
}

/** An orbit of the lattice that the other track passes near, and the mean longitude at which it does. */
interface Near {
  x: Float64Array;
  score: number;
  lambdaRad: number;
}

const isOutbound = (x: Float64Array): boolean => x[2] * Math.sin(x[3]) > x[1] * Math.cos(x[3]);

export class OrbitLattice {
  private readonly orbits: Float64Array[] = [];
  private turned?: Turned;

  constructor(
    private readonly track: PreparedTrack,
    fineness: Fineness,
    prior: Prior,
    private readonly revolutions: Revolutions,
  ) {
    const admit = (x: Float64Array): void => {
      if (prior.flat ? x[0] > 0.65 && x[0] < 1.5 : x[0] > 0.3 && x[0] < 5) this.orbits.push(x.with(6, 0));
    };
    if (!isStraight(track)) ridgeOrbits(track, prior).forEach(admit);
    if (this.orbits.length === 0) overAdmissibleRegion(track, fineness, admit);
  }

  /** It is quickest when the other tracks come in time order. */
  startsTo(other: PreparedTrack, effort: Effort): Start[] {
    const gapS = other.time - this.track.time;
    const afterS = this.revolutions.dynamics === 'perturbed' ? TURNING_S * Math.round(gapS / TURNING_S) : 0;
    if (this.turned?.afterS !== afterS) this.turned = turn(this.orbits, afterS);
    const { ellipses, scan, pole, capRad } = this.turned;
    // The parallax of the lowest orbits that matter keeps the line of sight within 0.5 of the plane, unless it is overhead.
    const reachRad = dot(other.rateRadS, other.rateRadS) > FAST_RAD_S ** 2 ? 1 : 0.5;
    if (Math.abs(dot(pole, other.direction)) > capRad + reachRad) return [];
    const rate2 = RATE_SHARE ** 2 * (dot(other.rateRadS, other.rateRadS) + 1e-9) + other.rateVariance;
    const planeRad = OFF_PLANE_RAD + SPREADING * EARTH_RATE_RAD_S * Math.abs(gapS);
    const near: Near[] = [];
    scan.eachNear(other, { planeRad, rate2, worst: effort.worst }, (index, score, xKm, yKm) => {
      const { aKm, h, k } = ellipses[index];
      near.push({ x: this.orbits[index], score, lambdaRad: meanLongitudeAt(xKm, yKm, aKm, h, k) });
    });
    if (near.length === 0) return [];
    const sweptRad = ({ x }: Near): number => (other.lone ? 0 : x[0] * EARTH_RATE_RAD_S * Math.abs(gapS));
    const starts = this.timed(
      near.filter((each) => sweptRad(each) < TIMED_RAD),
      gapS,
      effort,
    );
    const revolving = near.filter((each) => sweptRad(each) > REVOLVING_RAD);
    return starts.concat(this.revolutions.starts(this.track, other, guesses(revolving, effort)));
  }

  /** The orbits that would also come at about the right time. */
  private timed(near: readonly Near[], gapS: number, effort: Effort): Start[] {
    const sweptRad = EARTH_RATE_RAD_S * gapS;
    const found: { score: number; kind: number; nu: number; x: Float64Array }[] = [];
    for (const { x, score, lambdaRad } of near) {
      const advanceRad = lambdaRad - x[3];
      const expectedRad = x[0] * sweptRad;
      const allowedRad = MOTION_SHARE * Math.abs(expectedRad) + 1e-3;
      const reachRad = allowedRad * Math.sqrt(effort.worst - score);
      for (let turns = Math.ceil((expectedRad - reachRad - advanceRad) / TWO_PI); ; turns++) {
        const missRad = advanceRad + TWO_PI * turns - expectedRad;
        if (!(missRad <= reachRad)) break;
        // Over a short gap the timing says more about the range than about the period.
        const nu = Math.abs(expectedRad) > 1.5 ? x[0] + missRad / sweptRad : x[0];
        const kind = 2 * Math.floor((expectedRad + missRad) / TWO_PI) + (isOutbound(x) ? 1 : 0);
        found.push({ score: score + (missRad / allowedRad) ** 2, kind, nu, x });
      }
    }
    const taken = new Map<number, number>();
    const starts: Start[] = [];
    for (const { kind, nu, x } of found.sort((a, b) => a.score - b.score)) {
      const count = taken.get(kind) ?? 0;
      if (count >= effort.each) continue;
      taken.set(kind, count + 1);
      if (starts.push({ shape: WIDEST, epoch: this.track.time, x: x.with(0, nu) }) >= effort.most) break;
    }
    return starts;
  }
}

/** The nearest few that are rising or falling, round or eccentric, each with its phase at the other track. */
function guesses(near: Near[], { each }: Effort): Float64Array[] {
  const taken = [0, 0, 0, 0];
  return near
    .sort((a, b) => a.score - b.score)
    .filter(({ x }) => taken[(isOutbound(x) ? 1 : 0) + (x[1] ** 2 + x[2] ** 2 > 0.2 ? 2 : 0)]++ < each)
    .map(({ x, lambdaRad }) => x.with(PHASE, lambdaRad));
}
