<script lang="ts">
  import { catalogue } from '../state/catalogue.svelte';
  import { navigation } from '../state/navigation.svelte';
  import { VIEW_GROUPS, VIEWS } from './views';

  const waiting = $derived(catalogue.summary?.queue.open.uncertain ?? 0);
</script>

<nav aria-label="Views">
  {#each VIEW_GROUPS as names, group (group)}
    <div>
      {#each names as name (name)}
        {@const view = VIEWS[name]}

        <button
          type="button"
          aria-describedby={name === 'review' && waiting > 0 ? 'waiting' : undefined}
          aria-current={navigation.place.view === name ? 'page' : undefined}
          onclick={() => navigation.go(name)}
        >
          <view.icon size={17} aria-hidden="true" />
          {view.label}
        </button>
      {/each}
    </div>
  {/each}
  {#if waiting > 0}
    <span id="waiting" class="number">
      {waiting > 999 ? '999+' : waiting}<span class="visually-hidden">uncertain links to decide</span>
    </span>
  {/if}
</nav>

<style>
  nav {
    position: relative;
    overflow: hidden auto;
    padding: 0 3px;
    border-right: 1px solid var(--border);
    background: var(--surface);
  }
  div {
    display: grid;
    gap: 1px;
    padding: 5px 0;
  }
  div + div {
    border-top: 1px solid var(--border);
  }
  button {
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: 1px;
    padding: 6px 0 4px;
    border: 0;
    border-radius: var(--radius);
    background: none;
    color: var(--muted);
    font-size: var(--text-xs);
    font-weight: 530;
    white-space: nowrap;
    cursor: pointer;
  }
  @media (max-height: 630px) {
    button {
      padding: 3px 0 1px;
    }
    div {
      gap: 0;
    }
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-current] {
    background: var(--accent-soft);
    color: var(--accent);
  }
  #waiting {
    pointer-events: none;
    position: absolute;
    top: 3px;
    right: 1px;
    padding: 0 4px;
    border-radius: 8px;
    background: var(--accent);
    color: var(--on-accent);
    font-size: 10px;
  }
</style>
