<!-- @component Why some tracks have no orbit. A breakdown is no evidence, so it must not look like a misfit. -->
<script lang="ts">
  import type { Fit } from '../../core/api/contract';
  import Notice from './Notice.svelte';

  const { fit }: { fit: Exclude<Fit, { status: 'ok' }> } = $props();
</script>

{#if fit.status === 'failed'}
  <Notice tone="bad" title="The fit broke down.">{fit.reason}</Notice>
{:else}
  <Notice tone="warn" title="No orbit fits.">{fit.reason}</Notice>
{/if}
