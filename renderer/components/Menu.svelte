<!-- @component A button that drops down a short list of actions. -->
<script lang="ts">
  import Button from './Button.svelte';
  import type { Icon } from '../lib/look';

  interface Props {
    icon: Icon;
    label: string;
    /** Shown beside the icon. */
    text?: string;
    items: readonly { label: string; run: () => unknown }[];
  }
  const { icon, label, text, items }: Props = $props();
  const id = $props.id();
  let list: HTMLElement;

  function place({ currentTarget }: { currentTarget: HTMLElement }): void {
    const { top, right, bottom } = currentTarget.getBoundingClientRect();
    const [above, below] =
      bottom > 0.7 * innerHeight ? ['auto', `${innerHeight - top}px`] : [`${bottom}px`, 'auto'];
    list.style.inset = `${above} ${innerWidth - right}px ${below} auto`;
  }
</script>

{#if text}<Button {icon} {label} popovertarget={id} onclick={place}>{text}</Button>{:else}<Button
    small
    variant="quiet"
    {icon}
    {label}
    popovertarget={id}
    onclick={place}
  />{/if}
<div {id} popover="auto" bind:this={list}>
  {#each items as item, index (index)}
    <button type="button" popovertarget={id} popovertargetaction="hide" onclick={item.run}>
      {item.label}
    </button>
  {/each}
</div>

<style>
  div {
    max-height: 60vh;
    margin: 0;
    padding: var(--space-1);
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface);
    box-shadow: var(--shadow);
    color: var(--text);
  }
  button {
    display: block;
    width: 100%;
    padding: 5px var(--space-3);
    border: 0;
    border-radius: 4px;
    background: none;
    text-align: left;
    cursor: pointer;
  }
  button:hover {
    background: var(--accent-soft);
  }
</style>
