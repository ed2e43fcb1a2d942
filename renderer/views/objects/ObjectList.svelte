<script lang="ts">
  import Merge from '@lucide/svelte/icons/merge';
  import Search from '@lucide/svelte/icons/search';
  import type { ObjectRow } from '../../../core/api/contract';
  import { designation } from '../../../core/catalog/designation';
  import Badge from '../../components/Badge.svelte';
  import Button from '../../components/Button.svelte';
  import DataTable from '../../components/table/DataTable.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Page from '../../components/Page.svelte';
  import Panel from '../../components/Panel.svelte';
  import Probability from '../../components/Probability.svelte';
  import ReasonDialog from '../../components/ReasonDialog.svelte';
  import SearchBox from '../../components/SearchBox.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import SelectionFilter from '../../components/SelectionFilter.svelte';
  import SelectionLinks from '../../components/SelectionLinks.svelte';
  import { call } from '../../lib/api';
  import { familyName } from '../../lib/families';
  import { plural } from '../../lib/format';
  import { pageQuery, type PageSource } from '../../lib/paging';
  import { resource } from '../../lib/resource.svelte';
  import { onChange } from '../../lib/watch.svelte';
  import { catalogue } from '../../state/catalogue.svelte';
  import { edits } from '../../state/edits.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';
  import { OBJECT_SORTS, objectColumns } from './columns';
  import { keptList } from './list-state.svelte';
  import Standing from './Standing.svelte';

  const MOST_MERGED = 20;
  const list = keptList();
  if (navigation.place.onlySelected) list.show([...selection.objectIds]);
  let merging = $state(false);

  const {
    objects = 0,
    linkedObjects = 0,
    confirmedObjects = 0,
    currentRun,
  } = $derived({ ...catalogue.summary });
  const families = $derived(
    currentRun?.diagnostics?.families.map(({ family }) => family).filter((family) => family !== 'clutter') ??
      [],
  );
  const tags = resource(() => {
    void catalogue.revision;
    return call('objects.tags');
  });
  const source = $derived.by((): PageSource<ObjectRow> => {
    const { filter } = list;
    return (request) => call('objects.list', { ...filter, ...pageQuery(request, OBJECT_SORTS) });
  });
  const columns = objectColumns({ name, probability });
  const chosen = $derived([...selection.objectIds]);

  onChange(
    () => list.filter,
    () => (list.cursor = -1),
  );

  async function merge(note: string): Promise<void> {
    const objectIds = chosen;
    const done = await edits.make((replace) => call('objects.merge', { objectIds, note, replace }));
    if (done) await selection.selectObjects(done.objectIds);
  }
</script>

{#snippet name(row: ObjectRow)}
  <span title={row.note || row.name}>{row.name}</span>
  {#each row.tags as tag (tag)}<Badge tone="accent">{tag}</Badge>&nbsp;{/each}
  {#if row.labels.length > 0}<span class="muted" title="The observers' labels">
      {row.labels.join(', ')}
    </span>{/if}
{/snippet}

{#snippet probability(row: ObjectRow)}
  {#if row.status === 'confirmed'}<Standing object={row} />{:else}<Probability value={row.probability} />{/if}
{/snippet}

<Page title="Objects">
  {#snippet filter()}
    <Segmented
      label="Kind of object"
      bind:value={list.kind}
      options={[
        { value: 'linked', label: 'Linked', count: linkedObjects },
        { value: 'proposed', label: 'Proposed', count: linkedObjects - confirmedObjects },
        { value: 'confirmed', label: 'Confirmed', count: confirmedObjects },
        { value: 'single', label: 'One track', count: objects - linkedObjects },
        { value: 'all', label: 'All' },
      ]}
    />
  {/snippet}
  {#snippet actions()}
    {#if families.length > 1}
      <select aria-label="Family" bind:value={list.family}>
        <option value={undefined}>Any family</option>
        {#each families as family (family)}<option value={family}>{familyName(family)}</option>{/each}
      </select>
    {/if}
    {#if tags.value?.length || list.tag}
      <select aria-label="Tag" bind:value={list.tag}>
        <option value={undefined}>Any tag</option>
        {#each tags.value ?? [] as { tag, count } (tag)}<option value={tag}>{tag} ({count})</option>{/each}
      </select>
    {/if}
    <SearchBox label="Search objects" bind:value={list.search} />
  {/snippet}
  <Panel grow flush>
    <DataTable
      label="Objects"
      {columns}
      {source}
      revision={catalogue.revision}
      rowKey={({ id }) => id}
      autofocus
      bind:sort={list.sort}
      bind:cursor={list.cursor}
      selected={selection.objectIds}
      onselect={(ids) => selection.selectObjects(ids)}
      onopen={({ id }) => navigation.openObject(id)}
    >
      {#snippet empty()}
        <EmptyState icon={Search} title="No object matches">
          Clear the search or loosen the filters. Tracks that are linked to nothing are under “One track”.
          {#snippet actions()}<Button onclick={() => list.show()}>Show all objects</Button>{/snippet}
        </EmptyState>
      {/snippet}
      {#snippet footer()}
        <SelectionFilter of="objectIds" bind:only={list.objectIds} />
        {#if chosen.length === 0}
          <span class="muted clip">
            Double-click or press Enter to open an object. Select several to merge them.
          </span>
        {:else}
          {#if chosen.length === 1}
            <Button small onclick={() => navigation.openObject(chosen[0])}>Open</Button>
          {:else if chosen.length <= MOST_MERGED}
            <Button small icon={Merge} onclick={() => (merging = true)}>Merge…</Button>
          {/if}
          <SelectionLinks />
        {/if}
      {/snippet}
    </DataTable>
  </Panel>
</Page>
{#if merging}
  <ReasonDialog
    title="Merge {plural(chosen.length, 'object')}"
    confirmLabel="Merge"
    onconfirm={merge}
    onclose={() => (merging = false)}
  >
    <p>
      The tracks of {chosen.map(designation).join(', ')} become one object, if one orbit can fit them all.
    </p>
  </ReasonDialog>
{/if}

<style>
  select {
    max-width: 150px;
  }
</style>
