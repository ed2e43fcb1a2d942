// The library. What is exported here must keep working, and must not load SQLite: it runs on Node 20.
export type { Dynamics, Equinoctial, Observation, Orbit, Site, Track, Visit } from './astro/records';
export { formatIso, type Instant } from './astro/time';
export { InputError, readSites, readTracks, readVisits } from './formats';
export type { Reading, ReadOptions, SourceFile } from './formats';
export { compareTracks, DEFAULT_LINK_SETTINGS, linkTracks, sampleAt, sampleOrbit } from './inference';
export type {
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
