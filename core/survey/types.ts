// What goes into the simulator and what comes out. All of it is plain data.
import type { Dynamics, EarthOrientation, Orbit, Site, State, Track, Visit } from '../astro/records';
import type { Instant } from '../astro/time';

/** Where and when a telescope looks. */
export interface Cadence {
  site: Site;
  /** The local date of the first evening, as YYYY-MM-DD. */
  firstNight: string;
  /** Nights on which new blocks are begun. Revisits may fall on later ones. */
  nights: number;
  /** Back-to-back exposures in one visit. Each gives the two ends of a streak. */
  exposures: number;
  exposureS: number;
  readoutS: number;
  /** From the end of one visit to the start of the next. */
  slewS: number;
  /** From each visit of a field to its next. One gap makes two visits. */
  revisitGapsMin: number[];
  /** A revisit returns to the same stars (`sky`) or turns with the Earth to the same objects (`belt`). */
  revisit: 'sky' | 'belt';
  /** `blocks` are spread over the visible belt; a `fence` stands beside Earth's shadow while the belt drifts through. */
  layout: 'blocks' | 'fence';
  fieldRadiusDeg: number;
  /** Fields of a block along the belt, and across it. */
  blockColumns: number;
  blockRows: number;
  /** Null fills the night. */
  blocksPerNight: number | null;
  /** Nothing is detected while the Sun is higher than this. */
  maxSunElevationDeg: number;
  minElevationDeg: number;
}

export interface Detector {
  /** Error of each streak end, on each axis. */
  sigmaArcsec: number;
  /** The chance that a sunlit object in the field is found. */
  detectionRate: number;
  falseTracksPerVisit: number;
}

export const POPULATION_FAMILIES = [
  'stationKept',
  'drifting',
  'graveyard',
  'fragments',
  'highAreaToMass',
  'meo',
  'gto',
  'molniya',
] as const;

export type PopulationFamily = (typeof POPULATION_FAMILIES)[number];

/** Objects in orbit that are bright enough to detect, all round the Earth. */
export type FamilyCounts = Record<PopulationFamily, number>;

/** A fresh cloud from a geostationary parent on the site's meridian. */
export interface Breakup {
  fragments: number;
  /** At the first visit. */
  ageHours: number;
  meanSpeedMS: number;
}

export interface OrbitingObject {
  id: string;
  family: PopulationFamily | 'breakup' | 'catalogue';
  orbit: Orbit;
}

export interface SurveySettings {
  seed: number;
  cadence: Cadence;
  detector: Detector;
  population: FamilyCounts;
  dynamics: Dynamics;
  breakup?: Breakup;
  /** Given objects, such as those of a TLE file, besides the built-in ones. */
  objects?: OrbitingObject[];
  /** Real pointings, which replace the cadence's schedule. Its exposures and limits still apply. */
  pointings?: Visit[];
  eop?: EarthOrientation;
}

export interface TrackTruth {
  trackId: string;
  /** Of the track's first point. */
  time: Instant;
  /** Null for a false track. */
  objectId: string | null;
  /** The object's state at `time`; null for a false track. */
  state: State | null;
}

export interface MockSurvey {
  /** In time order. Neither identifiers nor order say which object made a track. */
  tracks: Track[];
  visits: Visit[];
  /** One for each track, in the same order. */
  truth: TrackTruth[];
  /** The objects that were seen at least once. */
  objects: OrbitingObject[];
}
