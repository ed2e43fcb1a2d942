<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import OctagonX from '@lucide/svelte/icons/octagon-x';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';
  import type { Tone } from '../lib/look';

  interface Props {
    tone?: Tone;
    title?: string;
    children?: Snippet;
    actions?: Snippet;
  }
  const { tone = 'accent', title, children, actions }: Props = $props();
  const Glyph = $derived(
    { neutral: Info, accent: Info, good: CircleCheck, warn: TriangleAlert, bad: OctagonX }[tone],
  );
</script>

<div class="notice tone-{tone}" role={tone === 'bad' ? 'alert' : 'status'}>
  <Glyph size={16} aria-hidden="true" />
  <div class="grow words">
    {#if title}<strong>{title}</strong>{/if}
    {@render children?.()}
  </div>
  {@render actions?.()}
</div>

<style>
  .notice {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    padding: 6px var(--space-3);
    border-radius: var(--radius);
  }
  .words {
    color: var(--text);
    overflow-wrap: anywhere;
  }
  strong {
    margin-right: var(--space-1);
    font-weight: 620;
  }
</style>
