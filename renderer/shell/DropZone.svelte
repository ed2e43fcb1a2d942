<!-- @component Takes files that are dropped anywhere on the window. -->
<script lang="ts">
  import FileUp from '@lucide/svelte/icons/file-up';
  import EmptyState from '../components/EmptyState.svelte';
  import { dropFiles } from '../lib/api';
  import { desktop } from '../state/desktop.svelte';
  import { attempt } from '../state/toasts.svelte';

  let hovering = $state(false);

  function ondragover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    hovering = true;
  }

  function ondrop(event: DragEvent): void {
    hovering = false;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    void attempt(async () => desktop.import(await dropFiles(files)));
  }
</script>

<svelte:window {ondragover} {ondrop} ondragleave={(event) => (hovering &&= event.relatedTarget !== null)} />

{#if hovering}
  <div>
    <EmptyState icon={FileUp} title="Drop to import">
      Observations are previewed first. A catalogue is opened.
    </EmptyState>
  </div>
{/if}

<style>
  div {
    position: fixed;
    z-index: 20;
    inset: var(--space-3);
    display: flex;
    border: 2px dashed var(--accent);
    border-radius: var(--radius-lg);
    background: color-mix(in srgb, var(--surface) 92%, transparent);
    pointer-events: none;
  }
</style>
