<script lang="ts">
  import type { ObjectDetail } from '../../../core/api/contract';
  import Notice from '../../components/Notice.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import { call } from '../../lib/api';
  import { shortcuts } from '../../lib/keys';
  import { resource } from '../../lib/resource.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import Lineage from './Lineage.svelte';
  import Measurements from './Measurements.svelte';
  import Overview from './Overview.svelte';
  import { OBJECT_PANELS } from './panels';
  import Posterior from './Posterior.svelte';

  const { detail }: { detail: ObjectDetail } = $props();
  const TABS = ['Overview', 'Posterior', 'Measurements', 'Lineage', ...Object.keys(OBJECT_PANELS)];
  let tab = $state(TABS[0]);
  const Extra = $derived(OBJECT_PANELS[tab]);

  /** The fit is redone only when what it rests on changes, and not for a new name or tag. */
  const basis = $derived(
    JSON.stringify([
      catalogue.summary?.currentRun?.id,
      detail.tracks.map(({ id, measurements }) => [id, measurements.map(({ excluded }) => excluded)]),
    ]),
  );
  const trackIdsText = $derived(detail.tracks.map(({ id }) => id).join());
  const fitted = resource(() => {
    void basis;
    return call('tracks.fit', { trackIds: trackIdsText.split(',').map(Number) });
  });
  const fit = $derived(fitted.value?.status === 'ok' ? fitted.value : undefined);
</script>

<svelte:window onkeydown={shortcuts({ e: () => (tab = TABS[(TABS.indexOf(tab) + 1) % TABS.length]) })} />

<Tabs label="About the object" tabs={TABS} bind:open={tab}>
  {#snippet aside()}<span class="muted small" role="status">
      {fitted.loading ? 'Fitting…' : ''}
    </span>{/snippet}
  {#if fitted.error}
    <Notice tone="bad">{fitted.error}</Notice>
  {:else if fitted.value && fitted.value.status !== 'ok'}
    {@const failed = fitted.value.status === 'failed'}
    <Notice tone={failed ? 'bad' : 'warn'} title={failed ? 'The fit broke down.' : 'No orbit fits.'}>
      {fitted.value.reason}
    </Notice>
  {/if}
  {#if tab === 'Overview'}
    <Overview {detail} {fit} />
  {:else if tab === 'Posterior'}
    {#if fit}<Posterior tracks={detail.tracks} linked={fit.samples} />{/if}
  {:else if tab === 'Measurements'}
    <Measurements tracks={detail.tracks} orbit={detail.object.orbit ?? fit?.orbit} {fit} />
  {:else if tab === 'Lineage'}
    <Lineage {detail} />
  {:else if Extra}
    <Extra {detail} />
  {/if}
</Tabs>
