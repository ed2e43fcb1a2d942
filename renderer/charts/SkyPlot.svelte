<!-- @component A few named sets of directions in right ascension (rising leftwards) and declination. -->
<script lang="ts">
  import { formatNumber } from '../lib/format';
  import { bulkRange } from '../lib/stats';
  import { unwrapper, wrapDeg } from './angles';
  import Chart from './Chart.svelte';
  import type { EChartsOption, SeriesOption } from './echarts';
  import { paddedRange, textTooltip, tickLabel, valueAxis } from './options';
  import type { SkyLayer } from './sky-layer';
  import type { Palette } from './theme';

  interface Props {
    title: string;
    description?: string;
    layers: readonly SkyLayer[];
    heightPx?: number;
    legend?: boolean;
  }
  const { title, description, layers, heightPx, legend = true }: Props = $props();

  const NARROWEST_DEG = 0.01;
  const MARGIN = 0.12;
  /** Declination is magnified by no more than this, or noise would look like motion. */
  const MOST_STRETCH = 10;
  /** The view is fitted to a cloud without this share of each tail. */
  const CLOUD_TAIL = 0.03;

  function extent(coordinate: (point: SkyLayer['points'][number]) => number): number[] {
    return layers.flatMap(({ points, kind, background }) =>
      background ? [] : bulkRange(points.map(coordinate), kind === 'cloud' ? CLOUD_TAIL : 0),
    );
  }

  function option(palette: Palette): EChartsOption {
    const framed = layers.flatMap((layer) => (layer.background ? [] : layer.points));
    const unwrap = unwrapper(framed.map(({ raDeg }) => raDeg));
    const raRange = paddedRange(
      extent(({ raDeg }) => unwrap(raDeg)),
      NARROWEST_DEG,
      MARGIN,
    );
    const decRange = paddedRange(
      extent(({ decDeg }) => decDeg),
      Math.max(NARROWEST_DEG, (raRange.max - raRange.min) / MOST_STRETCH),
      MARGIN,
    );
    const series = layers.map(({ name, kind, points, colour: given }, index): SeriesOption => {
      const color = given === 'faint' ? palette.faint : palette.series(given ?? index);
      const shared = { name, color, data: points.map(({ raDeg, decDeg }) => [unwrap(raDeg), decDeg]) };
      if (kind === 'cloud')
        return {
          ...shared,
          type: 'scatter',
          symbolSize: 3,
          large: true,
          largeThreshold: 50,
          silent: true,
          itemStyle: { opacity: 0.45 },
        };
      if (kind === 'target')
        return {
          ...shared,
          type: 'scatter',
          symbolSize: 11,
          z: 5,
          itemStyle: { color: 'transparent', borderColor: color, borderWidth: 2.5, opacity: 1 },
        };
      if (kind === 'points') return { ...shared, type: 'scatter', symbolSize: 6, z: 3 };
      if (kind === 'path')
        return {
          ...shared,
          type: 'line',
          showSymbol: false,
          symbol: 'none',
          silent: true,
          lineStyle: { width: 1, type: 'dashed' },
        };
      return { ...shared, type: 'line', symbol: 'circle', symbolSize: 6, showAllSymbol: true, z: 4 };
    });
    return {
      legend: legend ? { selectedMode: false } : undefined,
      xAxis: {
        ...valueAxis('Right ascension (°)', (value) => tickLabel(wrapDeg(value))),
        ...raRange,
        inverse: true,
      },
      yAxis: { ...valueAxis('Declination (°)'), ...decRange },
      tooltip: textTooltip(({ seriesIndex, seriesName, dataIndex }) => {
        const point = layers[seriesIndex]?.points[dataIndex];
        return [
          point?.label ?? seriesName,
          `RA ${formatNumber(point?.raDeg, 4, '°')}, Dec ${formatNumber(point?.decDeg, 4, '°')}`,
        ];
      }),
      series,
    };
  }
</script>

<Chart {title} {description} {option} {heightPx} subject={layers} zoomable />
