<!-- @component Labels and explains the native input, select or textarea placed inside it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    unit?: string;
    hint?: string;
    error?: string;
    children: Snippet;
  }
  const { label, unit, hint, error, children }: Props = $props();
  const id = $props.id();

  function describeControl(field: HTMLElement): void {
    const control = field.querySelector('input, select, textarea');
    control?.setAttribute('id', id);
    control?.setAttribute('aria-describedby', `${id}-hint`);
    control?.setAttribute('aria-invalid', String(Boolean(error)));
  }
</script>

<div class="field" {@attach describeControl}>
  <label for={id}>
    {label}{#if unit}<span class="muted">&nbsp;({unit})</span>{/if}
  </label>
  {@render children()}
  <p id="{id}-hint" class={['small', error ? 'error' : 'muted']} hidden={!error && !hint}>{error || hint}</p>
</div>

<style>
  .field {
    display: flex;
    flex-direction: column;
    gap: 3px;
    min-width: 0;
  }
  label {
    font-size: var(--text-sm);
    font-weight: 570;
  }
  .error {
    color: var(--bad);
  }
</style>
