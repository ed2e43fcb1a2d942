<script lang="ts">
  const { fraction, label }: { fraction: number; label: string } = $props();
  const percent = $derived(Math.round(100 * Math.min(1, Math.max(0, fraction))));
</script>

<div role="progressbar" aria-label={label} aria-valuenow={percent}>
  <span style:width="{percent}%"></span>
</div>

<style>
  div {
    overflow: hidden;
    width: 100%;
    height: 6px;
    border-radius: 3px;
    background: var(--border);
  }
  span {
    display: block;
    height: 100%;
    background: var(--accent);
  }
</style>
