// One open catalogue with the table of calls before it: what the main process and the tests talk to.
import { z } from 'zod';
import type { Track, Visit } from '../astro/records';
import { backUp } from '../catalog/file/backup';
import { explain } from '../catalog/errors';
import { openCatalog } from '../catalog/file/open';
import { digestOf } from '../workflows/provenance';
import { importTracks } from '../workflows/store-import';
import type { CallContext, Handler, Host } from './context';
import type { CallName, Reply } from './contract';
import { CLOSED, toCallError } from './errors';
import { HANDLERS } from './handlers/table';
import { runEnded } from './handlers/runs';

/** How often to look whether another program has written to the catalogue. */
const WATCH_MS = 1000;

export interface Session {
  path: string;
  /** Checks the name and the arguments, and never throws. */
  call(name: string, args: unknown): Promise<Reply<unknown>>;
  backUp(path: string): Promise<void>;
  /** For tracks that the program made itself, such as a sample. */
  importTracks(made: { fileName: string; tracks: Track[]; visits?: Visit[] }): void;
  /** Cancels a run that is under way; it can be resumed. */
  close(): Promise<void>;
}

async function dispatch(context: CallContext, name: string, args: unknown): Promise<unknown> {
  if (!Object.hasOwn(HANDLERS, name)) throw new Error(`There is no call named ${name}.`);
  const handler = HANDLERS[name as CallName] as Handler<(args: unknown) => unknown>;
  const parsed = handler.args.safeParse(args);
  if (!parsed.success)
    throw new Error(`The arguments of ${name} are not valid. ${z.prettifyError(parsed.error)}`);
  return handler.run(context, parsed.data);
}

export function openSession(path: string, host: Host, options: { create?: boolean } = {}): Session {
  const catalog = openCatalog(path, options);
  const closing = new AbortController();
  const context: CallContext = { ...host, catalog, closing: closing.signal };

  let seen = catalog.outsideVersion();
  const watch = setInterval(() => {
    try {
      const before = seen;
      seen = catalog.outsideVersion();
      if (seen !== before) host.emit('catalog.changed', { cause: 'outside' });
    } catch {
      // The next call meets the same fault, and has somebody to report it to.
    }
  }, WATCH_MS).unref();

  return {
    path: catalog.path,
    async call(name, args) {
      try {
        return { ok: true, value: await dispatch(context, name, args) };
      } catch (error) {
        if (closing.signal.aborted) return CLOSED;
        return { ok: false, error: toCallError(explain(error, catalog.path)) };
      }
    },
    backUp: async (target) => backUp(catalog, target),
    importTracks({ fileName, tracks, visits }) {
      importTracks(
        catalog,
        [{ fileName, format: 'Simulated', sha256: digestOf(tracks), choices: {}, tracks }],
        { visits },
      );
      host.emit('catalog.changed', { cause: 'import' });
    },
    async close() {
      clearInterval(watch);
      closing.abort();
      await runEnded(catalog);
      catalog.close();
    },
  };
}
