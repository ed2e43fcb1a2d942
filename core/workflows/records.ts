// What the workflows hand to the front ends, beyond the catalogue's own records.
import type { Instant } from '../astro/time';
import type { Decision, HistoryEntry, LinkRow, Pair, TrackDetail, TrackRow } from '../catalog/records';
import type { OrbitSummary, Progress } from '../inference/types';
import type { ElementSamples, Prediction } from '../jobs/fit';

export type { ElementSamples };

/** An edit that was stopped. Nothing was changed. */
export interface Refusal {
  status: 'refused';
  cause: 'contradiction' | 'no-orbit' | 'failed';
  reason: string;
  /** Earlier decisions in the way. Repeating the edit with `replace` withdraws them. */
  conflicts: Decision[];
}

/** A `done` edit is on disk by the time that this is returned. */
export type EditOutcome =
  | {
      status: 'done';
      entry: HistoryEntry;
      /** The objects that now hold the tracks that the edit named, the largest first. */
      objectIds: number[];
    }
  | { status: 'unchanged' }
  | Refusal;

/** One way to explain a track of the candidate. */
export interface Explanation {
  /** `new-object`: no earlier track is of the later track's object. `last-seen`: the reverse. */
  kind: 'candidate' | 'rival' | 'new-object' | 'last-seen';
  /** The other track and the link to it; null for `new-object` and `last-seen`. */
  track: TrackRow | null;
  link: LinkRow | null;
  /** That it is the neighbour in time. These add up to 1 on each side. */
  probability: number;
}

/** What is stored about a link. It is quick to read. */
export interface Candidate {
  link: LinkRow;
  decision: Decision | null;
  first: TrackDetail;
  second: TrackDetail;
  /** The tracks surely of one object with `first` up to it, and with `second` from it on. */
  firstArc: TrackRow[];
  secondArc: TrackRow[];
  /** What may come before the second track, and after the first; the most probable first. */
  before: Explanation[];
  after: Explanation[];
  /** Links that cannot hold if this one does. */
  rulesOut: LinkRow[];
}

/** Observed minus computed, on the sky. */
export interface ResidualRow {
  trackId: number;
  /** The measurement's `index`. */
  index: number;
  time: Instant;
  raArcsec: number;
  decArcsec: number;
  sigmaRaArcsec: number;
  sigmaDecArcsec: number;
  outlier: boolean;
  excluded: boolean;
}

export type Fit =
  | { status: 'ok'; orbit: OrbitSummary; samples: ElementSamples; residuals: ResidualRow[] }
  | { status: 'no-orbit' | 'failed'; reason: string };

/** What has to be computed about a link. */
export interface Evidence extends Pair {
  /** Where the first arc alone puts the object at the second track's start, seen from its site. */
  predicted: Prediction | null;
  /** Both arcs as one object. */
  fit: Fit;
}

export interface BulkPreview {
  /** The links that would be decided; `sample` holds the first few. */
  count: number;
  sample: LinkRow[];
  /** Links that would be left alone, because a decision or a likelier link contradicts them. */
  skipped: number;
  lowestProbability: number | null;
  highestProbability: number | null;
  /** How many of these decisions are expected to be wrong, by the present probabilities. */
  expectedWrong: number;
}

export interface RunProgress extends Progress {
  runId: number;
  elapsedS: number;
  /** Null until there is enough to go on. */
  remainingS: number | null;
}
