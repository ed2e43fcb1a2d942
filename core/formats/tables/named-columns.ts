import { Fault, quote } from '../errors';
import { squash } from './columns';
import { readDelimited } from './delimited';
import type { Table } from './table';

/**
 * A small table whose columns are told by patterns over their names, in lower case and without
 * punctuation. `example` is a header that has every required column. An absent column has index −1.
 */
export function readNamedColumns<Key extends string>(
  text: string,
  patterns: Record<Key, RegExp>,
  required: { keys: readonly NoInfer<Key>[]; example: string },
): { table: Table; index: Record<Key, number> } {
  const entries = Object.entries<RegExp>(patterns);
  const table = readDelimited(
    text,
    (cells) => entries.filter(([, pattern]) => cells.some((cell) => pattern.test(squash(cell)))).length,
  );
  const names = table.columns.map(({ name }) => name);
  const index = Object.fromEntries(
    entries.map(([key, pattern]) => [key, names.findIndex((name) => pattern.test(squash(name)))]),
  ) as Record<Key, number>;
  const missing = required.keys.filter((key) => index[key] < 0);
  if (missing.length > 0) {
    throw new Fault(
      `No column was recognised for ${missing.join(', ')} in the header ${quote(names.join(', '))}.`,
      `The header should read ${required.example}.`,
    );
  }
  return { table, index };
}
