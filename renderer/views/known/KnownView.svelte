<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import Tags from '@lucide/svelte/icons/tags';
  import type { IdentityRow } from '../../../core/api/calls/exchange';
  import Button from '../../components/Button.svelte';
  import DataTable from '../../components/table/DataTable.svelte';
  import Dialog from '../../components/Dialog.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Notice from '../../components/Notice.svelte';
  import Page from '../../components/Page.svelte';
  import Panel from '../../components/Panel.svelte';
  import SearchBox from '../../components/SearchBox.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import { call } from '../../lib/api';
  import { formatTime, plural } from '../../lib/format';
  import { resource } from '../../lib/resource.svelte';
  import NextStep from '../../components/NextStep.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { edits } from '../../state/edits.svelte';
  import { navigation, type ViewName } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';
  import { attempt, toasts } from '../../state/toasts.svelte';
  import { loadReference } from '../../state/load-reference';
  import { IDENTITY_COLUMNS, STANDINGS } from './columns';

  type Standing = IdentityRow['standing'] | 'all';

  const identities = resource(() => {
    void catalogue.revision;
    return call('known.identities');
  });
  let standing = $state<Standing>('all');
  let search = $state('');
  let asking = $state<'clear' | 'labels'>();

  const all = $derived(identities.value?.rows ?? []);
  const span = $derived(identities.value?.span);
  const having = (wanted: Standing): IdentityRow[] =>
    all.filter((row) => wanted === 'all' || row.standing === wanted);
  const words = (row: IdentityRow): string =>
    [
      row.designation,
      ...row.labels,
      ...row.candidates.flatMap(({ knownId, name, designator }) => [knownId, name, designator]),
    ].join(' ');
  const rows = $derived(
    having(standing).filter((row) => words(row).toLowerCase().includes(search.trim().toLowerCase())),
  );
  const options = $derived(
    Object.entries({ all: 'All', ...STANDINGS }).map(([value, label]) => ({
      value: value as Standing,
      label,
      count: having(value as Standing).length,
    })),
  );
  const NARROWED: [ViewName, string][] = [
    ['objects', 'Objects'],
    ['review', 'Review'],
    ['sky', 'Sky'],
    ['export', 'Export'],
  ];

  async function narrow(view: ViewName): Promise<void> {
    await selection.selectObjects(rows.map(({ objectId }) => objectId));
    navigation.go(view, { onlySelected: true });
  }

  async function confirm(): Promise<void> {
    const asked = asking;
    asking = undefined;
    if (asked === 'clear') return attempt(() => call('known.clear'));
    await edits.make(async (replace) => {
      const outcome = await call('known.acceptLabels', { replace });
      if (outcome.status === 'unchanged') toasts.show('No undecided tracks share a designation.');
      return outcome;
    });
  }
</script>

<NextStep title="Known objects" needs="run">
  <Page
    title="Known objects"
    description={span
      ? `${plural(identities.value?.knownObjects ?? 0, 'object')}, with elements from ${formatTime(span.start).slice(0, 10)} to ${formatTime(span.end).slice(0, 10)}`
      : undefined}
  >
    {#snippet actions()}
      <Button variant="quiet" onclick={() => (asking = 'labels')}>Trust observers' designations…</Button>
      {#if span}
        <Button variant="quiet" onclick={() => (asking = 'clear')}>Remove elements…</Button>
        <Button onclick={() => loadReference('known')}>Load more elements…</Button>
      {/if}
    {/snippet}
    {#if identities.error}
      <Notice tone="bad">{identities.error}</Notice>
    {:else if identities.loading && !span}
      <EmptyState icon={Hourglass} title="Comparing with the known objects" />
    {:else if !span}
      <EmptyState icon={Tags} title="No known objects yet">
        Load a catalogue of TLE or OMM to name your objects, and to single out the uncorrelated ones. Names
        never change the links.
        {#snippet actions()}<Button variant="primary" onclick={() => loadReference('known')}>
            Load elements…
          </Button>{/snippet}
      </EmptyState>
    {:else}
      {#if identities.value?.warning}<Notice tone="warn">{identities.value.warning}</Notice>{/if}
      <div class="row">
        <Segmented label="Standing" {options} bind:value={standing} />
        <SearchBox label="Search names and numbers" bind:value={search} />
        <span class="grow"></span>
        <span class="muted">Take these to</span>
        {#each NARROWED as [view, label] (view)}
          <Button
            small
            aria-label="Take these to {label}"
            disabled={rows.length === 0}
            onclick={() => narrow(view)}
          >
            {label}
          </Button>
        {/each}
      </div>
      <Panel grow flush>
        <DataTable
          label="Identities"
          columns={IDENTITY_COLUMNS}
          {rows}
          rowKey={(row) => row.objectId}
          selected={selection.objectIds}
          onselect={(ids) => selection.selectObjects(ids)}
          onopen={(row) => navigation.openObject(row.objectId)}
        />
      </Panel>
    {/if}
  </Page>
</NextStep>

{#if asking}
  <Dialog
    title={asking === 'clear' ? 'Remove all elements?' : "Trust the observers' designations?"}
    onclose={() => (asking = undefined)}
    onsubmit={confirm}
  >
    <p>
      {#if asking === 'clear'}
        Objects lose their names until you load elements again. Links and decisions stay as they are.
      {:else}
        Designations in your files are only shown. This accepts the link from each track to the next with the
        same designation, as your own decisions. It can be undone in one step.
      {/if}
    </p>
    {#snippet actions()}
      <Button onclick={() => (asking = undefined)}>Cancel</Button>
      <Button variant="primary" type="submit">{asking === 'clear' ? 'Remove' : 'Accept these links'}</Button>
    {/snippet}
  </Dialog>
{/if}
