<script lang="ts">
  import { untrack } from 'svelte';
  import type { ObjectDetail } from '../../../core/api/contract';
  import NoFit from '../../components/NoFit.svelte';
  import Notice from '../../components/Notice.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import { call } from '../../lib/api';

  import { resource } from '../../lib/resource.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import ObjectPanel from '../follow-up/ObjectPanel.svelte';
  import IdentityPanel from '../known/IdentityPanel.svelte';
  import Lineage from './Lineage.svelte';
  import Measurements from './Measurements.svelte';
  import Overview from './Overview.svelte';

  import Posterior from './Posterior.svelte';

  const { detail }: { detail: ObjectDetail } = $props();
  const TABS = ['Overview', 'Posterior', 'Measurements', 'Lineage', 'Identity', 'Follow-up'];
  let tab = $state(TABS[0]);

  /** The fit is redone only when what it rests on changes, and not for a new name or tag. */
  const basis = $derived(
    JSON.stringify([
      catalogue.summary?.currentRun?.id,
      detail.tracks.map(({ id, measurements }) => [id, measurements.map(({ excluded }) => excluded)]),
    ]),
  );

  const fitted = resource(() => {
    const madeFor = basis;
    const trackIds = untrack(() => detail.tracks.map(({ id }) => id));
    return call('tracks.fit', { trackIds }).then((outcome) => ({ madeFor, outcome }));
  });
  /** The fit from before an edit is not shown beside the tracks from after it. */
  const outcome = $derived(fitted.value?.madeFor === basis ? fitted.value.outcome : undefined);
  const fit = $derived(outcome?.status === 'ok' ? outcome : undefined);
</script>

<Tabs label="About the object" tabs={TABS} bind:open={tab}>
  {#snippet aside()}<span class="muted small" role="status">
      {fitted.loading ? 'Fitting…' : ''}
    </span>{/snippet}
  {#if fitted.error}
    <Notice tone="bad">{fitted.error}</Notice>
  {:else if outcome && outcome.status !== 'ok'}
    <NoFit fit={outcome} />
  {/if}
  {#if tab === 'Overview'}
    <Overview {detail} {fit} />
  {:else if tab === 'Posterior'}
    {#if fit}<Posterior tracks={detail.tracks} linked={fit.samples} />{/if}
  {:else if tab === 'Measurements'}
    <Measurements tracks={detail.tracks} orbit={detail.object.orbit ?? fit?.orbit} {fit} />
  {:else if tab === 'Lineage'}
    <Lineage {detail} />
  {:else if tab === 'Identity'}
    <IdentityPanel {detail} />
  {:else}
    <ObjectPanel {detail} />
  {/if}
</Tabs>
