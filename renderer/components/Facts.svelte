<!-- @component A list of labelled values. -->
<script lang="ts">
  const { items }: { items: readonly { label: string; value: string; hint?: string }[] } = $props();
</script>

<dl>
  {#each items as { label, value, hint }, index (index)}
    <dt class="muted" title={hint}>{label}</dt>
    <dd>{value}</dd>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: max-content 1fr;
    gap: 3px var(--space-4);
  }
  dd {
    min-width: 0;
    overflow-wrap: anywhere;
  }
</style>
