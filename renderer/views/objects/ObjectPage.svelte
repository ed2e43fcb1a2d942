<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import BadgeCheck from '@lucide/svelte/icons/badge-check';
  import Pencil from '@lucide/svelte/icons/pencil';
  import { designation } from '../../../core/catalog/designation';
  import Badge from '../../components/Badge.svelte';
  import Button from '../../components/Button.svelte';
  import Notice from '../../components/Notice.svelte';
  import Page from '../../components/Page.svelte';
  import { call } from '../../lib/api';
  import { shortcuts } from '../../lib/keys';
  import { resource } from '../../lib/resource.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { edits } from '../../state/edits.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';
  import LabelDialog from './LabelDialog.svelte';
  import Lineage from './Lineage.svelte';
  import ObjectTabs from './ObjectTabs.svelte';
  import Standing from './Standing.svelte';

  const { objectId }: { objectId: number } = $props();
  let labelling = $state(false);

  const detail = resource(() => {
    void catalogue.revision;
    return call('objects.get', { objectId });
  });
  const object = $derived(detail.value?.object);

  function showOnSky(): void {
    void selection.selectObjects([objectId]);
    navigation.go('sky');
  }
</script>

<svelte:window onkeydown={shortcuts({ Escape: () => navigation.back(), n: () => (labelling = true) })} />

<Page title={designation(objectId)}>
  {#snippet filter()}
    {#if object}
      {#if object.name}<span class="name clip" title={object.name}>{object.name}</span>{/if}
      <Standing {object} />
      <span class="row tags">
        {#each object.tags as tag (tag)}<Badge tone="accent">{tag}</Badge>{/each}
      </span>
    {/if}
  {/snippet}
  {#snippet actions()}
    <Button variant="quiet" icon={ArrowLeft} shortcut="Esc" onclick={() => navigation.back()}>Back</Button>
    {#if object?.trackCount}
      <Button onclick={showOnSky}>Show on the sky</Button>
      <Button icon={Pencil} shortcut="N" onclick={() => (labelling = true)}>Name and tags…</Button>
      {#if object.status === 'proposed' && object.trackCount > 1}
        <Button
          variant="good"
          icon={BadgeCheck}
          title="Accepts the link between each of its tracks and the next"
          onclick={() => edits.make((replace) => call('objects.confirm', { objectId, replace }))}
        >
          Confirm
        </Button>
      {/if}
    {/if}
  {/snippet}
  {#if detail.error}
    <Notice tone="warn">{detail.error}</Notice>
  {:else if detail.value?.tracks.length === 0}
    <Notice title="This identifier is retired.">Its tracks now belong to other objects.</Notice>
    <Lineage detail={detail.value} />
  {:else if detail.value}
    <ObjectTabs detail={detail.value} />
  {/if}
</Page>
{#if labelling && object}<LabelDialog {object} onclose={() => (labelling = false)} />{/if}

<style>
  .name {
    max-width: 280px;
    font-size: var(--text-lg);
  }
  .tags {
    overflow: hidden;
    gap: var(--space-1);
  }
</style>
