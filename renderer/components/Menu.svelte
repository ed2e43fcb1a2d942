<!-- @component A button that drops down a short list of actions. -->
<script lang="ts">
  import Button from './Button.svelte';
  import type { Icon } from './types';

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
    const { right, bottom } = currentTarget.getBoundingClientRect();
    list.style.inset = `${bottom + 2}px ${innerWidth - right}px auto auto`;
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
  {#each items as item (item.label)}
    <button type="button" popovertarget={id} popovertargetaction="hide" onclick={item.run}>
      {item.label}
    </button>
  {/each}
</div>

<style>
  div {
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
