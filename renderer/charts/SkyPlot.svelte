<!-- @component A few named sets of directions in right ascension (rising leftwards) and declination. -->
<script lang="ts">
  import { formatNumber } from '../lib/format';

  import Chart from './Chart.svelte';
  import type { EChartsOption, SeriesOption } from './echarts';
  import { paddedRange, textTooltip } from './options';
  import { equatorialFrame, extent, offsetFrame } from './sky-frame';
  import { layerStyle, type Direction, type SkyLayer } from './sky-layer';
  import type { Palette } from './theme';

  interface Props {
    title: string;
    description?: string;
    layers: readonly SkyLayer[];

    legend?: boolean;
    /** Plots offsets from this direction, which suits a close-up. */
    origin?: Direction;
  }
  const { title, description, layers, legend = true, origin }: Props = $props();

  const MARGIN = 0.12;
  /** Declination is magnified by no more than this, or noise would look like motion. */
  const MOST_STRETCH = 10;

  function option(palette: Palette): EChartsOption {
    const { x, y, xAxis, yAxis, narrowest } = origin ? offsetFrame(layers, origin) : equatorialFrame(layers);
    const xRange = paddedRange(extent(layers, x), narrowest, MARGIN);
    const yRange = paddedRange(
      extent(layers, y),
      Math.max(narrowest, (xRange.max - xRange.min) / MOST_STRETCH),
      MARGIN,
    );
    return {
      legend: legend ? { selectedMode: false } : undefined,
      xAxis: { ...xAxis, ...xRange, inverse: true },
      yAxis: { ...yAxis, ...yRange },
      tooltip: textTooltip(({ seriesIndex, seriesName, dataIndex }) => {
        const point = layers[seriesIndex]?.points[dataIndex];
        return [
          point?.label ?? seriesName,
          `RA ${formatNumber(point?.raDeg, 4, '°')}, Dec ${formatNumber(point?.decDeg, 4, '°')}`,
        ];
      }),
      series: layers.map(({ name, kind, points, colour }, index) => {
        const color = colour === 'faint' ? palette.faint : palette.series(colour ?? index);
        return {
          ...layerStyle(kind, color),
          name,
          color,
          data: points.map((point) => [x(point), y(point)]),
        } as SeriesOption;
      }),
    };
  }
</script>

<Chart {title} {description} {option} subject={layers} zoomable />
