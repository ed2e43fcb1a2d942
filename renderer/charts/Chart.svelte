<!-- @component A titled, themed plot that can be saved as PNG or SVG, and zoomed or brushed. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Maximize from '@lucide/svelte/icons/maximize';
  import SquareDashed from '@lucide/svelte/icons/square-dashed-mouse-pointer';
  import { untrack, type Snippet } from 'svelte';
  import Button from '../components/Button.svelte';
  import Menu from '../components/Menu.svelte';
  import { saveFile } from '../state/save';
  import Brush from './Brush.svelte';
  import { init, type EChartsOption, type EChartsType } from './echarts';
  import { toPng, toSvg } from './image';
  import { plotGrid, textTooltip, tickLabel, type Box, type Hit } from './options';
  import { currentPalette, echartsTheme, type Palette } from './theme';
  import { applyZoom, WHOLE, zoomAfter, zoomedBox, zoomForKey, zoomOption, type Range } from './zoom';

  interface Props {
    title: string;
    /** What the plot shows, for those who cannot see it. */
    description?: string;
    /** Called again whenever the theme or any state that it reads changes. */
    option: (palette: Palette) => EChartsOption;

    zoomable?: boolean;
    /** The zoom is kept through redraws until this changes. */
    subject?: unknown;
    onpick?: (hit: Hit, adding: boolean) => void;
    /** The brushed rectangle, in data coordinates. Enter brushes all in view. The axes need a `min` and a `max`. */
    onbrush?: (box: Box, adding: boolean) => void;
    /** The region in view once zooming has paused; undefined when it is the whole plot. */
    onsettle?: (view: Box | undefined) => void;
    actions?: Snippet;
  }
  const {
    title,
    description,
    option,
    zoomable = false,
    subject,
    onpick,
    onbrush,
    onsettle,
    actions,
  }: Props = $props();

  const SETTLE_MS = 250;
  /** All but the tooltip, whose making forces a layout of the page. */
  const REDRAWN = ['series', 'xAxis', 'yAxis', 'grid', 'legend', 'dataZoom'];
  let element: HTMLElement;
  let chart = $state.raw<EChartsType>();
  let zoom = $state.raw(WHOLE);
  let brushing = $state(false);
  const palette = $derived(currentPalette());
  const own = $derived(option(palette));
  const xInverted = $derived(Boolean([own.xAxis].flat()[0]?.inverse));
  const zoomed = $derived(zoom.some(({ start, end }) => end - start < 99.99));

  function fullOption(): EChartsOption {
    return {
      animation: false,
      grid: plotGrid({ legend: Boolean(own.legend), fixed: zoomable || xInverted }),
      tooltip: textTooltip(({ seriesName, value }) => [
        seriesName,
        [value]
          .flat()
          .map((v) => tickLabel(Number(Number(v).toPrecision(6))))
          .join(', '),
      ]),
      dataZoom: zoomable ? zoomOption(untrack(() => zoom)) : [],
      ...own,
    };
  }

  $effect(() => {
    const created = init(element, echartsTheme(palette));
    created.on('datazoom', (event) => {
      zoom = zoomAfter(zoom, event);
    });
    created.on('click', (hit) => {
      const native = hit.event?.event as MouseEvent | undefined;
      onpick?.(hit as unknown as Hit, Boolean(native?.ctrlKey || native?.metaKey));
    });
    const observer = new ResizeObserver(() => {
      if (element.clientWidth !== created.getWidth() || element.clientHeight !== created.getHeight())
        created.resize();
    });
    observer.observe(element);
    chart = created;
    return () => {
      observer.disconnect();
      created.dispose();
    };
  });
  $effect(() => {
    void subject;
    zoom = WHOLE;
  });
  $effect(() => {
    void subject;
    chart?.setOption(fullOption(), { replaceMerge: REDRAWN });
  });

  $effect(() => {
    void zoom;
    const timer = setTimeout(() => onsettle?.(zoomed ? inView() : undefined), SETTLE_MS);
    return () => clearTimeout(timer);
  });

  function boxBetween(from: number[], to: number[]): Box {
    const [x0 = 0, y0 = 0] = chart?.convertFromPixel({ gridIndex: 0 }, from) ?? [];
    const [x1 = 0, y1 = 0] = chart?.convertFromPixel({ gridIndex: 0 }, to) ?? [];
    return { xMin: Math.min(x0, x1), xMax: Math.max(x0, x1), yMin: Math.min(y0, y1), yMax: Math.max(y0, y1) };
  }

  function inView(): Box {
    return zoomedBox(zoom, [own.xAxis, own.yAxis] as Range[]);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (!chart || !zoomable || event.ctrlKey || event.metaKey || event.altKey) return;
    const next = zoomForKey(zoom, event.key, xInverted);
    if (next) applyZoom(chart, next);
    else if (event.key === 'Enter' && onbrush) onbrush(inView(), event.shiftKey);
    else return;
    event.preventDefault();
  }

  function save(type: 'png' | 'svg'): void {
    const drawn = chart;
    if (drawn)
      void saveFile(title, type, () =>
        type === 'png' ? toPng(drawn, palette) : toSvg(drawn, fullOption(), palette),
      );
  }
</script>

<figure>
  <figcaption class="row">
    <h2 class="clip grow" title={description}>{title}</h2>
    {@render actions?.()}
    {#if zoomed}
      <Button
        small
        variant="quiet"
        icon={Maximize}
        label="Reset zoom of {title}"
        onclick={() => chart && applyZoom(chart, WHOLE)}
      />
    {/if}
    {#if onbrush}
      <Button
        small
        variant="quiet"
        icon={SquareDashed}
        label="Select by dragging in {title}"
        aria-pressed={brushing}
        onclick={() => (brushing = !brushing)}
      />
    {/if}
    <Menu
      icon={Download}
      label="Save {title}"
      items={[
        { label: 'Save as PNG', run: () => save('png') },
        { label: 'Save as SVG', run: () => save('svg') },
      ]}
    />
  </figcaption>
  <Brush active={brushing} onbrush={onbrush && ((from, to, adding) => onbrush(boxBetween(from, to), adding))}>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (keys zoom and pan) -->
    <div
      class="plot"
      role="img"
      aria-label={description ? `${title}. ${description}` : title}
      tabindex={zoomable ? 0 : undefined}
      {onkeydown}
      bind:this={element}
    ></div>
  </Brush>
</figure>

<style>
  figure {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 170px;
    border: 1px solid var(--border);
    border-radius: var(--radius-lg);
    background: var(--surface);
  }
  figure:has(.plot:focus-visible) {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }

  figcaption {
    flex: none;
    gap: 2px;
    min-height: 32px;
    padding: var(--space-1) var(--space-1) 0 var(--space-3);
  }
  .plot {
    position: absolute;
    inset: 0;
    outline: none;
  }
</style>
