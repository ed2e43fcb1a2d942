<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Icon, Tone } from '../lib/look';

  interface Props {
    tone?: Tone;
    icon?: Icon;
    title?: string;
    children: Snippet;
  }
  const { tone = 'neutral', icon: Glyph, title, children }: Props = $props();
</script>

<span class="tone-{tone}" {title}>
  {#if Glyph}<Glyph size={12} aria-hidden="true" />{/if}
  {@render children()}
</span>

<style>
  span {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: var(--space-1);
    padding: 1px 7px;
    border-radius: 10px;

    font-size: var(--text-xs);
    font-weight: 570;
    vertical-align: middle;
    white-space: nowrap;
  }
</style>
