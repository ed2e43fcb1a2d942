<!-- @component A plan's facts beside its two plots. `stale`: they are about to be replaced. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { stale = false, children }: { stale?: boolean; children: Snippet } = $props();
</script>

<div aria-busy={stale}>{@render children()}</div>

<style>
  div {
    display: grid;
    flex: 1 1 0;
    grid-template: minmax(0, 1fr) / clamp(270px, 37%, 420px) repeat(2, minmax(0, 1fr));
    gap: var(--space-2);
    min-height: 250px;
  }
  [aria-busy='true'] :global(figure) {
    opacity: 0.6;
  }
</style>
