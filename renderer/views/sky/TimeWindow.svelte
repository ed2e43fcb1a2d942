<!-- @component Two sliders that bound the times on show. -->
<script lang="ts">
  import type { Instant } from '../../../core/astro/time';
  import Button from '../../components/Button.svelte';
  import { formatTime } from '../../lib/format';

  interface Props {
    first: Instant;
    last: Instant;
    from: Instant | undefined;
    to: Instant | undefined;
  }
  let { first, last, from = $bindable(), to = $bindable() }: Props = $props();

  const STEPS = 500;
  const stepOf = (time: Instant): number => Math.round((STEPS * (time - first)) / (last - first || 1));
  const timeAt = (step: number): Instant => first + ((last - first) * step) / STEPS;

  function setFrom(step: number): void {
    from = step === 0 ? undefined : timeAt(step);
    if (from !== undefined && to !== undefined && to < from) to = from;
  }

  function setTo(step: number): void {
    to = step === STEPS ? undefined : timeAt(step);
    if (from !== undefined && to !== undefined && from > to) from = to;
  }
</script>

<div class="row small window">
  <span class="muted">Time window</span>
  <span class="number">{formatTime(from ?? first)}</span>
  <div
    class="range grow"
    style:--from="{(100 * stepOf(from ?? first)) / STEPS}%"
    style:--to="{(100 * stepOf(to ?? last)) / STEPS}%"
  >
    <input
      type="range"
      max={STEPS}
      class:raised={stepOf(from ?? first) > STEPS / 2}
      aria-label="From"
      aria-valuetext="{formatTime(from ?? first)} UTC"
      bind:value={() => stepOf(from ?? first), setFrom}
    />
    <input
      type="range"
      max={STEPS}
      aria-label="To"
      aria-valuetext="{formatTime(to ?? last)} UTC"
      bind:value={() => stepOf(to ?? last), setTo}
    />
  </div>
  <span class="number">{formatTime(to ?? last)} UTC</span>
  <Button small disabled={from === undefined && to === undefined} onclick={() => (from = to = undefined)}>
    All times
  </Button>
</div>

<style>
  .window {
    flex: none;
    gap: var(--space-3);
    padding-left: var(--space-3);
  }
  .range {
    position: relative;
    height: 4px;
    border-radius: 2px;
    background: linear-gradient(
      to right,
      var(--border) var(--from),
      var(--accent) var(--from) var(--to),
      var(--border) var(--to)
    );
  }
  /* The sliders lie on one track, and only their thumbs take the pointer. */
  input {
    position: absolute;
    top: -6px;
    width: 100%;
    height: 16px;
    margin: 0;
    outline: none;
    appearance: none;
    background: none;
    pointer-events: none;
  }
  input::-webkit-slider-thumb {
    width: 16px;
    height: 16px;
    border: 2px solid var(--accent);
    border-radius: 50%;
    appearance: none;
    background: var(--surface);
    cursor: ew-resize;
    pointer-events: auto;
  }
  input:focus-visible::-webkit-slider-thumb {
    background: var(--accent);
    box-shadow: 0 0 0 3px var(--accent-soft);
  }
  .raised {
    z-index: 1;
  }
</style>
