// A catalogue as a program sees it. Nothing here names SQLite's types, which the package does not bring.
import type { Track } from '../astro/records';
import type { LinkQuery, ObjectQuery, TrackQuery } from '../catalog/queries';
import type {
  CatalogSummary,
  Decision,
  HistoryEntry,
  ImportRow,
  LinkRow,
  LinkState,
  ObjectRow,
  RunRow,
  TrackRow,
} from '../catalog/records';
import type { Exported, ExportKind, ExportOptions } from '../formats/export-kinds';
import type { ListOptions, SourceFile } from '../formats/types';
import type { Identities } from '../identify/standings';
import type { LinkSettings, OrbitModel, Progress } from '../inference/types';
import type { EditOutcome } from '../workflows/records';

/** A path, or a file's name and bytes. */
export type FileOrPath = string | SourceFile;

/** A track's name, or its key: the `id` of its row. */
export type TrackRef = string | number;

/** An object's designation, such as SL-000042, or its key. */
export type ObjectRef = string | number;

/** The catalogue keeps these lists, so each need be given only once. */
export interface ImportOptions extends ListOptions {
  sites?: FileOrPath | FileOrPath[];
  visits?: FileOrPath | FileOrPath[];
  known?: FileOrPath | FileOrPath[];
  eop?: FileOrPath;
  leapSeconds?: FileOrPath;
}

export interface Imported {
  /** Of the files that added something. */
  importIds: number[];
  /** Tracks that were added, and tracks that the catalogue held already. */
  added: number;
  skipped: number;
  /** The columns that were used, what was assumed and what was left out, as the command line prints them. */
  messages: string[];
}

export interface RunOptions extends Partial<LinkSettings> {
  /** Threads to use, the calling one among them: by default 1. The result does not depend on it. */
  jobs?: number | 'all';
  /** Reuses no work of earlier runs. */
  fresh?: boolean;
  onProgress?(progress: Progress): void;
  /** A run that is stopped resumes when it is asked for again. */
  signal?: AbortSignal;
}

export interface Why {
  /** For the history. */
  note?: string;
  /** Withdraws the earlier decisions that are in the way, instead of refusing. */
  replace?: boolean;
}

export interface Catalog {
  readonly path: string;
  /** Who the history names. */
  analyst: string;

  /** All or nothing. With no files of tracks, it stores only the lists. */
  import(files: FileOrPath | FileOrPath[], options?: ImportOptions): Promise<Imported>;
  withdraw(importId: number): EditOutcome;
  /** Builds on the last run, and does nothing if nothing has changed since. Throws unless the run finishes. */
  link(options?: RunOptions): Promise<RunRow>;

  /** Counts, and any warnings about where the file lies. */
  summary(): CatalogSummary;
  /** A query without a `limit` gives every row. */
  tracks(query?: TrackQuery): TrackRow[];
  links(query?: LinkQuery): LinkRow[];
  objects(query?: ObjectQuery): ObjectRow[];
  decisions(): Decision[];
  history(): HistoryEntry[];
  imports(): ImportRow[];
  runs(): RunRow[];
  /** With their measurements, less those that were excluded, for the functions that need no catalogue. */
  loadTracks(tracks: TrackRef[]): Track[];
  /** What the current run learned, for the same. */
  model(): OrbitModel;

  /** `open` withdraws a decision. An edit that cannot stand is returned as `refused`, and changes nothing. */
  decide(a: TrackRef, b: TrackRef, verdict: LinkState, why?: Why): EditOutcome;
  confirm(object: ObjectRef, why?: Why): EditOutcome;
  merge(objects: ObjectRef[], why?: Why): EditOutcome;
  split(object: ObjectRef, leaving: TrackRef[], why?: Why): EditOutcome;
  label(object: ObjectRef, label: { name?: string; tags?: string[]; note?: string }): EditOutcome;
  /** Accepts the links between tracks that bear one observer's designation. */
  trustLabels(why?: Why): EditOutcome;
  undo(): EditOutcome;
  redo(): EditOutcome;

  /** Each object beside the known ones that were imported. */
  identify(): Promise<Identities>;
  export(
    kind: ExportKind,
    options?: ExportOptions & { objects?: ObjectRef[]; uncorrelated?: boolean },
  ): Promise<Exported>;

  backUp(path: string): void;
  /** Reads the whole file, and throws if it is damaged. */
  check(): void;
  close(): void;
}
