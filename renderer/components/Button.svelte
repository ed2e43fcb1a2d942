<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import Kbd from './Kbd.svelte';
  import type { Icon } from '../lib/look';

  interface Props extends HTMLButtonAttributes {
    variant?: 'default' | 'primary' | 'quiet' | 'good' | 'bad';
    small?: boolean;
    icon?: Icon;
    /** Names a button that shows only its icon. */
    label?: string;
    /** The key to show. Binding it is the view's job. */
    shortcut?: string;
    children?: Snippet;
  }

  const {
    variant = 'default',
    small = false,
    icon: Glyph,
    label,
    shortcut,
    children,
    ...rest
  }: Props = $props();
</script>

<button
  type="button"
  class={[variant, { small, square: !children }]}
  aria-label={label}
  title={label}
  aria-keyshortcuts={shortcut}
  {...rest}
>
  {#if Glyph}<Glyph size={small ? 14 : 15} aria-hidden="true" />{/if}
  {@render children?.()}
  {#if shortcut && children}<span aria-hidden="true"><Kbd key={shortcut} /></span>{/if}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--control-height);
    padding: 0 10px;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    background: var(--surface);
    font-weight: 530;
    white-space: nowrap;
    cursor: pointer;
  }
  button:focus-visible {
    outline-offset: 1px;
  }
  button:hover:enabled {
    background: var(--hover);
  }
  button:disabled {
    opacity: 0.45;
    cursor: default;
  }
  span {
    display: flex;
  }
  .small {
    height: 24px;
    padding: 0 var(--space-2);
  }
  .square {
    aspect-ratio: 1;
    padding: 0;
  }
  .quiet {
    border-color: transparent;
    background: none;
    color: var(--muted);
  }
  .quiet:hover:enabled {
    background: var(--sunken);
    color: var(--text);
  }
  button[aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }
  .primary,
  .primary:hover:enabled {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
  .primary:hover:enabled {
    filter: brightness(1.1);
  }
  .good {
    border-color: currentcolor;
    background: var(--good-soft);
    color: var(--good);
  }
  .bad {
    border-color: currentcolor;
    background: var(--bad-soft);
    color: var(--bad);
  }
</style>
