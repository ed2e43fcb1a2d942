<!-- @component Says what is selected, and narrows a list to it. Escape clears the selection. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { plural } from '../lib/format';
  import { shortcuts } from '../lib/keys';
  import { selection } from '../state/selection.svelte';
  import Button from './Button.svelte';

  interface Props {
    /** The keys that the list is narrowed to. They stay as they were, so that rows can be picked among them. */
    only: number[] | undefined;
    of: 'trackIds' | 'objectIds';
  }
  let { only = $bindable(), of }: Props = $props();
  const noun = $derived(of === 'trackIds' ? 'track' : 'object');
  const count = $derived(selection[of].size);

  function clear(): void {
    selection.clear();
    only = undefined;
  }
</script>

<svelte:window onkeydown={shortcuts({ Escape: clear })} />

{#if count > 0 || only}
  <label class="row small">
    <input
      type="checkbox"
      checked={Boolean(only)}
      onchange={() => (only = only ? undefined : [...selection[of]])}
    />
    Selected only ({plural(only?.length ?? count, noun)})
  </label>
  <Button small variant="quiet" icon={X} label="Clear the selection" onclick={clear} />
{/if}

<style>
  label {
    flex: none;
    gap: var(--space-1);
    white-space: nowrap;
  }
</style>
