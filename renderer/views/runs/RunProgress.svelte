<script lang="ts">
  import type { RunProgress } from '../../../core/api/contract';
  import Button from '../../components/Button.svelte';
  import ProgressBar from '../../components/ProgressBar.svelte';
  import { formatDuration } from '../../lib/format';
  import { linking } from '../../state/linking.svelte';

  const { progress }: { progress: RunProgress } = $props();
</script>

<div>
  <p class="row small">
    <span class="clip grow">{progress.stage}</span>
    {#if progress.remainingS !== null}<span class="muted number">
        about {formatDuration(Math.max(1, progress.remainingS))} left
      </span>{/if}
  </p>
  <ProgressBar label="Linking" fraction={progress.fraction} />
</div>
<Button onclick={() => linking.cancel()}>Cancel run</Button>

<style>
  div {
    display: grid;
    flex: none;
    grid-template-columns: 300px;
    gap: 2px;
  }
</style>
