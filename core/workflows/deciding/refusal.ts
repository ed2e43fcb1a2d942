import type { Decision } from '../../catalog/records';
import type { Refusal } from '../records';

/** Thrown inside an edit's transaction, which it rolls back. */
export class Refused extends Error {
  readonly refusal: Refusal;

  constructor(cause: Refusal['cause'], reason: string, conflicts: Decision[] = []) {
    super(reason);
    this.refusal = { status: 'refused', cause, reason, conflicts };
  }
}

/** "A", "A and B", "A, B and C", and a count for a long list's tail. */
export function inWords(names: readonly string[], most = 6): string {
  const shown =
    names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}
