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

<div class="row small">
  <label class="row grow">
    From <input
      class="grow"
      type="range"
      max={STEPS}
      aria-label="From"
      aria-valuetext="{formatTime(from ?? first)} UTC"
      bind:value={() => stepOf(from ?? first), setFrom}
    />
    <span class="number muted">{formatTime(from ?? first)}</span>
  </label>
  <label class="row grow">
    to <input
      class="grow"
      type="range"
      max={STEPS}
      aria-label="To"
      aria-valuetext="{formatTime(to ?? last)} UTC"
      bind:value={() => stepOf(to ?? last), setTo}
    />
    <span class="number muted">{formatTime(to ?? last)} UTC</span>
  </label>
  <Button small disabled={from === undefined && to === undefined} onclick={() => (from = to = undefined)}>
    All times
  </Button>
</div>

<style>
  div {
    flex: none;
    gap: var(--space-3);
    padding-left: var(--space-3);
  }
</style>
