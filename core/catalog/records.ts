// What the catalogue hands out. All of it is plain data that survives a structured clone.
// Times of observation are instants; times of day at which somebody did something are ISO text.
import type { Aberration, Site } from '../astro/records';
import type { Instant } from '../astro/time';
import type { LinkSettings, OrbitSummary, RunDiagnostics, SiteErrors, TrackStatus } from '../inference/types';

export interface Page<Row> {
  /** Rows that match, on all pages. */
  total: number;
  offset: number;
  rows: Row[];
}

/** Two tracks by their catalogue keys. The catalogue gives the earlier one as `a`. */
export interface Pair {
  a: number;
  b: number;
}

export interface TrackRow {
  id: number;
  /** The identifier from its file, prefixed with the file's name where it was taken already. */
  name: string;
  /** The observer's designation. */
  label: string | null;
  site: string;
  start: Instant;
  end: Instant;
  points: number;
  raDeg: number;
  decDeg: number;
  magnitude: number | null;
  /** Null, like `objectId`, until a run has seen the track. */
  status: TrackStatus | null;
  objectId: number | null;
}

export interface Measurement {
  /** Its place in the track as imported, from 0. */
  index: number;
  time: Instant;
  raDeg: number;
  decDeg: number;
  sigmaRaArcsec: number;
  sigmaDecArcsec: number;
  magnitude: number | null;
  /** By the analyst. */
  excluded: boolean;
  /** Down-weighted by the last run. */
  outlier: boolean;
}

export interface TrackDetail extends TrackRow {
  aberration: Aberration;
  measurements: Measurement[];
}

export type Verdict = 'accepted' | 'rejected' | 'deferred';
export type LinkState = 'open' | Verdict;

export interface LinkRow extends Pair {
  nameA: string;
  nameB: string;
  objectA: number | null;
  objectB: number | null;
  /** When the earlier track starts. */
  time: Instant;
  /** From the start of one track to the start of the other. */
  gapS: number;
  probability: number;
  /** Monte Carlo standard error of `probability`. */
  error: number;
  lnBayesFactor: number | null;
  /** The uncertainty that a decision would remove from this and dependent links, in bits. */
  settlesBits: number;
  /** False where the run's chains disagreed about this link. */
  converged: boolean;
  state: LinkState;
  note: string;
}

/** `uncertain` lies between 0.01 and 0.99, `likely` above and `unlikely` below. */
export type Band = 'uncertain' | 'likely' | 'unlikely';

/** Links in the review queue, by state and band. */
export type QueueCounts = Record<LinkState, Record<Band | 'all', number>>;

export interface Decision extends Pair {
  nameA: string;
  nameB: string;
  verdict: Verdict;
  note: string;
  analyst: string;
  decidedAt: string;
  /** The run whose evidence was on show. */
  runId: number | null;
}

/** An object is confirmed once accepted links join all of its two or more tracks. */
export type ObjectStatus = 'proposed' | 'confirmed';

export interface ObjectRow {
  id: number;
  /** The stable identifier as people see it, such as SL-000042. */
  designation: string;
  name: string;
  tags: string[];
  note: string;
  /** The observers' designations of its tracks. */
  labels: string[];
  status: ObjectStatus;
  /** That exactly these tracks make one object. */
  probability: number;
  trackCount: number;
  firstSeen: Instant;
  lastSeen: Instant;
  orbit: OrbitSummary | null;
  /** Mean east longitude, its drift and the node of the most probable orbit. */
  longitudeDeg: number | null;
  driftDegDay: number | null;
  nodeDeg: number | null;
}

/** Tracks that passed from one object to another. */
export interface LineageStep {
  fromObject: number;
  fromDesignation: string;
  toObject: number;
  toDesignation: string;
  trackCount: number;
  at: string;
  /** The edit or run that moved them, in words. */
  cause: string;
}

export interface ObjectDetail {
  /** `trackCount` is 0 for an identifier that was retired; `lineage` says where its tracks went. */
  object: ObjectRow;
  tracks: TrackDetail[];
  /** Between each track and the next. */
  links: LinkRow[];
  lineage: LineageStep[];
}

