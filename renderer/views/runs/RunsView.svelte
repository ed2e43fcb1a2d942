<script lang="ts">
  import type { RunRow } from '../../../core/api/contract';
  import Badge from '../../components/Badge.svelte';
  import Button from '../../components/Button.svelte';
  import DataTable from '../../components/table/DataTable.svelte';
  import Notice from '../../components/Notice.svelte';
  import Page from '../../components/Page.svelte';
  import Panel from '../../components/Panel.svelte';
  import { exportOnly, type Column } from '../../components/table/columns';
  import { call } from '../../lib/api';
  import { formatLocalTime, plural } from '../../lib/format';
  import { resource } from '../../lib/resource.svelte';
  import NextStep from '../../components/NextStep.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { linking } from '../../state/linking.svelte';
  import { runOutcome } from './outcome';
  import PruneDialog from './PruneDialog.svelte';
  import RunDetail from './RunDetail.svelte';

  const running = $derived(linking.progress?.runId);
  const runs = resource(() => {
    void [catalogue.revision, running];
    return call('runs.list');
  });
  let cursor = $state(0);
  let pruning = $state(false);
  const run = $derived(runs.value?.[cursor]);

  const columns: Column<RunRow>[] = [
    { key: 'run', label: 'Run', value: ({ id }) => id, cell: entry },
    exportOnly('outcome', (row) => runOutcome(row).label),
    exportOnly('started', ({ startedAt }) => startedAt),
    exportOnly('elapsed_s', ({ elapsedS }) => elapsedS),
    exportOnly('tracks', ({ trackCount }) => trackCount),
    exportOnly('linked_objects', ({ linkedObjects }) => linkedObjects),
    ...(['dynamics', 'orbitPrior', 'seed', 'chains', 'sweeps'] as const).map((key) =>
      exportOnly<RunRow>(key.replace('Prior', '_prior'), ({ settings }) => settings[key]),
    ),
    exportOnly('version', ({ version }) => version),
  ];
</script>

{#snippet entry(row: RunRow)}
  {@const { label, tone, icon } = runOutcome(row)}
  <p class="row">
    <strong>Run {row.id}</strong>
    <span class="grow">
      {#if row.current}<Badge tone="accent">In use</Badge>{/if}
    </span>
    <Badge {tone} {icon}>{label}</Badge>
  </p>
  <p class="muted small clip">{formatLocalTime(row.startedAt)} · {plural(row.trackCount, 'track')}</p>
{/snippet}

{#if runs.value?.length === 0}
  <NextStep title="Runs" needs="run"><span></span></NextStep>
{:else}
  <Page
    title="Runs"
    description="Each linking of this catalogue, with its settings, what it learned and how well it went."
  >
    {#snippet actions()}
      <Button disabled={(runs.value?.length ?? 0) < 2} onclick={() => (pruning = true)}>
        Prune old runs…
      </Button>
    {/snippet}
    {#if runs.error}<Notice tone="bad">{runs.error}</Notice>{/if}
    <div class="layout grow">
      <Panel grow flush>
        <DataTable
          label="Runs"
          autofocus
          {columns}
          rows={runs.value}
          rowKey={({ id }) => id}
          rowHeightPx={52}
          headless
          bind:cursor
        />
      </Panel>
      {#if run}<RunDetail {run} />{/if}
    </div>
  </Page>
{/if}
{#if pruning}<PruneDialog onclose={() => (pruning = false)} />{/if}

<style>
  .layout {
    display: grid;
    grid-template: minmax(0, 1fr) / 280px minmax(0, 1fr);
    gap: var(--space-2);
  }
</style>
