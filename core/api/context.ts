// What an area needs in order to implement its calls.
import type { ZodType } from 'zod';
import type { Catalog } from '../catalog/catalog';
import type { JobRunner } from '../jobs/table';
import type { EventName, Events } from './contract';

export interface FileFilter {
  name: string;
  extensions: string[];
}

/** What the desktop shell lends to the calls. No path from the window is ever used as it stands. */
export interface Host {
  jobs: JobRunner;
  emit<Name extends EventName>(name: Name, payload: Events[Name]): void;
  /** Each resolves to null if the analyst cancels. */
  pickSavePath(options: { suggestedName: string; filters: FileFilter[] }): Promise<string | null>;
  /** The path behind a token for a file that the analyst picked or dropped. Throws for any other. */
  pickedPath(token: string): string;
}

export interface CallContext extends Host {
  catalog: Catalog;
  /** Aborted when the catalogue closes. */
  closing: AbortSignal;
}

type Method = (args: never) => unknown;

export interface Handler<Call extends Method> {
  args: ZodType<Parameters<Call>[0]>;
  run(context: CallContext, args: Parameters<Call>[0]): ReturnType<Call> | Promise<ReturnType<Call>>;
}

/** The implementation of an area's interface: a schema and a function for each of its calls. */
export type Handlers<Area extends { [Name in keyof Area]: Method }> = {
  [Name in keyof Area]: Handler<Area[Name]>;
};
