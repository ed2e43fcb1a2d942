import type { Snippet } from 'svelte';
import { formatIso, type Instant } from '../../../core/astro/time';
import { formatLocalTime, formatNumber, formatTime } from '../../lib/format';
import type { PageSource, Sort } from '../../lib/paging';

type Cell = string | number | null | undefined;

export interface Column<Row> {
  /** Sent to the source when the column is sorted, and the column's name in a CSV file. */
  key: string;
  label: string;
  unit?: string;
  /** The exact value: it is sorted and exported. */
  value: (row: Row) => Cell;
  /** What is shown, if not the value itself. */
  text?: (row: Row) => string;
  cell?: Snippet<[Row]>;
  /** A CSS grid track size. */
  width?: string;
  numeric?: boolean;
  /** True unless given. */
  sortable?: boolean;
  /** Left out of the window but kept in a CSV file. */
  exportOnly?: boolean;
}

export function numberColumn<Row>(
  column: Omit<Column<Row>, 'value'> & { value: (row: Row) => number | null | undefined },
  decimals = 0,
): Column<Row> {
  return { ...column, numeric: true, text: (row) => formatNumber(column.value(row), decimals) };
}

export function exportOnly<Row>(key: string, value: Column<Row>['value']): Column<Row> {
  return { key, label: key, value, exportOnly: true };
}

/** When a track starts. */
export const START_COLUMN: Column<{ start: Instant }> = {
  key: 'time',
  label: 'Start',
  unit: 'UTC',
  value: ({ start }) => formatIso(start),
  text: ({ start }) => formatTime(start),
  numeric: true,
  width: '170px',
};

/** When something was done, from its ISO time. */
export function whenColumn<Row>(value: (row: Row) => string): Column<Row> {
  return {
    key: 'at',
    label: 'When (local time)',
    value,
    text: (row) => formatLocalTime(value(row)),
    width: '160px',
  };
}

const collator = new Intl.Collator('en', { numeric: true });

function compareCells(a: Cell, b: Cell): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return collator.compare(String(a ?? ''), String(b ?? ''));
}

export function sortRows<Row>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  sort: Sort | undefined,
): readonly Row[] {
  const column = columns.find(({ key }) => key === sort?.key);
  if (!column) return rows;
  const sign = sort?.descending ? -1 : 1;
  return rows.toSorted((a, b) => sign * compareCells(column.value(a), column.value(b)));
}

/** Serves rows that are already in memory as if they were paged. */
export function memorySource<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): PageSource<Row> {
  return ({ offset, limit, sort }) =>
    Promise.resolve({
      total: rows.length,
      rows: sortRows(rows, columns, sort).slice(offset, offset + limit),
    });
}
