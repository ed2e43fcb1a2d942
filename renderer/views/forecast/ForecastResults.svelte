<!-- @component The cadences of a forecast side by side, in plots and in a table. -->
<script lang="ts">
  import { calibrationChart, measureChart } from '../../../core/survey/forecast/charts';
  import {
    formatMeasure,
    MEASURE_NAMES,
    MEASURES,
    type ForecastRow,
    type MeasureName,
  } from '../../../core/survey/forecast/summary';
  import Chart from '../../charts/Chart.svelte';
  import type { EChartsOption } from '../../charts/echarts';
  import { plotGrid, textTooltip, tickLabel } from '../../charts/options';
  import DataTable from '../../components/table/DataTable.svelte';
  import Panel from '../../components/Panel.svelte';
  import type { Column } from '../../components/table/columns';

  const { rows }: { rows: ForecastRow[] } = $props();

  let third = $state<MeasureName | 'reliability'>('aErrorKm');

  const columns: Column<ForecastRow>[] = [
    { key: 'cadence', label: 'Cadence', value: ({ name }) => name, width: 'minmax(130px, 1.2fr)' },
    { key: 'trials', label: 'Trials', value: ({ trials }) => trials, numeric: true, width: '64px' },
    ...(
      [
        'revisited',
        'recovered',
        'falseLinks',
        'brier',
        'calibrationError',
        'aErrorKm',
        'recoveredPerHour',
      ] as const
    ).map((name): Column<ForecastRow> => ({
      key: name,
      label: MEASURES[name].label,
      unit: MEASURES[name].unit || undefined,
      value: ({
        measures: {
          [name]: { value },
        },
      }) => value && value * (MEASURES[name].unit === '%' ? 100 : 1),
      text: ({ measures }) => formatMeasure(name, measures[name]),
      numeric: true,
      width: 'minmax(110px, 1fr)',
    })),
  ];

  function framed(option: EChartsOption, legend: boolean): EChartsOption {
    const tooltip = textTooltip(({ seriesName, value }) => [
      seriesName,
      tickLabel(Number(value[1].toPrecision(3))),
    ]);
    return { ...option, grid: plotGrid({ legend }), tooltip };
  }
</script>

{#snippet choice()}
  <select aria-label="What the third plot shows" bind:value={third}>
    {#each MEASURE_NAMES as name (name)}<option value={name}>{MEASURES[name].label}</option>{/each}
    <option value="reliability">Reliability</option>
  </select>
{/snippet}

{#snippet plot(name: MeasureName, chosen = false)}
  <Chart
    title={MEASURES[name].label}
    description="{MEASURES[name].meaning}."
    option={(palette) => framed(measureChart(rows, name, palette.series), true)}
    actions={chosen ? choice : undefined}
  />
{/snippet}

<div class="plots">
  {@render plot('recovered')}
  {@render plot('falseLinks')}
  {#if third === 'reliability'}
    <Chart
      title="Reliability"
      description="Honest probabilities lie on the dashed line."
      option={(palette) => framed(calibrationChart(rows, palette.series), false)}
      actions={choice}
    />
  {:else}
    {@render plot(third, true)}
  {/if}
</div>
<Panel grow flush><DataTable label="Cadences" {columns} {rows} rowKey={({ name }) => name} /></Panel>

<style>
  .plots {
    display: grid;
    flex: 1 1 0;
    grid-template: minmax(0, 1fr) / repeat(3, minmax(0, 1fr));
    gap: var(--space-2);
    min-height: 220px;
  }
</style>
