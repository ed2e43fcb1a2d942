<!-- @component The files that tracks came from. An import can be withdrawn here, however long ago it was. -->
<script lang="ts">
  import type { ImportRow } from '../../../core/api/contract';
  import Button from '../../components/Button.svelte';
  import DataTable from '../../components/table/DataTable.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import ReasonDialog from '../../components/ReasonDialog.svelte';
  import { numberColumn, whenColumn, memorySource, type Column } from '../../components/table/columns';
  import { call } from '../../lib/api';
  import { plural } from '../../lib/format';
  import type { PageSource } from '../../lib/paging';
  import { catalogue } from '../../state/catalogue.svelte';
  import { edits } from '../../state/edits.svelte';

  let chosen = $state.raw<ImportRow>();
  let asking = $state(false);

  const columns: Column<ImportRow>[] = [
    { key: 'import', label: 'Import', value: ({ id }) => id, numeric: true, width: '76px' },
    { key: 'file', label: 'File', value: ({ fileName }) => fileName, width: 'minmax(200px, 2fr)' },
    { key: 'format', label: 'Format', value: ({ format }) => format },
    numberColumn({ key: 'tracks', label: 'Tracks', value: (row) => row.trackCount, width: '90px' }),
    numberColumn({ key: 'points', label: 'Points', value: (row) => row.observationCount, width: '90px' }),
    whenColumn((row) => row.importedAt),
    {
      key: 'state',
      label: 'State',
      value: ({ withdrawn }) => (withdrawn ? 'Withdrawn' : 'In use'),
      width: '100px',
    },
  ];
  const source: PageSource<ImportRow> = async (request) =>
    memorySource(await call('imports.list'), columns)(request);

  async function withdraw(importId: number, note: string): Promise<void> {
    if (await edits.make(() => call('imports.withdraw', { importId, note }))) chosen = undefined;
  }
</script>

<DataTable
  label="Imported files"
  {columns}
  {source}
  revision={catalogue.revision}
  rowKey={({ id }) => id}
  selected={new Set(chosen ? [chosen.id] : [])}
  oncursor={(row) => (chosen = row)}
>
  {#snippet empty()}<EmptyState title="No files yet">
      Drop a file of observations on this window to import it.
    </EmptyState>{/snippet}
  {#snippet footer()}
    {#if chosen && !chosen.withdrawn}
      <Button small onclick={() => (asking = true)}>Withdraw…</Button>
    {:else}
      <span class="muted">Choose a file that is in use to withdraw its tracks.</span>
    {/if}
  {/snippet}
</DataTable>
{#if asking && chosen}
  {@const { id, fileName, trackCount } = chosen}
  <ReasonDialog
    title="Withdraw {fileName}"
    confirmLabel="Withdraw"
    onconfirm={(note) => withdraw(id, note)}
    onclose={() => (asking = false)}
  >
    <p>
      This takes its {plural(trackCount, 'track')} out of use. The observations stay stored, and importing the file
      again brings them back with their decisions.
    </p>
  </ReasonDialog>
{/if}
