<script lang="ts" generics="Row">
  import Download from '@lucide/svelte/icons/download';
  import type { Snippet } from 'svelte';
  import { writeCsv } from '../../../core/formats/csv-writer';
  import { plural } from '../../lib/format';
  import { saveFile } from '../../state/save';
  import Button from '../Button.svelte';
  import type { Column } from './columns';

  interface Props {
    label: string;
    columns: readonly Column<Row>[];
    total: number;
    read: () => Promise<Row[]>;
    children?: Snippet;
  }
  const { label, columns, total, read, children }: Props = $props();

  async function csv(): Promise<string> {
    const rows = await read();
    return writeCsv(
      columns.map(({ key }) => key),
      rows.map((row) => columns.map((column) => column.value(row))),
    );
  }
</script>

<div class="row small">
  <span class="muted number">{plural(total, 'row')}</span>
  <span class="row grow">{@render children?.()}</span>
  <Button
    small
    variant="quiet"
    icon={Download}
    label="Save {label} as CSV"
    disabled={total === 0}
    onclick={() => saveFile(label, 'csv', csv)}
  >
    CSV
  </Button>
</div>

<style>
  div {
    flex: none;
    gap: var(--space-3);
    height: 34px;
    padding: 0 var(--space-1) 0 var(--space-3);
    border-top: 1px solid var(--border);
  }
</style>
