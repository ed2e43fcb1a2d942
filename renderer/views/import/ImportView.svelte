<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import FileUp from '@lucide/svelte/icons/file-up';
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import { untrack } from 'svelte';
  import Button from '../../components/Button.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import Notice from '../../components/Notice.svelte';
  import Page from '../../components/Page.svelte';
  import { call } from '../../lib/api';
  import { withoutFlags } from '../../lib/errors';
  import { plural } from '../../lib/format';
  import { catalogue } from '../../state/catalogue.svelte';
  import { edits } from '../../state/edits.svelte';
  import { imports } from '../../state/imports.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { attempt, toasts } from '../../state/toasts.svelte';
  import { loadReference } from '../../state/load-reference';
  import Preview from './Preview.svelte';
  import { keptQueue, type Waiting } from './queue.svelte';

  const queue = keptQueue();
  const observations = $derived(queue.files.filter(({ preview }) => !preview?.reference));
  const tracks = $derived(
    observations.reduce((sum, { preview }) => sum + (preview?.understood.tracks ?? 0), 0),
  );
  const ready = $derived(observations.length > 0 && observations.every((waiting) => waiting.ready));
  let storing = $state(false);

  // A site that was just added, here or in another view, may be what a waiting file lacked.
  $effect(() => {
    void catalogue.revision;
    untrack(() => storing || queue.readAgain());
  });

  $effect(() => {
    const picked = imports.pending;
    if (picked.length === 0) return;
    imports.pending = [];
    untrack(() => queue.add(picked));
  });

  async function store(): Promise<void> {
    const batch = observations;
    storing = true;
    const files = batch.map(({ file, preview, options }) => ({
      token: file.token,
      sha256: preview?.sha256 ?? '',
      options,
    }));
    const outcome = await attempt(() => call('import.commit', { files }));
    storing = false;
    if (!outcome) return queue.readAgain();
    queue.remove(batch);
    if (outcome.added === 0) return toasts.show('The catalogue holds all these tracks already.');
    const held = outcome.skipped > 0 ? `; ${outcome.skipped} more were there already` : '';
    toasts.show(`Imported ${plural(outcome.added, 'track')}${held}`, {
      tone: 'good',
      topic: 'edit',
      action: { label: 'Undo', run: () => edits.undo() },
    });
    if (queue.files.length === 0) navigation.go('review');
  }

  async function load(waiting: Waiting): Promise<void> {
    const kind = waiting.preview?.reference?.kind;
    if (kind && (await loadReference(kind, waiting.file))) queue.remove([waiting]);
  }

  function iconOf(waiting: Waiting): typeof FileUp {
    if (waiting.reading) return Hourglass;
    return waiting.ready || waiting.preview?.reference ? CircleCheck : CircleAlert;
  }
</script>

<Page
  title="Import"
  description={queue.shown ? `${queue.shown.file.name}: nothing is stored until you import` : undefined}
>
  {#snippet actions()}
    {#if queue.shown}
      {@const shown = queue.shown}
      <Button variant="quiet" disabled={storing} onclick={() => queue.remove([shown])}>
        Leave this file out
      </Button>
      <Button onclick={() => imports.pick()}>Add files…</Button>
      <Button variant="primary" disabled={!ready || storing} onclick={store}>
        {#if storing}Importing…{:else}Import {ready ? plural(tracks, 'track') : ''}{/if}
      </Button>
    {/if}
  {/snippet}
  {#if queue.files.length > 1}
    <div class="row files" role="group" aria-label="Files">
      {#each queue.files as waiting (waiting)}
        <Button
          small
          variant={waiting === queue.shown ? 'default' : 'quiet'}
          aria-pressed={waiting === queue.shown}
          icon={iconOf(waiting)}
          onclick={() => (queue.shown = waiting)}
        >
          {waiting.file.name}
          {#if iconOf(waiting) === CircleAlert}<span class="visually-hidden">needs attention</span>{/if}
        </Button>
      {/each}
    </div>
  {/if}
  {#if !queue.shown}
    <EmptyState icon={FileUp} title="Choose files, or drop them here">
      Tables (CSV, xlsx, ECSV, VOTable, Parquet, FITS), CCSDS TDM, IOD, MPC 80-column, ADES and B3 are told
      apart by their content. So are site lists, pointings, Earth orientation and the elements of known
      objects.
      {#snippet actions()}
        <Button variant="primary" shortcut="Mod+I" onclick={() => imports.pick()}>Choose files…</Button>
      {/snippet}
    </EmptyState>
  {:else if queue.shown.error}
    <Notice tone="bad" title="The file could not be opened">{queue.shown.error}</Notice>
  {:else if !queue.shown.preview}
    <EmptyState icon={Hourglass} title="Reading {queue.shown.file.name}" />
  {:else if queue.shown.preview.reference}
    {@const shown = queue.shown}
    <EmptyState icon={FileUp} title="This file holds {queue.shown.preview.reference.summary}">
      It has no observations. Once loaded, it is kept in the catalogue.
      {#each queue.shown.preview.reference.notes ?? [] as note, index (index)}<br />{withoutFlags(
          note,
        )}{/each}
      {#snippet actions()}<Button variant="primary" onclick={() => load(shown)}>Load it</Button>{/snippet}
    </EmptyState>
  {:else}
    {#key queue.shown}<Preview waiting={queue.shown} preview={queue.shown.preview} />{/key}
  {/if}
</Page>

<style>
  .files {
    flex: none;
    overflow-x: auto;
  }
</style>
