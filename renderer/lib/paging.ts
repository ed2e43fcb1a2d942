// Long lists are read a page at a time.
import type { Sorted } from '../../core/api/contract';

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

/** A table's request in the catalogue's terms. `keys` maps each sortable column to the catalogue's sort. */
export function pageQuery<Key extends string>(
  { offset, limit, sort }: PageRequest,
  keys: Record<string, Key>,
): Sorted<Key> {
  return sort ? { offset, limit, sort: keys[sort.key], descending: sort.descending } : { offset, limit };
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