/** `interrupted`: its process died. Like `cancelled` and `failed`, it can be resumed. */
export type RunStatus = 'running' | 'finished' | 'cancelled' | 'interrupted' | 'failed';

export interface RunRow {
  id: number;
  status: RunStatus;
  settings: LinkSettings;
  startedAt: string;
  endedAt: string | null;
  /** Of Streaklink, and of the JavaScript runtime, on which the last bits of a result depend. */
  version: string;
  runtime: string;
  elapsedS: number;
  /** With any that were left out of its excerpt. */
  trackCount: number;
  /** Objects of two or more tracks; 0 in a finished run means that nothing matched. */
  linkedObjects: number | null;
  uncertainLinks: number | null;
  /** The run whose work was reused. */
  earlierRunId: number | null;
  /** Whether the catalogue's links and objects come from this run. */
  current: boolean;
  /** Whether its stored link probabilities or its checkpoint were pruned. */
  pruned: boolean;
  error: string | null;
  /** Tracks in these are named by catalogue key. */
  diagnostics: RunDiagnostics | null;
  siteErrors: SiteErrors[];
}

export interface ImportRow {
  id: number;
  fileName: string;
  format: string;
  importedAt: string;
  trackCount: number;
  observationCount: number;
  /** Its tracks are out of use, though still stored. */
  withdrawn: boolean;
}

export type EditKind =
  | 'accept'
  | 'reject'
  | 'defer'
  | 'reopen'
  | 'note'
  | 'label'
  | 'confirm'
  | 'merge'
  | 'split'
  | 'detach'
  | 'exclude'
  | 'include'
  | 'import'
  | 'withdraw';

/**
 * `undone` can be redone; `abandoned` was undone and then overtaken by another edit; `final` is an
 * import or a withdrawal that a run has built on, which undo passes over.
 */
export type EditState = 'done' | 'undone' | 'abandoned' | 'final';

export interface HistoryEntry {
  id: number;
  kind: EditKind;
  /** Such as "Accepted T12 – T40". */
  summary: string;
  note: string;
  analyst: string;
  at: string;
  runId: number | null;
  state: EditState;
  /** The link that it was about, if it was about just one. */
  pair: Pair | null;
}

export interface CatalogSummary {
  path: string;
  readOnly: boolean;
  /** About where the file lies, such as on a network file system. */
  warnings: string[];
  sites: Site[];
  observations: number;
  tracks: number;
  /** Tracks that no run has seen yet. */
  newTracks: number;
  objects: number;
  linkedObjects: number;
  confirmedObjects: number;
  queue: QueueCounts;
  span: { start: Instant; end: Instant } | null;
  currentRun: RunRow | null;
  latestRun: RunRow | null;
  /** What undo and redo would act on. */
  undo: HistoryEntry | null;
  redo: HistoryEntry | null;
}

/** One entry for each track, in time order. */
export interface SkyData {
  trackId: Int32Array;
  /** 0 where no run has seen the track. */
  objectId: Int32Array;
  /** Tracks in its object. */
  objectSize: Int32Array;
  /** Of its object; NaN where there is none. */
  probability: Float32Array;
  time: Float64Array;
  raDeg: Float64Array;
  decDeg: Float64Array;
  endRaDeg: Float64Array;
  endDecDeg: Float64Array;
  /** Earth-fixed place at which the line of sight meets the geostationary radius; −180 to 180. */
  longitudeDeg: Float32Array;
  latitudeDeg: Float32Array;
}

/** One entry for each object of two or more tracks that has an orbit. */
export interface PopulationData {
  objectId: Int32Array;
  trackCount: Int32Array;
  probability: Float32Array;
  confirmed: Uint8Array;
  longitudeDeg: Float32Array;
  driftDegDay: Float32Array;
  iDeg: Float32Array;
  nodeDeg: Float32Array;
  aKm: Float32Array;
  e: Float32Array;
}
