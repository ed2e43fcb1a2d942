<!-- @component The chains' traces for one link: live while a check runs, and as stored afterwards. -->
<script lang="ts">
  import type { LinkTrace } from '../../../core/api/calls/full-chain';
  import Chart from '../../charts/Chart.svelte';
  import type { EChartsOption, SeriesOption } from '../../charts/echarts';
  import { valueAxis } from '../../charts/options';
  import type { Palette } from '../../charts/theme';

  interface Props {
    traces: LinkTrace[];
    sweeps: number;
    /** The collapsed sampler's probability of the link. */
    collapsed: number;
    firstTrack: string;
  }
  const { traces, sweeps, collapsed, firstTrack }: Props = $props();

  /** The height of a chain's lane that a link fills. */
  const LANE_RISE = 0.6;
  const xAxis = $derived({ ...valueAxis('Sweep'), min: 0, max: sweeps });

  function lines(
    palette: Palette,
    valuesOf: (trace: LinkTrace, chain: number) => number[],
    style = {},
  ): SeriesOption[] {
    return traces.map((trace, chain) => ({
      type: 'line',
      name: `Chain ${chain + 1}`,
      color: palette.series(chain),
      symbol: 'none',
      lineStyle: { width: 1 },
      data: valuesOf(trace, chain).map((value, i) => [trace.sweeps[i] ?? 0, value]),
      ...style,
    }));
  }

  const probability = (palette: Palette): EChartsOption => ({
    xAxis,
    yAxis: { ...valueAxis(''), min: 0, max: 1, interval: 0.25, axisLabel: {} },
    legend: { data: ['Collapsed'], selectedMode: false },
    series: [
      ...lines(palette, (trace) => trace.probability, { lineStyle: { width: 1.4 } }),
      {
        type: 'line',
        name: 'Collapsed',
        color: palette.text,
        symbol: 'none',
        lineStyle: { width: 1.2, type: 'dashed' },
        data: [
          [0, collapsed],
          [sweeps, collapsed],
        ],
      },
    ],
  });

  const selectors = (palette: Palette): EChartsOption => ({
    xAxis: { ...xAxis, axisLine: { onZero: false } },
    yAxis: {
      ...valueAxis('Chain'),
      min: 0.8,
      max: Math.max(1, traces.length) + 0.8,
      axisLabel: { customValues: traces.map((_, chain) => chain + 1) },
      splitLine: { show: false },
    },
    series: lines(palette, (trace, chain) => trace.linked.map((linked) => chain + 1 + LANE_RISE * linked), {
      step: 'middle',
    }),
  });

  const axes = (palette: Palette): EChartsOption => ({
    xAxis,
    yAxis: valueAxis('a (km)'),
    series: lines(palette, (trace) => trace.aKm, { lineStyle: { width: 0.7 } }),
  });
</script>

<div class="traces">
  <Chart
    title="Probability so far"
    description="Each chain's running mean, beside the collapsed answer."
    option={probability}
  />
  <Chart
    title="Selector (up is linked)"
    description="Whether the two tracks share an orbit, in each chain."
    option={selectors}
  />
  <Chart title="Orbit of {firstTrack}" description="The semi-major axis along each chain." option={axes} />
</div>

<style>
  .traces {
    display: grid;
    flex: 1 0 180px;
    grid-template: minmax(0, 1fr) / repeat(3, minmax(0, 1fr));
    gap: var(--space-2);
    max-height: 340px;
  }
</style>
