<!-- @component Every measurement of an object with its residual. One can be left out of the fit here. -->
<script lang="ts">
  import type { Fit, Measurement, ResidualRow, TrackDetail } from '../../../core/api/contract';
  import { formatIso } from '../../../core/astro/time';
  import type { OrbitSummary } from '../../../core/inference/types';
  import ResidualPlot from '../../charts/ResidualPlot.svelte';
  import Badge from '../../components/Badge.svelte';
  import Button from '../../components/Button.svelte';
  import DataTable from '../../components/table/DataTable.svelte';
  import OrbitTable from '../../components/OrbitTable.svelte';
  import Panel from '../../components/Panel.svelte';
  import { numberColumn, sortRows, type Column } from '../../components/table/columns';
  import { call } from '../../lib/api';
  import { formatExactTime } from '../../lib/format';
  import { shortcuts } from '../../lib/keys';
  import type { Sort } from '../../lib/paging';
  import { edits } from '../../state/edits.svelte';

  type Row = Measurement & { track: TrackDetail; residual: ResidualRow | undefined };

  const {
    tracks,
    orbit,
    fit,
  }: {
    tracks: TrackDetail[];
    orbit: OrbitSummary | undefined;
    fit: Extract<Fit, { status: 'ok' }> | undefined;
  } = $props();
  let sort = $state<Sort>();
  let cursor = $state(-1);
  let chosenKey = $state<string>();

  const keyOf = (trackId: number, index: number): string => `${trackId} ${index}`;
  const rowKey = ({ track, index }: Row): string => keyOf(track.id, index);
  const rows = $derived.by((): Row[] => {
    const residuals = Object.fromEntries(
      (fit?.residuals ?? []).map((row) => [keyOf(row.trackId, row.index), row]),
    );
    return tracks.flatMap((track) =>
      track.measurements.map((point) => ({
        ...point,
        track,
        residual: residuals[keyOf(track.id, point.index)],
      })),
    );
  });
  const chosen = $derived(rows.find((row) => rowKey(row) === chosenKey));

  const use = (row: Row): string =>
    row.excluded ? 'Excluded' : (row.residual ?? row).outlier ? 'Outlier' : '';

  function numeric(
    key: string,
    [label, unit]: string[],
    decimals: number,
    value: (row: Row) => number | undefined,
  ): Column<Row> {
    return numberColumn({ key, label, unit, value, width: 'minmax(92px, 1fr)' }, decimals);
  }
  const columns: Column<Row>[] = [
    { key: 'track_id', label: 'Track', value: ({ track }) => track.name },
    {
      key: 'time',
      label: 'Time',
      unit: 'UTC',
      value: ({ time }) => formatIso(time),
      text: ({ time }) => formatExactTime(time),
      numeric: true,
      width: '206px',
    },
    numeric('ra_deg', ['RA', '°'], 5, (row) => row.raDeg),
    numeric('dec_deg', ['Dec', '°'], 5, (row) => row.decDeg),
    numeric('sigma_ra_arcsec', ['σ RA', '″'], 2, (row) => row.sigmaRaArcsec),
    numeric('sigma_dec_arcsec', ['σ Dec', '″'], 2, (row) => row.sigmaDecArcsec),
    numeric('residual_ra_arcsec', ['O−C RA', '″'], 2, (row) => row.residual?.raArcsec),
    numeric('residual_dec_arcsec', ['O−C Dec', '″'], 2, (row) => row.residual?.decArcsec),
    { key: 'flag', label: 'Flag', value: use, cell: flag, width: '96px' },
  ];

  function pick({ trackId, index }: ResidualRow): void {
    chosenKey = keyOf(trackId, index);
    cursor = sortRows(rows, columns, sort).findIndex((row) => rowKey(row) === chosenKey);
  }

  function toggle(row: Row | undefined): void {
    if (row)
      void edits.make(() =>
        call('tracks.exclude', { trackId: row.track.id, index: row.index, excluded: !row.excluded }),
      );
  }
</script>

<svelte:window onkeydown={shortcuts({ x: () => toggle(chosen) })} />

{#snippet flag(row: Row)}
  {#if use(row)}<Badge tone={row.excluded ? 'bad' : 'warn'}>{use(row)}</Badge>{/if}
{/snippet}

<div class="fit">
  <ResidualPlot
    residuals={fit?.residuals ?? []}
    trackName={(trackId) => tracks.find(({ id }) => id === trackId)?.name ?? ''}
    onpick={pick}
  />
  <Panel title="Fit" grow>
    {#if orbit}<OrbitTable {orbit} brief />{/if}
  </Panel>
</div>
<Panel grow flush>
  <DataTable
    label="Measurements"
    {columns}
    {rows}
    {rowKey}
    bind:sort
    bind:cursor
    selected={new Set(chosenKey ? [chosenKey] : [])}
    oncursor={(row) => (chosenKey = rowKey(row))}
  >
    {#snippet footer()}
      {#if chosen}
        <Button small shortcut="X" onclick={() => toggle(chosen)}>
          {chosen.excluded ? 'Include in the fit' : 'Exclude from the fit'}
        </Button>
      {:else}
        <span class="muted clip">
          Pick a point here or in the plot to exclude it and see the refit. The observation itself is kept.
        </span>
      {/if}
    {/snippet}
  </DataTable>
</Panel>

<style>
  .fit {
    display: grid;
    flex: 0 0 40%;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 300px;
    gap: var(--space-2);
    min-height: 190px;
  }
</style>
