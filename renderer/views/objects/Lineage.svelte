<script lang="ts">
  import type { LineageStep, ObjectDetail } from '../../../core/api/contract';
  import DataTable from '../../components/table/DataTable.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Panel from '../../components/Panel.svelte';
  import { whenColumn, type Column } from '../../components/table/columns';

  import { navigation } from '../../state/navigation.svelte';

  const { detail }: { detail: ObjectDetail } = $props();

  const columns: Column<LineageStep>[] = [
    whenColumn(({ at }) => at),
    { key: 'tracks', label: 'Tracks', value: ({ trackCount }) => trackCount, numeric: true, width: '76px' },
    { key: 'from', label: 'From', value: ({ fromDesignation }) => fromDesignation, width: '110px' },
    { key: 'to', label: 'To', value: ({ toDesignation }) => toDesignation, width: '110px' },
    { key: 'cause', label: 'Cause', value: ({ cause }) => cause },
  ];
</script>

<Panel grow flush>
  <DataTable
    label="Lineage"
    {columns}
    rows={detail.lineage}
    rowKey={(step) => detail.lineage.indexOf(step)}
    onopen={({ fromObject, toObject }) =>
      navigation.openObject(fromObject === detail.object.id ? toObject : fromObject)}
  >
    {#snippet empty()}
      <EmptyState title="No tracks have come or gone">
        Merges, splits and runs that move tracks to or from this object are listed here.
      </EmptyState>
    {/snippet}
    {#snippet footer()}{#if detail.lineage.length > 0}<span class="muted">
          Double-click or press Enter to open the other object.
        </span>{/if}{/snippet}
  </DataTable>
</Panel>
