<!--
@component
A table of any length: only the rows in view are drawn, and only their pages are fetched.
Arrows or J and K move, Space marks a row, Shift extends the selection, Enter opens.
-->
<script lang="ts" generics="Row, Key extends string | number">
  import { onMount, untrack, type Snippet } from 'svelte';
  import { errorMessage } from '../../lib/errors';
  import { readRows, type PageSource, type Sort } from '../../lib/paging';
  import { onChange } from '../../lib/watch.svelte';
  import { Pages } from './pages.svelte';
  import Notice from '../Notice.svelte';
  import { memorySource, type Column } from './columns';
  import TableFooter from './TableFooter.svelte';
  import TableHeader from './TableHeader.svelte';

  interface Props {
    /** Names the table to screen readers, and its CSV file. */
    label: string;
    columns: readonly Column<Row>[];
    /** Give `rows`, or a `source` that pages. A new source starts again from the top. */
    rows?: readonly Row[];
    source?: PageSource<Row>;
    /** When this changes the rows are fetched again, in place. */
    revision?: number;
    rowKey: (row: Row) => Key;
    sort?: Sort;
    /** The index of the row that has the cursor, or -1. */
    cursor?: number;
    selected?: ReadonlySet<Key>;
    rowHeightPx?: number;
    /** Hides the headings, for a list with one rich column. */
    headless?: boolean;
    /** Takes the keyboard when it appears, as the main list of a view should. */
    autofocus?: boolean;
    onselect?: (keys: Key[]) => void;
    oncursor?: (row: Row) => void;
    onopen?: (row: Row) => void;
    /** Takes over the keys that move the cursor, for a list whose owner keeps the place. */
    onstep?: (rows: number) => void;
    empty?: Snippet;
    footer?: Snippet;
  }

  let {
    label,
    columns,
    rows = [],
    source,
    revision = 0,
    rowKey,
    sort = $bindable(),
    cursor = $bindable(-1),
    selected,
    rowHeightPx = 28,
    headless = false,
    autofocus = false,
    onselect,
    oncursor,
    onopen,
    onstep,
    empty,
    footer,
  }: Props = $props();

  const OVERSCAN_ROWS = 4;
  const id = $props.id();
  const pages = new Pages<Row>();
  let grid: HTMLElement;
  let scrollTop = $state(0);
  let heightPx = $state(0);
  let anchor = 0;

  const fetchPage = $derived(source ?? memorySource(rows, columns));
  const shown = $derived(columns.filter((column) => !column.exportOnly));
  const loaded = $derived(pages.total !== null);
  const total = $derived(pages.total ?? 0);
  const headerPx = $derived(headless ? 0 : 30);
  const rowsInView = $derived(Math.max(1, Math.floor((heightPx - headerPx) / rowHeightPx)));
  const first = $derived(Math.max(0, Math.floor(scrollTop / rowHeightPx) - OVERSCAN_ROWS));
  const last = $derived(first + rowsInView + 2 * OVERSCAN_ROWS);
  const indices = $derived(
    Array.from({ length: Math.max(0, Math.min(total, last) - first) }, (_, i) => first + i),
  );

  $effect(() => {
    void [source, sort];
    grid.scrollTop = scrollTop = 0;
  });
  $effect(() => {
    void revision;
    pages.reset(fetchPage, $state.snapshot(sort));
    untrack(loadView);
  });
  $effect(() => {
    void [first, last];
    untrack(loadView);
  });
  $effect(() => {
    if (cursor >= 0 && loaded) untrack(reveal);
  });

  // Another row now stands where the cursor was.
  onChange(
    () => sort,
    () => (cursor = -1),
  );
  onMount(() => {
    if (autofocus) grid.focus();
  });

  function loadView(): void {
    void pages.load(first);
    void pages.load(last);
  }

  function reveal(): void {
    const top = cursor * rowHeightPx;
    const lowest = top + rowHeightPx + headerPx - grid.clientHeight;
    grid.scrollTop = Math.min(top, Math.max(lowest, grid.scrollTop));
  }

  async function moveTo(index: number, how: 'only' | 'extend' | 'toggle' | 'keep'): Promise<void> {
    const target = (cursor = Math.max(0, Math.min(total - 1, index)));
    const row = await pages.load(target);
    if (row === undefined || cursor !== target) return;
    oncursor?.(row);
    if (how === 'keep' || !onselect) return;
    if (how === 'extend') {
      const range = {
        offset: Math.min(anchor, target),
        end: Math.max(anchor, target) + 1,
        sort: $state.snapshot(sort),
      };
      onselect((await readRows(fetchPage, range)).map(rowKey));
      return;
    }
    anchor = target;
    const key = rowKey(row);
    const others = how === 'toggle' ? [...(selected ?? [])].filter((other) => other !== key) : [];
    onselect(how === 'toggle' && selected?.has(key) ? others : [...others, key]);
  }

  function open(index: number): void {
    const row = pages.at(index);
    if (row !== undefined) onopen?.(row);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.target !== grid || event.altKey) return;
    const modified = event.ctrlKey || event.metaKey;
    const steps: Record<string, number> = {
      ArrowDown: 1,
      j: 1,
      ArrowUp: -1,
      k: -1,
      PageDown: rowsInView,
      PageUp: -rowsInView,
      End: total,
      Home: -total,
    };
    const step = steps[event.key];
    if (step !== undefined && onstep) onstep(step);
    else if (step !== undefined)
      void moveTo(cursor + step, event.shiftKey ? 'extend' : modified ? 'keep' : 'only');
    else if (event.key === ' ') void moveTo(cursor, 'toggle');
    else if (event.key === 'Enter') open(cursor);
    else return;
    event.preventDefault();
  }

  function click(event: MouseEvent, index: number): void {
    void moveTo(index, event.shiftKey ? 'extend' : event.ctrlKey || event.metaKey ? 'toggle' : 'only');
  }
