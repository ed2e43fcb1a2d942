<script lang="ts">
  import type { FailedFit } from '../../../core/inference/types';
  import Panel from '../../components/Panel.svelte';
  import { formatCount, plural } from '../../lib/format';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';

  const { fits }: { fits: FailedFit[] } = $props();
  const MOST_LISTED = 50;

  function show(trackIds: number[]): void {
    void selection.selectTracks(trackIds);
    navigation.go('tracks', { onlySelected: true });
  }
</script>

<Panel title="Failed fits">
  <p class="muted">These computations broke down. That is no evidence against linking their tracks.</p>
  {#each fits.slice(0, MOST_LISTED) as { tracks, reason }, index (index)}
    <p>
      <button type="button" class="link" onclick={() => show(tracks)}>
        {plural(tracks.length, 'track')}
      </button>: {reason}
    </p>
  {/each}
  {#if fits.length > MOST_LISTED}
    <button type="button" class="link" onclick={() => show(fits.flatMap(({ tracks }) => tracks))}>
      Show the tracks of all {formatCount(fits.length)}
    </button>
  {/if}
</Panel>
