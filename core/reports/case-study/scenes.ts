// The paper's two scenarios, observed afresh from its table of orbits.
import { fromKeplerian, toKeplerian, toState } from '../../astro/elements';
import { lineOfSightKm, observerAt } from '../../astro/observe';
import type { Equinoctial, Site, Track, Vector3 } from '../../astro/records';
import { parseIso } from '../../astro/time';
import { toRaDec, unit } from '../../astro/vector';
import { Random } from '../../inference/random';
import type { OrbitModel } from '../../inference/types';
import { measure } from '../../survey/simulator/camera';

/** The paper's table of orbits, at the start of the first visit. */
export const PAPER_ORBITS: [Equinoctial, Equinoctial] = [
  { aKm: 41489, h: -0.314, k: -0.022, lambdaRad: 8.519, p: -0.096, q: 0.47 },
  { aKm: 42945, h: -0.369, k: 0.64, lambdaRad: 6.649, p: -0.094, q: 0.47 },
];

export const PAPER_MODEL: OrbitModel = { dynamics: 'two-body', orbitPrior: 'flat' };
export const REVISIT_S = 2400;
export const SIGMA_ARCSEC = 0.8;
/** The ends of two exposures of 15 s, with 4 s of readout between. */
export const POINT_TIMES_S = [0, 15, 19, 34];

/** The paper names no site or date. From here, at this midnight, both objects pass nearly overhead. */
export const SITE: Site = { code: 'NORTH', name: 'Case-study site', latDeg: 44.3, lonDeg: 0, heightM: 0 };
export const EPOCH = parseIso('2026-01-28T00:00:00Z');

export function sightKm(orbit: Equinoctial, afterS: number, site = SITE): Vector3 {
  return lineOfSightKm(toState(orbit, afterS), observerAt(site, EPOCH + afterS));
}

/** Without `random` the angles are exact. */
function observe(
  id: string,
  visit: { orbit: Equinoctial; startS: number; site: Site },
  random?: Random,
): Track {
  const { orbit, startS, site } = visit;
  const observations = POINT_TIMES_S.map((pointS) => {
    const time = EPOCH + startS + pointS;
    const towards = unit(sightKm(orbit, startS + pointS, site));
    return random
      ? measure({ time, towards }, SIGMA_ARCSEC, random)
      : { time, ...toRaDec(towards), sigmaRaArcsec: SIGMA_ARCSEC, sigmaDecArcsec: SIGMA_ARCSEC };
  });
  return { id, site, aberration: 'astrometric', observations };
}

export interface Visits {
  first: Track;
  /** The second visit of scenario 1, which sees the first object again, and of scenario 2, which sees the other. */
  same: Track;
  distinct: Track;
}

/** A null seed gives exact angles. The site and the orbits are turned together by `eastDeg`. */
export function paperVisits(seed: number | null, eastDeg = 0): Visits {
  const random = seed === null ? undefined : new Random(seed, 'case study');
  const site = eastDeg === 0 ? SITE : { ...SITE, code: 'NORTH-2', lonDeg: SITE.lonDeg + eastDeg };
  const [one, two] = PAPER_ORBITS.map((orbit) => {
    const keplerian = toKeplerian(orbit);
    return fromKeplerian({ ...keplerian, nodeDeg: keplerian.nodeDeg + eastDeg });
  });
  return {
    first: observe('visit-1', { orbit: one, startS: 0, site }, random),
    same: observe('same-2', { orbit: one, startS: REVISIT_S, site }, random),
    distinct: observe('distinct-2', { orbit: two, startS: REVISIT_S, site }, random),
  };
}

/** Both scenarios for one catalogue. The second is seen from 40° further west, so that they do not compete. */
export function caseStudyTracks(): { tracks: Track[] } {
  const [here, west] = [paperVisits(1), paperVisits(1, -40)];
  return {
    tracks: [{ ...here.first, id: 'same-1' }, here.same, { ...west.first, id: 'distinct-1' }, west.distinct],
  };
}
