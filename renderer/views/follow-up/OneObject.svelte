<!-- @component Finds any object or lone track, and shows its outlook. -->
<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import type { ObjectRow } from '../../../core/api/contract';
  import { designation } from '../../../core/catalog/designation';
  import DataTable from '../../components/table/DataTable.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Panel from '../../components/Panel.svelte';
  import SearchBox from '../../components/SearchBox.svelte';
  import type { Column } from '../../components/table/columns';
  import { call } from '../../lib/api';
  import { formatDuration, formatEstimate, formatTime } from '../../lib/format';
  import type { PageSource } from '../../lib/paging';
  import { catalogue } from '../../state/catalogue.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import Outlook from './Outlook.svelte';
  import PlanBar from './PlanBar.svelte';
  import type { Plan } from './planning.svelte';

  const { plan }: { plan: Plan } = $props();

  let objectId = $state<number>();
  let search = $state('');

  const source = $derived.by((): PageSource<ObjectRow> => {
    const filter = { search: search.trim() || undefined, sort: 'lastSeen', descending: true } as const;
    return ({ offset, limit }) => call('objects.list', { ...filter, offset, limit });
  });

  const columns = (
    [
      { key: 'object_id', label: 'Object', value: (row) => row.designation },
      { key: 'name', label: 'Name', value: ({ name, labels }) => name || labels.join(', ') },
      { key: 'tracks', label: 'Tracks', value: ({ trackCount }) => trackCount, numeric: true },
      {
        key: 'arc_s',
        label: 'Arc',
        value: (row) => row.lastSeen - row.firstSeen,
        text: (row) => formatDuration(row.lastSeen - row.firstSeen),
        numeric: true,
      },
      {
        key: 'last_seen',
        label: 'Last seen',
        unit: 'UTC',
        value: ({ lastSeen }) => formatTime(lastSeen),
        numeric: true,
        width: '170px',
      },
      {
        key: 'a_km',
        label: 'a',
        unit: 'km',
        value: ({ orbit }) => orbit?.aKm.mean,
        text: ({ orbit }) => formatEstimate(orbit?.aKm),
        numeric: true,
        width: '150px',
      },
    ] satisfies Column<ObjectRow>[]
  ).map((column) => ({ ...column, sortable: false }));
</script>

<PlanBar {plan} when="time"><SearchBox label="Search objects and tracks" bind:value={search} /></PlanBar>
<Panel grow flush>
  <DataTable
    label="Objects to follow up"
    {columns}
    {source}
    revision={catalogue.revision}
    rowKey={({ id }) => id}
    selected={new Set(objectId === undefined ? [] : [objectId])}
    oncursor={({ id }) => (objectId = id)}
    onopen={({ id }) => navigation.openObject(id)}
  >
    {#snippet empty()}<EmptyState icon={Search} title="No object matches">
        Search by designation, name or track.
      </EmptyState>{/snippet}
  </DataTable>
</Panel>
{#if objectId === undefined}
  <Panel grow>
    <EmptyState title="Choose an object">A lone track is listed as an object with one track.</EmptyState>
  </Panel>
{:else}
  <Outlook subject={{ objectId }} name={designation(objectId)} telescope={plan.telescope} start={plan.time} />
{/if}
