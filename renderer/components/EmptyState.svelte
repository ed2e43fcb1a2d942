<!-- @component Fills an empty view and says what to do next. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Icon } from '../lib/look';

  interface Props {
    icon?: Icon;
    title: string;
    children?: Snippet;
    actions?: Snippet;
  }
  const { icon: Glyph, title, children, actions }: Props = $props();
</script>

<div class="empty">
  {#if Glyph}<span><Glyph size={22} aria-hidden="true" /></span>{/if}
  <h2>{title}</h2>
  {#if children}<p class="muted">{@render children()}</p>{/if}
  {#if actions}<div class="row">{@render actions()}</div>{/if}
</div>

<style>
  .empty {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: var(--space-2);
    padding: var(--space-4);
    text-align: center;
  }
  span {
    display: flex;
    padding: var(--space-3);
    border-radius: 50%;
    background: var(--accent-soft);
    color: var(--accent);
  }
  h2 {
    font-size: 15px;
  }
  p {
    max-width: 52ch;
  }
  .row {
    margin-top: var(--space-2);
  }
</style>
