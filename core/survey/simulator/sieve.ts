// Finds the few visits that might see an object, so that most objects are never propagated precisely.
import { DAY_S, DEG, MU_KM3_S2 } from '../../astro/constants';
import { toVector } from '../../astro/elements';
import { Ellipse } from '../../astro/kepler';
import type { Dynamics, Orbit, Vector3, Visit } from '../../astro/records';
import { siteState } from '../../astro/sites';
import type { Instant } from '../../astro/time';
import { add, angleBetween, direction, norm, subtract, unit } from '../../astro/vector';

const GROUP_SPAN_S = 900;
const GROUP_RADIUS_RAD = 20 * DEG;
/** Below this perigee Earth's bulge moves an object from its ellipse too fast to bound usefully. */
const LOW_PERIGEE_KM = 20000;

/** A cone that holds some visits' fields, seen from where the site is at `time`. */
interface Cone {
  time: Instant;
  halfSpanS: number;
  axis: Vector3;
  cos: number;
  sin: number;
  originKm: Vector3;
  siteSpeedKmS: number;
}

function coneAround(visits: Visit[]): Cone {
  const start = visits[0].start;
  const end = Math.max(...visits.map((visit) => visit.end));
  const centres = visits.map((visit) => direction(visit.raDeg, visit.decDeg));
  const axis = unit(centres.reduce((total, centre) => add(total, centre)));
  const radiusRad = Math.max(
    ...visits.map((visit, i) => angleBetween(axis, centres[i]) + visit.radiusDeg * DEG),
  );
  const time = (start + end) / 2;
  const site = siteState(visits[0].site, time);
  return {
    time,
    halfSpanS: time - start,
    axis,
    cos: Math.cos(Math.min(radiusRad, Math.PI)),
    sin: Math.sin(Math.min(radiusRad, Math.PI)),
    originKm: site.positionKm,
    siteSpeedKmS: norm(site.velocityKmS),
  };
}

function belongsWith(first: Visit, visit: Visit): boolean {
  const apart = subtract(direction(first.raDeg, first.decDeg), direction(visit.raDeg, visit.decDeg));
  return (
    visit.site.code === first.site.code &&
    visit.end - first.start < GROUP_SPAN_S &&
    norm(apart) < GROUP_RADIUS_RAD
  );
}

/** Whether a ball of `slackKm` about the position, widened by the motion within the cone's span, touches the cone. */
function mayEnter(cone: Cone, positionKm: ArrayLike<number>, speedKmS: number, slackKm: number): boolean {
  const x = positionKm[0] - cone.originKm[0];
  const y = positionKm[1] - cone.originKm[1];
  const z = positionKm[2] - cone.originKm[2];
  const along = x * cone.axis[0] + y * cone.axis[1] + z * cone.axis[2];
  const aside = Math.sqrt(Math.max(0, x * x + y * y + z * z - along * along));
  return aside * cone.cos - along * cone.sin < slackKm + (speedKmS + cone.siteSpeedKmS) * cone.halfSpanS;
}

export class VisitSieve {
  private readonly groups: { cone: Cone; members: { visit: number; cone: Cone }[] }[] = [];
  private readonly ellipse = new Ellipse();
  private readonly state = new Float64Array(6);

  /** `visits` are in time order. */
  constructor(
    visits: Visit[],
    private readonly dynamics: Dynamics,
  ) {
    for (let first = 0, next = 1; first < visits.length; first = next++) {
      while (next < visits.length && belongsWith(visits[first], visits[next])) next++;
      const group = visits.slice(first, next);
      const members = group.map((visit, i) => ({ visit: first + i, cone: coneAround([visit]) }));
      this.groups.push({ cone: coneAround(group), members });
    }
  }

  /** The indices of all visits that see the object, and of some that do not. */
  candidates(orbit: Orbit, precisePositionKm: (time: Instant) => Vector3): number[] {
    const { ellipse, state } = this;
    const { aKm, h, k, lambdaRad } = orbit.elements;
    if (!ellipse.set(toVector(orbit.elements))) return [];
    const e = Math.hypot(h, k);
    const topSpeedKmS = 1.01 * Math.sqrt(((MU_KM3_S2 / aKm) * (1 + e)) / (1 - e));
    const perturbed = this.dynamics === 'perturbed';
    const unbounded = perturbed && (aKm * (1 - e) < LOW_PERIGEE_KM || aKm * (1 + e) > 60000);
    // About three times what the forces do to a high orbit, and to the direction by aberration and light time.
    const aberrationKm = 20 + 3e-4 * aKm;
    const strayKmPerDay = perturbed ? 300 + 60 * orbit.areaToMass : 0;
    const reaches = (cone: Cone): boolean => {
      if (unbounded) return mayEnter(cone, precisePositionKm(cone.time), topSpeedKmS, aberrationKm);
      const afterS = cone.time - orbit.epoch;
      ellipse.solve(lambdaRad + ellipse.rateRadS * afterS);
      ellipse.stateInto(state);
      return mayEnter(cone, state, topSpeedKmS, aberrationKm + (strayKmPerDay * Math.abs(afterS)) / DAY_S);
    };
    const found: number[] = [];
    for (const group of this.groups) {
      if (!reaches(group.cone)) continue;
      for (const member of group.members) if (reaches(member.cone)) found.push(member.visit);
    }
    return found;
  }
}
