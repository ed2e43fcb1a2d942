<script lang="ts">
  import NextStep from '../../components/NextStep.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import ObjectList from './ObjectList.svelte';
  import ObjectPage from './ObjectPage.svelte';

  const objectId = $derived(navigation.place.objectId);
</script>

<NextStep title="Objects" needs="run">
  {#if objectId === undefined}
    <ObjectList />
  {:else}
    {#key objectId}<ObjectPage {objectId} />{/key}
  {/if}
</NextStep>
