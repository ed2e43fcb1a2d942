<script lang="ts">
  import { onMount } from 'svelte';
  import Toasts from './shell/Toasts.svelte';
  import { shortcuts } from './lib/keys';
  import DropZone from './shell/DropZone.svelte';
  import ShortcutsDialog from './shell/ShortcutsDialog.svelte';
  import Welcome from './shell/Welcome.svelte';
  import Workbench from './shell/Workbench.svelte';
  import { desktop } from './state/desktop.svelte';
  import { report } from './state/toasts.svelte';

  onMount(() => desktop.connect());
</script>

<svelte:window
  onkeydown={shortcuts({ '?': () => (desktop.showingShortcuts = true) })}
  onunhandledrejection={({ reason }) => report(reason)}
/>

{#if desktop.state?.document}
  {#key desktop.state.document.path}
    <Workbench file={desktop.state.document} />
  {/key}
{:else if desktop.state}
  <Welcome shell={desktop.state} />
{/if}
{#if desktop.showingShortcuts}
  <ShortcutsDialog onclose={() => (desktop.showingShortcuts = false)} />
{/if}
<DropZone />
<Toasts />
