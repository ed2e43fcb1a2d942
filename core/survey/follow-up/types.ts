// Follow-up plans, as plain data.
import type { Orbit, Site, Track } from '../../astro/records';
import type { Instant } from '../../astro/time';
import type { OrbitModel } from '../../inference/types';

export interface Telescope {
  site: Site;
  fieldRadiusDeg: number;
  minElevationDeg: number;
  /** The sky is dark enough while the Sun is no higher than this. */
  maxSunElevationDeg: number;
}

/** Astrometric J2000, as a plate solution gives it. */
export interface SkyPoint {
  raDeg: number;
  decDeg: number;
}

/** An ellipse on the sky that holds 90% of the posterior. */
export interface Region {
  centre: SkyPoint;
  semiMajorDeg: number;
  semiMinorDeg: number;
  /** Of the major axis, from north through east; 0 to 180. */
  positionAngleDeg: number;
}

export interface Prediction {
  time: Instant;
  cloud: SkyPoint[];
  region: Region;
  /** Of the region's centre. */
  azimuthDeg: number;
  elevationDeg: number;
  /** Medians over the cloud. The rates are on the sky, against the stars. */
  rangeKm: number;
  eastRateArcsecS: number;
  northRateArcsecS: number;
  sunElevationDeg: number;
  dark: boolean;
  upChance: number;
  sunlitChance: number;
  pointing: SkyPoint;
  /** That the object is inside the field about `pointing`. */
  inFieldChance: number;
  /** That it is also up and sunlit, in a dark sky. Weather and brightness are not allowed for. */
  catchChance: number;
}

export interface VisibilityStep {
  time: Instant;
  /** The median over the cloud. */
  elevationDeg: number;
  dark: boolean;
  sunlitChance: number;
  /** Up, sunlit and in a dark sky. */
  observableChance: number;
  /** With the best pointing at that time. */
  catchChance: number;
}

export interface Visibility {
  steps: VisibilityStep[];
  /** While the object is more likely observable than not, to the nearest step. */
  windows: { start: Instant; end: Instant }[];
}

export interface OutlookRequest {
  /** Taken to be one object. */
  tracks: Track[];
  near?: Orbit;
  model: OrbitModel;
  telescope: Telescope;
  /** Of the prediction. */
  time: Instant;
  /** Absent: the best one. */
  pointing?: SkyPoint;
  /** The span of the visibility, which starts at `time` unless `start` is given. */
  start?: Instant;
  hours: number;
  seed: number;
}

export interface Outlook {
  prediction: Prediction;
  visibility: Visibility;
}

/** Tracks that may make one object. */
export interface Rival {
  tracks: Track[];
  probability: number;
  /** Whether it holds both tracks of the contested link, or only one. */
  linked: boolean;
}

export interface Opportunity {
  time: Instant;
  pointing: SkyPoint;
  /** That a track taken there leaves the link at odds of 19 to 1 or more, on the right side. */
  settleChance: number;
}

export interface Suggestion extends Opportunity {
  elevationDeg: number;
  /** Between the likeliest explanation with the link and the likeliest without. */
  separationDeg: number;
  rivals: { trackNames: string[]; probability: number; linked: boolean; cloud: SkyPoint[] }[];
  /** Every time at which something could be seen, with its best pointing. */
  opportunities: Opportunity[];
}

/** Why there is no plan, in words for the analyst. */
export interface NoPlan {
  reason: string;
}

export interface Target {
  /** Its place among the objects that were given. */
  object: number;
  time: Instant;
  pointing: SkyPoint;
  elevationDeg: number;
  eastRateArcsecS: number;
  northRateArcsecS: number;
  /** Of the 90% region. */
  semiMajorDeg: number;
  catchChance: number;
  /** The best chance on the following night, if it is not observed on this one. */
  nextNightChance: number;
}

export interface TargetRow extends Omit<Target, 'object'> {
  rank: number;
  objectId: number;
  designation: string;
  name: string;
  trackCount: number;
  lastSeen: Instant;
}
