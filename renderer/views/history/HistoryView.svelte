<script lang="ts">
  import Button from '../../components/Button.svelte';
  import Page from '../../components/Page.svelte';
  import Panel from '../../components/Panel.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { edits } from '../../state/edits.svelte';
  import Changes from './Changes.svelte';
  import ImportedFiles from './ImportedFiles.svelte';

  let list = $state<'changes' | 'files'>('changes');
</script>

<Page title="History">
  {#snippet filter()}<Segmented
      label="List"
      bind:value={list}
      options={[
        { value: 'changes', label: 'Every change' },
        { value: 'files', label: 'Imported files' },
      ]}
    />{/snippet}
  {#snippet actions()}
    <Button shortcut="U" disabled={!catalogue.summary?.undo} onclick={() => edits.undo()}>Undo</Button>
    <Button shortcut="Shift+U" disabled={!catalogue.summary?.redo} onclick={() => edits.redo()}>Redo</Button>
  {/snippet}
  <Panel grow flush>
    {#if list === 'changes'}<Changes />{:else}<ImportedFiles />{/if}
  </Panel>
</Page>
