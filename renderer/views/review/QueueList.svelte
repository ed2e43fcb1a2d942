<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { LinkRow } from '../../../core/api/contract';
  import { formatIso } from '../../../core/astro/time';
  import DataTable from '../../components/table/DataTable.svelte';
  import Panel from '../../components/Panel.svelte';
  import Probability from '../../components/Probability.svelte';
  import { exportOnly, type Column } from '../../components/table/columns';
  import { call } from '../../lib/api';
  import { formatDuration } from '../../lib/format';
  import type { PageSource } from '../../lib/paging';
  import { pairKey } from '../../lib/pair';
  import { catalogue } from '../../state/catalogue.svelte';
  import { ORDERS } from './filters.svelte';
  import type { ReviewSession } from './session.svelte';

  const { session, children }: { session: ReviewSession; children: Snippet } = $props();

  const source = $derived.by((): PageSource<LinkRow> => {
    const { query } = session.filters;
    return ({ offset, limit }) => call('review.queue', { ...query, offset, limit });
  });
  const exported: Record<string, Column<LinkRow>['value']> = {
    track_b: ({ nameB }) => nameB,
    probability: ({ probability }) => probability,
    monte_carlo_error: ({ error }) => error,
    ln_bayes_factor: ({ lnBayesFactor }) => lnBayesFactor,
    settles_bits: ({ settlesBits }) => settlesBits,
    time: ({ time }) => formatIso(time),
    gap_s: ({ gapS }) => gapS,
    state: ({ state }) => state,
    note: ({ note }) => note,
  };
  const columns: Column<LinkRow>[] = [
    { key: 'track_a', label: 'Link', value: ({ nameA }) => nameA, cell: entry },
    ...Object.entries(exported).map(([key, value]) => exportOnly(key, value)),
  ];
</script>

{#snippet entry(link: LinkRow)}
  <p class="clip names" title="{link.nameA} → {link.nameB}">{link.nameA} → {link.nameB}</p>
  <p class="row small muted">
    {#if link.state === 'open' || link.state === 'deferred'}<Probability value={link.probability} />{/if}
    <span class="clip grow">{link.note || (link.converged ? '' : 'Not converged')}</span>
    <span class="number">{formatDuration(link.gapS)}</span>
  </p>
{/snippet}

<Panel grow flush>
  <div class="tools">
    <div class="row">{@render children()}</div>
    <select aria-label="Order of the queue" data-passes-keys bind:value={session.filters.order}>
      {#each Object.entries(ORDERS) as [value, { label }] (value)}<option {value}>
          {label} first
        </option>{/each}
    </select>
  </div>
  <DataTable
    label="Review queue"
    {columns}
    {source}
    revision={catalogue.revision}
    rowKey={pairKey}
    rowHeightPx={46}
    headless
    autofocus
    selected={new Set(session.candidate ? [pairKey(session.candidate.link)] : [])}
    bind:cursor={session.cursor}
    oncursor={(link) => session.pick(link)}
    onstep={(rows) => session.step(rows)}
  />
</Panel>

<style>
  .tools {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: var(--space-2);
    border-bottom: 1px solid var(--border);
  }
  .tools .row > :global(*) {
    max-width: none;
  }
  .names {
    font-weight: 550;
  }
</style>
