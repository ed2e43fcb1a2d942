// The window's only way to the main process.
import type { Reply } from '../../core/api/contract';
import type { AppCalls, AppEvents, Bridge, PickedFile } from '../../electron/bridge';

declare global {
  interface Window {
    streaklink: Bridge;
  }
}

function unwrap<Value>(reply: Reply<Value>): Value {
  if (reply.ok) return reply.value;
  throw new Error(reply.error.message, { cause: reply.error.kind });
}

/** Rejects with an error whose message is for the analyst, and whose `cause` is its kind. */
export async function call<Name extends keyof AppCalls>(
  name: Name,
  ...args: Parameters<AppCalls[Name]>
): Promise<ReturnType<AppCalls[Name]>> {
  return unwrap(await window.streaklink.call(name, ...args));
}

/** Returns the function that stops listening. */
export function onEvent<Name extends keyof AppEvents>(
  name: Name,
  listener: (payload: AppEvents[Name]) => void,
): () => void {
  return window.streaklink.on(name, listener);
}

/** Opens a dropped catalogue, and returns the other files. */
export async function dropFiles(files: File[]): Promise<PickedFile[]> {
  return unwrap(await window.streaklink.drop(files));
}
