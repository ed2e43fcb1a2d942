<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title?: string;
    /** Takes the free space of a flex parent, and scrolls inside. */
    grow?: boolean;
    /** No padding, for a table that runs to the edges. */
    flush?: boolean;
    /** Takes a whole row of a grid parent, and scrolls sideways if that is too little. */
    wide?: boolean;
    actions?: Snippet;
    children: Snippet;
  }
  const { title, grow = false, flush = false, wide = false, actions, children }: Props = $props();
</script>

<section class={{ fill: grow, wide }}>
  {#if title || actions}
    <div class="heading row">
      {#if title}<h2 class="clip grow">{title}</h2>{/if}
      {@render actions?.()}
    </div>
  {/if}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (a region that scrolls must take the keyboard) -->
  <div class={['body stack', { flush }]} tabindex={(grow && !flush) || wide ? 0 : undefined}>
    {@render children()}
  </div>
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    overflow: hidden;
    min-width: 0;
    border: 1px solid var(--border);
    border-radius: var(--radius-lg);
    background: var(--surface);
  }
  .fill {
    flex: 1;
    min-height: 0;
  }
  .wide {
    grid-column: 1 / -1;
  }
  .heading {
    flex: none;
    min-height: 36px;
    padding: var(--space-1) var(--space-2) 0 var(--space-3);
  }
  .body {
    position: relative;
    flex: auto;
    overflow: auto;
    min-height: 0;
    padding: var(--space-3);
    outline-offset: -2px;
  }
  .heading + .body:not(.flush) {
    padding-top: var(--space-1);
  }
  .flush {
    gap: 0;
    padding: 0;
  }
</style>
