<script lang="ts">
  import type { References } from '../../../core/api/calls/exchange';
  import type { Site } from '../../../core/astro/records';
  import Button from '../../components/Button.svelte';
  import DataTable from '../../components/table/DataTable.svelte';
  import Notice from '../../components/Notice.svelte';
  import Page from '../../components/Page.svelte';
  import Panel from '../../components/Panel.svelte';
  import SearchBox from '../../components/SearchBox.svelte';
  import { numberColumn, type Column } from '../../components/table/columns';
  import { call } from '../../lib/api';
  import { formatTime } from '../../lib/format';
  import { resource } from '../../lib/resource.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { attempt, toasts } from '../../state/toasts.svelte';
  import { loadReference } from '../../state/load-reference';
  import SiteDialog from './SiteDialog.svelte';

  type Row = References['sites'][number];

  const references = resource(() => {
    void catalogue.revision;
    return call('references.get');
  });
  let search = $state('');
  let edited = $state.raw<Partial<Site>>();
  let cursorKey = $state<string>();

  const keyOf = (site: Row): string => `${site.scheme} ${site.code}`;
  const rows = $derived(
    (references.value?.sites ?? []).filter(({ code, name = '' }) =>
      `${code} ${name}`.toLowerCase().includes(search.trim().toLowerCase()),
    ),
  );
  const current = $derived(rows.find((site) => keyOf(site) === cursorKey));
  const eop = $derived(references.value?.eop);
  const leaps = $derived(references.value?.leapSeconds);
  const uncovered = $derived.by(() => {
    const span = catalogue.summary?.span;
    return eop && span && (formatTime(span.start) < eop.start || formatTime(span.end) > eop.end);
  });

  const SOURCES = { own: 'Yours', mpc: 'Minor Planet Center', cospar: 'sattools' };
  const figure = (key: string, label: string, field: 'latDeg' | 'lonDeg' | 'heightM'): Column<Row> =>
    numberColumn(
      {
        key,
        label,
        unit: field === 'heightM' ? 'm' : '°',
        value: (site) => site[field],
        width: 'minmax(126px, 1fr)',
      },
      field === 'heightM' ? 0 : 5,
    );
  const columns: Column<Row>[] = [
    { key: 'site', label: 'Code', value: (site) => site.code },
    { key: 'name', label: 'Name', width: 'minmax(180px, 3fr)', value: (site) => site.name },
    figure('lat_deg', 'Latitude', 'latDeg'),
    figure('lon_deg', 'East longitude', 'lonDeg'),
    figure('height_m', 'Height', 'heightM'),
    {
      key: 'source',
      label: 'List',
      width: '150px',
      value: (site) => (site.builtIn ? 'Built in' : SOURCES[site.scheme ?? 'own']),
    },
  ];

  async function remove({ scheme, builtIn: _builtIn, ...site }: Row): Promise<void> {
    const restore = { label: 'Undo', run: () => attempt(() => call('siteList.save', site)) };
    await attempt(async () => {
      await call('siteList.remove', { scheme, code: site.code });
      toasts.show(`Removed site ${site.code}`, { action: scheme ? undefined : restore });
    });
  }
</script>

<Page title="Sites" description="Where the telescopes stand, and how the Earth turns">
  {#snippet actions()}
    <SearchBox label="Search sites" bind:value={search} />
    <Button onclick={() => loadReference('sites')}>Load a site list…</Button>
    <Button variant="primary" onclick={() => (edited = {})}>Add site…</Button>
  {/snippet}
  {#if references.error}<Notice tone="bad">{references.error}</Notice>{/if}
  <Panel grow flush>
    <DataTable
      label="Sites"
      {columns}
      {rows}
      rowKey={keyOf}
      selected={new Set(cursorKey ? [cursorKey] : [])}
      oncursor={(site) => (cursorKey = keyOf(site))}
      onopen={(site) => (edited = site)}
    >
      {#snippet footer()}
        <Button small disabled={!current} onclick={() => (edited = current)}>Edit…</Button>
        <Button small disabled={!current || current.builtIn} onclick={() => current && remove(current)}>
          Remove
        </Button>
      {/snippet}
    </DataTable>
  </Panel>
  <div class="time">
    <Panel title="Earth orientation">
      {#snippet actions()}<Button small onclick={() => loadReference('eop')}>
          Load IERS or CelesTrak…
        </Button>{/snippet}
      <p>
        {#if eop}
          Daily values from {eop.start} to {eop.end}, used by later runs.
          {#if uncovered}<strong>Some tracks lie outside these dates.</strong>{/if}
        {:else}
          None is loaded, so UT1 is taken as UTC and the pole as fixed. That moves a site by up to 400 m.
        {/if}
      </p>
    </Panel>
    <Panel title="Leap seconds">
      {#snippet actions()}<Button small onclick={() => loadReference('leap-seconds')}>
          Load leap seconds…
        </Button>{/snippet}
      {#if leaps}<p>
          TAI − UTC is {leaps.taiMinusUtcS} s since {leaps.last}, by the {leaps.builtIn
            ? 'built-in'
            : 'loaded'} list.
        </p>{/if}
    </Panel>
  </div>
</Page>
{#if edited}<SiteDialog site={edited} onclose={() => (edited = undefined)} />{/if}

<style>
  .time {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-3);
  }
</style>
