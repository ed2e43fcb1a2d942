import type { CallError, Reply } from './contract';

export const CLOSED: Reply<never> = {
  ok: false,
  error: { kind: 'cancelled', message: 'The catalogue was closed.' },
};

/** By name, since an error that has crossed from another process has lost its class. */
const KINDS = new Map<string, CallError['kind']>([
  ['InputError', 'input'],
  ['StorageError', 'storage'],
  ['JobCancelled', 'cancelled'],
]);

export function toCallError(error: unknown): CallError {
  if (!(error instanceof Error)) return { kind: 'internal', message: String(error) };
  return { kind: KINDS.get(error.name) ?? 'internal', message: error.message };
}
