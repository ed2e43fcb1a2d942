<!-- @component One reading option. Left empty, the file decides. -->
<script lang="ts">
  import Field from '../../components/Field.svelte';
  import type { Choice } from './choices';
  import type { Waiting } from './queue.svelte';

  const { choice, waiting, asked = false }: { choice: Choice; waiting: Waiting; asked?: boolean } = $props();
  const unit = $derived('unit' in choice ? choice.unit : undefined);
  const value = $derived(waiting.options[choice.key] ?? '');

  function choose({ currentTarget: input }: { currentTarget: HTMLInputElement | HTMLSelectElement }): void {
    if (!input.reportValidity()) return;
    const text = input.value.trim();
    const parsed = unit ? Number(text) : text;
    waiting.choose({ [choice.key]: text === '' ? undefined : parsed });
  }
</script>

<Field label={choice.label} {unit}>
  {#if 'values' in choice}
    <select {value} onchange={choose}>
      <option value="">{asked ? 'Choose…' : 'As the file says'}</option>
      {#each Object.entries(choice.values) as [key, label] (key)}<option value={key}>{label}</option>{/each}
    </select>
  {:else if unit}
    {@const offset = choice.key === 'utcOffsetHours'}
    <input
      type="number"
      step="any"
      min={offset ? -14 : 0.001}
      max={offset ? 14 : undefined}
      placeholder={choice.placeholder}
      {value}
      onchange={choose}
    />
  {:else}
    <input maxlength="200" placeholder={choice.placeholder} {value} onchange={choose} />
  {/if}
</Field>
