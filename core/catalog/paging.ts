// Filtering, sorting and paging in SQL. Values are always bound; only our own text is spliced in.
import type { Catalog } from './catalog';
import type { Paging } from './queries';
import type { Page } from './records';

const DEFAULT_PAGE_ROWS = 100;

/** The conditions of a WHERE clause. */
export class Conditions {
  readonly values: unknown[] = [];
  readonly #clauses: string[];

  constructor(...always: string[]) {
    this.#clauses = always;
  }

  /** Adds `clause` with `value` for each of its `?`, unless the value is undefined. */
  and(clause: string, value: string | number | number[] | undefined): this {
    if (value === undefined) return this;
    this.#clauses.push(`(${clause})`);
    const bound = Array.isArray(value) ? JSON.stringify(value) : value;
    for (const character of clause) if (character === '?') this.values.push(bound);
    return this;
  }

  get text(): string {
    return this.#clauses.join(' AND ') || 'TRUE';
  }
}

/** A clause that one of the columns holds the text of `searchPattern`. */
export const anyLike = (...columns: string[]): string =>
  columns.map((column) => `${column} LIKE ? ESCAPE '\\'`).join(' OR ');

export function searchPattern(search: string | undefined): string | undefined {
  const text = search?.trim();
  return text ? `%${text.replace(/[\\%_]/g, '\\$&')}%` : undefined;
}

export const direction = (descending: boolean | undefined): string =>
  descending ? 'DESC NULLS LAST' : 'ASC NULLS LAST';

export interface PagedSelect {
  columns: string;
  from: string;
  /** A cheaper FROM clause that gives the same number of rows. */
  countFrom?: string;
  where: Conditions;
  /** Must end in a unique key, or pages could overlap. */
  orderBy: string;
}

/** A limit of Infinity gives every row. */
export function selectPage<Row>(catalog: Catalog, select: PagedSelect, paging: Paging): Page<Row> {
  const { columns, from, countFrom = from, where, orderBy } = select;
  const { offset = 0, limit = DEFAULT_PAGE_ROWS } = paging;
  return catalog.read(() => ({
    total: catalog.count(`SELECT count(*) FROM ${countFrom} WHERE ${where.text}`, ...where.values),
    offset,
    rows: catalog
      .sql<Row>(`SELECT ${columns} FROM ${from} WHERE ${where.text} ORDER BY ${orderBy} LIMIT ? OFFSET ?`)
      .all(...where.values, Number.isFinite(limit) ? limit : -1, offset),
  }));
}

export function mapPage<From, To>(page: Page<From>, convert: (row: From) => To): Page<To> {
  return { ...page, rows: page.rows.map(convert) };
}
