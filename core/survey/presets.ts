import type { Site } from '../astro/records';
import { DARK_SUN_ELEVATION_DEG } from './darkness';
import type { Cadence, FamilyCounts, SurveySettings } from './types';

const RUBIN: Site = {
  code: 'X05',
  name: 'Rubin Observatory',
  latDeg: -30.2446,
  lonDeg: -70.74942,
  heightM: 2684,
};

/** Pairs of 15-second exposures, and the same stars again after 40 minutes, as the paper assumes. */
const RUBIN_NIGHT: Cadence = {
  site: RUBIN,
  firstNight: '2025-09-01',
  nights: 1,
  exposures: 2,
  exposureS: 15,
  readoutS: 4,
  slewS: 5,
  revisitGapsMin: [40],
  revisit: 'sky',
  layout: 'blocks',
  fieldRadiusDeg: 1.75,
  blockColumns: 10,
  blockRows: 6,
  blocksPerNight: null,
  maxSunElevationDeg: DARK_SUN_ELEVATION_DEG,
  minElevationDeg: 20,
};

/** A stripe takes under 4 minutes and is due every 12, so its two follow-ups fit in between. */
const GEO_FENCE: Cadence = {
  ...RUBIN_NIGHT,
  exposures: 3,
  exposureS: 5,
  readoutS: 3,
  slewS: 4,
  revisitGapsMin: [28, 64],
  revisit: 'belt',
  layout: 'fence',
  fieldRadiusDeg: 2,
  blockColumns: 1,
  blockRows: 9,
};

export const CADENCE_PRESETS = { rubin: RUBIN_NIGHT, fence: GEO_FENCE } as const;

export const NO_OBJECTS: FamilyCounts = {
  stationKept: 0,
  drifting: 0,
  graveyard: 0,
  fragments: 0,
  highAreaToMass: 0,
  meo: 0,
  gto: 0,
  molniya: 0,
};

/** About what is catalogued today, and `debris` uncatalogued pieces, of which 15% are light. */
export function populationWithDebris(debris: number): FamilyCounts {
  const highAreaToMass = Math.round(0.15 * debris);
  return {
    stationKept: 580,
    drifting: 480,
    graveyard: 440,
    fragments: debris - highAreaToMass,
    highAreaToMass,
    meo: 380,
    gto: 950,
    molniya: 350,
  };
}

export const DEFAULT_SURVEY: SurveySettings = {
  seed: 1,
  cadence: RUBIN_NIGHT,
  detector: { sigmaArcsec: 0.8, detectionRate: 0.9, falseTracksPerVisit: 0.1 },
  population: populationWithDebris(2000),
  dynamics: 'perturbed',
};
