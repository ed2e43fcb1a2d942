<script lang="ts">
  import Page from '../../components/Page.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import NextStep from '../../components/NextStep.svelte';

  import OneObject from './OneObject.svelte';
  import { planning } from './planning.svelte';
  import TargetList from './TargetList.svelte';

  const MODES = [
    { value: 'targets', label: 'Target list' },
    { value: 'object', label: 'One object' },
  ] as const;
  let mode = $state<'targets' | 'object'>('targets');

  $effect(() => planning.follow());
</script>

<NextStep title="Follow-up" needs="run">
  <Page
    title="Follow-up"
    description={mode === 'targets'
      ? 'The objects that are about to be lost, and where to catch them.'
      : 'Where an object or a lone track will be, and when it can be seen.'}
  >
    {#snippet filter()}<Segmented label="What to plan" options={MODES} bind:value={mode} />{/snippet}
    {#if planning.plan && mode === 'targets'}
      <TargetList plan={planning.plan} />
    {:else if planning.plan}
      <OneObject plan={planning.plan} />
    {/if}
  </Page>
</NextStep>
