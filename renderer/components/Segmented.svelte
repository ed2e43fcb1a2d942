<!-- @component One choice among a few, such as a filter or a tab. Arrow keys move between them. -->
<script lang="ts" generics="Value extends string">
  import { formatCount } from '../lib/format';

  interface Props {
    label: string;
    value: Value;
    options: readonly { value: Value; label: string; count?: number }[];
  }
  let { label, value = $bindable(), options }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each options as option (option.value)}
    <label>
      <input type="radio" {name} value={option.value} bind:group={value} />
      {option.label}
      {#if option.count !== undefined}<span class="number muted">{formatCount(option.count)}</span>{/if}
    </label>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
    padding: 2px;
    border-radius: var(--radius);
    background: var(--sunken);
  }
  label {
    position: relative;
    display: flex;
    flex: auto;
    align-items: center;
    justify-content: center;
    gap: 5px;
    height: 24px;
    padding: 0 9px;
    border-radius: 4px;
    color: var(--muted);
    font-size: var(--text-sm);
    font-weight: 550;
    white-space: nowrap;
  }
  label:has(:checked) {
    background: var(--surface);
    box-shadow: 0 0 0 1px var(--border-strong);
    color: var(--text);
  }
  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }
  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
    opacity: 0;
    cursor: pointer;
  }
  span {
    font-weight: 400;
  }
</style>
