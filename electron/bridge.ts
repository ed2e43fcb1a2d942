// What the window sees of the desktop, as `window.streaklink`. Types only.
import type { FileFilter } from '../core/api/context';
import type { Calls, Events, Reply } from '../core/api/contract';

export type Theme = 'system' | 'light' | 'dark';

/** A file that the analyst picked or dropped. Calls take its token; the window never names a path. */
export interface PickedFile {
  token: string;
  name: string;
  bytes: number;
}

export interface CatalogFile {
  /** The file's name without its ending. */
  name: string;
  path: string;
}

export interface SampleInfo {
  id: string;
  title: string;
  description: string;
}

export interface ShellState {
  /** Null while no catalogue is open; the calls of `core/api` are then refused. */
  document: CatalogFile | null;
  /** The most recent first. */
  recent: (CatalogFile & { missing: boolean })[];
  samples: SampleInfo[];
  theme: Theme;
  version: string;
}

/** A call that shows a dialog gives null, or no files, if the analyst cancels. */
export interface ShellCalls {
  'shell.state'(): ShellState;
  'shell.theme'(args: { theme: Theme }): void;
  'document.new'(): CatalogFile | null;
  'document.open'(): CatalogFile | null;
  /** `path` must be in `ShellState.recent`. */
  'document.openRecent'(args: { path: string }): CatalogFile;
  'document.forgetRecent'(args: { path: string }): void;
  /** The first time, makes the sample's catalogue and starts a run; later, opens it as it was left. */
  'document.openSample'(args: { id: string }): CatalogFile;
  'document.backUp'(): { path: string } | null;
  'document.close'(): void;
  'files.pick'(args: { title: string; filters?: FileFilter[]; multiple?: boolean }): PickedFile[];
  /** Asks where to save a table, a plot or a report. */
  'files.save'(args: { suggestedName: string; data: string | Uint8Array }): { path: string } | null;
}

export type MenuView = 'review' | 'objects' | 'tracks' | 'sky' | 'runs' | 'history';

export type MenuCommand = 'import' | 'link' | 'undo' | 'redo' | 'shortcuts' | `view.${MenuView}`;

interface ShellEvents {
  'shell.changed': ShellState;
  /** While a text field has the focus, `undo` and `redo` are the field's: `document.execCommand`. */
  'shell.command': MenuCommand;
}

export type AppCalls = Calls & ShellCalls;
export type AppEvents = Events & ShellEvents;

export interface Bridge {
  /** Never rejects: an error comes back as a value. */
  call<Name extends keyof AppCalls>(
    name: Name,
    ...args: Parameters<AppCalls[Name]>
  ): Promise<Reply<ReturnType<AppCalls[Name]>>>;
  /** Returns the function that stops listening. */
  on<Name extends keyof AppEvents>(name: Name, listener: (payload: AppEvents[Name]) => void): () => void;
  /** Takes dropped files. A catalogue among them is opened; the others come back, to be imported. */
  drop(files: File[]): Promise<Reply<PickedFile[]>>;
}
