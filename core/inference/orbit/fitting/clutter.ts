// The evidence of a track as clutter: a path anywhere on the sky, at any rate, that is straight but for a
// random bend at each point.
import { ARCSEC, TWO_PI } from '../../../astro/constants';
import type { Vector3 } from '../../../astro/records';
import { angleBetween, cross, dot, norm, skyAxes, unit } from '../../../astro/vector';
import { lnSum, sum } from '../../numeric';
import { CLUTTER } from '../../prior/families';
import { axesAt, NODE, type PreparedTrack } from '../track/prepare';

/** The sizes of the bend, from a false detection's to that of an aircraft or a low satellite, and their shares. */
const BENDS = [
  { arcsec: 60, share: 0.7 },
  { arcsec: 600, share: 0.15 },
  { arcsec: 6000, share: 0.1 },
  { arcsec: 60000, share: 0.05 },
];

/** Whether the track says nothing beyond a position and a rate. */
export const isStraight = (track: PreparedTrack): boolean => track.nodes.length === 2 * NODE;

/** The likelihood's integral over position and rate, for a straight track. */
export function lnAttributableVolume(track: PreparedTrack): number {
  return track.lnPeak + Math.log(TWO_PI * track.variance * TWO_PI * track.rateVariance);
}

/** A node on a map that keeps directions and distances from the track's middle. */
interface Mapped {
  afterS: number;
  place: number[];
  variance: number;
}

function mapNodes({ nodes, direction, time }: PreparedTrack): Mapped[] {
  const { east, north } = skyAxes(direction);
  return Array.from({ length: nodes.length / NODE }, (_, node) => {
    const area: Vector3 = cross(...axesAt(nodes, node * NODE));
    const seen = unit(area);
    const stretch = angleBetween(seen, direction) / (norm(cross(seen, direction)) || 1);
    const place = [east, north].map((axis) => stretch * dot(seen, axis));
    return { afterS: nodes[node * NODE] - time, place, variance: 1 / norm(area) };
  });
}

/** The same integral for a bent path, over the likelihood's peak. */
function lnBentVolume(nodes: readonly Mapped[], bendRad: number): number {
  const weighted = (value: (node: Mapped) => number): number =>
    sum(nodes.map((node) => value(node) / (node.variance + bendRad ** 2)));
  const total = weighted(() => 1);
  const middleS = weighted(({ afterS }) => afterS) / total;
  const leverage = weighted(({ afterS }) => (afterS - middleS) ** 2);
  let chi2 = 0;
  for (const axis of [0, 1]) {
    const centre = weighted(({ place }) => place[axis]) / total;
    const rate = weighted(({ afterS, place }) => (afterS - middleS) * place[axis]) / leverage;
    chi2 += weighted(({ afterS, place }) => (place[axis] - centre - rate * (afterS - middleS)) ** 2);
  }
  const lnWidened = sum(nodes.map(({ variance }) => Math.log1p(bendRad ** 2 / variance)));
  return Math.log(TWO_PI ** 2 / (total * leverage)) - lnWidened - 0.5 * chi2;
}

export function lnClutterEvidence(track: PreparedTrack): number {
  const usual = CLUTTER.rateArcsecS * ARCSEC;
  const density = (1 + (norm(track.rateRadS) / usual) ** 2) ** -1.5 / (TWO_PI * usual * usual) / (2 * TWO_PI);
  if (isStraight(track)) return lnAttributableVolume(track) + Math.log(density);
  const nodes = mapNodes(track);
  const lnVolume = BENDS.map(
    ({ arcsec, share }) => Math.log(share) + lnBentVolume(nodes, arcsec * ARCSEC),
  ).reduce(lnSum);
  return track.lnPeak + lnVolume + Math.log(density);
}
