// A small table whose columns are told by patterns over their names, in lower case and without punctuation.
import { Fault, quote } from '../errors';
import { squash } from './columns';
import type { Wanted } from './containers';
import type { Table } from './table';

export const wantedNames = (patterns: Record<string, RegExp>): Wanted => ({
  score: (cells) =>
    Object.values(patterns).filter((pattern) => cells.some((cell) => pattern.test(squash(cell)))).length,
});

export const columnsNamed = (pattern: RegExp, table: Table): number[] =>
  table.columns.flatMap(({ name }, index) => (pattern.test(squash(name)) ? index : []));

/** `example` is a header that has every required column. An absent column has index −1. */
export function findNamedColumns<Key extends string>(
  table: Table,
  patterns: Record<Key, RegExp>,
  required: { keys: readonly NoInfer<Key>[]; example: string },
): Record<Key, number> {
  const entries = Object.entries<RegExp>(patterns);
  const index = Object.fromEntries(
    entries.map(([key, pattern]) => [key, columnsNamed(pattern, table).at(0) ?? -1]),
  ) as Record<Key, number>;
  const missing = required.keys.filter((key) => index[key] < 0);
  if (missing.length === 0) return index;
  throw new Fault(
    `No column was recognised for ${missing.join(', ')} in the header ${quote(table.columns.map(({ name }) => name).join(', '))}.`,
    `The header should read ${required.example}.`,
  );
}
