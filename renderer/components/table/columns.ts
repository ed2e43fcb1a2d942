import type { Snippet } from 'svelte';

export type Cell = string | number | null | undefined;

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

export interface Sort {
  key: string;
  descending: boolean;
}

export interface PageRequest {
  offset: number;
  limit: number;
  sort?: Sort;
}

export type PageSource<Row> = (request: PageRequest) => Promise<{ total: number; rows: Row[] }>;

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

const BULK_PAGE_ROWS = 1000;

/** Reads every row from `offset` up to `end`, a page at a time. */
export async function readRows<Row>(
  source: PageSource<Row>,
  { offset = 0, end = Infinity, sort }: { offset?: number; end?: number; sort?: Sort },
): Promise<Row[]> {
  const rows: Row[] = [];
  for (;;) {
    const from = offset + rows.length;
    const page = await source({ offset: from, limit: Math.min(BULK_PAGE_ROWS, end - from), sort });
    rows.push(...page.rows);
    if (page.rows.length === 0 || offset + rows.length >= Math.min(end, page.total)) return rows;
  }
}
