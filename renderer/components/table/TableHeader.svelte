<script lang="ts" generics="Row">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import type { Sort } from '../../lib/paging';
  import type { Column } from './columns';

  interface Props {
    columns: readonly Column<Row>[];
    hidden: boolean;
    sort: Sort | undefined;
  }
  let { columns, hidden, sort = $bindable() }: Props = $props();
</script>

{#snippet heading(column: Column<Row>)}
  <span class="clip">{column.label}{column.unit ? ` (${column.unit})` : ''}</span>
{/snippet}

<div role="row" aria-rowindex="1" class={hidden ? 'visually-hidden' : 'header'}>
  {#each columns as column (column.key)}
    {@const direction = sort?.key === column.key ? (sort.descending ? 'descending' : 'ascending') : undefined}
    <div role="columnheader" class:numeric={column.numeric} aria-sort={direction}>
      {#if hidden || column.sortable === false}
        {@render heading(column)}
      {:else}
        <button
          type="button"
          onclick={() => (sort = { key: column.key, descending: direction === 'ascending' })}
        >
          {@render heading(column)}
          {#if direction}
            {@const Arrow = direction === 'ascending' ? ArrowUp : ArrowDown}
            <Arrow size={12} aria-hidden="true" />
          {/if}
        </button>
      {/if}
    </div>
  {/each}
</div>

<style>
  .header {
    position: sticky;
    z-index: 1;
    top: 0;
    display: grid;
    grid-template-columns: var(--columns);
    min-width: min-content;
    height: 30px;
    padding: 0 var(--space-1);
    border-bottom: 1px solid var(--border);
    background: var(--surface);
    color: var(--muted);
    font-size: var(--text-sm);
    font-weight: 570;
  }
  [role='columnheader'],
  button {
    display: flex;
    align-items: center;
    gap: 3px;
    min-width: 0;
  }
  [role='columnheader'] {
    padding: 0 var(--space-2);
  }
  button {
    height: 100%;
    padding: 0;
    border: 0;
    background: none;
    cursor: pointer;
  }
  button:hover,
  [aria-sort] {
    color: var(--text);
  }
  .numeric {
    justify-content: flex-end;
  }
</style>
