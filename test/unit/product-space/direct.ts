// Importance sampling of one track's posterior under the flat prior, in position and velocity, with no ranging.
import { ARCSEC, MU_KM3_S2 } from '../../../core/astro/constants';
import { fromState, toKeplerian, toState, type Keplerian } from '../../../core/astro/elements';
import { lineOfSightKm, observerAt, skyOffsetArcsec } from '../../../core/astro/observe';
import type { Track, Vector3 } from '../../../core/astro/records';
import { add, direction, norm, skyAxes, unit } from '../../../core/astro/vector';
import { Random } from '../../../core/inference/random';
import { ELEMENTS, moments } from './scenes';

const FARTHEST_KM = 90_000;
const PRIOR_VOLUME = 15_000 * 0.64 * Math.PI * 2 * Math.PI * Math.PI;

export function directSampling(track: Track, draws: number) {
  const random = new Random(3, 'direct');
  const [first] = track.observations;
  const observers = track.observations.map(({ time }) => observerAt(track.site, time));
  const seen = direction(first.raDeg, first.decDeg);
  const { east, north } = skyAxes(seen);
  const sigmaRad = first.sigmaRaArcsec * ARCSEC;
  const [orbits, weights]: [Keplerian[], number[]] = [[], []];
  for (let draw = 0; draw < draws; draw++) {
    const [x, y] = [random.normal(), random.normal()];
    const rangeKm = FARTHEST_KM * random.uniform();
    const tangent = add(add(seen, east, x * sigmaRad), north, y * sigmaRad);
    const positionKm = add(observers[0].positionKm, unit(tangent), rangeKm);
    const escapeKmS = Math.sqrt((2 * MU_KM3_S2) / norm(positionKm));
    const velocityKmS = [0, 0, 0].map(() => escapeKmS * (2 * random.uniform() - 1)) as Vector3;
    const elements = fromState({ positionKm, velocityKmS });
    if (!elements || elements.aKm < 35_000 || elements.aKm > 50_000) continue;
    const orbit = toKeplerian(elements);
    if (orbit.e > 0.8 || orbit.iDeg > 90) continue;

    const prior =
      (1 + elements.p ** 2 + elements.q ** 2) ** 2 /
      (2 * MU_KM3_S2 ** 1.5 * Math.sqrt(elements.aKm) * PRIOR_VOLUME);
    const perSteradian =
      (Math.exp(-(x * x + y * y) / 2) / (2 * Math.PI * sigmaRad ** 2)) * norm(tangent) ** 3;
    const proposal = perSteradian / (rangeKm ** 2 * FARTHEST_KM * (2 * escapeKmS) ** 3);
    const chiSquared = track.observations.reduce((sum, point, i) => {
      const offset = skyOffsetArcsec(
        point,
        lineOfSightKm(toState(elements, point.time - first.time), observers[i]),
      );
      return sum + (offset.raArcsec ** 2 + offset.decArcsec ** 2) / point.sigmaRaArcsec ** 2;
    }, 0);
    orbits.push(orbit);
    weights.push((prior * Math.exp(-chiSquared / 2)) / proposal);
  }
  return {
    lnEvidence: Math.log(weights.reduce((sum, weight) => sum + weight) / draws),
    moments: ELEMENTS.map((name) =>
      moments(
        orbits.map((orbit) => orbit[name]),
        weights,
      ),
    ),
  };
}
