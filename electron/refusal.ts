import type { CallError } from '../core/api/contract';
import { toCallError } from '../core/api/errors';

/** A request that the shell turns down. The message tells the analyst what to do instead. */
export class Refusal extends Error {
  override name = 'Refusal';
}

export function describeError(error: unknown): CallError {
  return error instanceof Refusal ? { kind: 'input', message: error.message } : toCallError(error);
}
