<script lang="ts">
  import Button from '../../components/Button.svelte';
  import Notice from '../../components/Notice.svelte';
  import Page from '../../components/Page.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import SelectionFilter from '../../components/SelectionFilter.svelte';
  import Swatch from '../../charts/Swatch.svelte';
  import { call } from '../../lib/api';
  import { plural } from '../../lib/format';

  import { resource } from '../../lib/resource.svelte';
  import NextStep from '../../components/NextStep.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';
  import { PROBABILITY_STEPS, type ColourBy } from './colouring';
  import PopulationPlots from './PopulationPlots.svelte';
  import TrackPlot from './TrackPlot.svelte';

  let colourBy = $state<ColourBy>('object');
  let onlyTrackIds = $state.raw(navigation.place.onlySelected ? [...selection.trackIds] : undefined);
  const only = $derived(onlyTrackIds && new Set(onlyTrackIds));
  const data = resource(() => {
    void catalogue.revision;
    return Promise.all([call('plots.sky'), call('plots.population')]);
  });

  function showObjects(): void {
    const [only, ...others] = selection.objectIds;
    if (others.length === 0) navigation.openObject(only);
    else navigation.go('objects', { onlySelected: true });
  }
</script>

{#snippet legend()}
  <span class="legend row small muted">
    {#if colourBy === 'probability'}
      {#each PROBABILITY_STEPS as { label, ramp } (label)}<span>
          <Swatch colour="ramp-{ramp + 1}" />
          {label}
        </span>{/each}
    {/if}
    <span><Swatch colour="faint" /> Unlinked</span>
  </span>
{/snippet}

<NextStep title="Sky" needs="tracks">
  <Page title="Sky">
    {#snippet filter()}
      <Segmented
        label="Colour"
        bind:value={colourBy}
        options={[
          { value: 'object', label: 'Colour by object' },
          { value: 'probability', label: 'By probability' },
        ]}
      />
    {/snippet}
    {#snippet actions()}
      <SelectionFilter of="trackIds" bind:only={onlyTrackIds} />
      {#if selection.trackIds.size > 0}
        <Button onclick={() => navigation.go('tracks', { onlySelected: true })}>List tracks</Button>
        {#if selection.objectIds.size > 0}
          <Button onclick={showObjects}>
            {selection.objectIds.size === 1
              ? 'Open object'
              : `List ${plural(selection.objectIds.size, 'object')}`}
          </Button>
          <Button onclick={() => navigation.go('review', { onlySelected: true })}>Review their links</Button>
        {/if}
      {:else if !onlyTrackIds}
        <span class="muted clip">
          Scroll to zoom, drag to pan. Click or Shift-drag to select, in every table and plot at once.
        </span>
      {/if}
    {/snippet}
    {#if data.error}
      <Notice tone="bad">{data.error}</Notice>
    {:else if data.value?.[0].time.length}
      {@const [sky, population] = data.value}
      <div class="plots stack grow">
        <TrackPlot {sky} {only} {colourBy} {legend} />
        {#if population.objectId.length > 0}
          <PopulationPlots {population} {only} {sky} {colourBy} />
        {:else}
          <Notice>
            Once tracks are linked, the longitudes, drifts and planes of their objects are plotted here.
          </Notice>
        {/if}
      </div>
    {/if}
  </Page>
</NextStep>

<style>
  .plots {
    gap: var(--space-2);
  }
  .legend {
    gap: var(--space-3);
    margin-right: var(--space-3);
    white-space: nowrap;
  }
</style>
