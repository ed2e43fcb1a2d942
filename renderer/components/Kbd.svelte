<script lang="ts">
  const { key }: { key: string } = $props();
  const modifier = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';
</script>

<kbd>{key.replace('Mod', modifier)}</kbd>

<style>
  kbd {
    display: inline-block;
    min-width: 17px;
    padding: 0 4px;
    border: 1px solid color-mix(in srgb, currentcolor 35%, transparent);
    border-radius: 4px;
    font: 550 var(--text-xs) / 15px var(--font);
    text-align: center;
    white-space: nowrap;
  }
</style>
