<!-- @component An object's tracks and the links between them. Tracks can be detached or split off here. -->
<script lang="ts">
  import Split from '@lucide/svelte/icons/split';
  import Unlink from '@lucide/svelte/icons/unlink';
  import type { LinkRow, ObjectDetail, TrackDetail } from '../../../core/api/contract';

  import Button from '../../components/Button.svelte';
  import DataTable from '../../components/table/DataTable.svelte';
  import LinkState from '../../components/LinkState.svelte';
  import Panel from '../../components/Panel.svelte';
  import Probability from '../../components/Probability.svelte';
  import ReasonDialog from '../../components/ReasonDialog.svelte';
  import Swatch from '../../charts/Swatch.svelte';
  import { START_COLUMN, type Column } from '../../components/table/columns';
  import { call } from '../../lib/api';
  import { plural } from '../../lib/format';
  import { edits } from '../../state/edits.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { selection } from '../../state/selection.svelte';

  const { detail }: { detail: ObjectDetail } = $props();
  let parting = $state(false);

  const chosen = $derived(detail.tracks.filter(({ id }) => selection.trackIds.has(id)));
  const canPart = $derived(chosen.length > 0 && chosen.length < detail.tracks.length);
  const verb = $derived(chosen.length === 1 ? 'Detach' : 'Split off');
  const linkTo = (track: TrackDetail): LinkRow | undefined => detail.links.find(({ b }) => b === track.id);
  const chosenLink = $derived(chosen.length === 1 ? linkTo(chosen[0]) : undefined);

  const columns: Column<TrackDetail>[] = [
    { key: 'track_id', label: 'Track', value: ({ name }) => name, cell: trackName },
    { key: 'site', label: 'Site', value: ({ site }) => site, width: 'minmax(52px, 0.6fr)' },
    START_COLUMN,
    { key: 'points', label: 'Points', value: ({ points }) => points, numeric: true, width: '62px' },
    {
      key: 'link_probability',
      label: 'Link to previous',
      value: (track) => linkTo(track)?.probability,
      cell: linkCell,
      width: '118px',
    },
  ];

  async function part(note: string): Promise<void> {
    const trackIds = chosen.map(({ id }) => id);
    const objectId = detail.object.id;
    const done = await edits.make((replace) =>
      trackIds.length === 1
        ? call('tracks.detach', { trackId: trackIds[0], note, replace })
        : call('objects.split', { objectId, trackIds, note, replace }),
    );
    if (done) selection.clear();
  }
</script>

{#snippet trackName(track: TrackDetail)}
  <Swatch colour={detail.tracks.findIndex(({ id }) => id === track.id)} />
  <span title={track.name}>{track.name}</span>
{/snippet}

{#snippet linkCell(track: TrackDetail)}
  {@const link = linkTo(track)}
  {#if link?.state === 'accepted'}<LinkState state="accepted" />{:else if link}<Probability
      value={link.probability}
    />{/if}
{/snippet}

<Panel grow flush>
  <DataTable
    label="Tracks of {detail.object.designation}"
    {columns}
    rows={detail.tracks}
    rowKey={({ id }) => id}
    selected={new Set(chosen.map(({ id }) => id))}
    onselect={(ids) => selection.set(ids, [detail.object.id])}
    onopen={(track) => {
      const link = linkTo(track);
      if (link) navigation.review(link);
    }}
  >
    {#snippet footer()}
      {#if canPart}
        <Button small icon={chosen.length === 1 ? Unlink : Split} onclick={() => (parting = true)}>
          {verb}…
        </Button>
        {#if chosenLink}<Button small onclick={() => navigation.review(chosenLink)}>
            Review its link
          </Button>{/if}
      {:else if detail.tracks.length > 1}
        <span class="muted clip">Select one track to detach it, or several to split them off.</span>
      {/if}
    {/snippet}
  </DataTable>
</Panel>
{#if parting}
  <ReasonDialog
    title="{verb} {plural(chosen.length, 'track')}"
    confirmLabel={verb}
    onconfirm={part}
    onclose={() => (parting = false)}
  >
    <p>
      {chosen.map(({ name }) => name).join(', ')} will be kept apart from the other tracks of {detail.object
        .designation}, now and in every later run.
    </p>
  </ReasonDialog>
{/if}
