<!-- @component Chances against time, with shaded spans. A click on a point picks its time. -->
<script lang="ts">
  import type { Instant } from '../../../core/astro/time';
  import { parseIso, formatIso } from '../../../core/astro/time';
  import Chart from '../../charts/Chart.svelte';
  import type { EChartsOption, SeriesOption } from '../../charts/echarts';
  import { textTooltip, valueAxis } from '../../charts/options';
  import type { Palette } from '../../charts/theme';
  import { formatClock, formatNumber, formatTime } from '../../lib/format';

  interface Props {
    title: string;
    description: string;
    /** The plot spans 24 hours from here. */
    start: Instant;
    lines: { name: string; joined: boolean; points: { time: Instant; chance: number }[] }[];
    shaded?: { start: Instant; end: Instant }[];
    marked: Instant;
    onpick?: (time: Instant) => void;
  }
  const { title, description, start, lines, shaded = [], marked, onpick }: Props = $props();

  // Hours since midnight, so that the ticks fall on round times.
  const midnight = $derived(parseIso(formatIso(start).slice(0, 10)));
  const hoursAt = (time: Instant): number => (time - midnight) / 3600;
  const timeAt = (hours: number): Instant => midnight + Math.round(hours * 3600);

  function option(palette: Palette): EChartsOption {
    const series = lines.map(({ name, joined, points }, index): SeriesOption => ({
      type: 'line',
      name,
      color: palette.series(index),
      symbol: 'circle',
      symbolSize: joined ? 4 : 5,
      showAllSymbol: true,
      lineStyle: { width: joined ? 1.5 : 0 },
      data: points.map(({ time, chance }) => [hoursAt(time), 100 * chance]),
    }));
    const backdrop: SeriesOption = {
      type: 'line',
      data: [],
      markArea: {
        silent: true,
        itemStyle: { color: palette.faint, opacity: 0.18 },
        data: shaded.map((span) => [{ xAxis: hoursAt(span.start) }, { xAxis: hoursAt(span.end) }]),
      },
      markLine: {
        silent: true,
        symbol: 'none',
        label: { show: false },
        lineStyle: { color: palette.text },
        data: [{ xAxis: hoursAt(marked) }],
      },
    };
    return {
      legend: lines.length > 1 ? { selectedMode: false } : undefined,
      xAxis: {
        ...valueAxis('Time (UTC)', (hours) => formatClock(timeAt(hours)).slice(0, 5)),
        min: hoursAt(start),
        max: hoursAt(start) + 24,
      },
      yAxis: { type: 'value', name: 'Chance (%)', nameGap: 22, min: 0, max: 100, interval: 25 },
      tooltip: textTooltip(({ seriesName, value: [hours, percent] }) => [
        `${formatTime(timeAt(hours))} UTC`,
        `${seriesName}: ${formatNumber(percent, 0, '%')}`,
      ]),
      series: [...series, backdrop],
    };
  }
</script>

<Chart {title} {description} {option} onpick={({ value: [hours] }) => onpick?.(timeAt(hours))} />
