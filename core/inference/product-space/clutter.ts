// Under the population prior a track by itself may be false: a straight path anywhere on the sky.
import { ARCSEC, TWO_PI } from '../../astro/constants';
import { dot } from '../../astro/vector';
import { sum } from '../numeric';
import { CLUTTER } from '../prior/families';
import { sumOfSquares, type PreparedTrack } from './likelihood';

/** The track's evidence as clutter, on the scale of `Likelihood.lnValue`. */
export function lnClutterEvidence({ sightings, sharedErrors }: PreparedTrack): number {
  const middle = sightings[sightings.length >> 1];
  const lines = (['first', 'second'] as const).map((axis) =>
    fitLine(
      sightings.map(({ time, seen, firstRad, secondRad }) => ({
        timeS: time - middle.time,
        angleRad: dot(seen, middle[axis]) / dot(seen, middle.seen),
        weight: (axis === 'first' ? firstRad : secondRad) ** -2,
      })),
    ),
  );
  const usualRadS = CLUTTER.rateArcsecS * ARCSEC;
  const speed = Math.hypot(...lines.map(({ rateRadS }) => rateRadS)) / usualRadS;
  const density = (1 + speed * speed) ** -1.5 / (TWO_PI * usualRadS ** 2) / (2 * TWO_PI);
  // Each shared error widens the likelihood along one offset of the whole track.
  const lnWidening = -sum(sharedErrors.map((vector) => Math.log(1 - sumOfSquares(vector))));
  return Math.log(density) + lnWidening + sum(lines.map(({ lnIntegral }) => lnIntegral));
}

/** The best rate, and the likelihood's integral over offset and rate. */
function fitLine(points: { timeS: number; angleRad: number; weight: number }[]): {
  rateRadS: number;
  lnIntegral: number;
} {
  const weighted = (value: (point: (typeof points)[number]) => number): number =>
    sum(points.map((point) => point.weight * value(point)));
  const total = weighted(() => 1);
  const meanS = weighted(({ timeS }) => timeS) / total;
  const meanRad = weighted(({ angleRad }) => angleRad) / total;
  const leverage = weighted(({ timeS }) => (timeS - meanS) ** 2);
  const rateRadS = weighted(({ timeS, angleRad }) => (timeS - meanS) * angleRad) / leverage;
  const chiSquared = weighted(
    ({ timeS, angleRad }) => (angleRad - meanRad - rateRadS * (timeS - meanS)) ** 2,
  );
  return { rateRadS, lnIntegral: Math.log(TWO_PI / Math.sqrt(total * leverage)) - chiSquared / 2 };
}
