// A table's stated errors of time. Tracks can do without them, so a column that was only guessed stops nothing.
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { readTimeErrorS } from '../values/times';
import type { FoundColumn } from './columns';
import { checkedSecondsPerUnit } from './exposures';
import type { Table } from './table';

const SUBJECT = 'tim(?:e|ing) (?:errors?|uncertaint(?:y|ies))';

/** What it returns gives NaN where no error is stated. */
export function timeErrorReader(
  column: FoundColumn,
  table: Table,
  draft: Draft,
): (cells: readonly string[]) => number {
  let warned = false;
  const unlessFaulty = (read: () => number): number => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Fault) || draft.options.columns?.sigmaTime) throw error;
      if (!warned)
        draft.warn(
          `Errors of time in column ${quote(column.name)} that cannot be read are left out. ${error.message}`,
        );
      warned = true;
      return NaN;
    }
  };
  const unitS = unlessFaulty(() => checkedSecondsPerUnit(column, SUBJECT, table));
  return (cells) => (unitS > 0 ? unlessFaulty(() => readTimeErrorS(cells[column.index], unitS)) : NaN);
}
