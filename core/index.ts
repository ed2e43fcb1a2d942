// The library. What is exported here must keep working, and must not load SQLite: it runs on Node 20.
// Catalogues have an entry of their own, library/catalog.ts.
export type {
  Dynamics,
  EarthOrientation,
  Equinoctial,
  Observation,
  Orbit,
  Site,
  Track,
  Visit,
} from './astro/records';
export { formatIso, parseIso, type Instant } from './astro/time';
export {
  combineTracks,
  InputError,
  readEarthOrientation,
  readElementSets,
  readLeapSeconds,
  readSiteList,
  readSites,
  readVisitList,
  readVisits,
} from './formats';
export type {
  ElementSet,
  Listing,
  ListOptions,
  Problem,
  ReadContext,
  Reading,
  ReadOptions,
  SourceFile,
} from './formats';
export type { Exported, ExportOptions } from './formats/export-kinds';
export type { Identification } from './identify';
export { DEFAULT_LINK_SETTINGS, sampleAt } from './inference';
export type {
  Burn,
  Comparison,
  Estimate,
  Link,
  LinkedObject,
  LinkProblem,
  LinkResult,
  LinkSettings,
  OrbitModel,
  OrbitPosterior,
  OrbitSamples,
  OrbitSummary,
  Progress,
} from './inference';
export { inspectTracks, readTracks, writeTracks } from './library/files';
export {
  compareTracks,
  linkTracks,
  sampleOrbit,
  type LinkOptions,
  type LinkRequest,
} from './library/linking';
export { exportOrbits, identifyObjects, type ObjectsOfTracks } from './library/orbits';
