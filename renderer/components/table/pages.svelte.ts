import type { PageSource, Sort } from '../../lib/paging';

const PAGE_ROWS = 100;

/** The pages of a long list that are in view. Old rows stay on screen until their successors come. */
export class Pages<Row> {
  /** Null until the first page arrives. */
  total = $state<number | null>(null);
  error = $state.raw<unknown>(null);
  #shown = $state.raw<Record<number, Row[]>>({});
  #requests: Record<number, Promise<Row[]>> = {};
  #fetch: (offset: number) => ReturnType<PageSource<Row>> = () => Promise.resolve({ total: 0, rows: [] });

  reset(source: PageSource<Row>, sort: Sort | undefined): void {
    this.#fetch = (offset) => source({ offset, limit: PAGE_ROWS, sort });
    this.#requests = {};
  }

  at(index: number): Row | undefined {
    return this.#shown[Math.floor(index / PAGE_ROWS)]?.[index % PAGE_ROWS];
  }

  /** Fetches the page that holds a row, unless it has been asked for since the last reset. */
  async load(index: number): Promise<Row | undefined> {
    const page = Math.floor(index / PAGE_ROWS);
    const rows = await (this.#requests[page] ??= this.#request(page));
    return rows[index % PAGE_ROWS];
  }

  async #request(page: number): Promise<Row[]> {
    const requests = this.#requests;
    try {
      const { total, rows } = await this.#fetch(page * PAGE_ROWS);
      if (requests === this.#requests) {
        const current = Object.entries(this.#shown).filter(([number]) => number in requests);
        this.#shown = { ...Object.fromEntries(current), [page]: rows };
        this.total = total;
        this.error = null;
      }
      return rows;
    } catch (error) {
      if (requests === this.#requests) this.error = error;
      return [];
    }
  }
}
