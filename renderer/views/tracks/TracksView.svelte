<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import type { TrackFilter, TrackRow } from '../../../core/api/contract';

  import type { TrackStatus } from '../../../core/inference/types';
  import { designation } from '../../../core/catalog/designation';
  import Badge from '../../components/Badge.svelte';

  import DataTable from '../../components/table/DataTable.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Page from '../../components/Page.svelte';
  import Panel from '../../components/Panel.svelte';
  import SearchBox from '../../components/SearchBox.svelte';
  import SelectionFilter from '../../components/SelectionFilter.svelte';

  import { call } from '../../lib/api';
  import { MISSING } from '../../lib/format';
  import { pageQuery, type PageSource, type Sort } from '../../lib/paging';
  import NextStep from '../../components/NextStep.svelte';
  import SelectionLinks from '../../components/SelectionLinks.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';
  import { TRACK_SORTS, trackColumns } from './columns';
  import { TRACK_STATUSES } from './status';

  let search = $state('');
  let site = $state<string>();
  let status = $state<TrackStatus>();
  let trackIds = $state.raw(navigation.place.onlySelected ? [...selection.trackIds] : undefined);
  let sort = $state<Sort>({ key: 'time', descending: false });

  const sites = $derived([...new Set(catalogue.summary?.sites.map(({ code }) => code))]);
  const source = $derived.by((): PageSource<TrackRow> => {
    const filter: TrackFilter = { search: search.trim() || undefined, site, status, trackIds };
    return (request) => call('tracks.list', { ...filter, ...pageQuery(request, TRACK_SORTS) });
  });

  const columns = trackColumns({ object: objectLink, status: statusBadge });
</script>

{#snippet objectLink({ objectId }: TrackRow)}
  {#if objectId === null}{MISSING}{:else}
    <button type="button" class="link" tabindex="-1" onclick={() => navigation.openObject(objectId)}>
      {designation(objectId)}
    </button>
  {/if}
{/snippet}

{#snippet statusBadge(row: TrackRow)}
  {#if row.status === null}
    <span class="muted">Not linked yet</span>
  {:else if row.status === 'ok'}
    <span class="muted">{TRACK_STATUSES.ok.label}</span>
  {:else}
    {@const { label, tone, meaning } = TRACK_STATUSES[row.status]}
    <Badge {tone} title={meaning}>{label}</Badge>
  {/if}
{/snippet}

<NextStep title="Tracks" needs="tracks">
  <Page title="Tracks" description="As they were imported. Open one to see its object and its measurements.">
    {#snippet actions()}
      <SelectionFilter of="trackIds" bind:only={trackIds} />
      {#if sites.length > 1}
        <select aria-label="Site" bind:value={site}>
          <option value={undefined}>Any site</option>
          {#each sites as code (code)}<option>{code}</option>{/each}
        </select>
      {/if}
      <select aria-label="Status" bind:value={status}>
        <option value={undefined}>Any status</option>
        {#each Object.entries(TRACK_STATUSES) as [value, { label }] (value)}<option {value}>
            {label}
          </option>{/each}
      </select>
      <SearchBox label="Search names and labels" bind:value={search} />
    {/snippet}
    <Panel grow flush>
      <DataTable
        label="Tracks"
        {columns}
        {source}
        revision={catalogue.revision}
        rowKey={({ id }) => id}
        bind:sort
        autofocus
        selected={selection.trackIds}
        onselect={(ids) => selection.selectTracks(ids)}
        onopen={({ objectId }) => objectId !== null && navigation.openObject(objectId)}
      >
        {#snippet empty()}<EmptyState icon={Search} title="No track matches">
            Clear the search or loosen the filters.
          </EmptyState>{/snippet}
        {#snippet footer()}
          {#if selection.trackIds.size > 0}
            <SelectionLinks />
          {/if}
        {/snippet}
      </DataTable>
    </Panel>
  </Page>
</NextStep>
