// Shapes on the sky. A cloud can be tens of degrees long, so offsets are azimuthal equidistant, not tangent.
import { DEG, TWO_PI } from '../../astro/constants';
import type { Vector3 } from '../../astro/records';
import { add, direction, dot, scale, skyAxes, toRaDec, unit, wrapPositive } from '../../astro/vector';
import type { Region, SkyPoint } from './types';

const REGION_LEVEL = 0.9;
/** Keeps the ellipse of identical or collinear samples from having no width: a thousandth of an arcsecond. */
const THINNEST_DEG = 3e-7;

type Offset = [eastDeg: number, northDeg: number];

export const towardsPoint = ({ raDeg, decDeg }: SkyPoint): Vector3 => direction(raDeg, decDeg);

export const meanDirection = (directions: Vector3[]): Vector3 =>
  unit(directions.reduce((total, next) => add(total, next)));

export function projectionAbout(centre: Vector3): (towards: Vector3) => Offset {
  const { east, north } = skyAxes(centre);
  return (towards) => {
    const x = dot(towards, east);
    const y = dot(towards, north);
    const aside = Math.sqrt(x * x + y * y);
    const awayDeg = Math.atan2(aside, dot(towards, centre)) / DEG;
    return aside > 0 ? [(x * awayDeg) / aside, (y * awayDeg) / aside] : [0, awayDeg];
  };
}

/** How far out a direction lies, with the region's edge at 1. */
export function regionDistance(region: Region): (towards: Vector3) => number {
  const project = projectionAbout(towardsPoint(region.centre));
  const sin = Math.sin(region.positionAngleDeg * DEG);
  const cos = Math.cos(region.positionAngleDeg * DEG);
  return (towards) => {
    const [east, north] = project(towards);
    return Math.hypot(
      (east * sin + north * cos) / region.semiMajorDeg,
      (east * cos - north * sin) / region.semiMinorDeg,
    );
  };
}

function oneSigmaEllipse(directions: Vector3[]): Region {
  const centre = meanDirection(directions);
  const offsets = directions.map(projectionAbout(centre));
  const moment = (i: 0 | 1, j: 0 | 1): number =>
    offsets.reduce((total, o) => total + o[i] * o[j], 0) / offsets.length;
  const [ee, nn, en] = [moment(0, 0), moment(1, 1), moment(0, 1)];
  const spread = Math.hypot((nn - ee) / 2, en);
  return {
    centre: toRaDec(centre),
    semiMajorDeg: Math.sqrt((ee + nn) / 2 + spread) + THINNEST_DEG,
    semiMinorDeg: Math.sqrt(Math.max(0, (ee + nn) / 2 - spread)) + THINNEST_DEG,
    positionAngleDeg: wrapPositive(Math.atan2(2 * en, nn - ee)) / 2 / DEG,
  };
}

/**
 * The size is set by counting samples, so the region holds its 90% whatever the cloud's shape.
 * The shape is fitted again to the samples inside, or a few far ones would decide it.
 */
export function regionOf(directions: Vector3[]): Region {
  const inside = Math.ceil(REGION_LEVEL * directions.length);
  let core = directions;
  for (let refits = 2; ; refits--) {
    const shape = oneSigmaEllipse(core);
    const distanceOf = regionDistance(shape);
    const ranked = directions.map((towards) => ({ towards, distance: distanceOf(towards) }));
    ranked.sort((a, b) => a.distance - b.distance);
    core = ranked.slice(0, inside).map(({ towards }) => towards);
    if (refits > 0) continue;
    const reach = ranked[Math.min(inside, ranked.length - 1)].distance || 1;
    return { ...shape, semiMajorDeg: shape.semiMajorDeg * reach, semiMinorDeg: shape.semiMinorDeg * reach };
  }
}

/** A closed line for drawing. */
export function regionOutline(region: Region): SkyPoint[] {
  const centre = towardsPoint(region.centre);
  const { east, north } = skyAxes(centre);
  const angleRad = region.positionAngleDeg * DEG;
  const major = add(scale(east, Math.sin(angleRad)), north, Math.cos(angleRad));
  const minor = add(scale(east, Math.cos(angleRad)), north, -Math.sin(angleRad));
  const corners = 96;
  return Array.from({ length: corners + 1 }, (_, i) => {
    const alongRad = Math.cos((TWO_PI * i) / corners) * region.semiMajorDeg * DEG;
    const acrossRad = Math.sin((TWO_PI * i) / corners) * region.semiMinorDeg * DEG;
    const awayRad = Math.min(Math.PI, Math.hypot(alongRad, acrossRad));
    const heading = unit(add(scale(major, alongRad), minor, acrossRad));
    return toRaDec(add(scale(centre, Math.cos(awayRad)), heading, Math.sin(awayRad)));
  });
}

export function fieldOutline(centre: SkyPoint, radiusDeg: number): SkyPoint[] {
  return regionOutline({ centre, semiMajorDeg: radiusDeg, semiMinorDeg: radiusDeg, positionAngleDeg: 0 });
}
