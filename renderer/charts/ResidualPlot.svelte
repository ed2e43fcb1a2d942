<!-- @component Observed minus computed positions against time. -->
<script lang="ts">
  import type { ResidualRow } from '../../core/api/contract';
  import { formatNumber, formatTime } from '../lib/format';
  import { median } from '../lib/stats';
  import Chart from './Chart.svelte';
  import type { EChartsOption, SeriesOption } from './echarts';
  import { textTooltip, valueAxis } from './options';
  import type { Palette } from './theme';
  import { slotLabel, timeline } from './timeline';

  interface Props {
    residuals: readonly ResidualRow[];
    trackName: (trackId: number) => string;
    /** Tracks to tint, in the colours of the series. */
    marked?: readonly number[];

    onpick?: (residual: ResidualRow) => void;
  }
  const { residuals, trackName, marked = [], onpick }: Props = $props();

  function option(palette: Palette): EChartsOption {
    const sigmaArcsec = median(residuals.flatMap((r) => [r.sigmaRaArcsec, r.sigmaDecArcsec])) ?? 0;
    const { x, starts } = timeline(residuals);
    const tints = marked.flatMap((id, colour): [object, object][] => {
      const slot = Math.floor(x[residuals.findIndex(({ trackId }) => trackId === id)]);
      return slot >= 0
        ? [[{ xAxis: slot, itemStyle: { color: palette.series(colour), opacity: 0.1 } }, { xAxis: slot + 1 }]]
        : [];
    });
    const reach = residuals.reduce(
      (most, r) => Math.max(most, Math.abs(r.raArcsec), Math.abs(r.decArcsec)),
      Math.max(0.1, 2.5 * sigmaArcsec),
    );
    const axisSeries = (
      name: string,
      key: 'raArcsec' | 'decArcsec',
      symbol: string,
      color: string,
    ): SeriesOption => ({
      name,
      color,
      symbol,
      type: 'scatter',
      itemStyle: { opacity: 1 },
      symbolSize: residuals.length > 40 ? 5 : 7,
      data: residuals.map((residual, index) => ({
        value: [x[index] ?? 0, residual[key]],
        itemStyle:
          residual.outlier || residual.excluded
            ? { color: 'transparent', borderColor: palette.bad, borderWidth: 1.5 }
            : undefined,
      })),
    });
    return {
      legend: { selectedMode: false },
      xAxis: {
        ...valueAxis('Time, gaps cut out'),
        min: 0,
        max: Math.max(1, starts.length),
        axisTick: { customValues: starts.map((_, slot) => slot) },
        splitLine: { lineStyle: { color: palette.border, type: 'dashed' } },
        axisLabel: {
          customValues: starts.map((_, slot) => slot + 0.5),
          formatter: (value: number) => slotLabel(starts, Math.floor(value)),
        },
      },
      yAxis: { ...valueAxis('Observed − fitted (″)'), min: -1.15 * reach, max: 1.15 * reach },
      tooltip: textTooltip(({ dataIndex }) => {
        const residual = residuals[dataIndex];
        if (!residual) return [];
        const offsets = `RA ${formatNumber(residual.raArcsec, 2, '″')}, Dec ${formatNumber(residual.decArcsec, 2, '″')}`;
        return [
          trackName(residual.trackId),
          `${formatTime(residual.time)} UTC`,
          offsets,
          residual.excluded ? 'Excluded from the fit' : residual.outlier ? 'Outlier, given less weight' : '',
        ];
      }),
      series: [
        axisSeries('RA', 'raArcsec', 'circle', palette.series(2)),
        axisSeries('Dec', 'decArcsec', 'triangle', palette.series(3)),
        {
          name: 'Stated error',
          type: 'scatter',
          symbol: 'rect',
          color: palette.faint,
          data: [],
          markArea: {
            silent: true,
            itemStyle: { color: palette.faint, opacity: 0.25 },
            data: [[{ yAxis: -sigmaArcsec }, { yAxis: sigmaArcsec }], ...tints],
          },
        },
      ],
    };
  }

  function pick({ dataIndex }: { dataIndex: number }): void {
    const residual = residuals[dataIndex];
    if (residual) onpick?.(residual);
  }
</script>

<Chart
  title="Residuals"
  description="Observed minus fitted position against time; outliers and excluded points are hollow."
  {option}
  subject={residuals}
  zoomable
  onpick={pick}
/>
