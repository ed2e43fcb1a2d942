// The calls that bring data in and take it out. Files are named by the tokens of picked files.
import type { ReferenceKind } from '../../formats/references';
import type { ListedSite, ReadOptions } from '../../formats/types';
import type { Progress } from '../../inference/types';
import type { Preview } from '../../jobs/read-file';
import type { ExportRequest } from '../../workflows/exporting/export';
import type { Identities } from '../../workflows/viewing/known';
import type { EditOutcome } from '../../workflows/records';

export type { PreviewRow } from '../../jobs/read-file';
export type { IdentityRow } from '../../workflows/viewing/known';

export type FilePreview = Preview & { sha256: string };

export interface References {
  /** The analyst's list, then the built-in sites that it does not replace. */
  sites: (ListedSite & { builtIn: boolean })[];
  /** Dates as YYYY-MM-DD. */
  eop: { start: string; end: string } | null;
  leapSeconds: { last: string; taiMinusUtcS: number; builtIn: boolean };
}

export interface ImportCalls {
  /** Without `options`, the choices remembered for this kind of file are applied. Nothing is stored. */
  'import.preview'(args: { token: string; options?: ReadOptions }): FilePreview;
  /** All or nothing, and one step of the history. `sha256` is the preview's. */
  'import.commit'(args: { files: { token: string; sha256: string; options: ReadOptions }[] }): {
    added: number;
    skipped: number;
  };
}

export interface ReferenceCalls {
  'references.get'(): References;
  'references.load'(args: { token: string; kind: ReferenceKind; skipBadLines?: boolean }): {
    summary: string;
    notes: string[];
  };
  /** Adds a site of the analyst's own, or replaces the one with its code. */
  'siteList.save'(args: Omit<ListedSite, 'scheme'>): void;
  'siteList.remove'(args: Pick<ListedSite, 'scheme' | 'code'>): void;
  'known.identities'(): Identities;
  'known.clear'(): void;
  /** Accepts the links between tracks that bear the same observer's designation. */
  'known.acceptLabels'(args: { replace?: boolean }): EditOutcome;
}

export interface ExportCalls {
  /** Asks where to save. Null if the analyst cancelled. Several messages are packed in one ZIP file. */
  'export.write'(args: ExportRequest): { path: string; summary: string; notes: string[] } | null;
  'export.cancel'(): void;
}

export interface ExchangeEvents {
  'export.progress': Progress;
}

export type ExchangeCalls = ImportCalls & ReferenceCalls & ExportCalls;
