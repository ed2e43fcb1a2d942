<!-- @component Drags out a rectangle over its content, when `active` or while Shift is held. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  type Point = [x: number, y: number];
  interface Props {
    active: boolean;
    onbrush?: (from: Point, to: Point, adding: boolean) => void;
    children: Snippet;
  }
  const { active, onbrush, children }: Props = $props();
  let area: HTMLElement;
  let drag = $state.raw<{ from: Point; to: Point }>();

  function point(event: PointerEvent): Point {
    const { left, top } = area.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  function start(event: PointerEvent): void {
    if (!onbrush || event.button !== 0 || !(active || event.shiftKey)) return;
    // This withholds the mouse events that would make the chart pan.
    event.preventDefault();
    area.setPointerCapture(event.pointerId);
    drag = { from: point(event), to: point(event) };
  }

  function finish(event: PointerEvent): void {
    if (drag) onbrush?.(drag.from, point(event), event.ctrlKey || event.metaKey);
    drag = undefined;
  }
</script>

<div
  class="area"
  class:active
  role="presentation"
  bind:this={area}
  onpointerdowncapture={start}
  onpointermove={(event) => (drag &&= { from: drag.from, to: point(event) })}
  onpointerup={finish}
  onpointercancel={() => (drag = undefined)}
>
  {@render children()}
  {#if drag}
    {@const { from, to } = drag}
    <div
      class="band"
      style:left="{Math.min(from[0], to[0])}px"
      style:top="{Math.min(from[1], to[1])}px"
      style:width="{Math.abs(to[0] - from[0])}px"
      style:height="{Math.abs(to[1] - from[1])}px"
    ></div>
  {/if}
</div>

<style>
  .area {
    position: relative;
    flex: 1;
    overflow: hidden;
    min-height: 0;
  }
  .active :global(canvas) {
    cursor: crosshair;
  }
  .band {
    position: absolute;
    border: 1px solid var(--accent);
    background: color-mix(in srgb, var(--accent) 14%, transparent);
    pointer-events: none;
  }
</style>
