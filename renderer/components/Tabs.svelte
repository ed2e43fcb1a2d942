<!-- @component A row of tabs, and the panel of the one that is open. E opens the next. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { shortcuts } from '../lib/keys';

  interface Props {
    label: string;
    tabs: readonly string[];
    open: string;
    aside?: Snippet;
    children: Snippet;
  }
  let { label, tabs, open = $bindable(), aside, children }: Props = $props();
  const id = $props.id();

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!step || event.altKey) return;
    const index = (tabs.indexOf(open) + step + tabs.length) % tabs.length;
    open = tabs[index];
    document.getElementById(`${id}-${index}`)?.focus();
  }
</script>

<svelte:window onkeydown={shortcuts({ e: () => (open = tabs[(tabs.indexOf(open) + 1) % tabs.length]) })} />

<div class="tabs grow">
  <div class="bar row">
    <div role="tablist" aria-label={label}>
      {#each tabs as tab, index (tab)}
        <button
          type="button"
          role="tab"
          id="{id}-{index}"
          aria-selected={tab === open}
          aria-controls={id}
          tabindex={tab === open ? 0 : -1}
          onclick={() => (open = tab)}
          {onkeydown}
        >
          {tab}
        </button>
      {/each}
    </div>
    {@render aside?.()}
  </div>
  <div class="stack grow" role="tabpanel" tabindex="0" {id} aria-labelledby="{id}-{tabs.indexOf(open)}">
    {@render children()}
  </div>
</div>

<style>
  .tabs {
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
  }
  .bar {
    flex: none;
    border-bottom: 1px solid var(--border);
  }
  [role='tablist'] {
    display: flex;
    flex: 1 0 auto;
  }
  button {
    margin-bottom: -1px;
    padding: 3px var(--space-3) 4px;
    border: 0;
    border-bottom: 2px solid transparent;
    background: none;
    color: var(--muted);
    font-weight: 550;
    cursor: pointer;
  }
  button:hover {
    color: var(--text);
  }
  button[aria-selected='true'] {
    border-color: var(--accent);
    color: var(--text);
  }
  [role='tabpanel'] {
    position: relative;
    overflow: auto;
    gap: var(--space-2);
  }
</style>
