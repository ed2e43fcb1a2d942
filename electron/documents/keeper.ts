// A POSIX process loses its locks on a file when it closes any descriptor of it, and GTK's file dialog
// opens every file that it lists. The command line would then take the app for gone and delete the log
// that the app still writes to (sqlite.org/howtocorrupt.html, 2.2). So a second process, which opens
// nothing else and changes nothing, holds the same locks for as long as a catalogue is open.
import { join } from 'node:path';
import { utilityProcess } from 'electron';
import type { Session } from '../../core/api/session';

export interface KeptSession extends Session {
  /** Resolves once the keeper has its locks, or has given up. */
  kept: Promise<unknown>;
}

export function withKeeper(session: Session): KeptSession {
  const keeper = utilityProcess.fork(join(import.meta.dirname, 'keeper-process.cjs'), [session.path], {
    serviceName: 'Streaklink catalogue keeper',
  });
  const exited = new Promise((resolve) => keeper.once('exit', resolve));
  return {
    ...session,
    kept: Promise.race([exited, new Promise((resolve) => keeper.once('message', resolve))]),
    async close() {
      try {
        await session.close();
      } finally {
        keeper.postMessage('release');
        await exited;
      }
    },
  };
}
