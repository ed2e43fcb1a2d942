import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { utilityProcess } from 'electron';
import type { StartProcess } from './process-runner';

export const startUtilityProcess: StartProcess = (lane, listener) => {
  const child = utilityProcess.fork(join(import.meta.dirname, 'job-process.cjs'), [], {
    serviceName: `Streaklink ${lane} jobs`,
  });
  let killed = false;
  let fatalError = false;
  child.on('message', listener.onMessage);
  child.on('error', () => (fatalError = true));
  child.on('exit', (code) =>
    listener.onExit(
      fatalError
        ? 'hit a fatal error, most likely for lack of memory'
        : `ended unexpectedly${code ? ` (code ${code})` : ''}`,
    ),
  );
  child.on('spawn', () => {
    // Before it has started, a process cannot be ended.
    if (killed) child.kill();
    else if (lane === 'long' && child.pid) yieldToWindow(child.pid);
  });
  return {
    send: (request) => child.postMessage(request),
    kill() {
      killed = true;
      child.kill();
    },
  };
};

/** Keeps the window smooth while a run has every core. */
function yieldToWindow(pid: number): void {
  try {
    setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The app itself runs lower than that already, or the process has gone.
  }
}
