<!-- @component Adds a site to the analyst's list, or changes one. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Site } from '../../../core/astro/records';
  import Button from '../../components/Button.svelte';
  import Dialog from '../../components/Dialog.svelte';
  import Field from '../../components/Field.svelte';
  import Notice from '../../components/Notice.svelte';
  import { call } from '../../lib/api';
  import { errorMessage } from '../../lib/errors';

  const { site, onclose }: { site: Partial<Site>; onclose: () => void } = $props();
  const form = $state(untrack(() => ({ ...site })));
  let error = $state<string>();

  function inWords(deg: number | undefined, positive: string, negative: string): string | undefined {
    if (typeof deg !== 'number') return undefined;
    const signed = deg > 180 ? deg - 360 : deg;
    return `${Math.abs(signed).toFixed(4)}° ${signed < 0 ? negative : positive}`;
  }

  async function save(): Promise<void> {
    const { code = '', name, latDeg = NaN, lonDeg = NaN, heightM = NaN } = form;
    await call('siteList.save', { code, name: name || undefined, latDeg, lonDeg, heightM }).then(
      onclose,
      (cause: unknown) => (error = errorMessage(cause)),
    );
  }
</script>

<Dialog title={site.latDeg === undefined ? 'Add a site' : `Site ${site.code}`} {onclose} onsubmit={save}>
  <div class="fields">
    <Field label="Code" hint="As your files spell it">
      <input required maxlength="200" readonly={site.code !== undefined} bind:value={form.code} />
    </Field>
    <Field label="Name"><input maxlength="200" bind:value={form.name} /></Field>
    <Field
      label="Latitude"
      unit="°"
      hint={inWords(form.latDeg, 'north', 'south') ?? 'WGS84; north is positive'}
    >
      <input required type="number" step="any" min="-90" max="90" bind:value={form.latDeg} />
    </Field>
    <Field label="Longitude" unit="°" hint={inWords(form.lonDeg, 'east', 'west') ?? 'East is positive'}>
      <input required type="number" step="any" min="-180" max="360" bind:value={form.lonDeg} />
    </Field>
    <Field label="Height" unit="m" hint="Above the ellipsoid">
      <input required type="number" step="any" min="-500" max="9000" bind:value={form.heightM} />
    </Field>
  </div>
  {#if site.latDeg !== undefined}
    <p class="muted small">
      Tracks keep the position that they were imported with. To correct them, withdraw their import in History
      and import the file again.
    </p>
  {/if}
  {#if error}<Notice tone="bad">{error}</Notice>{/if}
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="primary" type="submit">Save</Button>
  {/snippet}
</Dialog>
