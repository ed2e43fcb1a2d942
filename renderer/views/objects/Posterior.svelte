<!-- @component The linked posterior, over which those of single tracks can be laid. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { ElementSamples, Fit, TrackDetail } from '../../../core/api/contract';
  import CornerPlot from '../../charts/CornerPlot.svelte';
  import { SERIES_COLOURS } from '../../charts/theme';
  import Notice from '../../components/Notice.svelte';
  import Panel from '../../components/Panel.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import Swatch from '../../charts/Swatch.svelte';
  import { call } from '../../lib/api';
  import { formatTime, plural } from '../../lib/format';
  import { resource } from '../../lib/resource.svelte';
  import { PARAMETER_NAMES, PARAMETER_SETS, sampleColumns } from './parameters';

  const { tracks, linked }: { tracks: TrackDetail[]; linked: ElementSamples } = $props();

  const LINKED_COLOUR = SERIES_COLOURS - 1;
  let set = $state<keyof typeof PARAMETER_SETS>('keplerian');
  let overlaid = $state<number[]>([]);
  let withLinked = $state(true);

  /** Single-track fits at the linked posterior's epoch. A refit starts the store again. */
  const fits = $derived<{ epoch: number; byTrack: Record<number, Promise<Fit>> }>({
    epoch: linked.epoch,
    byTrack: {},
  });
  const singles = resource(() => {
    const { epoch, byTrack } = fits;
    const all = untrack(() => tracks);
    return Promise.all(
      overlaid.map(async (id) => {
        const index = all.findIndex((track) => track.id === id);
        const fit = await (byTrack[id] ??= call('tracks.fit', { trackIds: [id], epoch }));
        return { name: `${all[index]?.name} alone`, colour: index % LINKED_COLOUR, fit };
      }),
    );
  });
  const shown = $derived([
    ...(singles.value ?? []).flatMap(({ fit, ...rest }) =>
      fit.status === 'ok' ? [{ ...rest, samples: fit.samples }] : [],
    ),
    ...(withLinked
      ? [{ name: tracks.length > 1 ? 'Linked' : tracks[0].name, colour: LINKED_COLOUR, samples: linked }]
      : []),
  ]);
  const sets = $derived.by(() => {
    const columns = sampleColumns(
      shown.map(({ samples }) => samples),
      PARAMETER_SETS[set],
    );
    return shown.map(({ name, colour }, index) => ({ name, colour, columns: columns[index] }));
  });
  const forces = $derived(linked.areaToMass.some((value) => value !== linked.areaToMass[0]));
</script>

<div class="layout grow">
  <Panel title="Posteriors to overlay" grow>
    <div class="list">
      <label class="row">
        <input type="checkbox" bind:checked={withLinked} /><Swatch colour={LINKED_COLOUR} />{tracks.length > 1
          ? `All ${plural(tracks.length, 'track')} linked`
          : 'Its one track'}
      </label>
      {#each tracks.length > 1 ? tracks : [] as { id, name }, index (id)}
        <label class="row">
          <input type="checkbox" value={id} bind:group={overlaid} /><Swatch
            colour={index % LINKED_COLOUR}
          /><span class="clip">{name} alone</span>
        </label>
      {/each}
    </div>
    {#if singles.error}<Notice tone="bad">{singles.error}</Notice>{/if}
    {#each singles.value ?? [] as { name, fit }, index (index)}
      {#if fit.status !== 'ok'}<Notice tone="warn" title="{name}:">{fit.reason}</Notice>{/if}
    {/each}
    <p class="muted small">
      Osculating elements at {formatTime(linked.epoch)} UTC. A link is plausible where the posteriors of its tracks
      overlap.
    </p>
  </Panel>
  <CornerPlot parameters={PARAMETER_SETS[set].map((parameter) => PARAMETER_NAMES[parameter])} {sets}>
    {#snippet actions()}
      <Segmented
        label="Elements"
        bind:value={set}
        options={[
          { value: 'keplerian', label: 'Keplerian' },
          { value: 'equinoctial', label: 'Equinoctial' },
          ...(forces ? [{ value: 'forces' as const, label: 'Area-to-mass' }] : []),
        ]}
      />
    {/snippet}
  </CornerPlot>
</div>

<style>
  .layout {
    display: grid;
    grid-template: minmax(0, 1fr) / clamp(190px, 20%, 250px) minmax(0, 1fr);
    gap: var(--space-2);
  }
  .list {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
  }
  label {
    gap: 6px;
  }
</style>
