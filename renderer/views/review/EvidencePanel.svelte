<script lang="ts">
  import type { Candidate, Evidence, LinkRow } from '../../../core/api/contract';
  import ResidualPlot from '../../charts/ResidualPlot.svelte';
  import SkyPlot from '../../charts/SkyPlot.svelte';
  import Burns from '../../components/Burns.svelte';
  import NoFit from '../../components/NoFit.svelte';
  import Notice from '../../components/Notice.svelte';
  import OrbitTable from '../../components/OrbitTable.svelte';
  import Panel from '../../components/Panel.svelte';
  import { familyName } from '../../lib/families';
  import { plural } from '../../lib/format';
  import Rivals from './Rivals.svelte';
  import { closeUpLayers, overviewLayers } from './sky-layers';

  interface Props {
    candidate: Candidate;
    evidence: Evidence | undefined;
    error: string | undefined;
    onvisit: (link: LinkRow) => unknown;
  }
  const { candidate, evidence, error, onvisit }: Props = $props();

  const fit = $derived(evidence?.fit);
  const tracks = $derived([...candidate.firstArc, ...candidate.secondArc]);
  const residuals = $derived(fit?.status === 'ok' ? fit.residuals : []);
</script>

<div class="plots">
  <SkyPlot
    title="On the sky"
    description="Both tracks, their rivals, and where the first puts the object at the time of the second."
    layers={overviewLayers(candidate, evidence)}
  />
  <SkyPlot
    title="Predicted and seen"
    description="Where the first track's orbits put the object when the second track starts, and where that track was seen."
    layers={closeUpLayers(candidate, evidence)}
    origin={candidate.second}
  />
  <ResidualPlot
    {residuals}
    marked={[candidate.first.id, candidate.second.id]}
    trackName={(trackId) => tracks.find(({ id }) => id === trackId)?.name ?? ''}
  />
</div>
<div class="reasons">
  <Rivals {candidate} {onvisit} />
  <Panel title="Orbit, if linked" grow>
    {#if error}
      <Notice tone="bad">{error}</Notice>
    {:else if !fit}
      <p class="muted">Fitting…</p>
    {:else if fit.status === 'ok'}
      <div>
        <OrbitTable orbit={fit.orbit} brief />
        <p class="muted small family">
          From {plural(tracks.length, 'track')}. Family: {familyName(fit.orbit.family)}
        </p>
        <Burns orbit={fit.orbit} brief />
      </div>
    {:else}
      <NoFit {fit} />
    {/if}
  </Panel>
</div>

<style>
  .plots,
  .reasons {
    display: grid;
    grid-template: minmax(0, 1fr) / repeat(3, minmax(0, 1fr));
    gap: var(--space-2);
  }
  .plots {
    flex: 1 1 0;
    min-height: 190px;
  }
  .reasons {
    flex: 0 0 max(204px, 36%);
    min-height: 0;
  }
  .reasons > :global(:first-child) {
    grid-column: span 2;
  }
  /* Side by side, neither the rivals' names nor the orbit would fit. The orbit goes below. */
  @media (max-width: 1180px) {
    .plots {
      grid-template-columns: 1.25fr 1fr 1fr;
      min-height: 184px;
    }
    .reasons {
      flex: none;
      grid-template: 146px auto / minmax(0, 1fr);
    }
    .reasons > :global(:first-child) {
      grid-column: auto;
    }
  }
  .family {
    margin-top: var(--space-1);
  }
</style>
