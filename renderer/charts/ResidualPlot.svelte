<!-- @component Observed minus computed positions against time. -->
<script lang="ts">
  import type { ResidualRow } from '../../core/api/contract';
  import { formatNumber, formatTime } from '../lib/format';
  import { median } from '../lib/stats';
  import Chart from './Chart.svelte';
  import type { EChartsOption, SeriesOption } from './echarts';
  import { paddedRange, textTooltip, valueAxis } from './options';
  import type { Palette } from './theme';

  interface Props {
    residuals: readonly ResidualRow[];
    trackName: (trackId: number) => string;
    heightPx?: number;
    onpick?: (residual: ResidualRow) => void;
  }
  const { residuals, trackName, heightPx, onpick }: Props = $props();

  function timeUnit(spanS: number): { name: string; seconds: number } {
    if (spanS < 300) return { name: 'Seconds', seconds: 1 };
    if (spanS < 4 * 3600) return { name: 'Minutes', seconds: 60 };
    return spanS < 4 * 86400 ? { name: 'Hours', seconds: 3600 } : { name: 'Days', seconds: 86400 };
  }

  function option(palette: Palette): EChartsOption {
    const sigmaArcsec = median(residuals.flatMap((r) => [r.sigmaRaArcsec, r.sigmaDecArcsec])) ?? 0;
    const times = residuals.map(({ time }) => time);
    const start = times.reduce((a, b) => Math.min(a, b), times[0] ?? 0);
    const unit = timeUnit(times.reduce((a, b) => Math.max(a, b), start) - start);
    const x = times.map((time) => (time - start) / unit.seconds);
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
      symbolSize: 7,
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
      xAxis: { ...valueAxis(`${unit.name} from the first point`), ...paddedRange(x, 1) },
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
            data: [[{ yAxis: -sigmaArcsec }, { yAxis: sigmaArcsec }]],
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
  {heightPx}
  subject={residuals}
  zoomable
  onpick={pick}
/>
