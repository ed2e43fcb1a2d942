<!-- @component The frame of a view: its heading, its tools and a body that fills the window. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    description?: string;

    /** Controls that stand next to the heading. */
    filter?: Snippet;
    actions?: Snippet;
    children: Snippet;
  }
  const { title, description, filter, actions, children }: Props = $props();
</script>

<div class="page">
  <div class="heading row wrap">
    <h1>{title}</h1>
    {@render filter?.()}
    <p class="muted clip grow" title={description}>{description}</p>
    {@render actions?.()}
  </div>
  <div class="body stack grow">{@render children()}</div>
</div>

<style>
  .page {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .heading {
    flex: none;
    min-height: 48px;
    padding: 6px var(--space-3);
  }
  h1 {
    flex: none;
    margin-right: var(--space-1);
  }
  .body {
    position: relative;
    overflow: auto;
    padding: 0 var(--space-3) var(--space-3);
  }
</style>
