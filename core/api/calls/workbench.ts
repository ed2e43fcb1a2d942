// The calls of the workbench. Tracks and objects are named by their catalogue keys.
import type { LinkFilter, LinkQuery, ObjectQuery, Paging, TrackQuery } from '../../catalog/queries';
import type {
  CatalogSummary,
  HistoryEntry,
  ImportRow,
  LinkRow,
  ObjectDetail,
  ObjectRow,
  Page,
  Pair,
  PopulationData,
  QueueCounts,
  RunRow,
  SkyData,
  TrackDetail,
  TrackRow,
  Verdict,
} from '../../catalog/records';
import type { Comparison, LinkSettings } from '../../inference/types';
import type {
  BulkPreview,
  Candidate,
  EditOutcome,
  Evidence,
  Fit,
  RunProgress,
} from '../../workflows/records';

/** `note` is the why of the history. `replace` withdraws the earlier decisions in the way. */
interface Why {
  note?: string;
  replace?: boolean;
}

interface Bulk {
  filter: LinkFilter;
  verdict: 'accepted' | 'rejected';
}

export interface CatalogCalls {
  'catalog.summary'(): CatalogSummary;
  'imports.list'(): ImportRow[];
  /** Takes an import's tracks out of use. */
  'imports.withdraw'(args: { importId: number; note?: string }): EditOutcome;
  /** The newest first. */
  'history.list'(args: Paging): Page<HistoryEntry>;
  'history.undo'(): EditOutcome;
  'history.redo'(): EditOutcome;
}

export interface RunCalls {
  /** The newest first. */
  'runs.list'(): RunRow[];
  /** Returns at once; `run.progress` and `run.ended` follow. `fresh` reuses no earlier work. */
  'runs.start'(args: { settings?: Partial<LinkSettings>; fresh?: boolean }): RunRow;
  'runs.resume'(args: { runId: number }): RunRow;
  'runs.cancel'(): void;
  /** Of the run that this app is working on, if any. */
  'runs.progress'(): RunProgress | null;
  /** Drops the stored links and checkpoints of all but the newest `keep` runs and the current one. */
  'runs.prune'(args: { keep: number }): { pruned: number };
}

export interface ReviewCalls {
  /** Neighbours in time; by default those that would settle most come first. */
  'review.queue'(args: LinkQuery): Page<LinkRow>;
  /** Under the filter, less its `state` and `band`. */
  'review.counts'(args: LinkFilter): QueueCounts;
  'review.candidate'(args: Pair): Candidate;
  /** Slower than `review.candidate`: draw that first. */
  'review.evidence'(args: Pair): Evidence;
  /** The Bayes factor of the two tracks by themselves, for a link that has none stored. */
  'review.compare'(args: Pair): Comparison;
  /** Readies this process, so that the first decision is as quick as the later ones. Stores nothing. */
  'review.rehearse'(args: Pair): void;
  /** `open` withdraws the decision. */
  'review.decide'(args: Pair & Why & { verdict: Verdict | 'open' }): EditOutcome;
  /** Changes the note on a decision. A note on an open link defers it. */
  'review.note'(args: Pair & { note: string }): EditOutcome;
  /** Both act on the queue's open and deferred links that pass the filter. */
  'review.bulkPreview'(args: Bulk): BulkPreview;
  'review.bulk'(args: Bulk & { note?: string }): EditOutcome;
}

export interface ObjectCalls {
  'objects.list'(args: ObjectQuery): Page<ObjectRow>;
  'objects.tags'(): { tag: string; count: number }[];
  'objects.get'(args: { objectId: number }): ObjectDetail;
  /** Absent fields stay as they are. */
  'objects.label'(args: { objectId: number; name?: string; tags?: string[]; note?: string }): EditOutcome;
  /** Accepts the link between each of its tracks and the next. */
  'objects.confirm'(args: Why & { objectId: number }): EditOutcome;
  'objects.merge'(args: Why & { objectIds: number[] }): EditOutcome;
  /** Parts `trackIds` from the object's other tracks. */
  'objects.split'(args: Why & { objectId: number; trackIds: number[] }): EditOutcome;
  'tracks.detach'(args: Why & { trackId: number }): EditOutcome;
  'tracks.exclude'(args: { trackId: number; index: number; excluded: boolean; note?: string }): EditOutcome;
  /**
   * The posterior of any tracks taken as one object: an object's, or one alone for an overlay.
   * Pass one `epoch` to all fits that share a plot. `samples` defaults to 1,000.
   */
  'tracks.fit'(args: { trackIds: number[]; samples?: number; epoch?: number }): Fit;
}

export interface TrackCalls {
  'tracks.list'(args: TrackQuery): Page<TrackRow>;
  'tracks.get'(args: { trackId: number }): TrackDetail;
  'plots.sky'(): SkyData;
  'plots.population'(): PopulationData;
}

export type WorkbenchCalls = CatalogCalls & RunCalls & ReviewCalls & ObjectCalls & TrackCalls;
