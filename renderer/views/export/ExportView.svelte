<script lang="ts">
  import {
    EXPORT_KIND_NAMES,
    EXPORT_KINDS,
    EXPORT_RANGES,
    isOnePerObject,
    isOrbitKind,
    OMM_FORM_NAMES,
    OMM_FORMS,
  } from '../../../core/formats/export-kinds';
  import Button from '../../components/Button.svelte';
  import Field from '../../components/Field.svelte';
  import Notice from '../../components/Notice.svelte';
  import Page from '../../components/Page.svelte';
  import Panel from '../../components/Panel.svelte';
  import ProgressBar from '../../components/ProgressBar.svelte';
  import { call } from '../../lib/api';
  import { withoutFlags } from '../../lib/errors';
  import { plural } from '../../lib/format';
  import NextStep from '../../components/NextStep.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';
  import { keptExport } from './exporting.svelte';

  const exporting = keptExport();
  const { settings } = exporting;
  const { kind } = $derived(settings);
  const { fraction, outcome } = $derived(exporting);
  if (navigation.place.onlySelected) exporting.scope = 'selected';
  else if (exporting.scope === 'selected' && selection.objectIds.size === 0) exporting.scope = 'all';

  function write(event: SubmitEvent): void {
    event.preventDefault();
    void exporting.write();
  }
</script>

{#snippet amount(key: keyof typeof EXPORT_RANGES, label: string, unit?: string)}
  <Field {label} {unit}>
    <input
      required
      type="number"
      step={key === 'days' ? 'any' : 1}
      min={EXPORT_RANGES[key][0]}
      max={EXPORT_RANGES[key][1]}
      bind:value={settings[key]}
    />
  </Field>
{/snippet}

<NextStep title="Export" needs="tracks">
  <Page title="Export" description="Orbits, measurements and tables, in the formats of the field">
    <form class="grow" onsubmit={write}>
      <Panel title="What" grow>
        <div role="radiogroup" aria-label="What to export">
          {#each EXPORT_KIND_NAMES as each (each)}
            <label class={['kind', { chosen: each === kind }]}>
              <input type="radio" name="kind" value={each} bind:group={settings.kind} />
              <strong>{EXPORT_KINDS[each].label}</strong>
              <span class="muted small">{EXPORT_KINDS[each].about}</span>
            </label>
          {/each}
        </div>
      </Panel>
      <Panel title="How" grow>
        <Field
          label="Objects"
          hint={isOnePerObject(settings)
            ? 'A message holds one object, so several come in a ZIP file.'
            : undefined}
        >
          <select bind:value={exporting.scope}>
            <option value="all">{isOrbitKind(kind) ? 'All of two or more tracks' : 'All'}</option>
            <option value="uncorrelated">Only the uncorrelated ones</option>
            <option value="selected" disabled={selection.objectIds.size === 0}>
              The selection ({plural(selection.objectIds.size, 'object')})
            </option>
          </select>
        </Field>
        {#if !('ending' in EXPORT_KINDS[kind])}
          <Field label="Format">
            <select bind:value={settings.tableFormat}>
              <option value="csv">CSV</option>
              <option value="votable">VOTable</option>
            </select>
          </Field>
        {/if}
        {#if kind === 'omm'}
          <Field label="Format">
            <select bind:value={settings.ommForm}>
              {#each OMM_FORM_NAMES as form (form)}<option value={form}>{OMM_FORMS[form]}</option>{/each}
            </select>
          </Field>
        {/if}
        {#if isOrbitKind(kind)}
          <Field label="Epoch" unit="UTC" hint="Left empty, each object's last observation.">
            <input placeholder="YYYY-MM-DD hh:mm:ss" bind:value={exporting.epochText} />
          </Field>
        {/if}
        {#if kind === 'oem' || kind === 'tle' || kind === 'omm'}{@render amount(
            'days',
            'Span from the epoch',
            'days',
          )}{/if}
        {#if kind === 'oem'}{@render amount('stepS', 'Step', 's')}{/if}
        {#if kind === 'opm' || kind === 'samples'}{@render amount('samples', 'Samples for each object')}{/if}
        <div class="row">
          {#if fraction === undefined}
            <Button variant="primary" type="submit">Export…</Button>
          {:else}
            <div class="grow"><ProgressBar {fraction} label="Exporting" /></div>
            <Button onclick={() => call('export.cancel')}>Cancel</Button>
          {/if}
        </div>
        {#if outcome}
          <Notice tone={outcome.tone} title={outcome.title}>
            {#each outcome.notes as note, index (index)}<p class="small">{withoutFlags(note)}</p>{/each}
          </Notice>
        {/if}
      </Panel>
    </form>
  </Page>
</NextStep>

<style>
  form {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 3fr) minmax(0, 2fr);
    gap: var(--space-3);
  }
  .kind {
    display: grid;
    grid-template-columns: auto 1fr;
    align-items: center;
    column-gap: var(--space-2);
    padding: 5px var(--space-2);
    border-radius: var(--radius);
    cursor: pointer;
  }
  .kind:hover {
    background: var(--hover);
  }
  .kind.chosen {
    background: var(--accent-soft);
  }
  .kind input {
    grid-row: span 2;
  }
  strong {
    font-weight: 560;
  }
</style>
