<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import { shortcuts } from '../lib/keys';

  let { value = $bindable(), label }: { value: string; label: string } = $props();
  let input: HTMLInputElement;

  function leave(event: KeyboardEvent): void {
    if (event.key === 'Enter' || (event.key === 'Escape' && !value)) input.blur();
  }
</script>

<svelte:window onkeydown={shortcuts({ '/': () => input.select() })} />

<div>
  <Search size={14} aria-hidden="true" />
  <input
    type="search"
    bind:this={input}
    bind:value
    aria-label={label}
    placeholder={label}
    aria-keyshortcuts="/"
    onkeydown={leave}
  />
</div>

<style>
  div {
    position: relative;
    display: flex;
    /* It grows before any spacer does, and shrinks before its row wraps. */
    flex: 100 1 140px;
    align-items: center;
    min-width: 0;
    max-width: 240px;
    color: var(--muted);
  }
  div :global(svg) {
    position: absolute;
    left: var(--space-2);
  }
  input {
    width: 100%;
    padding-left: 28px;
    color: var(--text);
  }
</style>
