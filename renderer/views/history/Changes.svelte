<script lang="ts">
  import Clock from '@lucide/svelte/icons/rotate-ccw-clock';
  import type { EditState, HistoryEntry } from '../../../core/api/contract';
  import Badge from '../../components/Badge.svelte';
  import Button from '../../components/Button.svelte';
  import DataTable from '../../components/table/DataTable.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import { whenColumn, type Column } from '../../components/table/columns';
  import { call } from '../../lib/api';

  import type { PageSource } from '../../lib/paging';
  import { catalogue } from '../../state/catalogue.svelte';
  import { edits } from '../../state/edits.svelte';
  import { navigation } from '../../state/navigation.svelte';

  const STATES: Record<EditState, { label: string; hint: string }> = {
    done: { label: 'In force', hint: 'It can be undone.' },
    undone: { label: 'Undone', hint: 'It can be redone.' },
    abandoned: { label: 'Discarded', hint: 'It was undone, and then overtaken by another change.' },
    final: { label: 'Final', hint: 'A run has built on it, so undo passes over it.' },
  };

  let chosen = $state.raw<HistoryEntry>();
  let travelling = $state(false);

  const source: PageSource<HistoryEntry> = ({ offset, limit }) => call('history.list', { offset, limit });
  const columns = (
    [
      {
        key: 'change',
        label: 'Change',
        value: ({ summary }) => summary,
        cell: change,
        width: 'minmax(240px, 3fr)',
      },
      { key: 'note', label: 'Why', value: ({ note }) => note, width: 'minmax(140px, 2fr)' },
      { key: 'analyst', label: 'Who', value: ({ analyst }) => analyst, width: '120px' },
      whenColumn(({ at }) => at),
      { key: 'run', label: 'Run', value: ({ runId }) => runId, numeric: true, width: '56px' },
      { key: 'state', label: 'State', value: ({ state }) => state, cell: standing, width: '100px' },
    ] satisfies Column<HistoryEntry>[]
  ).map((column) => ({ ...column, sortable: false }));

  async function travel(entryId: number): Promise<void> {
    travelling = true;
    await edits.travelTo(entryId);
    travelling = false;
  }
</script>

{#snippet change({ summary, state }: HistoryEntry)}
  {#if state === 'undone' || state === 'abandoned'}<s class="muted" title={summary}>{summary}</s>{:else}<span
      title={summary}
    >
      {summary}
    </span>{/if}
{/snippet}

{#snippet standing({ state }: HistoryEntry)}
  <Badge tone={state === 'done' ? 'good' : 'neutral'} title={STATES[state].hint}>{STATES[state].label}</Badge>
{/snippet}

<DataTable
  label="History"
  autofocus
  {columns}
  {source}
  revision={catalogue.revision}
  rowKey={({ id }) => id}
  selected={new Set(chosen ? [chosen.id] : [])}
  oncursor={(entry) => (chosen = entry)}
  onopen={({ pair }) => pair && navigation.review(pair)}
>
  {#snippet empty()}
    <EmptyState icon={Clock} title="Nothing has happened yet">
      Import some tracks. Each import, decision and edit is listed here, and can be undone.
    </EmptyState>
  {/snippet}
  {#snippet footer()}
    {#if chosen}
      {@const { id, pair, state } = chosen}
      {#if pair}<Button small onclick={() => navigation.review(pair)}>Show the link</Button>{/if}
      {#if state !== 'abandoned'}<Button small disabled={travelling} onclick={() => travel(id)}>
          Go to just after this change
        </Button>{/if}
    {:else}
      <span class="muted">Choose a change to see its link, or to undo everything since.</span>
    {/if}
  {/snippet}
</DataTable>
