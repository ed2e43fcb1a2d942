<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import type { TrackFilter, TrackQuery, TrackRow } from '../../../core/api/contract';
  import { formatIso } from '../../../core/astro/time';
  import type { TrackStatus } from '../../../core/inference/types';
  import { designation } from '../../../core/catalog/designation';
  import Badge from '../../components/Badge.svelte';
  import Button from '../../components/Button.svelte';
  import DataTable from '../../components/table/DataTable.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Page from '../../components/Page.svelte';
  import Panel from '../../components/Panel.svelte';
  import SearchBox from '../../components/SearchBox.svelte';
  import SelectionFilter from '../../components/SelectionFilter.svelte';
  import type { Column, PageSource, Sort } from '../../components/table/columns';
  import { call } from '../../lib/api';
  import { formatNumber, formatTime, MISSING } from '../../lib/format';
  import { pageQuery } from '../../lib/paging';
  import NextStep from '../../components/NextStep.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';
  import { TRACK_STATUSES } from './status';

  const SORTS: Record<string, NonNullable<TrackQuery['sort']>> = {
    track_id: 'name',
    time: 'time',
    site: 'site',
    points: 'points',
    ra_deg: 'ra',
    dec_deg: 'dec',
    object_id: 'object',
  };

  let search = $state('');
  let site = $state<string>();
  let status = $state<TrackStatus>();
  let trackIds = $state.raw(navigation.place.onlySelected ? [...selection.trackIds] : undefined);
  let sort = $state<Sort>({ key: 'time', descending: false });

  const sites = $derived([...new Set(catalogue.summary?.sites.map(({ code }) => code))]);
  const source = $derived.by((): PageSource<TrackRow> => {
    const filter: TrackFilter = { search: search.trim() || undefined, site, status, trackIds };
    return (request) => call('tracks.list', { ...filter, ...pageQuery(request, SORTS) });
  });

  const columns: Column<TrackRow>[] = [
    { key: 'track_id', label: 'Track', value: ({ name }) => name, width: 'minmax(110px, 1.4fr)' },
    {
      key: 'label',
      label: "Observer's label",
      value: ({ label }) => label,
      sortable: false,
      width: 'minmax(110px, 1fr)',
    },
    { key: 'site', label: 'Site', value: (row) => row.site, width: 'minmax(60px, 0.6fr)' },
    {
      key: 'time',
      label: 'Start',
      unit: 'UTC',
      value: ({ start }) => formatIso(start),
      text: ({ start }) => formatTime(start),
      numeric: true,
      width: '178px',
    },
    {
      key: 'length_s',
      label: 'Length',
      unit: 's',
      value: ({ start, end }) => end - start,
      text: ({ start, end }) => formatNumber(end - start, 0),
      numeric: true,
      sortable: false,
      width: '84px',
    },
    { key: 'points', label: 'Points', value: ({ points }) => points, numeric: true, width: '72px' },
    {
      key: 'ra_deg',
      label: 'RA',
      unit: '°',
      value: ({ raDeg }) => raDeg,
      text: ({ raDeg }) => formatNumber(raDeg, 4),
      numeric: true,
      width: '88px',
    },
    {
      key: 'dec_deg',
      label: 'Dec',
      unit: '°',
      value: ({ decDeg }) => decDeg,
      text: ({ decDeg }) => formatNumber(decDeg, 4),
      numeric: true,
      width: '88px',
    },
    {
      key: 'magnitude',
      label: 'Mag',
      value: ({ magnitude }) => magnitude,
      text: ({ magnitude }) => formatNumber(magnitude, 1),
      numeric: true,
      sortable: false,
      width: '56px',
    },
    {
      key: 'object_id',
      label: 'Object',
      value: ({ objectId }) => (objectId === null ? null : designation(objectId)),
      cell: objectLink,
      width: '100px',
    },
    {
      key: 'status',
      label: 'Status',
      value: (row) => row.status,
      cell: statusBadge,
      sortable: false,
      width: '112px',
    },
  ];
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
            <Button small onclick={() => navigation.go('sky')}>Show on the sky</Button>
            <Button small onclick={() => navigation.go('review', { onlySelected: true })}>
              Review their links
            </Button>
          {/if}
        {/snippet}
      </DataTable>
    </Panel>
  </Page>
</NextStep>