</script>

<div class="table">
  <div
    class="grid"
    class:bare={pages.total === 0}
    role="grid"
    tabindex="0"
    aria-label={label}
    aria-rowcount={total + 1}
    aria-multiselectable={Boolean(onselect)}
    aria-activedescendant={indices.includes(cursor) ? `${id}-${cursor}` : undefined}
    style:--columns={shown.map(({ width }) => width ?? 'minmax(90px, 1fr)').join(' ')}
    style:--row-height="{rowHeightPx}px"
    bind:this={grid}
    bind:clientHeight={heightPx}
    onscroll={() => (scrollTop = grid.scrollTop)}
    {onkeydown}
  >
    <TableHeader columns={shown} hidden={headless} bind:sort />
    <div
      role="rowgroup"
      class="rows"
      style:height="{total * rowHeightPx}px"
      style:padding-top="{first * rowHeightPx}px"
    >
      {#each indices as index (index)}
        {@const row = pages.at(index)}
        <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the grid takes the keys) -->
        <div
          id="{id}-{index}"
          role="row"
          class:cursor={index === cursor}
          aria-rowindex={index + 2}
          aria-selected={selected ? row !== undefined && selected.has(rowKey(row)) : index === cursor}
          onclick={(event) => click(event, index)}
          ondblclick={() => open(index)}
        >
          {#each shown as column (column.key)}
            <div role="gridcell" class={['clip', { number: column.numeric }]}>
              {#if row !== undefined && column.cell}
                {@render column.cell(row)}
              {:else if row !== undefined}
                {@const text = column.text?.(row) ?? String(column.value(row) ?? '')}
                <span title={column.numeric ? undefined : text}>{text}</span>
              {/if}
            </div>
          {/each}
        </div>
      {/each}
    </div>
  </div>
  {#if pages.error}
    <Notice tone="bad">{errorMessage(pages.error)}</Notice>
  {:else if pages.total === 0}
    {#if empty}{@render empty()}{:else}<p class="muted none grow">Nothing to show.</p>{/if}
  {/if}
  <TableFooter
    {label}
    {columns}
    {total}
    read={() => readRows(fetchPage, { sort: $state.snapshot(sort) })}
    children={footer}
  />
</div>

<style>
  .table {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 140px;
  }
  .grid {
    position: relative;
    flex: 1 1 0;
    overflow: auto;
    outline-offset: -2px;
    overflow-anchor: none;
  }
  .grid:focus-visible:has(.cursor) {
    outline: none;
  }
  .bare {
    flex: none;
  }
  .rows {
    min-width: min-content;
  }
  [role='row'] {
    display: grid;
    grid-template-columns: var(--columns);
    align-items: center;
    height: var(--row-height);
    padding: 0 var(--space-1);
    border-bottom: 1px solid var(--grid);
    cursor: default;
    user-select: none;
  }
  [role='row']:hover {
    background: var(--hover);
  }
  [role='row'][aria-selected='true'] {
    background: var(--accent-soft);
  }
  .cursor {
    box-shadow: inset 3px 0 var(--accent);
  }
  .grid:focus-visible .cursor {
    outline: 1px solid var(--accent);
    outline-offset: -1px;
  }
  [role='gridcell'] {
    padding: 0 var(--space-2);
  }
  .number {
    text-align: right;
  }
  .none {
    padding: var(--space-4);
    text-align: center;
  }
</style>
