<!-- @component Shows its content once the catalogue has what a view needs, and until then what to do. -->
<script lang="ts">
  import FileUp from '@lucide/svelte/icons/file-up';
  import Waypoints from '@lucide/svelte/icons/waypoints';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';
  import EmptyState from './EmptyState.svelte';
  import { plural } from '../lib/format';
  import { catalogue } from '../state/catalogue.svelte';
  import { imports } from '../state/imports.svelte';
  import { linking } from '../state/linking.svelte';

  const { title, needs, children }: { title: string; needs: 'tracks' | 'run'; children: Snippet } = $props();
  const tracks = $derived(catalogue.summary?.tracks ?? 0);
  const stopped = $derived(catalogue.summary?.latestRun);
</script>

{#if tracks > 0 && (needs === 'tracks' || catalogue.summary?.currentRun)}
  {@render children()}
{:else}
  <h1 class="visually-hidden">{title}</h1>
  {#if tracks === 0}
    <EmptyState icon={FileUp} title="No tracks yet">
      Import a file of observations, or drop one on this window. You will see how it was read before anything
      is stored.
      {#snippet actions()}<Button variant="primary" shortcut="Mod+I" onclick={() => imports.pick()}>
          Import observations…
        </Button>{/snippet}
    </EmptyState>
  {:else if linking.progress}
    <EmptyState icon={Waypoints} title="Linking {plural(tracks, 'track')}">
      The results will appear here. Meanwhile you can look at Tracks and Sky.
    </EmptyState>
  {:else}
    <EmptyState icon={Waypoints} title="{plural(tracks, 'track')} ready to link">
      {#if stopped?.status === 'failed'}Run {stopped.id} failed: {stopped.error}{:else}Linking groups the
        tracks into objects, fits their orbits and gives each link a probability.{/if}
      {#snippet actions()}
        {#if stopped && !stopped.pruned && (stopped.status === 'cancelled' || stopped.status === 'interrupted')}
          <Button variant="primary" onclick={() => linking.resume(stopped.id)}>
            Resume run {stopped.id}
          </Button>
        {:else}
          <Button variant="primary" onclick={() => linking.start()}>Link now</Button>
        {/if}
        <Button shortcut="Mod+L" onclick={() => linking.ask()}>Choose settings…</Button>
      {/snippet}
    </EmptyState>
  {/if}
{/if}
