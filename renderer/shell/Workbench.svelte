<!-- @component The window while a catalogue is open. -->
<script lang="ts">
  import type { CatalogFile } from '../../electron/bridge';
  import Button from '../components/Button.svelte';
  import EmptyState from '../components/EmptyState.svelte';
  import { errorMessage } from '../lib/errors';
  import { shortcuts } from '../lib/keys';
  import { catalogue } from '../state/catalogue.svelte';
  import { edits } from '../state/edits.svelte';
  import { linking } from '../state/linking.svelte';
  import { navigation } from '../state/navigation.svelte';
  import LinkDialog from '../views/runs/LinkDialog.svelte';
  import Rail from './Rail.svelte';
  import RefusalDialog from './RefusalDialog.svelte';
  import TopBar from './TopBar.svelte';
  import { VIEWS } from './views';

  const { file }: { file: CatalogFile } = $props();
  const view = $derived(VIEWS[navigation.place.view]);
  const single = shortcuts({ u: () => edits.undo(), 'Shift+u': () => edits.redo() });

  function onkeydown(event: KeyboardEvent): void {
    if (event.altKey && event.key === 'ArrowLeft' && !document.querySelector('dialog[open]'))
      navigation.back();
    else single(event);
  }
</script>

<svelte:window {onkeydown} />

<div>
  <TopBar {file} />
  <Rail />
  <main>
    {#if catalogue.summary}
      {#key view}
        <svelte:boundary onerror={(error) => reportError(error)}>
          <view.component />
          {#snippet failed(error, reset)}
            <EmptyState title="This view broke down">
              Your decisions are safe in the catalogue. {errorMessage(error)}
              {#snippet actions()}<Button onclick={reset}>Try again</Button>{/snippet}
            </EmptyState>
          {/snippet}
        </svelte:boundary>
      {/key}
    {/if}
  </main>
</div>
{#if linking.asking}<LinkDialog />{/if}
{#if edits.refusal}<RefusalDialog refusal={edits.refusal} onanswer={edits.refusal.answer} />{/if}

<style>
  div {
    display: grid;
    grid-template: 42px minmax(0, 1fr) / 68px minmax(0, 1fr);
    height: 100%;
  }
  main {
    display: flex;
    flex-direction: column;
  }
</style>
