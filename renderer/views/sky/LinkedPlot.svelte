<!-- @component A large scatter plot that shows the shared selection, and changes it by click or brush. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Chart from '../../charts/Chart.svelte';
  import type { EChartsOption } from '../../charts/echarts';
  import { textTooltip, valueAxis, type Box } from '../../charts/options';
  import type { Palette } from '../../charts/theme';
  import {
    itemsInBox,
    scatterLayers,
    streaksInView,
    type Colouring,
    type Layer,
    type Points,
  } from './scatter';

  interface Axis {
    name: string;
    min: number;
    max: number;
    inverse?: boolean;
    format?: (value: number) => string;
  }
  interface Props {
    title: string;
    points: Points;
    x: Axis;
    y: Axis;
    colouring: Colouring;
    /** The zoom is kept until this changes. */
    subject: string;
    isSelected: (item: number) => boolean;
    describe: (item: number) => string[] | Promise<string[]>;
    onselect: (items: number[], adding: boolean) => void;
    actions?: Snippet;
  }
  const { title, points, x, y, colouring, subject, isSelected, describe, onselect, actions }: Props =
    $props();

  let view = $state.raw<Box>();
  let layers: Layer[] = [];
  const NONE: number[] = [];
  // The same empty list each time, so that zooming a crowded plot draws nothing anew.
  const streaked = $derived.by(() => {
    const items = streaksInView(points, view);
    return items.length > 0 ? items : NONE;
  });

  const axis = ({ name, format, ...range }: Axis): object => ({ ...valueAxis(name, format), ...range });

  function option(palette: Palette): EChartsOption {
    layers = scatterLayers(points, { colouring, palette, isSelected, streaked });
    return {
      xAxis: { ...axis(x), splitNumber: 8 },
      yAxis: axis(y),
      series: layers.map(({ series }) => series),
      tooltip: textTooltip(({ seriesIndex, dataIndex }) => describe(layers[seriesIndex].items[dataIndex])),
    };
  }
</script>

<Chart
  {title}
  description="{y.name} against {x.name}. Scroll to zoom, drag to pan, and Shift-drag to select."
  {option}
  {subject}
  {actions}
  zoomable
  onsettle={(box) => (view = box)}
  onpick={({ seriesIndex, dataIndex }, adding) => onselect([layers[seriesIndex].items[dataIndex]], adding)}
  onbrush={(box, adding) => onselect(itemsInBox(points, box), adding)}
/>
